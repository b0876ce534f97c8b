package dfc.gateway.service.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.management.ThreadMXBean;
import dfc.gateway.commissioning.phasor.Phasor;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.codec.Quality;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveViewTest {
    private static final int VA = 4;

    private Bench bench;
    private Tap tap;
    private final LiveView view = new LiveView(wanted -> {
        tap = wanted;
        bench.pipeline.tap(wanted);
    });

    @AfterEach
    void close() {
        bench.close();
    }

    /** From 0.8 s on, the recording passes the top of the second, where smpCnt wraps. */
    @ParameterizedTest
    @CsvSource({
        "4000, 1, 50, 212, 0.8",
        "4800, 2, 59.7, -1037, 0.78",
        "15360, 8, 60, 2500, 0.2",
        "4000, 1, 50.4, -100000, 0.8",
        "4000, 1, 50, 100000, 0.9"
    })
    void beforeAndAfterAreTheSameSamplesOfTheTrueWaveform(
            int rate, int asdus, double hertz, long delayMicros, double from) throws IOException {
        double delay = delayMicros / 1e6;
        MergingUnit unit =
                MergingUnit.named("MU01").rate(rate, asdus).mains(hertz).delay(delay);
        bench = new Bench(delayMicros * 1000, unit);

        JsonNode waveforms = waveforms(from);

        JsonNode channel = waveforms.path("channels").get(VA);
        double first = waveforms.path("firstSmpCnt").asDouble() / rate;
        double start = first < from - 0.25 ? first + 1 : first;
        assertThat(channel.at("/after/values").size()).isGreaterThan(2 * rate / 61);
        for (int sample = 0; sample < channel.at("/after/values").size(); sample++) {
            double seconds = start + (double) sample / rate;
            assertThat(channel.at("/before/values/" + sample).asDouble())
                    .isCloseTo(unit.truth(VA, seconds - delay), within(1.0));
            assertThat(channel.at("/after/values/" + sample).asDouble())
                    .isCloseTo(unit.truth(VA, seconds), within(5.0));
        }
        double moved = channel.at("/after/radians").asDouble()
                - channel.at("/before/radians").asDouble();
        assertThat(Phasor.wrap(moved - 2 * Math.PI * hertz * delay)).isCloseTo(0, within(1e-5));
        assertThat(waveforms.path("hertz").asDouble()).isCloseTo(hertz, within(0.005));
        assertThat(channel.at("/after/rms").asDouble() * Math.sqrt(2) / unit.peak(VA))
                .isCloseTo(1, within(1e-4));
    }

    @Test
    void anInvalidChannelIsNeitherDrawnNorMeasured() throws IOException {
        bench = new Bench(212_000, MergingUnit.named("MU01").with(Fault.quality(0, Fault.FOREVER, 1, Quality.INVALID)));

        JsonNode channels = waveforms(0.2).path("channels");

        assertThat(channels.at("/1/before/quality").asText()).isEqualTo("invalid");
        assertThat(channels.at("/1/after/values")).isNotEmpty().allMatch(JsonNode::isNull);
        assertThat(channels.at("/1/after/radians").isNull()).isTrue();
        assertThat(channels.at("/0/after/quality").asText()).isEqualTo("good");
    }

    @Test
    void aStreamThatFellSilentShowsNoOldWaveform() throws IOException {
        bench = new Bench(0, MergingUnit.named("MU01").with(Fault.silence(0.6, 1000)), MergingUnit.named("MU02"));
        assertThat(waveforms(0.2).isObject()).isTrue();

        bench.pass(0.5);

        assertThat(ask(0).isNull()).isTrue();
    }

    @Test
    void thePipelineIsTappedOnlyWhileSomebodyLooks() throws IOException {
        bench = new Bench(0, MergingUnit.named("MU01"));
        passSeconds(2);
        assertThat(tap).isNull();

        ask(0);
        passSeconds(2);
        assertThat(tap).isNotNull();

        passSeconds(2);
        assertThat(tap).isNull();
    }

    @Test
    void onlySoManyStreamsAreWatchedAtOnce() throws IOException {
        int streams = LiveView.WATCHED_STREAMS + 1;
        bench = new Bench(
                0,
                IntStream.range(0, streams)
                        .mapToObj(n -> MergingUnit.named("MU" + n))
                        .toArray(MergingUnit[]::new));
        bench.pass(0.2);
        for (int stream = 0; stream < streams; stream++) {
            ask(stream);
        }
        bench.pass(0.5);

        for (int stream = 0; stream < streams; stream++) {
            assertThat(ask(stream).isObject()).isEqualTo(stream < LiveView.WATCHED_STREAMS);
        }
    }

    @Test
    void theTapAllocatesNothing() {
        bench = new Bench(212_000, MergingUnit.named("MU01"));
        bench.pass(0.2);
        Probe probe = Probe.on(bench.pipeline.status().streams().get(0), true);
        Details details = new Details(() -> new ShiftHistory(1, 1));
        details.record(Stream.of(probe));
        bench.pipeline.tap(details);
        bench.pass(2);

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        bench.pass(5);
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;

        assertThat(bytes / (5 * probe.rate())).as("bytes a frame").isZero();
        assertThat(Waveforms.of(probe)).isNotNull();
    }

    private void passSeconds(int seconds) {
        for (int second = 0; second < seconds; second++) {
            bench.pass(1);
            view.sample(bench.pipeline.status(), bench.nowNanos());
        }
    }

    private JsonNode waveforms(double fromSeconds) throws IOException {
        bench.pass(fromSeconds);
        assertThat(ask(0).isNull()).isTrue();
        bench.pass(0.5);
        return ask(0);
    }

    private JsonNode ask(int stream) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        view.write(bench.pipeline.status().streams().get(stream), bench.nowNanos(), out);
        return Json.read(out.toString(StandardCharsets.UTF_8), JsonNode.class).path("waveforms");
    }
}
