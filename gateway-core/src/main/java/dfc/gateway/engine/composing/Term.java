package dfc.gateway.engine.composing;

import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.timing.measurement.ClockName;
import java.util.Arrays;

/** A source, or a {@code first-of}: chooses sample by sample among its sources, and goes back only to one that has proved itself. */
final class Term {
    final Pick[] picks;

    private final long returnSamples;
    private int used;

    Term(Pick[] picks, long returnSamples) {
        this.picks = picks;
        this.returnSamples = returnSamples;
    }

    Pick used() {
        return picks[used];
    }

    /** How many sources come before the one in use. */
    int passedOver() {
        return used;
    }

    boolean outOfService() {
        for (Pick pick : picks) {
            if (!pick.source.outOfService) {
                return false;
            }
        }
        return true;
    }

    /** Goes on with the source that the same term had before a reload. */
    void takeOver(Term old) {
        for (int i = 0; i < picks.length; i++) {
            for (Pick before : old.picks) {
                if (before.source.svId.equals(picks[i].source.svId)
                        && Arrays.equals(before.channels, picks[i].channels)) {
                    picks[i].state = before.state;
                    picks[i].earlier = before.earlier;
                    picks[i].fitSamples = before.fitSamples;
                    used = before.equals(old.used()) ? i : used;
                }
            }
        }
    }

    /** The one that is taken if its sample is good. */
    private int wanted() {
        for (int i = 0; i < used; i++) {
            if (picks[i].fitSamples > returnSamples && picks[i].input.awaited) {
                return i;
            }
        }
        return used;
    }

    /** Whether a sample that is still expected could be chosen. If the wanted source's is good, only one on another clock could. */
    boolean waits() {
        Pick wanted = picks[wanted()];
        if (wanted.input.expected || picks.length == 1) {
            return wanted.input.expected;
        }
        Row row = wanted.input.row;
        for (Pick other : picks) {
            ClockName clock = other.source.newest.clock;
            if (other.input.expected
                    && (row == null || wanted.badness(row, true) > 0 || (!clock.none() && !clock.sameAs(row.clock)))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Takes the wanted source unless another's sample is better, and tells whether that is a switch.
     *
     * @param afresh whether the first source is wanted, whatever happened before
     */
    boolean choose(boolean afresh) {
        if (picks.length == 1) {
            return false;
        }
        int best = afresh ? 0 : wanted();
        int least = badness(best);
        for (int i = 0; least > 0 && i < picks.length; i++) {
            if (badness(i) < least) {
                best = i;
                least = badness(i);
            }
        }
        if (least == Pick.ABSENT) {
            return false;
        }
        for (int i = 0; i < picks.length; i++) {
            picks[i].badnessInUse = least;
            if (i >= used && i < best) {
                picks[i].giveUp();
            }
        }
        boolean switches = best != used;
        used = best;
        return switches;
    }

    private int badness(int i) {
        return picks[i].badness(picks[i].input.row, picks[i].input.onClock);
    }

    SourceState state(int i, long timeNanos) {
        Pick pick = picks[i];
        if (pick.source.outOfService) {
            return SourceState.OUT_OF_SERVICE;
        }
        if (pick.source.silent(timeNanos)) {
            return SourceState.ABSENT;
        }
        return pick.state != SourceState.GOOD
                ? pick.state
                : !pick.input.awaited ? SourceState.ABSENT : i < used ? SourceState.RETURNING : SourceState.GOOD;
    }
}
