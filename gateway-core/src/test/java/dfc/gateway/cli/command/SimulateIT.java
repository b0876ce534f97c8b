package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.service.link.Json;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import dfc.gateway.testing.Running;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The simulator and {@code inspect}, with Wireshark as the judge. */
class SimulateIT {
    private static final String PRODUCT = "target/app/bin/dfc-gateway";

    @TempDir
    private Path folder;

    private static JsonNode streams(Path capture) throws IOException {
        return Json.read(Invocation.of("inspect", capture, "--json").result(), JsonNode.class)
                .get("streams");
    }

    private static Stream<String> each(List<List<String>> frames, int field) {
        return frames.stream().flatMap(frame -> Arrays.stream(frame.get(field).split(",")));
    }

    @Test
    void tsharkDecodesEveryFrameAndAgreesWithInspect() throws IOException {
        Path capture = folder.resolve("bus.pcapng");
        String flags = "--duration 0.9s --noise 1% --harmonic 5=4% --fault loss:at=0.1s,for=0.7s,chance=1%"
                + " --unit A --with no-vlan --fault questionable:at=0.5s"
                + " --unit B --rate 14400/6 --channels 24 --with optional-fields --latency 1.7ms";
        Invocation.of(Stream.concat(Stream.of("simulate", capture), Arrays.stream(flags.split(" ")))
                        .toArray())
                .result();

        assertThat(Tshark.complaints(capture)).isEmpty();
        JsonNode streams = streams(capture);
        assertThat(streams).hasSize(2);
        for (JsonNode stream : streams) {
            List<List<String>> frames = Tshark.fields(
                    capture,
                    "sv.svID == \"" + stream.get("svId").asText() + '"',
                    "frame.time_epoch",
                    "sv.smpCnt",
                    "sv.meas_value",
                    "sv.meas_quality",
                    "sv.appid",
                    "eth.src");
            int rate = stream.get("rate").asInt();
            int channels = stream.get("channels").size();
            long samples = each(frames, 1).count();
            List<Double> values = each(frames, 2).map(Double::valueOf).toList();
            double squares = 0;
            for (int i = channels - 1; i < values.size(); i += channels) {
                squares += values.get(i) * values.get(i);
            }
            double latency = frames.stream()
                    .mapToDouble(frame -> new BigDecimal(frame.get(0))
                                    .remainder(BigDecimal.ONE)
                                    .doubleValue()
                            - Double.parseDouble(frame.get(1).replaceAll(".*,", "")) / rate)
                    .average()
                    .orElseThrow();

            assertThat(stream.get("frames").asInt()).isEqualTo(frames.size());
            assertThat(stream.get("samplesLost").asLong()).isPositive().isEqualTo(rate * 9 / 10 - samples);
            assertThat(stream.get("appId").asInt())
                    .isEqualTo(Integer.decode(frames.get(0).get(4)));
            assertThat(stream.get("source").asText().replace('-', ':'))
                    .isEqualToIgnoringCase(frames.get(0).get(5));
            assertThat(stream.get("latencySeconds").asDouble()).isCloseTo(latency, within(1e-10));
            assertThat(stream.get("channels").get(channels - 1).get("rms").asDouble())
                    .isCloseTo(Math.sqrt(squares / samples), within(1e-3));
            assertThat(stream.at("/channels/0/samplesQuestionable").asLong())
                    .isEqualTo(each(frames, 3)
                            .filter(quality -> Long.decode(quality) != 0)
                            .count());
        }
    }

    @Test
    void liveFramesAreInStepWithTheHostsSecond() throws IOException {
        Machine.requireTool("dumpcap");
        Path capture = folder.resolve("live.pcapng");
        try (NetworkNamespace network = NetworkNamespace.create().veth("unit", "probe");
                Running recorder = network.start(
                        "dumpcap",
                        "-i",
                        "probe",
                        "-f",
                        "ether proto 0x88ba",
                        "-B",
                        "32",
                        "-c",
                        "6000",
                        "-w",
                        capture.toString())) {
            recorder.awaitOutput("File:");

            network.run("sh", PRODUCT, "simulate", "--output", "unit", "--duration", "1.5s", "--with", "no-vlan")
                    .succeeded();
            recorder.awaitExit().succeeded();
        }

        JsonNode stream = streams(capture).get(0);
        assertThat(stream.get("samples").asInt()).isEqualTo(6000);
        // A busy machine makes frames late, but not all of them, and never early.
        assertThat(stream.get("minLatencySeconds").asDouble()).isBetween(0.999e-3, 1.2e-3);
    }
}
