package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.LanSource;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.Sample;

/**
 * The mode {@code auto}: smpCnt while the unit has its clock, and holdover once it has left it. Without the holdover it
 * is {@code trust}, whose streams thus serve as references too.
 */
final class AutoTiming extends HoldingTiming {
    private enum Phase {
        FOLLOWING_UNIT,
        TAKING_UP,
        HOLDING,
        GIVEN_UP
    }

    /** The clock that the unit had before its present local one. */
    private final ClockName left = new ClockName();

    /** A held unit steps onto the clock that it finds by as much as it was late. */
    private final ClockSteps foretold = new ClockSteps() {
        @Override
        double lateBefore(Arrival arrival, Sample sample, int passedOver, boolean foundClock) {
            double late = applied.nanos() / run.periodNanos;
            return foundClock && holds() && Math.abs(Math.IEEEremainder(late - passedOver, run.rate)) <= 1
                    ? late
                    : Double.NaN;
        }
    };

    private boolean holdover;
    private Phase phase = Phase.FOLLOWING_UNIT;
    private int clockChanges;
    private boolean apart;
    private boolean shifted;

    AutoTiming(Station station, Tenure tenure, Run run, int number, boolean holdover) {
        super(station, tenure, run, number);
        this.holdover = holdover;
    }

    @Override
    boolean continueAs(TimingMode mode) {
        holdover = mode == TimingMode.AUTO;
        return holdover || (mode == TimingMode.TRUST && phase == Phase.FOLLOWING_UNIT);
    }

    @Override
    void start() {
        super.start();
        leaveToUnit();
    }

    /** Goes by the unit's own clock again, and shifts nothing for clock error. */
    private void leaveToUnit() {
        phase = Phase.FOLLOWING_UNIT;
        shifted = false;
        uncertaintyNanos = 0;
    }

    /** The gateway takes the new clock up, unless it is none or the unit's own. Then a holdover begins, or goes on. */
    @Override
    void clockChanged(Arrival arrival) {
        ClockName reported = tenure.reported;
        if (tenure.synchronised() && reported.sameAs(tenure.clock)) {
            tenure.clock.complete(reported);
            return;
        }
        if (tenure.synchronised()) {
            left.set(tenure.clock);
        }
        boolean ownClock = holdover
                && reported.local()
                && (tenure.synchronised() || phase == Phase.HOLDING)
                && !reported.sameAs(tenure.clock)
                && !station.inUse(reported, tenure, arrival.hostSeconds);
        if (!reported.none() && !ownClock) {
            takeClock(arrival);
        } else if (tenure.synchronised()) {
            tenure.on(Event.CLOCK_LEFT);
        } else if (ownClock) {
            held.steps().clockChanged(run.unitSeconds(arrival.index));
            claimedHostSeconds = arrival.hostSeconds;
        }
    }

    private void takeClock(Arrival arrival) {
        tenure.on(Event.CLOCK_TAKEN);
        first = arrival.index;
        leaveToUnit();
        enter(StreamState.SYNCHRONISED, Cause.UNIT_SYNCHRONISED, tenure.reported.smpSynch());
    }

    @Override
    void observe(LanSource lan, Arrival arrival) {
        if (tenure.synchronised()) {
            followUnit(lan, arrival);
        } else if (phase == Phase.TAKING_UP) {
            takeUp(lan, arrival);
        } else if (phase != Phase.GIVEN_UP) {
            hold(lan, arrival);
        }
    }

    private void followUnit(LanSource lan, Arrival arrival) {
        enter(StreamState.SYNCHRONISED, Cause.UNIT_SYNCHRONISED, tenure.reported.smpSynch());
        poll();
        if (run.countsSeconds
                && lan.arrivals.learn(arrival, arrival.offsetNanos(run.periodNanos))
                && holdover
                && look(arrival.hostSeconds)) {
            apart = tenure.clock.local()
                    && !left.sameAs(tenure.clock)
                    && station.inUse(left, tenure, arrival.hostSeconds);
        }
    }

    private void hold(LanSource lan, Arrival arrival) {
        double now = run.unitSeconds(newest);
        boolean begins = phase == Phase.FOLLOWING_UNIT;
        if (begins && !holdover) {
            giveUp(Cause.UNIT_UNSYNCHRONISED, arrival);
            return;
        }
        if (begins) {
            held.prepare(arrival, run.unitSeconds(newest - arrival.samples));
            applied.start(now);
            claimedHostSeconds = arrival.hostSeconds;
        }
        if (begins && tenure.reported.local()) {
            held.steps().clockChanged(now);
        }
        Cause end = measure(lan, arrival, begins);
        if (end != null) {
            giveUp(begins && holdability == Holdability.COARSE_STAMPS ? Cause.COARSE_STAMPS : end, arrival);
        } else if (tenure.reported.local() && betterOffLocal(arrival.hostSeconds)) {
            takeClock(arrival);
        } else {
            phase = Phase.HOLDING;
            held.steps().observe(lan, arrival, newest, now);
            judge(arrival, now);
        }
    }

    private boolean holds() {
        return phase == Phase.HOLDING && shifted;
    }

    @Override
    public ClockSteps steps() {
        return foretold;
    }

    @Override
    boolean describe(Handover own) {
        describeLateness(own);
        own.clock.smpSynch = tenure.clock.smpSynch();
        return state() == StreamState.HOLDOVER;
    }

    @Override
    boolean offer(Handover twins) {
        if (!holdover
                || phase == Phase.HOLDING
                || !run.countsSeconds
                || tenure.reported.smpSynch() == ClockName.GLOBAL
                || !twin.take(twins, run, newestSmpCnt, run.unitSeconds(newest))
                || twin.clock.sameAs(tenure.reported)) {
            return false;
        }
        if (phase != Phase.TAKING_UP || !twin.clock.sameAs(tenure.clock)) {
            tenure.inherit(twin.clock);
            phase = Phase.TAKING_UP;
            twin.firstUnitSeconds = twin.unitSeconds;
        }
        return true;
    }

    /** Until its own sources can carry the holdover, the unit's own word stands. */
    private void takeUp(LanSource lan, Arrival arrival) {
        double now = run.unitSeconds(newest);
        enter(
                tenure.reported.none() ? StreamState.FREE_RUNNING : StreamState.SYNCHRONISED,
                Cause.TAKING_UP,
                tenure.reported.smpSynch());
        lan.track.observe(arrival, arrival.offsetNanos(run.periodNanos));
        poll();
        if (now - twin.unitSeconds > TAKE_UP_SECONDS) {
            giveUp(Cause.LATENCY_UNKNOWN, arrival);
        } else if (twin.use(now) && held.takeUp(twin, arrival, now) && now - twin.firstUnitSeconds > TAKE_UP_SECONDS) {
            phase = Phase.HOLDING;
            jumped = true;
            applied.start(now);
            held.steps().observe(lan, arrival, newest, now);
            judge(arrival, now);
        }
    }

    /** A relay that compares two units on one local clock would work without the gateway, and so it must with it. */
    private boolean betterOffLocal(double hostSeconds) {
        boolean asks = due(hostSeconds) || clockChanges != station.clockChanges;
        clockChanges = station.clockChanges;
        return (asks && station.inUse(tenure.reported, tenure, hostSeconds))
                || hostSeconds - claimedHostSeconds > PATIENCE_SECONDS;
    }

    private void judge(Arrival arrival, double now) {
        boolean local = tenure.reported.local();
        Cause unclaimed = follow(arrival, now);
        boolean claims = unclaimed == null;
        shifted |= claims || !local;
        if (unclaimed == null) {
            claimedHostSeconds = arrival.hostSeconds;
            enter(StreamState.HOLDOVER, local ? Cause.LOCAL_CLOCK : Cause.UNIT_UNSYNCHRONISED, tenure.clock.smpSynch());
        } else if (!shifted) {
            // Until the first claim, the unit's own word stands.
            enter(StreamState.SYNCHRONISED, Cause.CLOCK_CHANGED, tenure.reported.smpSynch());
        } else {
            enter(StreamState.FREE_RUNNING, unclaimed, 0);
        }
    }

    private void giveUp(Cause why, Arrival arrival) {
        if (tenure.reported.local()) {
            takeClock(arrival);
            return;
        }
        phase = Phase.GIVEN_UP;
        uncertaintyNanos = Double.NaN;
        applied.freeze();
        shifted = shifted && Math.abs(applied.nanos()) >= NEGLIGIBLE_NANOS;
        tenure.on(Event.HOLDOVER_OVER);
        enter(StreamState.FREE_RUNNING, why, 0);
    }

    @Override
    public boolean corrects() {
        return shifted;
    }

    @Override
    public double shiftNanos(long index) {
        return shifted ? -applied.nanosAt(run.unitSeconds(index)) : 0;
    }

    @Override
    Holdability holdability() {
        return holdover && phase == Phase.FOLLOWING_UNIT ? holdability : Holdability.NOT_APPLICABLE;
    }

    @Override
    double latestShiftNanos() {
        return shifted ? -applied.nanos() : 0;
    }

    @Override
    ClaimBasis basis() {
        return holds() ? held.basis() : ClaimBasis.UNIT;
    }

    @Override
    boolean measured() {
        return phase == Phase.HOLDING;
    }

    @Override
    boolean onOtherClock() {
        return tenure.reported.local() && holdover && (phase == Phase.HOLDING || apart);
    }
}
