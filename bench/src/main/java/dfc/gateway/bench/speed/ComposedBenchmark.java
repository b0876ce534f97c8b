package dfc.gateway.bench.speed;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One sample of three corrected units: each as a copy of its own, as one composed stream, or both. */
@State(Scope.Thread)
public class ComposedBenchmark {
    private static final int UNITS = 3;
    private static final String LINE =
            "composed: [{publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000}, parts: [%s]}]";
    private static final String SUM =
            "{sum: [{sv-id: MU0, channels: [0, 1, 2, 3]}, {sv-id: MU1, channels: [0, 1, 2, 3], times: -0.5}]}, {sv-id: MU2, channels: [4, 5, 6, 7]}";
    private static final String FIRST_OF = "{first-of: [{sv-id: MU0}, {sv-id: MU1}, {sv-id: MU2}]}";

    @Param({"copies", "sum", "first-of", "copies-and-sum", "copies-and-first-of"})
    public String kind = "";

    private final List<ByteBuf> frames = new ArrayList<>();
    private long[] stamps = {};
    private Pipeline pipeline = pipeline("version: 1");
    private long secondNanos;
    private int next;

    public ComposedBenchmark() {}

    private static Pipeline pipeline(String yaml) {
        return new Pipeline(
                ConfigurationFile.parse("benchmark", yaml).pipeline(),
                new SoftwareBackend(),
                (frame, stampNanos) -> {});
    }

    /** One second is recorded, and played again and again. */
    @Setup
    public void record() {
        MergingUnit[] units = IntStream.range(0, UNITS)
                .mapToObj(i -> MergingUnit.named("MU" + i)
                        .latency(1e-3 + 30e-6 * i)
                        .ownJitter(0.2e-6)
                        .voltageNoise(3e-4))
                .toArray(MergingUnit[]::new);
        LongStream.Builder arrivals = LongStream.builder();
        Bus.of(1, 1, units).deliverAll((frame, stampNanos) -> {
            frames.add(FrameBuffers.copyOf(ByteBufUtil.getBytes(frame)));
            arrivals.add(stampNanos);
        });
        stamps = arrivals.build().toArray();
        pipeline = pipeline("delay: 37us\nother-streams: " + (kind.startsWith("copies") ? "forward\n" : "drop\n")
                + (kind.equals("copies") ? "" : LINE.formatted(kind.endsWith("sum") ? SUM : FIRST_OF)));
    }

    @Benchmark
    public void sample() {
        for (int unit = 0; unit < UNITS; unit++) {
            pipeline.accept(frames.get(next), stamps[next++] + secondNanos);
        }
        if (next == stamps.length) {
            next = 0;
            secondNanos += 1_000_000_000;
        }
    }

    @TearDown
    public void check() {
        long samples = secondNanos / 1_000_000_000 * stamps.length / UNITS;
        for (ComposedStatus line : pipeline.status().composed()) {
            if (line.count(StreamCounter.SAMPLES_PUBLISHED) < samples - 1000
                    || line.count(StreamCounter.SAMPLES_FLAGGED) > 0) {
                throw new IllegalStateException("of " + samples + " samples, " + line);
            }
        }
    }
}
