package dfc.gateway.engine.publishing;

import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;

/**
 * Counts the times that a relay could not use a stream: a sample is absent, has smpSynch 0, or was flagged by the gateway. A
 * relay may stay blocked for 10 s after each, however short. The same counts for the common clock, with all members together.
 */
final class Lapses {
    /** A stream that has been silent for longer has lapsed, whether it returns or not. */
    private static final long SILENT_NANOS = 100_000_000;

    /** Lapses within this time of each other count as one. The members' frames come up to so much apart. */
    private static final long TOGETHER_NANOS = 10_000_000;

    /** Those of the common clock. */
    static final class Group {
        private final GatewayFigures figures;
        private int lapsed;
        private long endedNanos = Long.MIN_VALUE;

        Group(GatewayFigures figures) {
            this.figures = figures;
        }
    }

    private final StreamFigures figures;
    private final Group group;
    private boolean usable;
    private boolean counts;
    private long lastNanos;
    private long endedNanos = Long.MIN_VALUE;

    Lapses(StreamFigures figures, Group group) {
        this.figures = figures;
        this.group = group;
    }

    /** Takes in a frame that goes out. */
    void note(boolean follows, boolean good, boolean member, long nowNanos) {
        if (!follows || !good) {
            miss(member);
        }
        if (good && !usable) {
            endedNanos = nowNanos;
            end(nowNanos);
        }
        usable = good;
        lastNanos = nowNanos;
    }

    void tick(boolean member, long nowNanos) {
        if (nowNanos - lastNanos > SILENT_NANOS) {
            miss(member);
        }
        if (!member) {
            end(nowNanos);
        }
    }

    /** A sample after the latest is of no use. */
    void miss(boolean member) {
        if (!usable) {
            return;
        }
        usable = false;
        figures.add(StreamCounter.LAPSES, lastNanos - TOGETHER_NANOS > endedNanos ? 1 : 0);
        counts = member;
        if (member && group.lapsed++ == 0 && lastNanos - TOGETHER_NANOS > group.endedNanos) {
            group.figures.count(GatewayFigure.COMMON_LAPSES);
        }
    }

    /** It no longer blocks a relay that takes all members. */
    void end(long nowNanos) {
        if (counts) {
            counts = false;
            group.lapsed--;
            group.endedNanos = nowNanos;
        }
    }
}
