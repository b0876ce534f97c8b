package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.RecentPeak;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.TimedStream;
import org.jspecify.annotations.Nullable;

/** One published stream: its header, its count and its numbers under PRP, and what became of its frames. */
final class Output implements Stage.Part {
    final SvStream stream;
    final OutputOrder order = new OutputOrder();
    Header header;

    // For one half of a pair, and as of the latest frame. The twin is null unless the output is a wire.
    final PairNumbers numbers = new PairNumbers();
    final Counting counting = new Counting();
    long nowNanos;
    int smpCnt;
    boolean measured;

    @SuppressWarnings("NullAway.Init") // the first frame brings it
    TimedStream timing;

    @Nullable
    Twin twin;

    /** The samples that wait for the backend, or for the other half of a pair. */
    int unsent;

    private final Lapses lapses;
    private boolean member;
    private final RecentPeak waited = new RecentPeak();
    private final @Nullable PairHalf pair;
    private StreamSettings settings;

    Output(SvStream stream, @Nullable PairHalf pair, Lapses.Group group) {
        this.lapses = new Lapses(stream.figures, group);
        this.pair = pair;
        this.stream = stream;
        this.settings = stream.settings();
        this.header = new Header(settings);
    }

    /** Counts a frame that is about to leave after this wait in the machine, and tells whether it still may. */
    boolean leaves(int samples, long waitedNanos) {
        boolean old = waitedNanos > Limits.WAIT_NANOS;
        unsent -= samples;
        if (waitedNanos > 0) {
            waited.add(waitedNanos * 1e-9);
        }
        stream.figures.add(old ? StreamCounter.SAMPLES_OLD : StreamCounter.SAMPLES_PUBLISHED, samples);
        stream.figures.add(StreamCounter.FRAMES_PUBLISHED, old ? 0 : 1);
        if (old) {
            lapses.miss(member);
        }
        return !old;
    }

    void drops(int samples, StreamCounter cause) {
        unsent -= samples;
        stream.figures.add(cause, samples);
    }

    /** Notes whether a relay could use the frame. */
    void admitted(ReadyFrame ready) {
        member = ready.timed.stream.member();
        int marks = 0;
        for (int i = 0; i < ready.asdus * ready.channels; i++) {
            marks |= ready.quality[i];
        }
        boolean good = (marks & ReadyFrame.LOWERED) == 0 && !ready.timed.timing.offTheBase();
        for (int s = 0; s < ready.asdus; s++) {
            good &= ready.smpSynch[s] != 0;
        }
        lapses.note(order.follows, good, member, ready.received.nowNanos);
    }

    /** Notes what a half of a pair needs to know of the frame. */
    void pairs(ReadyFrame ready) {
        counting.set(ready);
        smpCnt = ready.smpCnt[0];
        nowNanos = ready.received.nowNanos;
        measured = ready.timed.timing.corrects();
        timing = ready.timed.stream;
    }

    @Override
    public void configure() {
        if (!stream.settings().equals(settings)) {
            settings = stream.settings();
            header = new Header(settings);
        }
    }

    @Override
    public void tick(long stampNanos, long nowNanos) {
        waited.tick(nowNanos);
        numbers.tick();
        lapses.tick(member, nowNanos);
        if (pair != null && twin != null) {
            pair.release(twin, nowNanos);
        }
    }

    @Override
    public void close() {
        lapses.end(Long.MIN_VALUE);
        if (pair != null) {
            pair.close(this);
        }
    }

    @Override
    public void report(long nowNanos) {
        StreamFigures figures = stream.figures;
        figures.set(Figure.SAMPLES_WAITING, figures.get(Figure.SAMPLES_WAITING) + unsent);
        figures.raise(Alarm.PRP_NUMBERING, numbers.inDoubt(nowNanos));
        if (twin != null) {
            twin.report(figures, nowNanos);
        }
        header.report(figures);
        reportAge(figures);
    }

    /** A frame's oldest sample has waited in the unit, for the rest of its frame, in the hold and in this machine. */
    private void reportAge(StreamFigures figures) {
        Publication to = settings.publication();
        double packing = to.converts()
                ? (to.asdus() - 1.0) / to.rate()
                : (figures.get(Figure.ASDUS) - 1) / figures.get(Figure.RATE);
        double inMachine = waited.get() > 0 ? waited.get() : 0;
        double added = packing + figures.get(Figure.HOLD_SECONDS) + inMachine;
        double age = figures.get(Figure.UNIT_LATENCY_NANOS) / 1e9 + added;
        double limit = settings.relayWaitNanos() / 1e9;
        figures.set(Figure.AGE_SECONDS, age);
        // Live, a frame may be too late even if the unit's latency is not known.
        boolean late = (inMachine > 0 && added > limit) || inMachine > Limits.WAIT_NANOS / 1e9;
        figures.raise(Alarm.AGE_OVER_LIMIT, age > limit || late);
    }
}
