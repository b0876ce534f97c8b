package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.Support;
import dfc.gateway.engine.timing.measurement.Tenure;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The units against which one LAN holds a unit, and how well they agree with each other. */
final class References {
    private static final int REFERENCES = 5;

    /** Of three references or more, one that leaves the rest by this much is drifting, though it reports sync. */
    private static final double OUTLIER_NANOS = 2000;

    /** One that is so much less sure than the best, as at the edge of a queue, would only spoil the result. */
    private static final double POORER_NANOS = 2000;

    final class Reference {
        final Tenure.Hold hold = new Tenure.Hold();

        /** Null for a vacant place, and for the host. */
        @Nullable
        UnitArrivals unit;

        int steps;
        boolean outlier;
        boolean used;

        /** The held unit's lateness by this reference alone. */
        double lateNanos;

        /** As it was when the reference was last used. */
        double noiseNanos;

        /** The held unit's offset less this one's, if the held unit were on time. */
        double anchorNanos;

        double variance;
        double boundNanos;

        /** Whether it shows how far the two units are apart. */
        boolean compares(double hostSeconds) {
            return unit != null && !outlier && !hold.ended() && unit.steps() == steps && unit.track.fresh(hostSeconds);
        }

        boolean fellow() {
            return unit != null && unit.tenure.fellowOf(own.tenure);
        }

        boolean ofUse(double hostSeconds) {
            return unit != null && compares(hostSeconds) && unit.tenure.leads(own.tenure);
        }

        /** How far its anchor and its track may be off together. */
        double noiseNanos() {
            return unit == null
                    ? 0
                    : DriftFilter.SIGMAS * Math.sqrt(variance)
                            + unit.track.noiseNanos()
                            + unit.tenure.position.uncertaintyNanos();
        }

        void take(@Nullable UnitArrivals other, double anchor, double anchorVariance, double bound) {
            unit = other;
            hold.take(other == null ? null : other.tenure, own.tenure);
            steps = other == null ? 0 : other.steps();
            outlier = false;
            anchorNanos = anchor;
            variance = anchorVariance;
            boundNanos = bound;
        }
    }

    /** The host's clock, for {@code clock: host}. */
    final Reference host = new Reference();

    final Reference[] all = Stream.generate(Reference::new).limit(REFERENCES).toArray(Reference[]::new);

    /** How far they stood from their median, when at least two were last compared. */
    double disagreementNanos;

    private final UnitArrivals own;
    private final double[] sorted = new double[REFERENCES];

    References(UnitArrivals own) {
        this.own = own;
    }

    void clear() {
        disagreementNanos = 0;
        for (Reference reference : all) {
            reference.unit = null;
        }
    }

    /** Lets go of those whose service has ended, and tells how many are left. */
    int dropEnded() {
        int left = 0;
        for (Reference reference : all) {
            if (reference.unit != null && reference.hold.ended()) {
                reference.unit = null;
                disagreementNanos = 0;
            }
            left += reference.unit == null ? 0 : 1;
        }
        return left;
    }

    /** Lets go of those that are no members of the common clock. */
    void dropOutsiders() {
        for (Reference reference : all) {
            reference.unit = reference.unit != null && reference.unit.tenure.position.member() ? reference.unit : null;
        }
    }

    /** Notes those against which the unit could be measured just now. */
    void offer(Support support, double hostSeconds) {
        for (Reference reference : all) {
            if (reference.unit != null && reference.compares(hostSeconds)) {
                support.add(reference.unit.tenure, own.tenure);
            }
        }
    }

    boolean anyOfUse(double hostSeconds) {
        for (Reference reference : all) {
            if (reference.ofUse(hostSeconds)) {
                return true;
            }
        }
        return false;
    }

    /** Collects the lateness by each reference that is of use now, and tells how many are. */
    int gather(double hostSeconds) {
        boolean fellows = false;
        for (Reference reference : all) {
            reference.used = reference.ofUse(hostSeconds);
            fellows |= reference.used && reference.fellow();
        }
        double best = Double.POSITIVE_INFINITY;
        for (Reference reference : all) {
            reference.used &= reference.fellow() == fellows; // A member goes by other units only if it must.
            if (reference.used) {
                reference.noiseNanos = reference.noiseNanos();
                best = Math.min(best, reference.noiseNanos);
            }
        }
        int count = 0;
        for (Reference reference : all) {
            UnitArrivals unit = reference.unit;
            reference.used &= reference.noiseNanos <= best + POORER_NANOS;
            if (reference.used && unit != null) {
                sorted[count++] = reference.lateNanos =
                        own.offsetNanos(hostSeconds) - unit.zeroOffsetNanos(hostSeconds) - reference.anchorNanos;
            }
        }
        return count;
    }

    /** Notes how far the references that are used stand from their median, and marks the outliers. */
    void compare(double late, int count) {
        if (count < 2) {
            return;
        }
        int at = 0;
        for (Reference reference : all) {
            if (reference.used) {
                sorted[at] = Math.abs(reference.lateNanos - late);
                // A member that leaves the rest is measured instead, and so stays of use.
                reference.outlier =
                        count > 2 && !reference.fellow() && sorted[at] > OUTLIER_NANOS + own.noiseNanos(reference.unit);
                at++;
            }
        }
        disagreementNanos = median(count);
    }

    /** A reference may have been sliding too. Their histories show that, even if only one of them measures just now. */
    void compareHistories(OffsetHistory.Origin origin) {
        UnitArrivals first = all[0].unit;
        int count = 0;
        for (Reference reference : all) {
            UnitArrivals unit = reference.unit;
            reference.used = first != null && unit != null;
            if (first != null && unit != null) {
                unit.history.findOrigin(first.history, 0, unit.noiseNanos(first), origin);
                sorted[count++] = reference.lateNanos = origin.seenNanos;
            }
        }
        compare(median(count), count);
    }

    /** Of the first so many values in {@link #sorted}, which it sorts; or 0 if there are none. */
    double median(int count) {
        for (int i = 1; i < count; i++) {
            for (int at = i; at > 0 && sorted[at - 1] > sorted[at]; at--) {
                double swapped = sorted[at];
                sorted[at] = sorted[at - 1];
                sorted[at - 1] = swapped;
            }
        }
        return count == 0 ? 0 : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    }
}
