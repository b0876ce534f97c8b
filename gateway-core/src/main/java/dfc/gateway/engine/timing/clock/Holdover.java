package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.CommonView;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.measurement.OffsetTrack;
import dfc.gateway.engine.timing.measurement.Position;
import dfc.gateway.engine.timing.measurement.Support;
import dfc.gateway.engine.timing.voltage.PhaseTrace;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One estimate of a unit's lateness, from its arrivals on each LAN and its voltage references together. It coasts while
 * none of them measures. A source that has lost its anchor takes a new one from the others. Sources that part slowly leave
 * the lateness unknown.
 *
 * <p>Holdability is a rehearsal: {@link #outlook} anchors the sources just as {@link #begin} would.
 */
public final class Holdover extends Measurement {
    /** No measurement is taken to be better than this. */
    public static final double LEAST_UNCERTAINTY_NANOS = 300;

    /** A source that is surer of itself than this may be the right one, however far it stands from the others. */
    private static final double SURE_NANOS = 2000;

    /** A LAN that returns keeps its anchor if it is this close to the other sources. */
    private static final double AGREE_NANOS = 1000;

    /** An estimate must last until the next measurement, which comes within this time. */
    private static final double NEXT_SECONDS = 0.02;

    /** A LAN tries to take a new anchor no more often than this. */
    private static final double RELEARN_SECONDS = 0.25;

    /** A voltage that has measured within this time shows that a step of the arrivals was the path. */
    private static final double STEADY_SECONDS = 0.25;

    /** The anchor of a LAN that has been silent for longer keeps no holdover going. */
    private static final double DEAD_SECONDS = 1;

    private final Position position;
    private final StepWatch steps = new StepWatch();
    LanSource[] lans = {};
    VoltageLink[] links = {};
    private Measurement[] sources = {};
    private Cause whyNoArrivals = Cause.LATENCY_UNKNOWN;
    private boolean byArrivals;
    private boolean byVoltage;

    public Holdover(Position position) {
        this.position = position;
    }

    /** Lets the unit's own waveform tell a changed path from a stepped clock. */
    public void watch(PhaseTrace trace) {
        steps.trace = trace;
    }

    public void sources(LanSource[] newLans, VoltageLink[] newLinks) {
        lans = newLans;
        links = newLinks;
        sources = Stream.concat(Stream.of(lans).map(lan -> lan.view), Stream.of(links))
                .toArray(Measurement[]::new);
        steps.sources(lans, links);
    }

    /** Whether a holdover that began now could claim the time; and if not, why. */
    public Holdability outlook(double hostSeconds, double unitSeconds) {
        anchor(hostSeconds, unitSeconds);
        Holdability outlook = byVoltage ? Holdability.READY : Holdability.LEARNING;
        for (LanSource lan : lans) {
            if (lan.track.heard(hostSeconds)
                    && (outlook == Holdability.LEARNING || lan.outlook() == Holdability.READY)) {
                outlook = lan.outlook();
            }
        }
        if (outlook != Holdability.READY
                || (!parted && uncertaintyNanos(unitSeconds) + LEAST_UNCERTAINTY_NANOS <= Limits.CLAIM_NANOS)) {
            return outlook;
        }
        return parted || boundNanos > Limits.CLAIM_NANOS / 2.0 ? Holdability.SLIDING : Holdability.JITTER;
    }

    /** Whether what the last outlook rested on is still there. */
    public boolean stillReady(double hostSeconds, double unitSeconds) {
        boolean ready = false;
        for (LanSource lan : lans) {
            ready |= lan.view.canMeasure(hostSeconds) && lan.arrivals.hindrance() == Holdability.READY;
        }
        for (VoltageLink link : links) {
            ready |= link.inUse() && link.track.current(unitSeconds);
        }
        return ready;
    }

    /** Anchors every source that can be, and starts from the surest. A member keeps an anchor that no history can replace. */
    private void anchor(double hostSeconds, double unitSeconds) {
        for (LanSource lan : lans) {
            if (!position.member() || !lan.view.anchored || lan.view.hasHistory(hostSeconds)) {
                lan.refusal = lan.view.anchor(hostSeconds);
                lan.returning = false;
            }
        }
        for (VoltageLink link : links) {
            link.anchor(unitSeconds);
        }
        anchored = false;
        for (Measurement source : sources) {
            if (source.inUse() && (!anchored || source.uncertaintyNanos(unitSeconds) < uncertaintyNanos(unitSeconds))) {
                anchored = true;
                estimate.start(unitSeconds, 0, 0, 0);
                estimate.add(source.estimate, unitSeconds, 1);
                boundNanos = source.boundNanos;
            }
        }
        combine(unitSeconds);
    }

    /** The unit has left its clock with this frame, after the sample at {@code unitSeconds}. Its drift changes there. */
    public void prepare(Arrival arrival, double unitSeconds) {
        steps.start(arrival);
        for (LanSource lan : lans) {
            lan.track.unsettle(unitSeconds);
        }
    }

    /** The drift of a unit that is being measured changes at this time. */
    public void unsettle(double unitSeconds) {
        for (LanSource lan : lans) {
            lan.track.turnAt(unitSeconds);
        }
        unsettleEstimate(unitSeconds, OffsetTrack.UNIT_DRIFT_SIGMA_PPM);
    }

    /** The same for the drift of the clock at zero, which only the estimates show. A source's stands until it measures again. */
    public void unsettleEstimate(double unitSeconds, double sigmaPpm) {
        estimate.unsettleAt(unitSeconds, sigmaPpm);
        for (Measurement source : sources) {
            source.estimate.unsettleAt(unitSeconds, sigmaPpm);
        }
    }

    /** Begins with the frame that this LAN's track has just seen, or tells why it cannot. */
    @Nullable
    public Cause begin(LanSource from, double hostSeconds, double unitSeconds) {
        for (VoltageLink link : links) {
            link.unsettle(unitSeconds);
        }
        anchor(hostSeconds, unitSeconds);
        whyNoArrivals = from.refusal == null ? Cause.LATENCY_UNKNOWN : from.refusal;
        return anchored ? update(null, hostSeconds, unitSeconds) : whyNoArrivals;
    }

    /**
     * Begins from a lateness that is known, and tells whether the sources could then claim the time by themselves. The
     * word is no source afterwards, so two halves never vouch for each other.
     */
    public boolean takeUp(Measurement word, Arrival arrival, double unitSeconds) {
        estimate.start(unitSeconds, 0, 0, 0);
        estimate.add(word.estimate, unitSeconds, 1);
        boundNanos = word.boundNanos;
        drop();
        anchored = measuring = true;
        anchorOn(this, arrival.hostSeconds, unitSeconds);
        for (LanSource lan : lans) {
            if (lan.view.anchored) {
                lan.view.update(arrival.hostSeconds);
            }
        }
        steps.start(arrival);
        return update(null, arrival.hostSeconds, unitSeconds) == null
                && measuring
                && !parted
                && uncertaintyNanos(unitSeconds) + LEAST_UNCERTAINTY_NANOS <= Limits.RECLAIM_NANOS;
    }

    /** Gives every source that has no anchor one from a lateness that is known. */
    public void anchorOn(Measurement known, double hostSeconds, double unitSeconds) {
        for (LanSource lan : lans) {
            if (!lan.view.anchored) {
                lan.view.relearn(known, hostSeconds);
            }
        }
        for (VoltageLink link : links) {
            link.follow(known, unitSeconds);
        }
    }

    /** Gives up every anchor. */
    public void drop() {
        anchored = measuring = parted = byArrivals = byVoltage = false;
        for (LanSource lan : lans) {
            lan.returning = false;
            lan.view.drop();
        }
        for (VoltageLink link : links) {
            link.drop();
        }
    }

    /** The unit's clock has made a step, whose size is known to within that deviation. */
    public void step(double unitSeconds, double nanos, double sigmaNanos) {
        for (LanSource lan : lans) {
            lan.track.step(unitSeconds, nanos, sigmaNanos);
            lan.arrivals.forgetHistory();
            lan.view.estimate.step(nanos);
            lan.view.estimate.blur(sigmaNanos);
        }
        estimate.coast(unitSeconds);
        estimate.step(nanos);
        estimate.blur(sigmaNanos);
    }

    /** Another clock stands at zero from now on. It was late by this much, and drifted so, at that time. */
    public void subtract(double unitSeconds, double nanos, double nanosPerSecond) {
        estimate.subtract(unitSeconds, nanos, nanosPerSecond);
        for (Measurement source : sources) {
            source.estimate.subtract(unitSeconds, nanos, nanosPerSecond);
        }
        for (LanSource lan : lans) {
            lan.view.dropOutsiders();
        }
        for (VoltageLink link : links) {
            link.dropOutsider();
        }
    }

    /** Notes the units against which it could measure just now. */
    public void offer(Support support, double hostSeconds) {
        support.clear();
        for (LanSource lan : lans) {
            lan.view.offer(support, hostSeconds);
        }
        for (VoltageLink link : links) {
            link.offer(support);
        }
    }

    /** This LAN's frames are back after a silence. If the other carried the stream meanwhile, its word counts for more. */
    public void returned(LanSource from, double hostSeconds) {
        from.view.measuring = false;
        for (LanSource lan : lans) {
            from.returning |= lan.track.heard(hostSeconds) && !lan.track.interrupted();
        }
    }

    /** A unit that is taken at its word is only checked: in each block, and in every other while it is seen to stand at zero. */
    public boolean dueForCheck(LanSource lan, double unitSeconds) {
        lan.skipped =
                !lan.skipped && lan.calm() && Math.abs(estimate.offsetNanos(unitSeconds)) < LEAST_UNCERTAINTY_NANOS;
        return !lan.skipped;
    }

    /**
     * Takes in what is new, and tells why the holdover must end, if it must.
     *
     * @param measured the LAN that has just completed a block, if one has
     */
    @Nullable
    public Cause update(@Nullable LanSource measured, double hostSeconds, double unitSeconds) {
        for (VoltageLink link : links) {
            link.refresh(unitSeconds);
        }
        for (LanSource lan : lans) {
            lan.view.measuring &= lan.track.heard(hostSeconds);
        }
        boolean unconfirmed = measured != null && measure(measured, hostSeconds, unitSeconds);
        combine(unitSeconds);
        boolean linked = false;
        for (VoltageLink link : links) {
            link.follow(this, unitSeconds);
            linked |= link.anchored;
        }
        if (measured != null) {
            mend(measured, unconfirmed, hostSeconds, unitSeconds);
        }
        for (LanSource lan : lans) {
            if (lan.view.anchored && lan.track.silentSeconds(hostSeconds) < DEAD_SECONDS) {
                return null;
            }
        }
        if (!linked) {
            return whyNoArrivals;
        }
        return measuring || uncertaintyNanos(unitSeconds) <= VoltageLink.RETURN_NANOS ? null : Cause.VOLTAGE_LOST;
    }

    /** Tells whether the LAN is returning, and has a measurement that waits to be checked. */
    private boolean measure(LanSource lan, double hostSeconds, double unitSeconds) {
        Cause end = lan.view.anchored ? lan.view.update(hostSeconds) : null;
        whyNoArrivals = end == null ? whyNoArrivals : end;
        if (lan.returning) {
            boolean unconfirmed = lan.view.measuring;
            lan.view.measuring = false;
            return unconfirmed;
        }
        if (lan.view.stepped()) {
            explainStep(lan, hostSeconds, unitSeconds);
        }
        return false;
    }

    /** It was the path if another source or the unit's waveform stayed steady, and the unit's clock if a voltage took the same step. */
    private void explainStep(LanSource stepped, double hostSeconds, double unitSeconds) {
        double late = stepped.view.lateAfterStep(hostSeconds);
        boolean same = false;
        boolean steady = false;
        for (VoltageLink link : links) {
            steady |= link.vouchesSince(unitSeconds - STEADY_SECONDS);
            same |= !link.inUse() && link.trustIfAt(late, unitSeconds);
        }
        for (LanSource lan : lans) {
            steady |= lan.calm();
        }
        if (steady) {
            stepped.view.drop();
            whyNoArrivals = Cause.ARRIVAL_STEPPED;
        } else if (same) {
            stepped.view.followStep(hostSeconds);
        } else if (steps.trace != null
                && steps.trace.rulesOut(
                        late - estimate.offsetNanos(unitSeconds), unitSeconds - STEADY_SECONDS, unitSeconds - 0.01)) {
            stepped.view.relearn(this, hostSeconds);
        }
    }

    /** Gives a LAN a new anchor if it has none, or if it has returned and disagrees with the others. */
    private void mend(LanSource lan, boolean unconfirmed, double hostSeconds, double unitSeconds) {
        if (!measuring || parted || steps.objection() != null) {
            return;
        }
        // A doubt that its return has left would be taken for a new step.
        boolean back = lan.returning && lan.track.settled(hostSeconds) && !lan.track.doubtful();
        if (back) {
            double apart = lan.view.estimate.offsetNanos(unitSeconds) - estimate.offsetNanos(unitSeconds);
            lan.returning = false;
            if (!unconfirmed || Math.abs(apart) > AGREE_NANOS) {
                lan.view.drop();
            }
        }
        if (!lan.view.anchored && (back || hostSeconds - lan.relearnedHostSeconds > RELEARN_SECONDS)) {
            lan.relearnedHostSeconds = hostSeconds;
            lan.view.relearn(this, hostSeconds);
        }
    }

    private void combine(double unitSeconds) {
        double total = 0;
        byArrivals = byVoltage = false;
        // When a member in the middle of a chain changes its drift, those behind it know more by coasting.
        double poor = position.lateness == null
                ? Double.POSITIVE_INFINITY
                : Math.max(SURE_NANOS, 2 * uncertaintyNanos(unitSeconds + NEXT_SECONDS));
        for (Measurement source : sources) {
            source.measuring &= source.uncertaintyNanos(unitSeconds + NEXT_SECONDS) <= poor;
            total += weight(source, unitSeconds);
            byArrivals |= source.measuring && source instanceof CommonView;
            byVoltage |= source.measuring && source instanceof VoltageLink;
        }
        measuring = total > 0;
        if (measuring) {
            estimate.start(unitSeconds, 0, 0, 0);
            boundNanos = 0;
            for (Measurement source : sources) {
                double share = weight(source, unitSeconds) / total;
                if (share > 0) {
                    estimate.add(source.estimate, unitSeconds, share);
                    boundNanos += share * source.boundNanos;
                }
            }
        }
        double own = uncertaintyNanos(unitSeconds);
        double disagreement = 0;
        parted = false;
        for (Measurement source : sources) {
            if (source.measuring) {
                double apart = Math.abs(source.estimate.offsetNanos(unitSeconds) - estimate.offsetNanos(unitSeconds));
                double its = source.uncertaintyNanos(unitSeconds);
                boolean alone = weight(source, unitSeconds) == total;
                disagreement = Math.max(disagreement, its <= SURE_NANOS ? apart : apart - its);
                source.parted = apart > its + own || (source.parted && (apart > its / 2 || alone));
            }
            parted |= source.parted;
        }
        boundNanos += disagreement;
    }

    /**
     * The inverse fourth power of the uncertainty. The sources' errors may be related, so their mean is taken to be no surer
     * than they are on average. A poor source must therefore weigh next to nothing beside a good one.
     */
    private static double weight(Measurement source, double unitSeconds) {
        double uncertainty = source.measuring ? source.uncertaintyNanos(unitSeconds) : 0;
        return uncertainty > 0 ? 1 / (uncertainty * uncertainty * uncertainty * uncertainty) : 0;
    }

    public StepWatch steps() {
        return steps;
    }

    /** Why nothing may be claimed just now, whatever the uncertainty; or null. */
    @Nullable
    public Cause objection() {
        return steps.objection() == null && parted ? Cause.SOURCES_DISAGREE : steps.objection();
    }

    /** Whether it coasts because no reference is heard, and not because frames queue. */
    public boolean unserved(double hostSeconds) {
        boolean served = measuring;
        for (LanSource lan : lans) {
            served |= lan.view.served(hostSeconds);
        }
        return !served;
    }

    public ClaimBasis basis() {
        if (byArrivals) {
            return byVoltage ? ClaimBasis.ARRIVALS_AND_VOLTAGE : ClaimBasis.ARRIVALS;
        }
        return byVoltage ? ClaimBasis.VOLTAGE : ClaimBasis.COASTING;
    }
}
