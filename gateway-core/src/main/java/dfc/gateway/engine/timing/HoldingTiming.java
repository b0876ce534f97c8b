package dfc.gateway.engine.timing;

import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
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
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One stream's holdover, with all that feeds it. {@link AutoTiming} applies it to a unit by itself, against units that stand at
 * zero on their word. {@link MemberTiming} applies it to a member of the common clock, against the other members too.
 */
abstract class HoldingTiming extends StreamTiming implements Tenure.Learned {
    /** A frozen shift below this is dropped, so that the stream is forwarded as it comes. */
    static final double NEGLIGIBLE_NANOS = 1000;

    /** A unit that names a clock, and cannot be held for this long, goes out under that clock. */
    static final double PATIENCE_SECONDS = 2;

    /** The tracks settle for this long before a holdover is taken up. After as long without a word, it is given up. */
    static final double TAKE_UP_SECONDS = 1;

    /** So often the stream is held against the other units: their clocks, and whether they could hold it. */
    private static final double LOOK_SECONDS = 0.25;

    /** While it is ready, a holdover is rehearsed only so often, or when what it rested on has gone. */
    private static final double READY_SECONDS = 1;

    final Holdover held;
    final Slew applied = new Slew();
    final TwinsWord twin = new TwinsWord();

    Holdability holdability = Holdability.LEARNING;

    // The newest sample over any LAN, and the first whose arrival counts.
    long newest;
    long first;

    int newestSmpCnt;
    double claimedHostSeconds;

    private @Nullable LanSource lanA;
    private @Nullable LanSource lanB;
    private LanSource[] lans = {};
    private VoltageLink[] links = {};
    private ClockWatch[] watches = {};
    private double lookHostSeconds;
    private double rehearsedHostSeconds;

    /** @param number the stream's, so that not all streams are looked at in the same instant */
    HoldingTiming(Station station, Tenure tenure, Run run, int number) {
        super(station, tenure, run);
        this.held = new Holdover(tenure.position);
        this.lookHostSeconds = number * 0.618 % 1 * LOOK_SECONDS;
        tenure.add(this);
    }

    /** Takes in a frame over either LAN. */
    abstract void observe(LanSource lan, Arrival arrival);

    /** Whether its shift is the holdover's. */
    abstract boolean measured();

    @Override
    void start() {
        for (LanSource lan : lans) {
            lan.track.start(run.rate, run.asdus);
        }
        newest = first = -1;
        forget();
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

    final LanSource lan(Arrival arrival) {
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

    @Override
    void observe(Arrival arrival) {
        newest = arrival.index;
        newestSmpCnt = arrival.smpCnt;
        observeCopy(arrival);
    }

    @Override
    final void observeCopy(Arrival arrival) {
        LanSource lan = lan(arrival);
        if (arrival.index >= first) {
            observe(lan, arrival);
        }
    }

    /** Says true once in each span of {@link #LOOK_SECONDS}. */
    final boolean due(double hostSeconds) {
        if (hostSeconds < lookHostSeconds) {
            return false;
        }
        lookHostSeconds += LOOK_SECONDS * (Math.floor((hostSeconds - lookHostSeconds) / LOOK_SECONDS) + 1);
        return true;
    }

    /** Watches a synchronised unit and rehearses its holdover. It tells whether the other units were due for a look. */
    final boolean look(double hostSeconds) {
        boolean due = due(hostSeconds);
        for (int i = 0; due && i < watches.length; i++) {
            for (LanSource each : lans) {
                watches[i].look(each.arrivals, hostSeconds);
            }
        }
        double now = run.unitSeconds(newest);
        if (holdability == Holdability.READY
                ? hostSeconds - rehearsedHostSeconds > READY_SECONDS || !held.stillReady(hostSeconds, now)
                : due) {
            rehearsedHostSeconds = hostSeconds;
            holdability = held.outlook(hostSeconds, now);
        }
        return due;
    }

    /** Tells whether a voltage reference has anything new. */
    final boolean poll() {
        boolean any = false;
        for (VoltageLink link : links) {
            any |= link.poll();
        }
        return any;
    }

    /** Gives a frame to the holdover, and tells why that must end, or cannot begin. */
    final @Nullable Cause measure(LanSource lan, Arrival arrival, boolean begins) {
        double now = run.unitSeconds(newest);
        double offset = arrival.offsetNanos(run.periodNanos);
        boolean interrupted = lan.track.interrupted();
        lan.track.steered = tenure.steered();
        boolean block =
                tenure.synchronised() ? lan.arrivals.learn(arrival, offset) : lan.track.observe(arrival, offset);
        if (lan.track.interrupted() && !interrupted) {
            held.returned(lan, arrival.hostSeconds);
        }
        boolean news = poll() || block;
        if (begins) {
            return held.begin(lan, arrival.hostSeconds, now);
        }
        if (block && tenure.synchronised()) {
            look(arrival.hostSeconds);
        }
        return (tenure.synchronised() ? block && held.dueForCheck(lan, now) : news)
                ? held.update(block ? lan : null, arrival.hostSeconds, now)
                : null;
    }

    /** Lets the shift follow the holdover, and tells why the time cannot be claimed; or null. */
    final @Nullable Cause follow(Arrival arrival, double now) {
        applied.follow(now, held.estimate.offsetNanos(now), held.estimate.driftNanosPerSecond());
        uncertaintyNanos = held.uncertaintyNanos(now) + applied.behindNanos() + Holdover.LEAST_UNCERTAINTY_NANOS;
        if (held.objection() != null || claimable()) {
            return held.objection();
        }
        return held.unserved(arrival.hostSeconds) ? Cause.NO_REFERENCE : whyUncertain(arrival, !held.measuring);
    }

    @Override
    public final long releasedIndex() {
        return state() == StreamState.HOLDOVER ? held.steps().releasedIndex() : Long.MAX_VALUE;
    }

    final void describeLateness(Handover own) {
        double now = run.unitSeconds(newest);
        own.smpCnt = newestSmpCnt;
        own.lateNanos = held.estimate.offsetNanos(now);
        own.driftNanosPerSecond = held.estimate.driftNanosPerSecond();
        own.sigmaNanos = Math.sqrt(held.estimate.variance(now));
        own.boundNanos = held.boundNanos;
    }

    @Override
    void report(StreamFigures figures, double hostSeconds) {
        figures.set(Figure.DRIFT_PPM, measured() ? held.estimate.driftNanosPerSecond() / 1000 : Double.NaN);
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
            figures.set(Figure.BLIND_STEP_NANOS, measured() ? earliest.vouching.blindStepNanos() : Double.NaN);
        }
        for (ClockWatch watch : watches) {
            figures.raise(Alarm.CLOCKS_DISAGREE, watch.disagree());
        }
    }
}
