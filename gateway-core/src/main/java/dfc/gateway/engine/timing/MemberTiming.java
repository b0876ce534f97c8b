package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.LanSource;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.clock.WordCheck;
import dfc.gateway.engine.timing.common.Adoption;
import dfc.gateway.engine.timing.common.CommonClock;
import dfc.gateway.engine.timing.common.Member;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;
import org.jspecify.annotations.Nullable;

/** The mode {@code auto} for a member of the common clock. Its shift puts it on the base, whose name it bears. */
final class MemberTiming extends HoldingTiming {
    /** Output goes on across a jump of the shift of up to so many samples. */
    private static final int JUMP_SAMPLES = 8;

    /** A unit that loses its clock in a longer silence may have drifted off by its end. */
    private static final double SILENCE_SECONDS = 0.02;

    /** A track has confirmed a step within this time after it. */
    private static final double STEP_SECONDS = 0.25;

    /** A member that is further off than this is moved the whole way, whatever it says. */
    private static final double DISPROVED_NANOS = 2 * Limits.CLAIM_NANOS;

    private final CommonClock common;
    private final Member member;
    private final MemberSteps steps;

    /** Why it is unplaced. */
    private Cause lost = Cause.LATENCY_UNKNOWN;

    /** Whether it has named another clock, and has not been claimed since. */
    private boolean renamed;

    /** Whether nothing has shown if it stepped to that clock. */
    private boolean unwitnessed;

    /** Whether the holdover has yet to take in a step. */
    private boolean refresh;

    /** How late its newest sample is against the base. Unplaced and without a clock, it keeps that, so that the waveform does not jump. */
    private double lateNanos;

    private boolean corrects;

    /** Whether it is measured, but goes out as it came for now, since it cannot be claimed and the base is on its clock. */
    private boolean onItsWord;

    // Whether it is taking its place up from the other half of a pair, and whether its own sources could carry that.
    private boolean takingUp;
    private boolean carries;

    MemberTiming(Station station, CommonClock common, TimedUnit unit, VoltageFeed voltages) {
        super(station, unit.tenure(), unit.run(), unit.number());
        this.common = common;
        this.member = new Member(unit.svId(), tenure, held, applied, unit.said());
        this.steps = new MemberSteps(this, member, common, voltages);
    }

    void join(double hostSeconds) {
        common.join(member, hostSeconds);
    }

    @Override
    boolean continueAs(TimingMode mode) {
        return tenure.position.member();
    }

    @Override
    void start() {
        super.start();
        steps.finder.start(run.rate, run.frequency);
    }

    @Override
    void tenureEnded() {
        giveUp(Cause.LATENCY_UNKNOWN);
        lateNanos = 0;
        // A doubted member waits in case it has yet to take the others' step. A jump of its count shows that it now
        // has.
        member.doubted = false;
    }

    @Override
    void heard(double hostSeconds) {
        member.heardHostSeconds = hostSeconds;
    }

    /** Frames that cannot be timed yet go out as they came, unless a relay would take them to be on the base. */
    @Override
    void pause() {
        corrects = measured() || common.mistakenForBase(member);
    }

    @Override
    void close() {
        common.leave(member);
        super.close();
    }

    private void giveUp(Cause why) {
        lost = why;
        common.keepers.unplace(member);
    }

    @Override
    public ClockSteps steps() {
        return steps;
    }

    @Override
    void clockChanged(Arrival arrival) {
        member.named();
        renamed = true;
        if (member.role() == Membership.UNPLACED || steps.open()) {
            return;
        }
        steps.unsettle(run.unitSeconds(newest));
        // It may have drifted through a silence before this frame, and its uncertainty must show that before keepers
        // are chosen.
        held.estimate.coast(run.unitSeconds(arrival.index));
        unwitnessed = !tenure.reported.none();
        if (member.role() == Membership.KEEPER && unwitnessed) {
            common.keepers.doubt(member);
        } else if (member.role() == Membership.KEEPER) {
            common.keepers.left(member, 0, arrival.index - newest < SILENCE_SECONDS * run.rate);
        }
    }

    @Override
    void observe(Arrival arrival) {
        newest = arrival.index;
        newestSmpCnt = arrival.smpCnt;
        LanSource lan = lan(arrival);
        if (steps.open() && !steps.finder.add(lan.track, arrival)) {
            return;
        }
        double now = run.unitSeconds(newest);
        if (steps.open()) {
            closeStep(arrival);
        }
        common.advance(member, arrival.hostSeconds, now, newestSmpCnt * run.periodNanos * 1e-9);
        observe(lan, arrival);
    }

    private void closeStep(Arrival arrival) {
        double nanos = steps.close();
        if (Double.isNaN(nanos)) {
            giveUp(Cause.RESTARTED);
        } else if (!steps.dismissed()) {
            lateNanos += nanos;
            held.steps().start(arrival);
            refresh = true;
        }
    }

    @Override
    void observe(LanSource lan, Arrival arrival) {
        if (steps.open() || !tenure.position.member()) { // It may have lost its seat since its last new sample.
            return;
        }
        if (member.takeNewRole()) {
            takingUp &= member.role() == Membership.MEASURED;
            held.steps().start(arrival);
            claimedHostSeconds = arrival.hostSeconds;
        }
        double now = run.unitSeconds(newest);
        if (member.role() == Membership.KEEPER) {
            keep(lan, arrival, now);
        } else if (takingUp) {
            takeUp(lan, arrival, now);
        } else if (measured()) {
            hold(lan, arrival, now);
        }
        if (member.role() == Membership.UNPLACED && run.countsSeconds) {
            common.admit(member);
        }
        conclude(now);
    }

    private void keep(LanSource lan, Arrival arrival, double now) {
        member.pin();
        int before = lan.track.steps();
        measure(lan, arrival, false);
        renamed = unwitnessed = false;
        if (tenure.synchronised()) {
            boolean expected = lan.track.doubtful() && !Double.isNaN(common.stepping.expectedNanos(member));
            if ((lan.track.steps() != before || expected) && !steps.finder.trace.even(now - STEP_SECONDS)) {
                common.stepping.noteUnexplained(member);
            }
            return;
        }
        held.steps().observe(lan, arrival, newest, now);
        if (held.objection() == Cause.ARRIVAL_STEPPED && common.keepers.replace()) {
            member.takeNewRole(); // The objection stands.
            judge(arrival, now);
        }
    }

    private void hold(LanSource lan, Arrival arrival, double now) {
        if (unwitnessed) {
            held.steps().clockChanged(now);
            unwitnessed = false;
        }
        Cause end = measure(lan, arrival, false);
        if (end == null && refresh) {
            end = held.update(null, arrival.hostSeconds, now);
        }
        refresh = false;
        held.steps().observe(lan, arrival, newest, now);
        judge(arrival, now);
        // One that names the keepers' clock would be believed at once, though it is known to be off.
        if (end != null && measured() && !tenure.position.placed && !tenure.reported.sameAs(common.keepers.clock)) {
            giveUp(end);
        }
    }

    @Override
    boolean describe(Handover own) {
        describeLateness(own);
        if (!measured()) {
            own.lateNanos = own.driftNanosPerSecond = own.sigmaNanos = own.boundNanos = 0;
        }
        own.common.keeper = !measured();
        own.common.keepersLateNanos = common.base.lateNanos(member.baseSeconds());
        own.clock.set(common.base.name(member.baseSeconds()));
        return tenure.position.placed && !takingUp && !steps.open() && common.adoption.tells();
    }

    @Override
    boolean offer(Handover twins) {
        double now = run.unitSeconds(newest);
        if (!tenure.position.member()
                || !run.countsSeconds
                || steps.open()
                || !twin.take(twins, run, newestSmpCnt, now)) {
            return false;
        }
        double late = common.adoption.hear(member, twins.common, twin.unitSeconds, twins.lateNanos, takingUp);
        if (!Double.isNaN(late)) {
            twin.estimate.step(late - twins.lateNanos);
            if (!takingUp || !measured()) {
                member.takeUp();
                twin.firstUnitSeconds = twin.unitSeconds;
                takingUp = true;
                carries = false;
            }
            applied.start(twin.unitSeconds);
            applied.follow(twin.unitSeconds, late, twins.driftNanosPerSecond);
        }
        return false;
    }

    /** Until its own sources can carry it, the other half's word places it, and it claims nothing. */
    private void takeUp(LanSource lan, Arrival arrival, double now) {
        enter(StreamState.FREE_RUNNING, Cause.TAKING_UP, 0);
        lan.track.observe(arrival, arrival.offsetNanos(run.periodNanos));
        poll();
        boolean heard = twin.use(now);
        carries = heard ? held.takeUp(twin, arrival, now) : carries;
        boolean quiet = now - twin.unitSeconds > Adoption.QUIET_SECONDS;
        if (carries && (quiet || (heard && now - twin.firstUnitSeconds > TAKE_UP_SECONDS))) {
            takingUp = false;
            refresh = true;
            applied.unsettle(now);
        } else if (quiet) {
            giveUp(Cause.LATENCY_UNKNOWN);
        }
    }

    /** A member that cannot be claimed, and names a clock, is better off on its word unless that is known to be wrong. */
    private void judge(Arrival arrival, double now) {
        Cause unclaimed = follow(arrival, now);
        if (unclaimed == null && !tenure.position.placed && applied.behindNanos() > Member.NEAR_NANOS) {
            unclaimed = Cause.UNCERTAIN; // Two members may be catching up from opposite sides.
        }
        ClockName reported = tenure.reported;
        tenure.position.placed = unclaimed == null;
        onItsWord = false;
        if (unclaimed == null) {
            claimedHostSeconds = arrival.hostSeconds;
            renamed = false;
            Cause why = reported.none()
                    ? Cause.UNIT_UNSYNCHRONISED
                    : reported.sameAs(common.keepers.clock) ? Cause.OFF_THE_OTHERS : Cause.OTHER_CLOCK;
            enter(StreamState.HOLDOVER, why, reported.smpSynch());
        } else if (reported.sameAs(common.keepers.clock)
                && Math.abs(applied.nanos())
                        <= Math.max(Member.BESIDE_NANOS, Math.min(uncertaintyNanos, Limits.CLAIM_NANOS))
                && !renamed) {
            common.keepers.add(member);
        } else if (!reported.none() && betterOffOnItsWord(arrival.hostSeconds)) {
            giveUp(unclaimed);
        } else if (!reported.sameAs(common.keepers.clock)
                && common.bears(reported)
                && (renamed || Math.abs(lateNanos) <= Member.BESIDE_NANOS)) {
            onItsWord = true;
            enter(StreamState.SYNCHRONISED, Cause.UNPLACED, reported.smpSynch());
        } else {
            enter(StreamState.FREE_RUNNING, unclaimed, 0);
        }
    }

    private boolean betterOffOnItsWord(double hostSeconds) {
        return hostSeconds - claimedHostSeconds > PATIENCE_SECONDS
                || (tenure.reported.sameAs(common.keepers.clock)
                        && (renamed || WordCheck.steppedToZero(held, hostSeconds)));
    }

    /** Finds the state and the shift that follow from the role. */
    private void conclude(double now) {
        ClockName reported = tenure.reported;
        double before = lateNanos;
        onItsWord &= measured();
        member.holdable = !tenure.synchronised() || holdability == Holdability.READY;
        if (member.role() == Membership.UNPLACED) {
            boolean ownWord = !reported.none() && !common.mistakenForBase(member);
            enter(
                    ownWord ? StreamState.SYNCHRONISED : StreamState.FREE_RUNNING,
                    reported.none() ? lost : Cause.UNPLACED,
                    ownWord ? reported.smpSynch() : 0);
            lateNanos = reported.none() && Math.abs(lateNanos) >= NEGLIGIBLE_NANOS ? lateNanos : 0;
            uncertaintyNanos = Double.NaN;
            corrects = lateNanos != 0 || (!ownWord && !reported.none());
        } else {
            lateNanos = member.lateNanos(now) + common.base.lateNanos(member.baseSeconds());
            corrects = member.role() == Membership.MEASURED || !common.base.plain(member.baseSeconds(), reported);
        }
        if (member.role() == Membership.KEEPER) {
            boolean named = !reported.none();
            enter(
                    named ? StreamState.SYNCHRONISED : StreamState.HOLDOVER,
                    named ? Cause.UNIT_SYNCHRONISED : Cause.KEEPS_THE_TIME,
                    reported.smpSynch());
            uncertaintyNanos = 0;
        }
        if (common.adoption.underWay()) {
            enter(StreamState.FREE_RUNNING, Cause.TAKING_UP, 0);
            corrects = true;
        }
        jumped |= Math.abs(lateNanos - before) > JUMP_SAMPLES * run.periodNanos;
    }

    @Override
    public @Nullable ClockFields name(int smpCnt, int rate) {
        if (member.role() == Membership.UNPLACED || onItsWord || state() == StreamState.FREE_RUNNING) {
            return null;
        }
        ClockFields name = common.base.name(smpCnt, rate);
        return tenure.reported.sameAs(name) ? null : name;
    }

    @Override
    public boolean offTheBase() {
        return member.role() == Membership.UNPLACED && !common.bears(tenure.reported);
    }

    @Override
    public boolean corrects() {
        return corrects;
    }

    @Override
    public double shiftNanos(long index) {
        if (member.role() == Membership.UNPLACED || onItsWord) {
            return onItsWord ? 0 : -lateNanos;
        }
        double at = run.unitSeconds(index);
        return -movedNanos(at) - common.base.lateNanos(member.baseSeconds() + at - tenure.position.unitSeconds);
    }

    /**
     * How late it is taken to be against the keepers. If it names their clock and is a few microseconds off, its word may yet be
     * right, since so small a step of the others can go unseen. It is then put between the two places.
     */
    private double movedNanos(double unitSeconds) {
        double late = member.lateNanos(unitSeconds);
        if (cause() != Cause.OFF_THE_OTHERS) {
            return late;
        }
        double left = Member.NEAR_NANOS * (DISPROVED_NANOS - Math.abs(late)) / (DISPROVED_NANOS - Member.NEAR_NANOS);
        return late - Math.copySign(Math.min(Math.abs(late), Math.max(0, left)), late);
    }

    @Override
    boolean measured() {
        return member.role() == Membership.MEASURED;
    }

    @Override
    Holdability holdability() {
        return tenure.synchronised() ? holdability : Holdability.NOT_APPLICABLE;
    }

    @Override
    double latestShiftNanos() {
        return -lateNanos;
    }

    @Override
    double lateAgainstReferences() {
        return member.lateNanos(tenure.position.unitSeconds);
    }

    @Override
    ClaimBasis basis() {
        return measured() ? held.basis() : ClaimBasis.UNIT;
    }

    @Override
    void report(StreamFigures figures, double hostSeconds) {
        super.report(figures, hostSeconds);
        figures.set(Figure.FROM_BASE_NANOS, member.role() == Membership.UNPLACED ? Double.NaN : lateNanos);
        figures.raise(
                Alarm.CLOCK_SUSPECT, cause() == Cause.OFF_THE_OTHERS && Math.abs(applied.nanos()) > Limits.CLAIM_NANOS);
    }

    @Override
    void reportMembership(StreamFigures figures) {
        figures.set(Figure.MEMBERSHIP, member.role().ordinal());
        figures.set(Figure.FOLLOWED, common.follows(member));
        figures.set(Figure.RIDES_THROUGH, common.ridesThrough(member));
    }

    @Override
    boolean onOtherClock() {
        return tenure.reported.local() && !common.keepers.clock.none() && !tenure.reported.sameAs(common.keepers.clock);
    }
}
