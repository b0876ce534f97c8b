package dfc.gateway.engine.pipeline;

import dfc.gateway.engine.composing.Composer;
import dfc.gateway.engine.composing.Compositions;
import dfc.gateway.engine.correction.CorrectionStage;
import dfc.gateway.engine.intake.ConfiguredNames;
import dfc.gateway.engine.intake.Shedding;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.intake.TwinListener;
import dfc.gateway.engine.publishing.PublishingStage;
import dfc.gateway.engine.sequence.SequenceStage;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.engine.timing.TimingStage;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole engine: it takes a port's frames and gives the corrected ones to an output. The thread that builds it must
 * also drive it; only the methods that say so are for others.
 */
public final class Pipeline implements FrameSink, AutoCloseable {
    private record Reload(PipelineSettings settings, ConfiguredNames names, Compositions compositions) {}

    private final Thread owner = Thread.currentThread();
    private final GatewayFigures counts = new GatewayFigures();
    private final AtomicReference<@Nullable Reload> reloaded = new AtomicReference<>();

    private final SequenceStage sequence = new SequenceStage();
    private final TimingStage timing;
    private final PublishingStage publishing;
    private final StageChain chain;
    private volatile PipelineSettings shownSettings;
    private volatile InputPath card = InputPath.UNKNOWN;
    private InputPath appliedCard = InputPath.UNKNOWN;
    private InputPath stated;

    /** The backend stays the caller's to close. Output frames bear the stamp of the input that completed them. */
    public Pipeline(PipelineSettings settings, Backend backend, FrameSink output) {
        this.shownSettings = settings;
        this.stated = settings.path();
        this.timing = new TimingStage(settings, backend);
        this.publishing = new PublishingStage(settings.prpLan(), backend, output, counts);
        publishing.compose(new Compositions(settings));
        this.chain = new StageChain(
                settings, counts, CorrectionStage::bytes, sequence, timing, new CorrectionStage(backend), publishing);
    }

    @Override
    public void accept(ByteBuf frame, long frameStampNanos) {
        chain.accept(frame, frameStampNanos);
        afterwards();
    }

    /** The same for a frame from one of two inputs: 0 for LAN A, and 1 for LAN B. */
    public void accept(ByteBuf frame, int lan, long frameStampNanos) {
        chain.accept(frame, lan, frameStampNanos);
        afterwards();
    }

    /** Gives up this share of the streams, the least wanted first. */
    public void shed(double share) {
        Shedding.shed(chain.streams, share, chain.nowNanos());
    }

    /** Takes back so many streams that were shed, and tells whether there were any. */
    public boolean restore(int streams) {
        return Shedding.restore(chain.streams, streams, chain.nowNanos());
    }

    /** Any thread. The service keeps its own figures here too. */
    public GatewayFigures figures() {
        return counts;
    }

    /** Lets time pass while no frame comes. Every frame stamped earlier must have been given already. */
    public void tick(long idleStampNanos) {
        chain.idle(idleStampNanos);
        afterwards();
    }

    @SuppressWarnings("ReferenceEquality")
    private void afterwards() {
        counts.set(GatewayFigure.STAMP_NANOS, chain.stampNanos());
        poll();
        Reload reload = reloaded.get() == null ? null : reloaded.getAndSet(null);
        if (reload != null) {
            publishing.compose(reload.compositions);
            chain.configure(reload.settings, reload.names);
            stated = reload.settings.path();
        }
        if (reload != null || card != appliedCard) {
            appliedCard = card;
            chain.path(stated, appliedCard);
        }
    }

    /** Sends the frames whose results have come from an accelerator, and tells whether any still wait. */
    public boolean poll() {
        boolean waiting = publishing.outbox().poll();
        publishing.advance(chain.nowNanos());
        return waiting;
    }

    /** By the stamps' clock, when {@link #expire} should be called if no frame comes; or the largest long. */
    public long deadlineNanos() {
        long deadline = publishing.deadlineNanos();
        return deadline == Composer.NEVER ? Long.MAX_VALUE : deadline + chain.originNanos();
    }

    /** Sends the composed samples that have waited long enough for a source. No frame was waiting at this time. */
    public void expire(long idleStampNanos) {
        publishing.advance(idleStampNanos - chain.originNanos());
    }

    /** The input has ended. Sends the frames that still wait for the backend, and closes the counts. */
    public void finish() {
        publishing.outbox().drain();
        poll();
        chain.finish();
    }

    /**
     * Says that the output is a wire. No frame then waits for the sake of order between streams, and none is sent that has
     * waited too long.
     *
     * @param hostNanos the clock of the stamps
     */
    public void live(LongSupplier hostNanos) {
        publishing.live(hostNanos);
        TwinListener twin = publishing.twinListener();
        if (twin != null) {
            chain.intake.listen(twin);
        }
    }

    /** Any thread. Changed frames get this source address, and input that bears it is the gateway's own. */
    public void ownAddress(long address) {
        chain.intake.ownAddress(address);
        publishing.ownAddress(address);
    }

    /** Any thread. What the input's card says of itself. */
    public void card(InputPath ofCard) {
        card = ofCard;
    }

    /** Any thread. Whether the kernel calls the host's clock synchronised. */
    public void kernelSynchronised(boolean synchronised) {
        timing.kernelSynchronised(synchronised);
    }

    /** Any thread. Takes effect after the next frame or tick. A stream notices only values that differ in effect. */
    public void reload(PipelineSettings other) {
        reloaded.set(new Reload(other, new ConfiguredNames(other), new Compositions(other)));
        shownSettings = other;
    }

    /** Any thread. */
    public void tap(@Nullable Tap tap) {
        sequence.tap(tap);
        publishing.tap(tap);
    }

    /** Any thread. Gives each change of state once. */
    public void drainChanges(Consumer<StateChange> reader) {
        timing.drainChanges(reader);
    }

    /** Any thread. Others than the pipeline's own get each stream's figures as of the last tick, 10 ms ago at most. */
    public PipelineStatus status() {
        if (Thread.currentThread().equals(owner)) {
            chain.report();
        }
        GatewayFigures figures = counts.copyTo(new GatewayFigures());
        List<StreamStatus> streams = new ArrayList<>();
        StreamFigures shown = new StreamFigures();
        for (SvStream stream = shownAfter(null, shown); stream != null; stream = shownAfter(stream, shown)) {
            streams.add(new StreamStatus(stream.key.svId, shown, stream.settings()));
            shown = new StreamFigures();
        }
        return PipelineStatus.of(
                figures,
                streams,
                Stream.of(composed()).map(ComposedFigures::shown).toList(),
                shownSettings);
    }

    /** Any thread, also one that must not allocate. The array must not be changed. */
    public ComposedFigures[] composed() {
        return publishing.composed();
    }

    /** Any thread. As {@link StreamTable#shownAfter}, for a reader that must not allocate. */
    public @Nullable SvStream shownAfter(@Nullable SvStream stream, StreamFigures shown) {
        return chain.streams.shownAfter(stream, shown);
    }

    @Override
    public void close() {
        chain.close();
    }
}
