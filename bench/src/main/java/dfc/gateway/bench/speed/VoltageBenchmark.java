package dfc.gateway.bench.speed;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One frame of six streams with a fixed delay and real waveforms, each of which has the next as its voltage reference, or none. */
@State(Scope.Thread)
public class VoltageBenchmark {
    private static final int STREAMS = 6;

    /** Each unit has one voltage reference. The clock is lost by all that the gateway can then hold. */
    @Param({"none", "references", "common-clock", "references-lost", "common-clock-lost"})
    public String kind = "";

    private final List<ByteBuf> frames = new ArrayList<>();
    private long[] stamps = {};
    private Pipeline pipeline = pipeline(Map.of(), List.of());
    private long secondNanos;
    private int next;

    public VoltageBenchmark() {}

    private static Pipeline pipeline(Map<String, StreamSettings> streams, List<String> members) {
        return new Pipeline(
                PipelineSettings.DEFAULT
                        .withStreams(StreamSettings.DEFAULT, streams)
                        .withCommonClock(new CommonClockSettings(members, 1)),
                new SoftwareBackend(),
                (frame, stampNanos) -> {});
    }

    /** One second is recorded, and played again and again. */
    @Setup
    public void record() {
        Map<String, StreamSettings> streams = new HashMap<>();
        MergingUnit[] units = new MergingUnit[STREAMS];
        for (int i = 0; i < STREAMS; i++) {
            units[i] = MergingUnit.named("MU" + i)
                    .latency(1e-3 + 30e-6 * i)
                    .ownJitter(0.2e-6)
                    .voltageNoise(3e-4);
            List<VoltageReference> wanted =
                    !kind.equals("none") ? List.of(VoltageReference.of(i == 0 ? "MU1" : "MU0", null)) : List.of();
            streams.put(
                    "MU" + i, StreamSettings.DEFAULT.withDelay(37_000, Map.of()).withVoltageReferences(wanted));
        }
        LongStream.Builder arrivals = LongStream.builder();
        Bus.of(1, 1, units).deliverAll((frame, stampNanos) -> {
            frames.add(FrameBuffers.copyOf(ByteBufUtil.getBytes(frame)));
            arrivals.add(stampNanos);
        });
        stamps = arrivals.build().toArray();
        pipeline = pipeline(streams, kind.startsWith("common-clock") ? List.copyOf(streams.keySet()) : List.of());
        if (kind.endsWith("lost")) {
            IntStream.range(0, 3 * stamps.length).forEach(i -> frame());
            SvFrame view = new SvFrame();
            for (ByteBuf frame : frames) {
                view.wrap(frame);
                view.asdu(0)
                        .setSmpSynch(
                                kind.startsWith("references") && view.svId().equals("MU0") ? 2 : 0);
            }
        }
    }

    @Benchmark
    public void frame() {
        pipeline.accept(frames.get(next), stamps[next] + secondNanos);
        if (++next == stamps.length) {
            next = 0;
            secondNanos += 1_000_000_000;
        }
    }

    @TearDown
    public void check() {
        long usable = pipeline.status().streams().stream()
                .flatMap(stream -> stream.voltageReferences().stream())
                .filter(reference -> reference.state() == ReferenceState.USABLE)
                .count();
        CommonClockStatus common = pipeline.status().commonClock();
        if (usable < (kind.equals("none") ? 0 : STREAMS - 1) || (common != null && !common.whole())) {
            throw new IllegalStateException(
                    usable + " voltage references were in use, and the common clock was " + common);
        }
    }
}
