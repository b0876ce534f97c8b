package dfc.gateway.service.frames;

import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.service.link.LatencyHistogram;
import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** The duty cycle of the frame thread: poll the input, and drive the pipeline. Other threads may read its figures. */
final class FrameLoop implements AutoCloseable {
    /** A frame that has waited this long shows a stall. */
    private static final long STALL_NANOS = 1_000_000;
    /** The kernel stamps a frame a little before it shows it, so silence is certain only up to this long ago. */
    private static final long UNSEEN_NANOS = 5_000_000;

    private static final int SPINS_PER_TICK = 1024;

    final Interfaces interfaces;
    final LatencyHistogram latency = new LatencyHistogram();
    final GatewayFigures figures;
    /** By input. */
    final AtomicLongArray frames = new AtomicLongArray(2);

    private final boolean busyPoll;
    private final boolean twoInputs;
    private final Pipeline pipeline;
    private final LoopClock clock;
    private final Overload overload = new Overload();
    private final AtomicLong cycles = new AtomicLong();
    private final FrameSink fromLanA = (frame, stampNanos) -> accept(frame, 0, stampNanos);
    private final FrameSink fromLanB = (frame, stampNanos) -> accept(frame, 1, stampNanos);

    private volatile @Nullable RuntimeException lastError;
    private boolean awaitingBackend;
    private boolean stalled;
    private int spins;
    private long idleNanos;

    /** To be built on the thread that will call {@link #cycle}. */
    FrameLoop(PipelineSettings settings, Backend backend, Interfaces interfaces, LoopClock clock, boolean busyPoll) {
        this.clock = clock;
        this.interfaces = interfaces;
        this.busyPoll = busyPoll;
        this.twoInputs = interfaces.inputs.size() > 1;
        this.pipeline = new Pipeline(settings, backend, this::send);
        this.figures = pipeline.figures();
        pipeline.live(clock::nowNanos);
        interfaces.configure(settings);
    }

    /** Any thread. */
    void reload(PipelineSettings settings) {
        pipeline.reload(settings);
        interfaces.configure(settings);
    }

    /** Drops what has queued up so far. */
    void discardBacklog() {
        long nowNanos = clock.nowNanos();
        long[] stampNanos = {0};
        FrameSink discard = (frame, stamp) -> stampNanos[0] = stamp;
        int polled = 1;
        while (polled > 0 && stampNanos[0] < nowNanos) {
            polled = interfaces.poll(discard, discard, 0);
        }
    }

    void cycle() {
        cycles.setOpaque(cycles.getPlain() + 1);
        try {
            boolean spin = busyPoll || awaitingBackend;
            long deadlineNanos = pipeline.deadlineNanos();
            long lookNanos = deadlineNanos == Long.MAX_VALUE ? 0 : clock.nowNanos();
            if (interfaces.poll(fromLanA, fromLanB, spin ? 0 : deadlineNanos - lookNanos) > 0) {
                idleNanos = 0;
            } else if (lookNanos >= deadlineNanos && !awaitingBackend) {
                pipeline.expire(lookNanos);
            } else if (!spin || ++spins % SPINS_PER_TICK == 0) {
                idle();
            }
            awaitingBackend = pipeline.poll();
        } catch (RuntimeException e) {
            // A fault of ours on one frame must not stop the other streams.
            figures.internalError();
            lastError = e;
        }
    }

    /** Only a time that was read before an empty poll is one at which no frame was waiting. */
    private void idle() {
        if (idleNanos != 0) {
            pipeline.tick(idleNanos - UNSEEN_NANOS);
        }
        idleNanos = clock.nowNanos();
        overload.waited(0, idleNanos);
        interfaces.supervise(idleNanos);
    }

    private void accept(ByteBuf frame, int input, long stampNanos) {
        frames.setOpaque(input, frames.getPlain(input) + 1);
        if (twoInputs) {
            pipeline.accept(frame, input, stampNanos);
        } else {
            pipeline.accept(frame, stampNanos);
        }
        long nowNanos = clock.nowNanos();
        long ageNanos = nowNanos - stampNanos;
        balance(ageNanos, nowNanos);
        interfaces.supervise(nowNanos);
        if (ageNanos > STALL_NANOS && !stalled) {
            figures.count(GatewayFigure.STALLS);
        }
        if (ageNanos > STALL_NANOS && ageNanos > figures.get(GatewayFigure.LONGEST_STALL_NANOS)) {
            figures.set(GatewayFigure.LONGEST_STALL_NANOS, ageNanos);
        }
        stalled = ageNanos > STALL_NANOS;
    }

    private void balance(long ageNanos, long nowNanos) {
        double share = overload.waited(ageNanos, nowNanos);
        int due = overload.due(nowNanos);
        if (share > 0) {
            pipeline.shed(share);
        } else if (due > 0 && !pipeline.restore(due)) {
            overload.over();
        }
    }

    private void send(ByteBuf frame, long stampNanos) {
        interfaces.send(frame, stampNanos);
        latency.record(clock.nowNanos() - stampNanos);
    }

    Pipeline pipeline() {
        return pipeline;
    }

    /** Grows for as long as the loop is alive. */
    long cycles() {
        return cycles.getOpaque();
    }

    @Nullable
    RuntimeException lastError() {
        return lastError;
    }

    @Override
    public void close() {
        pipeline.finish();
        pipeline.close();
    }
}
