package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.timing.arrivals.References.Reference;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.Position;
import dfc.gateway.engine.timing.measurement.Support;
import org.jspecify.annotations.Nullable;

/**
 * How late a unit without a clock takes its samples, going by one LAN: by how much its arrivals have moved against those
 * of the units that still have their clock, so that the host's own error cancels. With {@code clock: host} it goes by the
 * host's clock, and the other units only check that.
 */
public final class CommonView extends Measurement {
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

    private final UnitArrivals own;
    private final ArrivalTrack track;
    private final Lan lan;
    private final References references;
    private final Reference host;
    private final OffsetHistory.Origin origin = new OffsetHistory.Origin();
    private boolean byHost;
    private int steps;
    private double steppedHostSeconds;
    private double recruitedHostSeconds;

    public CommonView(UnitArrivals own) {
        this.own = own;
        this.track = own.track;
        this.lan = own.lan;
        this.references = new References(own);
        this.host = references.host;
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
        references.compareHistories(origin);
        anchored = true;
        return update(hostSeconds);
    }

    /** Whether the histories could replace its anchors. They cannot if it has slid against a reference since they began. */
    public boolean hasHistory(double hostSeconds) {
        boolean has = own.history.learned() && !track.interrupted() && oldest(hostSeconds) != null;
        for (int i = 0; has && i < references.all.length; i++) {
            UnitArrivals unit = references.all[i].unit;
            has = unit == null || !unit.serves(own) || findOrigin(unit, hostSeconds);
        }
        return has;
    }

    /** The clock at zero is another now, and where a unit that is no member stands against that is not known. */
    public void dropOutsiders() {
        references.dropOutsiders();
    }

    public void offer(Support support, double hostSeconds) {
        if (anchored && !stepped() && track.fresh(hostSeconds)) {
            references.offer(support, hostSeconds);
        }
    }

    private void reset(double recruitedAt) {
        drop();
        byHost = own.byHost();
        steps = track.steps();
        steppedHostSeconds = Double.NaN;
        recruitedHostSeconds = recruitedAt;
        boundNanos = 0;
        references.clear();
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
        for (int i = 0; i < lan.units.size() && found < references.all.length; i++) {
            UnitArrivals other = lan.units.get(i);
            found += use(other, hostSeconds) == wanted && anchor(references.all[found], other, latestFirst, hostSeconds)
                    ? 1
                    : 0;
        }
        return found;
    }

    private boolean findOrigin(@Nullable UnitArrivals other, double hostSeconds) {
        double noise = own.noiseNanos(other) + (other == null ? lan.host.errorNanos : 0);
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
        return own.offsetNanos(hostSeconds) - (other == null ? 0 : other.zeroOffsetNanos(hostSeconds));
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
        int left = references.dropEnded();
        measuring = false;
        if (byHost != own.byHost() || (byHost && !lan.host.kernelSynchronised)) {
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
        for (Reference reference : references.all) {
            UnitArrivals unit = reference.unit;
            if (!byHost
                    && unit != null
                    && unit.steps() != reference.steps
                    && unit.tenure.placedFor(own.tenure)
                    && unit.track.fresh(hostSeconds)
                    && Math.abs(apartNanos(unit, hostSeconds) - reference.anchorNanos - expected) <= allowed) {
                for (Reference other : references.all) {
                    other.steps = -1; // Each is anchored again once its own track has taken the step.
                }
                reference.steps = unit.steps();
                return followStep(hostSeconds);
            }
        }
        return hostSeconds - steppedHostSeconds > Lan.SAME_STEP_SECONDS ? Cause.ARRIVAL_STEPPED : null;
    }

    /** The lateness that the arrivals show if their step was the unit's clock, or NaN. */
    public double lateAfterStep(double hostSeconds) {
        int count = references.gather(hostSeconds);
        return byHost
                ? apartNanos(null, hostSeconds) - host.anchorNanos
                : count > 0 ? references.median(count) : Double.NaN;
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
        if (!track.settled(hostSeconds) || known.uncertaintyNanos(now) > Limits.CLAIM_NANOS) {
            return;
        }
        reset(Double.NEGATIVE_INFINITY);
        estimate.start(now, 0, Math.sqrt(track.filter.variance(now)), 0);
        estimate.add(known.estimate, now, 1);
        boundNanos = known.boundNanos;
        host.take(null, apartNanos(null, hostSeconds) - estimate.offsetNanos(now), estimate.variance(now), boundNanos);
        recruit(hostSeconds);
        anchored = byHost ? lan.host.kernelSynchronised : references.all[0].unit != null;
    }

    private @Nullable Cause measure(double hostSeconds) {
        int count = references.gather(hostSeconds);
        double late = references.median(count);
        references.compare(late, count);
        if (byHost) {
            double byClock = apartNanos(null, hostSeconds) - host.anchorNanos;
            double wander = count == 0 ? 0 : Math.abs(byClock - late);
            startFromOwnTrack(host.variance);
            finish(byClock, host.boundNanos + Math.max(lan.host.errorNanos, wander));
            boolean wandered = !track.straying() && wander > lan.wanderLimitNanos() + own.noiseNanos(own);
            return wandered ? Cause.HOST_DISTRUSTED : null;
        }
        if (count > 0) {
            combine(late, count, hostSeconds);
        }
        return null;
    }

    private void combine(double late, int count, double hostSeconds) {
        double variance = 0;
        double bound = 0;
        for (Reference reference : references.all) {
            variance += reference.used ? reference.variance / count : 0;
        }
        startFromOwnTrack(variance);
        for (Reference reference : references.all) {
            UnitArrivals unit = reference.unit;
            if (reference.used && unit != null) {
                double at = unit.track.unitSecondsAt(hostSeconds);
                estimate.add(unit.track.filter, at, -1.0 / count);
                unit.tenure.position.addTo(estimate, at, 1.0 / count);
                bound += (reference.boundNanos + unit.track.lagNanos() + unit.tenure.position.boundNanos()) / count;
            }
        }
        finish(late, bound + references.disagreementNanos);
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

    /** Anchors references that have stepped, and new ones, to the estimate. Such an anchor is no surer than the estimate. */
    private void recruit(double hostSeconds) {
        boolean due = hostSeconds - recruitedHostSeconds > RECRUIT_SECONDS;
        recruitedHostSeconds = due ? hostSeconds : recruitedHostSeconds;
        double now = track.unitSeconds();
        if (uncertaintyNanos(now) > Limits.CLAIM_NANOS) {
            return;
        }
        double ofOwn = track.lagNanos() + track.gridNanos() + (byHost ? lan.host.errorNanos : 0);
        for (Reference reference : references.all) {
            UnitArrivals unit = reference.unit;
            if (unit == null || unit.track.silentSeconds(hostSeconds) > ABSENT_SECONDS) {
                unit = due ? newcomer(hostSeconds) : null;
            } else if (unit.steps() == reference.steps) {
                continue;
            }
            if (unit != null && unit.track.settled(hostSeconds) && unit.tenure.placedFor(own.tenure)) {
                Position its = unit.tenure.position;
                reference.take(
                        unit,
                        apartNanos(unit, hostSeconds) - estimate.offsetNanos(now),
                        estimate.variance(now)
                                + unit.track.filter.variance(unit.track.unitSecondsAt(hostSeconds))
                                + its.variance(),
                        Math.max(0, boundNanos - ofOwn) + its.boundNanos());
            }
        }
    }

    private @Nullable UnitArrivals newcomer(double hostSeconds) {
        for (int i = 0; i < lan.units.size(); i++) {
            UnitArrivals other = lan.units.get(i);
            // Two members that are both believed go by their histories, like any two units.
            boolean believed = other.tenure.synchronised() && own.tenure.synchronised();
            boolean wanted = (other.tenure.fellowOf(own.tenure) && !believed)
                    ? (other.tenure.position.placed && other.track.settled(hostSeconds))
                    : use(other, hostSeconds) == Use.MEASURING;
            for (Reference reference : references.all) {
                wanted &= !other.equals(reference.unit);
            }
            if (wanted) {
                return other;
            }
        }
        return null;
    }

    /** Whether the unit's arrivals have stepped since it was anchored, and nothing has explained that yet. */
    public boolean stepped() {
        return anchored && track.steps() != steps;
    }

    public boolean canMeasure(double hostSeconds) {
        return anchored && !stepped() && track.fresh(hostSeconds) && (byHost || references.anyOfUse(hostSeconds));
    }

    /** Whether it has an anchor, and hears a reference that still has its clock. */
    public boolean served(double hostSeconds) {
        boolean heard = byHost;
        for (Reference reference : references.all) {
            heard = heard
                    || (reference.unit != null && !reference.hold.ended() && reference.unit.track.heard(hostSeconds));
        }
        return anchored && heard;
    }
}
