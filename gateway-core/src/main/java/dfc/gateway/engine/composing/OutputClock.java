package dfc.gateway.engine.composing;

import dfc.gateway.engine.timing.measurement.ClockName;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The clock of a composed stream, and the source that leads it. It is the first part's, or that of the first part that has a
 * sample. A source without a clock is on one time only with itself.
 */
final class OutputClock {
    /** The units of a station follow a change of its clock within about this time. */
    private static final long NEAR_NANOS = 2_000_000_000L;

    final ClockName name = new ClockName();

    /** Null until the first sample. */
    @Nullable
    Input leader;

    long gmIdentity;

    private final Part[] parts;
    private final Input[] inputs;

    OutputClock(Part[] parts, Input[] inputs) {
        this.parts = parts;
        this.inputs = inputs;
    }

    boolean shares(Input input, Row row) {
        return input.equals(leader) || (leader != null && name.sameAs(row.clock));
    }

    /**
     * Takes the clock of the next sample, which some source has. Tells whether the waveform may jump there, since the lead has
     * gone to a source on another clock. One that has only just left this clock for another is taken to be still near it.
     */
    boolean elect(long timeNanos) {
        Input elected = null;
        for (int i = 0; elected == null && i < parts.length; i++) {
            elected = best(parts[i]);
        }
        for (int i = 0; elected == null; i++) {
            elected = inputs[i].row != null ? inputs[i] : null;
        }
        Row row = Objects.requireNonNull(elected.row);
        boolean seam = leader != null
                && !elected.equals(leader)
                && !name.sameAs(row.clock)
                && (row.clock.none() || timeNanos - NEAR_NANOS > elected.onClockNanos);
        leader = elected;
        name.set(row.clock);
        gmIdentity = row.gmIdentity;
        for (Input input : inputs) {
            Row its = input.row;
            input.onClock = its != null && shares(input, its);
            if (its != null && input.onClock && gmIdentity == 0) {
                name.complete(its.clock);
                gmIdentity = its.gmIdentity;
            }
        }
        return seam;
    }

    private @Nullable Input best(Part part) {
        Pick best = null;
        Row bestRow = null;
        boolean alike = true;
        for (Pick pick : part.picks) {
            Row row = pick.input.row;
            if (row != null && part.canLead(pick, row)) {
                alike &= bestRow == null || row.clock.sameAs(bestRow.clock);
                if (best == null
                        || bestRow == null
                        || (!alike && merit(part, pick, row) > merit(part, best, bestRow))) {
                    best = pick;
                    bestRow = row;
                }
            }
        }
        return best == null ? null : best.input;
    }

    /**
     * A clock on which the whole part can be had counts most. Then come good samples, and how many parts can be had on it.
     * A change of clock may cost a flagged frame, so staying on one counts for more than a better one does.
     */
    private int merit(Part part, Pick pick, Row row) {
        int served = 0;
        for (Part each : parts) {
            served += each.servedOn(row.clock, pick.input) ? 1 : 0;
        }
        int merit = (part.servedOn(row.clock, pick.input) ? 2 : 0) + (pick.badness(row, true) == 0 ? 1 : 0);
        merit = merit * (parts.length + 1) + served;
        merit = merit * 2 + (row.clock.none() ? 0 : 1);
        merit = merit * 2 + (leader != null && name.sameAs(row.clock) ? 1 : 0);
        merit = merit * 2 + (row.clock.smpSynch() == ClockName.GLOBAL ? 1 : 0);
        return merit * 2 + (shares(pick.input, row) ? 1 : 0);
    }

    /** Of several sources on the clock, the one in use sets the pace, so that a fault of a spare cannot. */
    void follow() {
        for (Part part : parts) {
            for (Term term : part.terms) {
                if (term.used().input.onClock) {
                    leader = term.used().input;
                    return;
                }
            }
        }
    }

    /** Whether a source whose count does not fit the output's has the better right to lead it. */
    boolean yieldsTo(Input input) {
        Input now = leader;
        Row row = input.source.newest;
        if (now == null || shares(input, row)) {
            return now == null;
        }
        int its = place(input);
        int leaders = place(now);
        return its < leaders || (its == leaders && its < parts.length && name.none() && !row.clock.none());
    }

    /** The first part that its newest sample could lead. */
    private int place(Input input) {
        for (int i = 0; i < parts.length; i++) {
            for (Pick pick : parts[i].picks) {
                if (pick.input.equals(input) && parts[i].canLead(pick, input.source.newest)) {
                    return i;
                }
            }
        }
        return parts.length;
    }
}
