package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.ComposedSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Source} as one composed stream sees it: whether it has the next sample, and whether it is worth waiting for. */
final class Input {
    // With these steps, one sample in a hundred is older than the usual age.
    private static final long RISE_NANOS = 50_000;
    private static final long FALL_NANOS = 500;

    final Source source;
    final Composition composition;

    /** Where the composed stream names it. */
    final List<Pick> picks = new ArrayList<>();

    /** False from when it was overdue until it brings a sample in time. */
    boolean awaited;

    /** Its newest sample came too soon to be true, so none of its samples is used. */
    boolean runsAhead;

    /** When it last had a sample on the output's clock. */
    long onClockNanos = Long.MIN_VALUE;

    /** How old its samples usually are when they are ready. */
    long usualAgeNanos;

    // Of the composed stream's next sample.
    @Nullable
    Row row;

    /** It has brought that sample or a later one, and is not far ahead. */
    boolean reached;

    /** It has yet to bring that sample, and is not overdue. */
    boolean expected;

    boolean onClock;

    /** By how many samples its newest is ahead of that one. */
    private int back;

    Input(Source source, Composition composition) {
        this.source = source;
        this.composition = composition;
    }

    /** Goes on from before a reload. One that is back in service is waited for at once, as if it were of this age. */
    void takeOver(Input old, long ageNanos) {
        runsAhead = old.runsAhead;
        onClockNanos = old.onClockNanos;
        boolean returns = old.source.outOfService;
        awaited = !source.outOfService && (returns || old.awaited);
        usualAgeNanos = returns
                ? Math.min(
                        ageNanos,
                        source.newest.readyNanos - source.newest.instantNanos + ComposedSettings.ASSUMED_LATENCY_NANOS)
                : old.usualAgeNanos;
    }

    /** Looks for the sample with this count. */
    void locate(int smpCnt, long timeNanos) {
        back = source.outOfService || runsAhead || source.silent(timeNanos)
                ? -1
                : source.ahead(source.newestCount, smpCnt);
        row = source.before(back);
        reached = back >= 0 && back < source.capacity();
        expected = back < 0 && awaited;
    }

    /** Whether it has brought a later sample too. */
    boolean further() {
        return back > 0;
    }

    boolean overdue() {
        return back < 0 && !expected;
    }

    /** When that sample was taken, if it has been reached. */
    long instantNanos() {
        return row != null ? row.instantNanos : source.newest.instantNanos - back * source.periodNanos;
    }

    /** It has brought a sample of this age in time. */
    void delivered(long ageNanos) {
        usualAgeNanos = !awaited ? ageNanos : usualAgeNanos + (ageNanos > usualAgeNanos ? RISE_NANOS : -FALL_NANOS);
        awaited = true;
    }
}
