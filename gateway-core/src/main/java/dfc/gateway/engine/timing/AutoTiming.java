package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.UnitArrivals;
import dfc.gateway.engine.timing.clock.ClockWatch;
import dfc.gateway.engine.timing.clock.Holdover;
import dfc.gateway.engine.timing.clock.LanSource;
import dfc.gateway.engine.timing.clock.Slew;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mode {@code auto}: smpCnt while the unit has its clock, and holdover once it has left it. Without the holdover it
 * is {@code trust}, whose streams thus serve as references too.
 */
final class AutoTiming extends StreamTiming implements Tenure.Learned {
    /** A frozen shift below this is dropped, so that the stream is forwarded as it comes. */
    private static final double NEGLIGIBLE_NANOS = 1000;

    /** A unit on a local clock that cannot be held for this long goes out under that clock. */
    private static final double LOCAL_PATIENCE_SECONDS = 2;

    /** So often the stream is held against the other units: their clocks, and whether they could hold it. */
    private static final double LOOK_SECONDS = 0.25;

    /** While it is ready, a holdover is rehearsed only so often, or when what it rested on has gone. */
    private static final double READY_SECONDS = 1;

    /** The tracks settle for this long before a holdover is taken up. After as long without a word, it is given up. */
    private static final double TAKE_UP_SECONDS = 1;

    private enum Phase {
        FOLLOWING_UNIT,
        TAKING_UP,
        HOLDING,
        GIVEN_UP
    }

    private final Holdover held = new Holdover();
    private final Slew applied = new Slew();
    private final TwinsWord twin = new TwinsWord();

    /** The clock that the unit had before its present local one. */
    private final ClockName left = new ClockName();

    private @Nullable LanSource lanA;
    private @Nullable LanSource lanB;
    private LanSource[] lans = {};
    private VoltageLink[] links = {};
    private ClockWatch[] watches = {};
    private boolean holdover;
    private Phase phase = Phase.FOLLOWING_UNIT;
    private Holdability holdability = Holdability.LEARNING;

    // The newest sample over any LAN, and the first of the tenure.
    private long newest;
    private long first;

    private int newestSmpCnt;

    private double lookHostSeconds;
    private double rehearsedHostSeconds;
    private double claimedHostSeconds;
    private int clockChanges;
    private boolean apart;
    private boolean shifted;

    /** @param number the stream's, so that not all streams are looked at in the same instant */
    AutoTiming(Station station, Tenure tenure, Run run, int number, boolean holdover) {
        super(station, tenure, run);
        this.holdover = holdover;
        this.lookHostSeconds = number * 0.618 % 1 * LOOK_SECONDS;
        tenure.add(this);
    }

    @Override
    boolean continueAs(TimingMode mode) {
        holdover = mode == TimingMode.AUTO;
        return holdover || (mode == TimingMode.TRUST && phase == Phase.FOLLOWING_UNIT);
    }

    @Override
    void start() {
        for (LanSource lan : lans) {
            lan.track.start(run.rate, run.asdus);
        }
        newest = first = -1;
        leaveToUnit();
        forget();
    }

    /** Goes by the unit's own clock again, and shifts nothing for clock error. */
    private void leaveToUnit() {
        phase = Phase.FOLLOWING_UNIT;
        shifted = false;
        uncertaintyNanos = 0;
    }

    @Override
    public void forget() {
        holdability = run.countsSeconds ? Holdability.LEARNING : Holdability.NO_SECOND;
    }

    @Override
    void links(VoltageLink[] others) {
        if (Arrays.equals(others, links)) {
            return;
        }
        List<ClockWatch> before = List.of(watches);
        links = others;
        watches = Stream.of(links)
                .map(link -> before.stream()
                        .filter(watch -> watch.link.equals(link))
                        .findFirst()
                        .orElseGet(() -> new ClockWatch(link)))
                .toArray(ClockWatch[]::new);
        held.sources(lans, links);
    }

    private LanSource lan(Arrival arrival) {
        LanSource lan = arrival.lan == 0 ? lanA : lanB;
        return lan != null ? lan : open(arrival.lan);
    }

    private LanSource open(int number) {
        LanSource lan = new LanSource(new UnitArrivals(tenure, station.lan(number)));
        lan.track.start(run.rate, run.asdus);
        lanA = number == 0 ? lan : lanA;
        lanB = number == 0 ? lanB : lan;
        lans = Stream.concat(Stream.of(lans), Stream.of(lan)).toArray(LanSource[]::new);
        held.sources(lans, links);
        return lan;
    }

    @Override
    void close() {
        tenure.remove(this);
        for (LanSource lan : lans) {
            lan.arrivals.close();
        }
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
    void observe(Arrival arrival) {
        newest = arrival.index;
        newestSmpCnt = arrival.smpCnt;
        observeCopy(arrival);
    }

    @Override
    void observeCopy(Arrival arrival) {
        LanSource lan = lan(arrival);
        if (arrival.index < first) {
            return;
        }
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
        if (run.countsSeconds && lan.arrivals.learn(arrival, arrival.offsetNanos(run.periodNanos)) && holdover) {
            look(arrival.hostSeconds);
        }
    }

    /** Says true once in each span of {@link #LOOK_SECONDS}. */
    private boolean due(double hostSeconds) {
        if (hostSeconds < lookHostSeconds) {
            return false;
        }
        lookHostSeconds += LOOK_SECONDS * (Math.floor((hostSeconds - lookHostSeconds) / LOOK_SECONDS) + 1);
        return true;
    }

    private void look(double hostSeconds) {
        boolean due = due(hostSeconds);
        if (due) {
            apart = tenure.clock.local() && !left.sameAs(tenure.clock) && station.inUse(left, tenure, hostSeconds);
            for (ClockWatch watch : watches) {
                for (LanSource each : lans) {
                    watch.look(each.arrivals, hostSeconds);
                }
            }
        }
        double now = run.unitSeconds(newest);
        if (holdability == Holdability.READY
                ? hostSeconds - rehearsedHostSeconds > READY_SECONDS || !held.stillReady(hostSeconds, now)
                : due) {
            rehearsedHostSeconds = hostSeconds;
            holdability = held.outlook(hostSeconds, now);
        }
    }

    /** Tells whether a voltage reference has anything new. */
    private boolean poll() {
        boolean any = false;
        for (VoltageLink link : links) {
            any |= link.poll();
        }
        return any;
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
        boolean interrupted = lan.track.interrupted();
        boolean block = lan.track.observe(arrival, arrival.offsetNanos(run.periodNanos));
        if (lan.track.interrupted() && !interrupted) {
            held.returned(lan, arrival.hostSeconds);
        }
        boolean news = poll() || block;
        Cause end = begins
                ? held.begin(lan, arrival.hostSeconds, now)
                : news ? held.update(block ? lan : null, arrival.hostSeconds, now) : null;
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

    @Override
    boolean holds() {
        return phase == Phase.HOLDING && shifted;
    }

    @Override
    boolean describe(Handover own) {
        double now = run.unitSeconds(newest);
        own.smpCnt = newestSmpCnt;
        own.smpSynch = tenure.clock.smpSynch();
        own.lateNanos = held.estimate.offsetNanos(now);
        own.driftNanosPerSecond = held.estimate.driftNanosPerSecond();
        own.sigmaNanos = Math.sqrt(held.estimate.variance(now));
        own.boundNanos = held.boundNanos;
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
                || hostSeconds - claimedHostSeconds > LOCAL_PATIENCE_SECONDS;
    }

    private void judge(Arrival arrival, double now) {
        applied.follow(now, held.estimate.offsetNanos(now), held.estimate.driftNanosPerSecond());
        uncertaintyNanos = held.uncertaintyNanos(now) + applied.behindNanos() + Holdover.LEAST_UNCERTAINTY_NANOS;
        boolean local = tenure.reported.local();
        Cause objection = held.objection();
        boolean claims = objection == null && claimable();
        shifted |= claims || !local;
        if (claims) {
            claimedHostSeconds = arrival.hostSeconds;
            enter(StreamState.HOLDOVER, local ? Cause.LOCAL_CLOCK : Cause.UNIT_UNSYNCHRONISED, tenure.clock.smpSynch());
        } else if (!shifted) {
            // Until the first claim, the unit's own word stands.
            enter(StreamState.SYNCHRONISED, Cause.CLOCK_CHANGED, tenure.reported.smpSynch());
        } else if (objection != null) {
            enter(StreamState.FREE_RUNNING, objection, 0);
        } else {
            boolean unserved = held.unserved(arrival.hostSeconds);
            enter(StreamState.FREE_RUNNING, unserved ? Cause.NO_REFERENCE : whyUncertain(arrival, !held.measuring), 0);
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
    public long releasedIndex() {
        return state() == StreamState.HOLDOVER ? held.steps().releasedIndex() : Long.MAX_VALUE;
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
    void report(StreamFigures figures, double hostSeconds) {
        boolean holding = phase == Phase.HOLDING;
        figures.set(Figure.DRIFT_PPM, holding ? held.estimate.driftNanosPerSecond() / 1000 : Double.NaN);
        LanSource earliest = null;
        for (LanSource lan : lans) {
            if (earliest == null || lan.track.unitSeconds() > earliest.track.unitSeconds()) {
                earliest = lan;
            }
        }
        if (earliest != null) {
            double latency = earliest.arrivals.latencyNanos() + latestShiftNanos();
            boolean absolute = tenure.clock.smpSynch() == ClockName.GLOBAL
                    && state() != StreamState.FREE_RUNNING
                    && earliest.arrivals.lan.hostKnowsTime(hostSeconds);
            figures.set(Figure.LATENCY_NANOS, latency);
            figures.set(Figure.UNIT_LATENCY_NANOS, absolute ? latency : Double.NaN);
            figures.set(Figure.BLIND_STEP_NANOS, holding ? earliest.vouching.blindStepNanos() : Double.NaN);
        }
        for (ClockWatch watch : watches) {
            figures.raise(Alarm.CLOCKS_DISAGREE, watch.disagree());
        }
    }

    @Override
    boolean onOtherClock() {
        return tenure.reported.local() && holdover && (phase == Phase.HOLDING || apart);
    }
}
