package dfc.gateway.engine.pipeline;

import dfc.gateway.engine.intake.ConfiguredNames;
import dfc.gateway.engine.intake.Intake;
import dfc.gateway.engine.intake.Queueing;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.StreamTable;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.ResourceLeakDetector;
import java.util.Arrays;
import java.util.function.ToLongBiFunction;

/**
 * The intake and the stages after it, as the handlers of a Netty pipeline, with the time that drives them. The thread
 * that builds it must also drive it. It reads no clock: all time comes from the stamps that it is given.
 */
public final class StageChain implements FrameSink, AutoCloseable {
    private static final long TICK_NANOS = 10_000_000;
    /** A stamp further back than this is a step of the host's clock, and no mere reordering between queues. */
    private static final long FRAME_STEP_NANOS = 1_000_000;
    /** The time of a tick is a cautious one, which may lie before the last frame's. */
    private static final long IDLE_STEP_NANOS = 100_000_000;

    static {
        // No message is reference-counted, and looking for leaks costs each frame a twelfth of its time.
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
    }

    final StreamTable streams;
    final Intake intake;
    /** One for each input. */
    private final Queueing[] queues = {new Queueing(), new Queueing()};
    /** It has no I/O and no thread of its own, so no frame is queued or crosses a thread. */
    private final EmbeddedChannel channel = new EmbeddedChannel();

    private final Stage<?>[] stages;
    private final GatewayFigures figures;

    private long stampNanos;
    private long nowNanos;
    private long originNanos;
    private boolean started;
    private long tickNanos;

    /** @param memory how many bytes the stages need for a stream of such frames */
    public StageChain(
            PipelineSettings settings,
            GatewayFigures counts,
            ToLongBiFunction<SvFrame, StreamSettings> memory,
            Stage<?>... stages) {
        this.stages = stages;
        this.figures = counts;
        this.streams = new StreamTable(new ConfiguredNames(settings), counts, memory, stages.length);
        this.intake = new Intake(streams, counts, queues, settings.prpLan() != PrpLan.NONE);
        path(settings.path(), InputPath.UNKNOWN);
        channel.pipeline().addLast(intake).addLast(stages);
    }

    @Override
    public void accept(ByteBuf frame, long frameStampNanos) {
        accept(frame, Intake.ONLY_INPUT, frameStampNanos);
    }

    void accept(ByteBuf frame, int input, long frameStampNanos) {
        advance(frameStampNanos, FRAME_STEP_NANOS);
        if (nowNanos >= tickNanos + TICK_NANOS) {
            tickIfDue(); // A recording has no ticks of its own, and a silence in it must show as it did live.
        }
        intake.accept(frame, input, stampNanos, nowNanos);
        tickIfDue();
        channel.checkException(); // Netty catches what a stage throws, and the port's loop must know.
    }

    /** Lets time pass while no frame comes. */
    void idle(long idleStampNanos) {
        advance(idleStampNanos, IDLE_STEP_NANOS);
        tickIfDue();
    }

    /** Follows the host's clock with one that never runs backwards. */
    private void advance(long newStampNanos, long stepNanos) {
        long elapsed = newStampNanos - originNanos;
        if (!started || elapsed < nowNanos - stepNanos) {
            started = true;
            originNanos = newStampNanos - nowNanos;
        } else if (elapsed > nowNanos) {
            nowNanos = elapsed;
        }
        stampNanos = newStampNanos;
    }

    private void tickIfDue() {
        if (nowNanos >= tickNanos) {
            tickNanos = nowNanos + TICK_NANOS;
            streams.tick(stampNanos, nowNanos);
            for (Stage<?> stage : stages) {
                stage.tick(stampNanos, nowNanos);
            }
            reportWhole();
        }
        streams.reportInTurn(nowNanos, TICK_NANOS);
    }

    /** Brings the figures up to date between two ticks. */
    void report() {
        streams.report(nowNanos);
        reportWhole();
    }

    private void reportWhole() {
        figures.set(GatewayFigure.LINK_MBPS, queues[0].linkMbps());
        figures.set(GatewayFigure.INTERRUPT_DELAY_NANOS, queues[0].interruptDelayNanos());
        figures.set(GatewayFigure.STAMP_GRID_NANOS, queues[0].gridNanos());
        for (Stage<?> stage : stages) {
            stage.report(figures, nowNanos);
        }
    }

    void path(InputPath stated, InputPath card) {
        for (Queueing queueing : queues) {
            queueing.configure(stated, card);
        }
        reportWhole();
    }

    void configure(PipelineSettings settings, ConfiguredNames names) {
        streams.configure(names, nowNanos);
        Arrays.stream(stages).forEach(stage -> stage.configure(settings));
        streams.eachPart(Stage.Part::configure);
    }

    /** The input has ended, so what is still awaited is lost, and what still waits goes unpublished. */
    public void finish() {
        streams.eachPart(Stage.Part::finish);
        report();
    }

    long nowNanos() {
        return nowNanos;
    }

    /** How far the stamps are ahead of the steady clock. */
    long originNanos() {
        return originNanos;
    }

    long stampNanos() {
        return stampNanos;
    }

    @Override
    public void close() {
        streams.eachPart(Stage.Part::close);
    }
}
