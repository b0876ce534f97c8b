package dfc.gateway.bench.life;

import java.util.List;
import java.util.function.DoubleFunction;

/** Works out from a unit's ledger which samples and claims it was owed, and holds what the relay saw against that. */
final class Debts {
    /** Of the time for which a claim is owed in one holdover, so much may lapse: a share, and some seconds. */
    private static final double LAPSE_SHARE = 0.002;

    private static final double LAPSE_SECONDS = 0.1;

    /** A stream that has left a queue is claimed again within this time. */
    private static final double CLEAR_SECONDS = 1;

    /** A stream that was {@code ready} is claimed within this time. */
    private static final double PROMISE_SECONDS = 0.25;

    /** Above this share of the peak, the manual lets a claim by voltage lapse while the drift is being found. */
    private static final double NOISY = 1e-3;

    private static final int UNFIT = Mark.bits(Mark.ABSENT, Mark.ADRIFT, Mark.RENEWED);
    private static final int INTERRUPTED = Mark.bits(Mark.ABSENT, Mark.RENEWED);
    private static final int MOVED = Mark.bits(Mark.MOVED);
    private static final int QUEUED = Mark.bits(Mark.QUEUED);
    private static final int LAN_CHANGED = Mark.bits(Mark.LAN_CHANGED);

    private final Substation station;
    private final Bay bay;
    private final Ledger ledger;
    private final Tally tally;
    private final DoubleFunction<String> cause;

    /** @param cause why the gateway said that it claims nothing, at a second */
    Debts(Substation station, Bay bay, Tally tally, DoubleFunction<String> cause) {
        this.cause = cause;
        this.station = station;
        this.bay = bay;
        this.ledger = bay.ledger;
        this.tally = tally;
    }

    /** @param ready the drifts at whose start the status said {@code ready} */
    void settle(List<Bay.Drift> ready) {
        for (int slot = 0; slot < ledger.slot(station.seconds - 0.05); slot++) {
            double at = slot * Ledger.SLOT_SECONDS;
            if (ledger.has(Mark.MISSING, slot) && !ledger.has(Mark.EXCUSED, slot)) {
                throw new Finding(Finding.Kind.MISSING_SAMPLE, bay, at, "a sample is absent or flagged");
            }
            if (ledger.has(Mark.UNCLAIMED, slot) && !ledger.any(Mark.bits(Mark.ADRIFT), at - 0.02, at + 0.02)) {
                throw new Finding(Finding.Kind.MISSING_CLAIM, bay, at, "the unit has the station's clock");
            }
            if (ledger.has(Mark.ON_SECOND_CLOCK, slot) && ledger.has(Mark.RENAMED, slot) && hasCompany(slot)) {
                throw new Finding(Finding.Kind.MISSING_CLAIM, bay, at, "it shares a second grandmaster");
            }
        }
        for (Bay.Drift drift : bay.drifts) {
            if (ready.contains(drift)) {
                keptPromise(drift);
            }
            settle(drift);
        }
    }

    private boolean hasCompany(int slot) {
        double at = slot * Ledger.SLOT_SECONDS;
        Bay.Drift drift = bay.driftAt(at);
        return station.bays.stream()
                .filter(other -> !other.equals(bay) && !other.ledger.any(INTERRUPTED, at - 0.2, at))
                .map(other -> other.ledger.has(Mark.ON_SECOND_CLOCK, slot) ? other.driftAt(at) : null)
                .anyMatch(its -> its != null && drift != null && its.gmIdentity() == drift.gmIdentity());
    }

    /** A unit on a local clock is held only while no other unit has that clock too. */
    private double sharedFrom(Bay.Drift drift) {
        return station.bays.stream()
                .filter(other -> !other.equals(bay))
                .flatMap(other -> other.drifts.stream())
                .filter(its -> its.gmIdentity() == drift.gmIdentity())
                .mapToDouble(Bay.Drift::flagged)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private void keptPromise(Bay.Drift drift) {
        double from = drift.flagged() + 0.02;
        double until = from + PROMISE_SECONDS;
        int events = INTERRUPTED | MOVED | LAN_CHANGED | Mark.bits(Mark.FAULTED);
        boolean calm = station.bays.stream()
                .noneMatch(each -> each.ledger.any(events, from - 0.3, until)
                        || (!each.equals(bay)
                                && each.drifts.stream().anyMatch(its -> Math.abs(its.flagged() - from) < 0.3)));
        // The promise does not cover frames that have only just begun to pass each other.
        boolean passing = station.bays.stream()
                .anyMatch(each ->
                        each.ledger.any(QUEUED, from - 0.15, until) && !each.ledger.all(Mark.QUEUED, from - 0.5, from));
        if (calm
                && !passing
                && drift.stepSeconds() == 0
                && sharedFrom(drift) > until
                && until < Math.min(drift.until(), station.seconds - 0.05)
                && !ledger.any(Mark.bits(Mark.EXCUSED), from + 0.03, until)) {
            tally.promises++;
            if (!ledger.any(Mark.bits(Mark.CLAIMED), from, until)) {
                throw new Finding(Finding.Kind.BROKEN_PROMISE, bay, from, "it was ready, and is not held");
            }
        }
    }

    private void settle(Bay.Drift drift) {
        double learning = drift.from() - Schedule.LEARNING_SECONDS;
        boolean learned = learning > 0 && drift.stepSeconds() == 0 && !ledger.any(UNFIT, learning, drift.from() - 0.02);
        int first = ledger.slot(drift.flagged() + (drift.flagged() > drift.from() ? 0.25 : 0.1));
        int last = ledger.slot(Math.min(Math.min(drift.until(), sharedFrom(drift)), station.seconds) - 0.05);
        int end = learned ? Math.min(last, ledger.next(INTERRUPTED, learning) - 3) : 0;
        int byVoltage = Math.min(end, voltageLasts(drift, learning));
        boolean[] byArrivals = new boolean[Math.max(0, last - first)];
        station.bays.forEach(other -> arrivalsServe(other, drift, first, end, byArrivals));
        double lapsed = 0;
        double owed = 0;
        boolean down = true;
        for (int slot = first; slot < last; slot++) {
            double at = slot * Ledger.SLOT_SECONDS;
            if (ledger.has(Mark.EXCUSED, slot) || !ledger.any(Mark.bits(Mark.CLAIMED, Mark.UNCLAIMED), at, at + 0.01)) {
                continue;
            }
            boolean lapse = ledger.has(Mark.UNCLAIMED, slot);
            Tally.Basis basis = slot < byVoltage && !voltageSettling(drift, slot)
                    ? Tally.Basis.VOLTAGE
                    : byArrivals[slot - first] ? Tally.Basis.ARRIVALS : Tally.Basis.NOT_OWED;
            tally.held(basis, lapse, lapse && !down);
            if (lapse && !down && basis != Tally.Basis.NOT_OWED) {
                tally.causes.merge(cause.apply(at), 1, Integer::sum);
            }
            down = lapse;
            double debt = basis == Tally.Basis.NOT_OWED ? 0 : Ledger.SLOT_SECONDS;
            owed += debt;
            lapsed += lapse ? debt : 0;
            if (lapsed > LAPSE_SECONDS + LAPSE_SHARE * owed) {
                throw new Finding(Finding.Kind.MISSING_CLAIM, bay, at, "the holdover lapses, and is owed by " + basis);
            }
        }
    }

    /** Whether a noisy voltage is still finding the drift, or the unit's arrivals have just stepped. */
    private boolean voltageSettling(Bay.Drift drift, int slot) {
        double at = slot * Ledger.SLOT_SECONDS;
        return (station.voltageNoise > NOISY && slot < ledger.slot(drift.flagged() + PROMISE_SECONDS))
                || ledger.any(MOVED, at - 0.2, at + 0.02);
    }

    /** The slot until which a voltage reference that was there to be learned stays fit. */
    private int voltageLasts(Bay.Drift drift, double learning) {
        // Across a line and far off the nominal frequency, the allowance for harmonics takes up the whole limit.
        boolean bent = Math.abs(station.hertz - 50) > 0.5 && station.line && bay.number == 0;
        if (bent || ledger.any(Mark.bits(Mark.FAULTED), learning, drift.flagged() + 0.5)) {
            return 0;
        }
        return bay.voltageReferences.stream()
                .mapToInt(other -> other.ledger.next(UNFIT, learning) - 3)
                .max()
                .orElse(0);
    }

    /** Marks the slots in which this other unit is a fit reference, and the frames of both have lately travelled alone. */
    private void arrivalsServe(Bay other, Bay.Drift drift, int first, int end, boolean[] served) {
        double learning = drift.from() - Schedule.LEARNING_SECONDS;
        if (other.equals(bay) || queued(other, learning, drift.flagged() + 0.5)) {
            return;
        }
        int until =
                Math.min(end, Math.min(ledger.next(MOVED, learning), other.ledger.next(UNFIT | MOVED, learning)) - 3);
        double clearFrom = 0;
        for (int slot = ledger.slot(learning); slot < until; slot++) {
            double at = slot * Ledger.SLOT_SECONDS;
            boolean blind = ledger.has(Mark.QUEUED, slot) || other.ledger.has(Mark.QUEUED, slot);
            // One LAN hands over to the other only while both measure. A unit on a local clock is not waited for.
            boolean handover = ledger.has(Mark.LAN_CHANGED, slot)
                    && (queued(other, at - 1.5, at + 1.5) || ledger.any(LAN_CHANGED, at - 1.5, at - 0.02));
            if (handover || (blind && at < drift.silenced() && drift.flagged() < drift.silenced())) {
                return;
            }
            clearFrom = blind ? at + CLEAR_SECONDS : clearFrom;
            if (slot >= first && at >= clearFrom && !queued(other, at, at + 0.1)) {
                served[slot - first] = true;
            }
        }
    }

    private boolean queued(Bay other, double from, double until) {
        return ledger.any(QUEUED, from, until) || other.ledger.any(QUEUED, from, until);
    }
}
