package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.RecentPeak;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.TimedStream;
import dfc.gateway.sv.codec.Asdu;
import org.jspecify.annotations.Nullable;

/** One published stream: its count, its numbers under PRP, and what became of its frames. */
abstract class Output {
    final StreamFigures figures;
    final OutputOrder order = new OutputOrder();
    final Lapses lapses;

    // For one half of a pair, and as of the latest frame. The twin is null unless the output is a wire.
    final PairNumbers numbers = new PairNumbers();
    final Counting counting = new Counting();
    long nowNanos;
    int smpCnt;
    boolean measured;

    /** As {@link ComposedSample#passedOver}. */
    int passedOver;

    @Nullable
    Twin twin;

    /** The samples that wait for the backend, or for the other half of a pair. */
    int unsent;

    /** Whether its lapses are the common clock's too. */
    boolean member;

    private final RecentPeak waited = new RecentPeak();
    private final @Nullable PairHalf pair;

    Output(StreamFigures figures, @Nullable PairHalf pair, Lapses.Group group) {
        this.figures = figures;
        this.lapses = new Lapses(figures, group);
        this.pair = pair;
    }

    abstract long relayWaitNanos();

    /** How many units' samples it carries. */
    abstract int units();

    /** Null if no sample of that unit has come. */
    abstract @Nullable TimedStream timing(int unit);

    /** What both halves of a pair know that unit by. */
    abstract long unitKey(int unit);

    /** How many of that sample's channels make it worth less than the other half's, if that has fewer. */
    int flagged(Asdu sample) {
        return 0;
    }

    /** Whether any of its units is a member of the common clock. */
    final boolean onCommonClock() {
        for (int unit = 0; unit < units(); unit++) {
            TimedStream timing = timing(unit);
            if (timing != null && timing.member()) {
                return true;
            }
        }
        return false;
    }

    /** Counts a frame that is about to leave after this wait in the machine, and tells whether it still may. */
    final boolean leaves(int samples, long waitedNanos) {
        boolean old = waitedNanos > Limits.WAIT_NANOS;
        unsent -= samples;
        if (waitedNanos > 0) {
            waited.add(waitedNanos * 1e-9);
        }
        figures.add(old ? StreamCounter.SAMPLES_OLD : StreamCounter.SAMPLES_PUBLISHED, samples);
        figures.add(StreamCounter.FRAMES_PUBLISHED, old ? 0 : 1);
        if (old) {
            lapses.miss(member);
        }
        return !old;
    }

    final void drops(int samples, StreamCounter cause) {
        unsent -= samples;
        figures.add(cause, samples);
    }

    public void tick(long stampNanos, long tickNanos) {
        waited.tick(tickNanos);
        numbers.tick();
        lapses.tick(member, tickNanos);
        if (pair != null && twin != null) {
            pair.release(twin, tickNanos);
        }
    }

    public void close() {
        lapses.end(Long.MIN_VALUE);
        if (pair != null) {
            pair.close(this);
        }
    }

    /** A frame's oldest sample has waited in the unit, for the rest of its frame, in the hold and in this machine. */
    final void report(double packingSeconds, long reportNanos) {
        figures.raise(Alarm.PRP_NUMBERING, numbers.inDoubt(reportNanos));
        if (twin != null) {
            twin.report(figures, reportNanos);
        }
        double inMachine = waited.get() > 0 ? waited.get() : 0;
        double added = packingSeconds + figures.get(Figure.HOLD_SECONDS) + inMachine;
        double age = figures.get(Figure.UNIT_LATENCY_NANOS) / 1e9 + added;
        double limit = relayWaitNanos() / 1e9;
        figures.set(Figure.AGE_SECONDS, age);
        // Live, a frame may be too late even if the unit's latency is not known.
        boolean late = (inMachine > 0 && added > limit) || inMachine > Limits.WAIT_NANOS / 1e9;
        figures.raise(Alarm.AGE_OVER_LIMIT, age > limit || late);
    }
}
