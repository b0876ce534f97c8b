package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Simulated units through the real pipeline, under a configuration as a user writes it, with a relay on the composed stream LINE. */
final class Diameter {
    static final String LINE = "{sv-id: LINE, appid: 0x4201, mac: 01-0C-CD-04-02-01, rate: %d, asdus: %d}";
    static final String CURRENTS = "channels: [0, 1, 2, 3]";
    static final String VOLTAGES = "channels: [4, 5, 6, 7]";

    /** What the relay should get. */
    static final MergingUnit TRUTH = MergingUnit.named("LINE");

    /** @param age from its instant until it left, in seconds */
    record Sample(double seconds, double age, int smpSynch, long gmIdentity, int[] values, int[] quality) {
        boolean good() {
            return good(0, values.length);
        }

        boolean good(int first, int end) {
            return IntStream.range(first, end).allMatch(c -> Quality.isGood(quality[c]));
        }

        boolean flagged(int first, int end) {
            return IntStream.range(first, end).noneMatch(c -> Quality.isGood(quality[c]));
        }

        /** Of the worst good channel, as a share of its peak. */
        double error() {
            return IntStream.range(0, values.length)
                    .filter(c -> Quality.isGood(quality[c]))
                    .mapToDouble(c -> Math.abs(values[c] - TRUTH.truth(c, seconds)) / TRUTH.peak(c))
                    .max()
                    .orElse(0);
        }
    }

    final Pipeline pipeline;
    final Bus bus;
    final List<Sample> samples = new ArrayList<>();
    final Set<String> published = new TreeSet<>();
    final List<StateChange> changes = new ArrayList<>();

    private final SvFrame view = new SvFrame();
    private final int rate;

    Diameter(String yaml, MergingUnit... units) {
        PipelineSettings settings = settings(yaml);
        rate = settings.composed().get(0).publication().rate();
        bus = Bus.of(Fault.FOREVER, 1, units);
        pipeline = new Pipeline(settings, new SoftwareBackend(), this::receive);
    }

    static PipelineSettings settings(String yaml) {
        return ConfigurationFile.parse("gateway.yaml", yaml).pipeline();
    }

    /** A configuration with these other lines, in which LINE has these parts. */
    static String line(String rest, int rate, int asdus, String... parts) {
        return rest + "\ncomposed: [{publish-as: " + LINE.formatted(rate, asdus) + ", parts: ["
                + String.join(", ", parts) + "]}]";
    }

    /** A unit whose currents are so many times the line's. */
    static MergingUnit unit(String svId, double gain) {
        MergingUnit unit = MergingUnit.named(svId);
        IntStream.range(0, 4).forEach(c -> unit.gain(c, gain));
        return unit;
    }

    private void receive(ByteBuf frame, long stampNanos) {
        view.wrap(frame);
        published.add(view.svId());
        for (int i = 0; view.svId().equals("LINE") && i < view.asduCount(); i++) {
            Asdu asdu = view.asdu(i);
            double seconds = bus.labelSeconds(asdu.smpCnt(), rate, stampNanos);
            samples.add(new Sample(
                    seconds,
                    bus.seconds(stampNanos) - seconds,
                    asdu.smpSynch(),
                    asdu.gmIdentity(),
                    IntStream.range(0, asdu.channels()).map(asdu::value).toArray(),
                    IntStream.range(0, asdu.channels()).map(asdu::quality).toArray()));
        }
    }

    Diameter until(double seconds) {
        bus.deliverUntil(seconds, pipeline);
        pipeline.drainChanges(changes::add);
        return this;
    }

    Diameter reload(String yaml) {
        pipeline.reload(settings(yaml));
        return this;
    }

    List<Sample> between(double from, double until) {
        return samples.stream()
                .filter(sample -> sample.seconds >= from - 1e-9 && sample.seconds < until - 1e-9)
                .toList();
    }

    /** Demands that every sample of that stretch came once, and returns them. */
    List<Sample> all(double from, double until) {
        List<Sample> all = between(from, until);
        assertThat(all.stream().map(Sample::seconds).distinct().count())
                .as("samples from %s s to %s s", from, until)
                .isEqualTo(all.size())
                .isEqualTo(Math.round((until - from) * rate));
        return all;
    }

    /** The same, and that all were good. */
    List<Sample> whole(double from, double until) {
        List<Sample> all = all(from, until);
        assertThat(all.stream()
                        .filter(sample -> !sample.good())
                        .map(Sample::seconds)
                        .limit(5))
                .as("flagged")
                .isEmpty();
        return all;
    }

    static double worstError(List<Sample> samples) {
        return samples.stream().mapToDouble(Sample::error).max().orElseThrow();
    }

    static double oldest(List<Sample> samples) {
        return samples.stream().mapToDouble(Sample::age).max().orElseThrow();
    }

    ComposedStatus status() {
        return pipeline.status().composed().get(0);
    }

    StreamStatus status(String svId) {
        return pipeline.status().streams().stream()
                .filter(stream -> stream.svId().equals(svId))
                .findFirst()
                .orElseThrow();
    }

    /** Of every source, in the order of the file. */
    List<SourceState> states() {
        return status().parts().stream()
                .flatMap(part -> part.terms().stream())
                .flatMap(term -> term.sources().stream())
                .map(ComposedStatus.Source::state)
                .toList();
    }
}
