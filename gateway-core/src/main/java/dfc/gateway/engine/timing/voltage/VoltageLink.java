package dfc.gateway.engine.timing.voltage;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.OffsetTrack;
import dfc.gateway.engine.timing.measurement.Position;
import dfc.gateway.engine.timing.measurement.Support;
import dfc.gateway.engine.timing.measurement.Tenure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stream and one of its voltage references. The angle between the two is learned while both are synchronised, and
 * any change of it in a holdover is the error of the unit's clock. A step of the angle is never followed: the link is
 * trusted again only when it is back where the holdover expects it.
 */
public final class VoltageLink extends Measurement implements Tenure.Learned {
    /** The figures of a line or transformer are taken to be right within this share. */
    private static final double SECTION_ERROR = 0.05;
    /** Windows overlap by half. That hides half of their variance, and makes each worth two thirds of a fresh one. */
    private static final double OVERLAP = 3;
    /** Switching may hide in a longer pause. */
    private static final double PAUSE_SECONDS = 0.06;
    /** A link regains trust by agreeing with the holdover, but only while that is within this uncertainty. */
    public static final double RETURN_NANOS = 12_000;

    private static final double RETURN_NANOS_PER_SECOND = 2000;
    /** Two streams' windows of the same cycle arrive within this time. */
    private static final double SAME_CYCLE_SECONDS = 0.15;

    private static final Position NOWHERE = new Position();

    public final VoltageReference settings;
    public final CycleMeter own;
    public final CycleMeter reference;
    public final OffsetTrack track = new OffsetTrack();

    /** The reference's tenure. The angle belongs to it as much as to the stream's own. */
    public final Tenure.Hold served = new Tenure.Hold();

    private final Tenure tenure;
    private final VoltagePair pair;
    private final OffsetHistory history = new OffsetHistory();
    private final @Nullable OffsetHistory sections;
    private final OffsetHistory.Origin origin = new OffsetHistory.Origin();

    private ReferenceState state = ReferenceState.ABSENT;
    private boolean present;
    private int frequency;
    private double nanosPerRadian;
    private double delayNanos;
    private double referenceDelayNanos;
    private long seen;
    private double comparedSeconds;
    private double measuredSeconds;
    private double sectionNanos;
    private double leakNanos;
    private int learnedSteps;
    /** The offset at which the stream's windows are taken to lie right. */
    private double levelNanos;

    private double lateNanos;

    /** The reference's own time less this stream's, at one instant. */
    private double referenceAheadSeconds;

    /** Whether the two units are being compared, so that nothing but their places is lacking for a measurement. */
    private boolean compares;

    // Of a holdover.
    private boolean trusted;
    private int steps;
    private double anchorNanos;
    private double anchorVariance;
    private double anchorSectionNanos;
    private double hiddenNanos;

    public VoltageLink(VoltageReference settings, Tenure tenure) {
        VoltageReference.PiSection through = settings.through();
        this.settings = settings;
        this.tenure = tenure;
        this.own = new CycleMeter(settings.channels(), List.of());
        this.reference =
                new CycleMeter(settings.referenceChannels(), through == null ? List.of() : through.currentChannels());
        this.pair = new VoltagePair(settings);
        this.sections = through == null ? null : new OffsetHistory();
        track.scatter.overlapping();
    }

    /** Begins anew, at this mains frequency. */
    public void start(int newFrequency) {
        frequency = newFrequency;
        nanosPerRadian = 1e9 / (2 * Math.PI * frequency);
        track.start(0.5 / frequency);
        forget();
    }

    /** The tenure of either stream has ended. */
    @Override
    public void forget() {
        own.forget();
        reference.forget();
        pair.forget();
        track.restart();
        forgetHistory();
        state = state == ReferenceState.USABLE ? ReferenceState.LEARNING : state;
        drop();
        comparedSeconds = Double.NEGATIVE_INFINITY;
        place(0);
    }

    /** Gives up its anchor. */
    public void drop() {
        anchored = trusted = measuring = compares = parted = false;
    }

    /** The clock at zero is another now, and where a unit that is no member stands against that is not known. */
    public void dropOutsider() {
        if (!theirs().member()) {
            forget();
        }
    }

    private Position theirs() {
        Tenure other = served.tenure();
        return other == null ? NOWHERE : other.position;
    }

    private boolean referencePlaced() {
        Tenure other = served.tenure();
        return other != null && other.placedFor(tenure);
    }

    private double referenceLateNanos(double unitSeconds) {
        return theirs().lateNanos(unitSeconds + referenceAheadSeconds);
    }

    @Override
    public void forgetHistory() {
        history.clear();
        if (sections != null) {
            sections.clear();
        }
        levelNanos = Double.NaN;
    }

    public int frequency() {
        return frequency;
    }

    /** The configured delay of the stream's voltage. */
    public void delay(double nanos) {
        delayNanos = nanos;
        place(lateNanos);
    }

    public void referenceDelay(double nanos) {
        referenceDelayNanos = nanos;
        place(lateNanos);
    }

    /** Lays the windows of both streams on a time that does not jump when another clock comes to stand at zero. */
    private void place(double late) {
        Position theirs = theirs();
        lateNanos = late;
        own.place((late + tenure.position.zeroNanos - delayNanos) * 1e-9);
        reference.place(
                (theirs.lateNanos(theirs.unitSeconds) + tenure.position.zeroNanos - referenceDelayNanos) * 1e-9);
    }

    /** The clock of the unit that feeds this meter has made a step at this time of its own, whose size is known to within that deviation. */
    public void stepped(CycleMeter meter, double unitSeconds, double nanos, double sigmaNanos) {
        double bentNanos = meter.stepped(nanos * 1e-9) * 1e9;
        lateNanos += meter.equals(own) ? nanos : 0;
        anchorNanos += meter.equals(own) ? -nanos : nanos;
        if (sigmaNanos > 0) {
            track.step(ownSeconds(meter, unitSeconds), 0, sigmaNanos);
            forgetHistory();
        }
        if (Math.max(sigmaNanos, 2 * bentNanos) > track.scatter.gateNanos()) {
            meter.interrupt(-1); // A window across the step would show only a part of that error.
        }
    }

    /** Tells whether this stream is to feed the reference's meter. Of two publishers, the first does until it falls silent. */
    public boolean servedBy(Tenure other) {
        if (!other.equals(served.tenure()) && present) {
            return false;
        }
        if (!other.equals(served.tenure()) || served.ended()) {
            served.take(other, tenure);
            forget();
        }
        present = true;
        return true;
    }

    /** This stream has fallen silent or is gone. */
    public void leftBy(Tenure other) {
        if (present && other.equals(served.tenure())) {
            present = false;
            state = ReferenceState.ABSENT;
        }
        if (other.equals(served.tenure()) && served.ended()) {
            served.take(null);
            forget();
        }
    }

    public boolean present() {
        return present;
    }

    /** Says why no windows can be compared. */
    public void fail(ReferenceState why) {
        state = why;
    }

    /** Compares the windows that both streams have now completed, and tells whether there were any. */
    public boolean poll() {
        if (seen == own.closed() + reference.closed()) {
            return false;
        }
        seen = own.closed() + reference.closed();
        int back = 0;
        while (back < CycleMeter.KEPT - 1 && own.before(back + 1).unitSeconds > comparedSeconds) {
            back++;
        }
        Tenure other = served.tenure();
        boolean oneClock = other != null && (other.fellowOf(tenure) || other.serves(tenure));
        boolean any = false;
        for (; back > 0; back--) {
            CycleMeter.Window mine = own.before(back);
            CycleMeter.Window theirs = reference.beside(mine);
            if (mine.number >= 0
                    && mine.number == theirs.number
                    && Math.abs(mine.hostSeconds - theirs.hostSeconds) < SAME_CYCLE_SECONDS) {
                comparedSeconds = mine.unitSeconds;
                referenceAheadSeconds = theirs.unitSeconds - mine.unitSeconds;
                any = true;
                state = !oneClock
                        ? ReferenceState.UNSYNCHRONISED
                        : mine.whole && theirs.whole ? pair.compare(mine, theirs, frequency) : ReferenceState.FLAGGED;
                take(mine);
            }
        }
        return any;
    }

    private void take(CycleMeter.Window window) {
        if (state != ReferenceState.USABLE) {
            track.miss(true);
            return;
        }
        Tenure other = served.tenure();
        track.steered = tenure.steered() || (other != null && other.fellowOf(tenure) && other.steered());
        double at = window.unitSeconds;
        if (!track.locked() && !track.straying()) {
            track.filter.start(at, pair.radians() * nanosPerRadian, 0, 0);
        }
        double expected = track.filter.offsetNanos(at);
        double offset = expected + Math.IEEEremainder(pair.radians() * nanosPerRadian - expected, 1e9 / frequency);
        boolean paused = track.locked() && at - measuredSeconds > PAUSE_SECONDS;
        measuredSeconds = at;
        sectionNanos = pair.sectionRadians() * nanosPerRadian;
        leakNanos = pair.leakRadians() * nanosPerRadian;
        if (track.measure(at, offset, OVERLAP, !paused || Math.abs(offset - expected) <= track.scatter.gateNanos())) {
            track.doubt();
        }
        trusted &= !paused && track.steps() == steps;
        if (tenure.synchronised() && other != null && other.serves(tenure)) {
            learn(window);
        } else if (tenure.position.member()) {
            forgetHistory();
        }
    }

    private void learn(CycleMeter.Window window) {
        if (track.steps() != learnedSteps) {
            learnedSteps = track.steps();
            forgetHistory();
        }
        history.advance(window.unitSeconds);
        if (sections != null) {
            sections.advance(window.unitSeconds);
        }
        if (track.followed()) {
            double offset = track.filter.offsetNanos(window.unitSeconds);
            history.add(window.unitSeconds, offset, track.filter.driftNanosPerSecond());
            if (sections != null) {
                sections.add(window.unitSeconds, sectionNanos, 0);
            }
            // The unit may be sliding already, and its windows must slide with it.
            levelNanos = Double.isNaN(levelNanos) ? offset : levelNanos;
            place(offset - levelNanos);
        }
    }

    /** The unit's drift may change now, which shows only in the window after next. */
    public void unsettle(double unitSeconds) {
        track.unsettle(unitSeconds + 0.5 / frequency);
    }

    /** The drift of the unit that feeds this meter changes at this time of its own. */
    public void unsettle(CycleMeter meter, double unitSeconds) {
        track.turnAt(ownSeconds(meter, unitSeconds));
    }

    private double ownSeconds(CycleMeter meter, double unitSeconds) {
        // The two may not have been compared for long, and then this must not lie in the future.
        return meter.equals(own)
                ? unitSeconds
                : Math.min(unitSeconds - referenceAheadSeconds, measuredSeconds + PAUSE_SECONDS);
    }

    /** Finds where the angle stood before the unit began to slide, and tells whether that is known. A member keeps what it had if not. */
    public boolean anchor(double unitSeconds) {
        if (!tenure.position.member()) {
            drop();
        }
        if (!history.learned()) {
            return anchored;
        }
        double now = track.filter.offsetNanos(unitSeconds);
        double variance = OffsetHistory.pointVariance(OVERLAP * track.scatter.variance(), 0.5 / frequency);
        double noise = OffsetHistory.noiseNanos(variance) + leakNanos;
        boolean steady = history.findOrigin(null, now, noise, origin);
        double section = sections == null ? 0 : sections.nanosAt(origin.slot);
        double earlier = sections == null ? 0 : Math.abs(section - sections.nanosAt(history.first()));
        // A change of load moves the angle too, by as much as the section's figures are wrong.
        if (steady || Math.abs(origin.seenNanos) <= 2 * noise + SECTION_ERROR * Math.abs(sectionNanos - section)) {
            anchor(now - origin.slidNanos, variance, Math.max(0, origin.earlierNanos - SECTION_ERROR * earlier));
            anchorSectionNanos = section;
            parted = false;
            trusted = unitSeconds - measuredSeconds <= PAUSE_SECONDS;
            refresh(unitSeconds);
        }
        return anchored;
    }

    private void anchor(double nanos, double variance, double hidden) {
        anchored = trusted = true;
        anchorNanos = nanos;
        anchorVariance = variance;
        anchorSectionNanos = sectionNanos;
        hiddenNanos = hidden;
        steps = track.steps();
    }

    /** Brings the estimate up to date. */
    public void refresh(double unitSeconds) {
        estimate.start(unitSeconds, -anchorNanos, Math.sqrt(anchorVariance), 0);
        estimate.add(track.filter, unitSeconds, 1);
        theirs().addTo(estimate, unitSeconds + referenceAheadSeconds, 1);
        boundNanos = hiddenNanos
                + theirs().boundNanos()
                + leakNanos
                + track.lagNanos()
                + SECTION_ERROR * Math.abs(sectionNanos - anchorSectionNanos);
        Tenure other = served.tenure();
        compares = trusted && track.current(unitSeconds);
        measuring = compares && other != null && other.leads(tenure);
        parted &= trusted || (state != ReferenceState.UNSYNCHRONISED && track.steps() == steps);
    }

    /** Takes in what the holdover makes of all its sources. A link that has no anchor takes one from that. */
    public void follow(Measurement holdover, double unitSeconds) {
        double expected = holdover.estimate.offsetNanos(unitSeconds);
        place(expected);
        if (trusted || !track.current(unitSeconds) || track.straying() || holdover.parted || !referencePlaced()) {
            return;
        }
        if (!anchored && holdover.measuring && holdover.uncertaintyNanos(unitSeconds) <= Limits.CLAIM_NANOS) {
            anchor(
                    track.filter.offsetNanos(unitSeconds) + referenceLateNanos(unitSeconds) - expected,
                    holdover.estimate.variance(unitSeconds) + track.filter.variance(unitSeconds) + theirs().variance(),
                    holdover.boundNanos + theirs().boundNanos());
        } else if (anchored && holdover.uncertaintyNanos(unitSeconds) <= RETURN_NANOS) {
            double turn = Math.abs(estimate.driftNanosPerSecond() - holdover.estimate.driftNanosPerSecond());
            double unsure =
                    DriftFilter.SIGMAS * Math.sqrt(estimate.driftVariance() + holdover.estimate.driftVariance());
            if (turn <= unsure + RETURN_NANOS_PER_SECOND) {
                trustIfAt(expected, unitSeconds);
            }
        }
    }

    /** Trusts it again if it shows this lateness, and tells whether it does. Any difference counts as error from now on. */
    public boolean trustIfAt(double expectedNanos, double unitSeconds) {
        double apart = Math.abs(estimate.offsetNanos(unitSeconds) - expectedNanos);
        if (!anchored || !track.current(unitSeconds) || !(apart <= track.scatter.gateNanos())) {
            return false;
        }
        trusted = true;
        steps = track.steps();
        hiddenNanos = Math.max(hiddenNanos, apart);
        refresh(unitSeconds);
        return true;
    }

    public void offer(Support support) {
        Tenure other = served.tenure();
        if (compares && other != null) {
            support.add(other, tenure);
        }
    }

    /** Whether it has an anchor, and its angle has made no confirmed step since. */
    @Override
    public boolean inUse() {
        return anchored && track.steps() == steps;
    }

    public boolean disturbed() {
        return state == ReferenceState.UNSTEADY || state == ReferenceState.DEAD;
    }

    /** Whether a whole window from after this time shows that the unit's clock has not stepped. */
    public boolean vouchesSince(double unitSeconds) {
        return measuring && !track.straying() && track.followedSeconds() - 0.25 / frequency > unitSeconds;
    }

    /** The angle may move by as much as this does, since the section's figures may be wrong. */
    public double sectionErrorNanos() {
        return SECTION_ERROR * sectionNanos;
    }

    public ReferenceState state() {
        boolean synchronised = tenure.synchronised() && (theirs().lateness == null || !anchored);
        if (state != ReferenceState.USABLE) {
            return state;
        }
        boolean learned = synchronised ? history.learned() || trusted : anchored;
        return !learned ? ReferenceState.LEARNING : synchronised || trusted ? state : ReferenceState.STEPPED;
    }

    /** By which the stream's voltage leads the reference's, once its delay and this lateness are corrected. */
    public double angleDegrees(double appliedLateNanos) {
        Position theirs = theirs();
        double turned = (own.turnSeconds() - reference.turnSeconds()) * 1e9;
        double late = appliedLateNanos - theirs.lateNanos(theirs.unitSeconds);
        double radians = pair.radians() + (delayNanos - referenceDelayNanos + turned - late) / nanosPerRadian;
        boolean compared = state == ReferenceState.USABLE || state == ReferenceState.UNSTEADY;
        return compared ? Math.toDegrees(Math.IEEEremainder(radians, 2 * Math.PI)) : Double.NaN;
    }
}
