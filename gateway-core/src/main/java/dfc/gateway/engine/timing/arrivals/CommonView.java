package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.Tenure;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How late a unit without a clock takes its samples, going by one LAN: by how much its arrivals have moved against those
 * of the units that still have their clock, so that the host's own error cancels. With {@code clock: host} it goes by the
 * host's clock, and the other units only check that.
 */
public final class CommonView extends Measurement {
    private static final int REFERENCES = 5;

    /** Of three references or more, one that leaves the rest by this much is drifting, though it reports sync. */
    private static final double OUTLIER_NANOS = 2000;

    /** A reference whose history is younger by more slots than this may have missed the start of a slide. */
    private static final int YOUNGER_SLOTS = 4;

    /** A reference that has been silent for longer is taken only if there is no other, and gives way to any that comes. */
    private static final double ABSENT_SECONDS = 0.1;

    private static final double RECRUIT_SECONDS = 0.25;
    private static final double UNKNOWN_SIGMA_NANOS = 1e5;

    /** In the order in which references are chosen. */
    private enum Use {
        MEASURING,
        BLIND,
        ABSENT,
        NONE
    }

    private static final class Reference {
        final Tenure.Hold hold = new Tenure.Hold();

        /** Null for a vacant place, and for the host. */
        @Nullable
        UnitArrivals unit;

        int steps;
        boolean outlier;
        boolean used;

        /** The held unit's lateness by this reference alone. */
        double lateNanos;

        /** The held unit's offset less this one's, if the held unit were on time. */
        double anchorNanos;

        double variance;
        double boundNanos;

        void take(@Nullable UnitArrivals other, double anchor, double anchorVariance, double bound) {
            unit = other;
            hold.take(other == null ? null : other.tenure);
            steps = other == null ? 0 : other.track.steps();
            outlier = false;
            anchorNanos = anchor;
            variance = anchorVariance;
            boundNanos = bound;
        }
    }

    public final UnitArrivals own;
    private final ArrivalTrack track;
    private final Lan lan;
    private final Reference[] references =
            Stream.generate(Reference::new).limit(REFERENCES).toArray(Reference[]::new);
    private final Reference host = new Reference();
    private final OffsetHistory.Origin origin = new OffsetHistory.Origin();
    private final double[] sorted = new double[REFERENCES];
    private boolean byHost;
    private int steps;
    private double steppedHostSeconds;
    private double recruitedHostSeconds;
    private double disagreementNanos;

    public CommonView(UnitArrivals own) {
        this.own = own;
        this.track = own.track;
        this.lan = own.lan;
    }

    /** Chooses references, and finds where the unit stood against each before it began to slide. Tells why it cannot. */
    @Nullable
    public Cause anchor(double hostSeconds) {
        reset(hostSeconds);
        if (!own.history.learned()) {
            return Cause.LATENCY_UNKNOWN;
        }
        if (track.interrupted() || track.silentSeconds(hostSeconds) > ArrivalTrack.SILENCE_SECONDS) {
            return Cause.LOST_IN_SILENCE;
        }
        UnitArrivals oldest = oldest(hostSeconds);
        // Once the longest history has shown a slide, a shorter one may have missed its start.
        long latestFirst = Long.MAX_VALUE;
        if (oldest != null) {
            findOrigin(oldest, hostSeconds);
            if (Math.abs(origin.seenNanos) > 2 * own.noiseNanos(oldest)) {
                latestFirst = Math.max(oldest.history.first(), own.history.first()) + YOUNGER_SLOTS;
            }
        }
        int found = choose(Use.BLIND, latestFirst, choose(Use.MEASURING, latestFirst, 0, hostSeconds), hostSeconds);
        found = found > 0 ? found : choose(Use.ABSENT, latestFirst, 0, hostSeconds);
        if (byHost && !anchor(host, null, Long.MAX_VALUE, hostSeconds)) {
            return Cause.HOST_DISTRUSTED;
        }
        if (!byHost && found == 0) {
            return oldest == null ? Cause.NO_REFERENCE : Cause.LATENCY_UNKNOWN;
        }
        compareHistories();
        anchored = true;
        return update(hostSeconds);
    }

    private void reset(double recruitedAt) {
        drop();
        byHost = lan.byHost();
        steps = track.steps();
        steppedHostSeconds = Double.NaN;
        recruitedHostSeconds = recruitedAt;
        disagreementNanos = boundNanos = 0;
        for (Reference reference : references) {
            reference.unit = null;
        }
    }

    /** Gives up the anchor. Only {@link #relearn} brings a new one. */
    public void drop() {
        anchored = measuring = parted = false;
    }

    private Use use(UnitArrivals other, double hostSeconds) {
        if (!other.serves(own) || other.tenure.suspected(hostSeconds)) {
            return Use.NONE;
        }
        if (other.track.silentSeconds(hostSeconds) > ABSENT_SECONDS) {
            return Use.ABSENT;
        }
        return other.track.fresh(hostSeconds) ? Use.MEASURING : Use.BLIND;
    }

    /** Of the units that could serve, the one whose history reaches furthest back. */
    private @Nullable UnitArrivals oldest(double hostSeconds) {
        UnitArrivals oldest = null;
        for (int i = 0; i < lan.units.size(); i++) {
            UnitArrivals other = lan.units.get(i);
            boolean older = oldest == null || other.history.first() < oldest.history.first();
            oldest = older && use(other, hostSeconds) != Use.NONE ? other : oldest;
        }
        return oldest;
    }

    /** Fills the places from {@code taken} on with units of this use, and tells how many are taken then. */
    private int choose(Use wanted, long latestFirst, int taken, double hostSeconds) {
        int found = taken;
        for (int i = 0; i < lan.units.size() && found < REFERENCES; i++) {
            UnitArrivals other = lan.units.get(i);
            found += use(other, hostSeconds) == wanted && anchor(references[found], other, latestFirst, hostSeconds)
                    ? 1
                    : 0;
        }
        return found;
    }

    private boolean findOrigin(@Nullable UnitArrivals other, double hostSeconds) {
        double noise = own.noiseNanos(other) + (other == null ? lan.hostErrorNanos() : 0);
        return own.history.findOrigin(
                other == null ? null : other.history, apartNanos(other, hostSeconds), noise, origin);
    }

    /** A history that begins after the slot {@code latestFirst} will do only if it shows a long steady stretch. */
    private boolean anchor(Reference reference, @Nullable UnitArrivals other, long latestFirst, double hostSeconds) {
        if (!findOrigin(other, hostSeconds)
                || (other != null && other.history.first() > latestFirst && !origin.settled)) {
            return false;
        }
        double variance = own.pointVariance() + (other == null ? 0 : other.pointVariance());
        reference.take(other, apartNanos(other, hostSeconds) - origin.slidNanos, variance, origin.earlierNanos);
        estimate.start(track.unitSeconds(), origin.seenNanos, UNKNOWN_SIGMA_NANOS, 0);
        return true;
    }

    private double apartNanos(@Nullable UnitArrivals other, double hostSeconds) {
        return own.offsetNanos(hostSeconds) - (other == null ? 0 : other.offsetNanos(hostSeconds));
    }

    /** A reference may have been sliding too. Their histories show that, even if only one of them measures just now. */
    private void compareHistories() {
        UnitArrivals first = references[0].unit;
        int count = 0;
        for (Reference reference : references) {
            UnitArrivals unit = reference.unit;
            reference.used = first != null && unit != null;
            if (first != null && unit != null) {
                unit.history.findOrigin(first.history, 0, unit.noiseNanos(first), origin);
                sorted[count++] = reference.lateNanos = origin.seenNanos;
            }
        }
        compare(median(count), count);
    }

    /** Measures anew if the tracks allow it. Tells why it has lost its anchor, if it has. */
    @Nullable
    public Cause update(double hostSeconds) {
        Cause end = check(hostSeconds);
        if (end != null) {
            drop();
        }
        return end;
    }

    private @Nullable Cause check(double hostSeconds) {
        int left = 0;
        for (Reference reference : references) {
            if (reference.unit != null && reference.hold.ended()) {
                reference.unit = null;
                disagreementNanos = 0;
            }
            left += reference.unit == null ? 0 : 1;
        }
        measuring = false;
        if (byHost != lan.byHost() || (byHost && !lan.kernelSynchronised())) {
            return byHost ? Cause.HOST_DISTRUSTED : Cause.RECONFIGURED;
        }
        if (!byHost && left == 0) {
            return Cause.NO_REFERENCE;
        }
        if (stepped()) {
            return awaitSameStep(hostSeconds);
        }
        if (!track.fresh(hostSeconds)) {
            return null;
        }
        Cause end = measure(hostSeconds);
        if (!track.straying()) {
            recruit(hostSeconds);
        }
        return end;
    }

    /** A step of the unit's arrivals is harmless if a reference took the same: then it was the host's clock, or the LAN. */
    private @Nullable Cause awaitSameStep(double hostSeconds) {
        steppedHostSeconds = Double.isNaN(steppedHostSeconds) ? hostSeconds : steppedHostSeconds;
        double expected = estimate.offsetNanos(track.unitSeconds());
        double allowed = track.scatter.gateNanos()
                + Math.min(Limits.CLAIM_NANOS, DriftFilter.SIGMAS * Math.sqrt(estimate.variance(track.unitSeconds())));
        for (Reference reference : references) {
            UnitArrivals unit = reference.unit;
            if (!byHost
                    && unit != null
                    && unit.track.steps() != reference.steps
                    && unit.track.fresh(hostSeconds)
                    && Math.abs(apartNanos(unit, hostSeconds) - reference.anchorNanos - expected) <= allowed) {
                for (Reference other : references) {
                    other.steps = -1; // Each is anchored again once its own track has taken the step.
                }
                reference.steps = unit.track.steps();
                return followStep(hostSeconds);
            }
        }
        return hostSeconds - steppedHostSeconds > Lan.SAME_STEP_SECONDS ? Cause.ARRIVAL_STEPPED : null;
    }

    /** The lateness that the arrivals show if their step was the unit's clock, or NaN. */
    public double lateAfterStep(double hostSeconds) {
        int count = gather(hostSeconds);
        return byHost ? apartNanos(null, hostSeconds) - host.anchorNanos : count > 0 ? median(count) : Double.NaN;
    }

    /** Keeps the anchors across the step, since it did not change the unit's latency against its references. */
    @Nullable
    public Cause followStep(double hostSeconds) {
        steps = track.steps();
        steppedHostSeconds = Double.NaN;
        return measure(hostSeconds);
    }

    /** Takes its anchors from a lateness that other sources know, if the tracks allow it. */
    public void relearn(Measurement known, double hostSeconds) {
        double now = track.unitSeconds();
        if (!track.fresh(hostSeconds) || track.straying() || known.uncertaintyNanos(now) > Limits.CLAIM_NANOS) {
            return;
        }
        reset(Double.NEGATIVE_INFINITY);
        estimate.start(now, 0, Math.sqrt(track.filter.variance(now)), 0);
        estimate.add(known.estimate, now, 1);
        boundNanos = known.boundNanos;
        host.take(null, apartNanos(null, hostSeconds) - estimate.offsetNanos(now), estimate.variance(now), boundNanos);
        recruit(hostSeconds);
        anchored = byHost ? lan.kernelSynchronised() : references[0].unit != null;
    }

    /** Collects the lateness by each reference that is of use now, and tells how many are. */
    private int gather(double hostSeconds) {
        int count = 0;
        for (Reference reference : references) {
            UnitArrivals unit = reference.unit;
            reference.used = unit != null
                    && !reference.outlier
                    && unit.track.steps() == reference.steps
                    && unit.track.fresh(hostSeconds);
            if (reference.used) {
                sorted[count++] = reference.lateNanos = apartNanos(unit, hostSeconds) - reference.anchorNanos;
            }
        }
        return count;
    }

    private @Nullable Cause measure(double hostSeconds) {
        int count = gather(hostSeconds);
        double late = median(count);
        compare(late, count);
        if (byHost) {
            double byClock = apartNanos(null, hostSeconds) - host.anchorNanos;
            double wander = count == 0 ? 0 : Math.abs(byClock - late);
            startFromOwnTrack(host.variance);
            finish(byClock, host.boundNanos + Math.max(lan.hostErrorNanos(), wander));
            boolean wandered = !track.straying() && wander > lan.wanderLimitNanos() + own.noiseNanos(own);
            return wandered ? Cause.HOST_DISTRUSTED : null;
        }
        if (count > 0) {
            combine(late, count, hostSeconds);
        }
        return null;
    }

    /** Notes how far the references that are used stand from their median, and marks the outliers. */
    private void compare(double late, int count) {
        if (count < 2) {
            return;
        }
        int at = 0;
        for (Reference reference : references) {
            if (reference.used) {
                sorted[at] = Math.abs(reference.lateNanos - late);
                reference.outlier = count > 2 && sorted[at] > OUTLIER_NANOS + own.noiseNanos(reference.unit);
                at++;
            }
        }
        disagreementNanos = median(count);
    }

    private void combine(double late, int count, double hostSeconds) {
        double variance = 0;
        double bound = 0;
        for (Reference reference : references) {
            variance += reference.used ? reference.variance / count : 0;
        }
        startFromOwnTrack(variance);
        for (Reference reference : references) {
            UnitArrivals unit = reference.unit;
            if (reference.used && unit != null) {
                estimate.add(unit.track.filter, unit.track.unitSecondsAt(hostSeconds), -1.0 / count);
                bound += (reference.boundNanos + unit.track.lagNanos()) / count;
            }
        }
        finish(late, bound + disagreementNanos);
    }

    private void startFromOwnTrack(double anchorVariance) {
        estimate.start(track.unitSeconds(), 0, Math.sqrt(anchorVariance), 0);
        estimate.add(track.filter, track.unitSeconds(), 1);
    }

    private void finish(double late, double bound) {
        estimate.step(late - estimate.offsetNanos(track.unitSeconds()));
        boundNanos = bound + track.lagNanos() + track.gridNanos();
        measuring = true;
    }

    /** Anchors references that have stepped, and new ones, to the estimate. Each inherits its errors. */
    private void recruit(double hostSeconds) {
        boolean due = hostSeconds - recruitedHostSeconds > RECRUIT_SECONDS;
        recruitedHostSeconds = due ? hostSeconds : recruitedHostSeconds;
        double now = track.unitSeconds();
        if (uncertaintyNanos(now) > Limits.CLAIM_NANOS) {
            return;
        }
        double ofOwn = track.lagNanos() + track.gridNanos() + (byHost ? lan.hostErrorNanos() : 0);
        for (Reference reference : references) {
            UnitArrivals unit = reference.unit;
            if (unit == null || unit.track.silentSeconds(hostSeconds) > ABSENT_SECONDS) {
                unit = due ? newcomer(hostSeconds) : null;
            } else if (unit.track.steps() == reference.steps) {
                continue;
            }
            if (unit != null && unit.track.fresh(hostSeconds) && !unit.track.straying()) {
                reference.take(
                        unit,
                        apartNanos(unit, hostSeconds) - estimate.offsetNanos(now),
                        estimate.variance(now) + unit.track.filter.variance(unit.track.unitSecondsAt(hostSeconds)),
                        Math.max(0, boundNanos - ofOwn));
            }
        }
    }

    private @Nullable UnitArrivals newcomer(double hostSeconds) {
        for (int i = 0; i < lan.units.size(); i++) {
            UnitArrivals other = lan.units.get(i);
            boolean wanted = use(other, hostSeconds) == Use.MEASURING;
            for (Reference reference : references) {
                wanted &= !other.equals(reference.unit);
            }
            if (wanted) {
                return other;
            }
        }
        return null;
    }

    /** Of the first so many values in {@link #sorted}, which it sorts; or 0 if there are none. */
    private double median(int count) {
        for (int i = 1; i < count; i++) {
            for (int at = i; at > 0 && sorted[at - 1] > sorted[at]; at--) {
                double swapped = sorted[at];
                sorted[at] = sorted[at - 1];
                sorted[at - 1] = swapped;
            }
        }
        return count == 0 ? 0 : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    }

    /** Whether the unit's arrivals have stepped since it was anchored, and nothing has explained that yet. */
    public boolean stepped() {
        return anchored && track.steps() != steps;
    }

    /** Whether it has an anchor, and hears a reference that still has its clock. */
    public boolean served(double hostSeconds) {
        boolean heard = byHost;
        for (Reference reference : references) {
            heard = heard
                    || (reference.unit != null && !reference.hold.ended() && reference.unit.track.heard(hostSeconds));
        }
        return anchored && heard;
    }
}
