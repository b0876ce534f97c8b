package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.ArrivalTrack;
import dfc.gateway.engine.timing.arrivals.Vouching;
import dfc.gateway.engine.timing.clock.Holdover;
import dfc.gateway.engine.timing.clock.Slew;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Tenure;

/**
 * The mode {@code arrival}: a sample was taken its stated latency before it arrived. The path cannot change, by the
 * user's word, so after a step the unit's clock is simply found again.
 */
final class ArrivalTiming extends StreamTiming {
    /** If no track has been found by then, the stream goes out with nothing claimed. */
    private static final double PATIENCE_BLOCKS = 25;
    /** A rated delay is a constant, so it outlasts a few invalid samples of its channel. */
    private static final double STALE_LATENCY_SECONDS = 0.1;

    private final ArrivalTrack track = new ArrivalTrack();
    private final Vouching vouching = new Vouching(track);
    private final Slew applied = new Slew();

    private boolean tracking;
    /** The track's count of steps when the shift last started from it, or -1 if it has not. */
    private int steps;

    private double latencyNanos = Double.NaN;
    private double latencyHostSeconds;

    ArrivalTiming(Station station, Tenure tenure, Run run) {
        super(station, tenure, run);
    }

    @Override
    boolean continueAs(TimingMode mode) {
        return mode == TimingMode.ARRIVAL;
    }

    @Override
    void start() {
        track.start(run.rate, run.asdus);
        applied.start(0);
        pause();
    }

    @Override
    void pause() {
        tracking = false;
        uncertaintyNanos = Double.NaN;
        applied.freeze();
    }

    @Override
    void clockChanged(Arrival arrival) {
        super.clockChanged(arrival);
        track.unsettle(run.unitSeconds(arrival.index));
        if (!tenure.reported.none()) {
            track.doubt(); // It may have stepped to that clock.
        }
    }

    @Override
    void observe(Arrival arrival) {
        if (!Double.isNaN(arrival.latencyNanos)) {
            latencyNanos = arrival.latencyNanos;
            latencyHostSeconds = arrival.hostSeconds;
        } else if (arrival.hostSeconds - latencyHostSeconds > STALE_LATENCY_SECONDS) {
            latencyNanos = Double.NaN;
        }
        if (!station.lan(0).hostKnowsTime(arrival.hostSeconds)) {
            giveUp(Cause.HOST_DISTRUSTED);
        } else if (!run.countsSeconds || Double.isNaN(latencyNanos)) {
            giveUp(Cause.LATENCY_UNKNOWN);
        } else {
            track(arrival);
        }
    }

    private void track(Arrival arrival) {
        if (!tracking) {
            tracking = true;
            steps = -1;
            track.restart();
        }
        track.observe(arrival, arrival.offsetNanos(run.periodNanos) - latencyNanos);
        double now = track.unitSeconds();
        if (!track.locked()) {
            boolean patient = track.ageSeconds() < PATIENCE_BLOCKS * track.envelope.blockSeconds();
            uncertaintyNanos = Double.NaN;
            enter(
                    patient ? StreamState.LEARNING : StreamState.FREE_RUNNING,
                    patient ? Cause.FIRST_FRAME : whyUncertain(arrival, !track.envelope.measures()),
                    0);
            return;
        }
        boolean anew = steps != track.steps();
        if (anew) {
            applied.start(now);
            vouching.start(arrival);
        }
        vouching.observe(arrival);
        applied.follow(now, track.filter.offsetNanos(now), track.filter.driftNanosPerSecond());
        // The envelope lies above the true latency by about its own scatter, and no learning takes that out here.
        uncertaintyNanos = track.spreadNanos(now)
                + Math.sqrt(track.scatter.variance())
                + track.lagNanos()
                + applied.behindNanos()
                + track.gridNanos()
                + Holdover.LEAST_UNCERTAINTY_NANOS
                + station.host.errorNanos;
        if (anew) {
            // One frame of learning lets the correction take up its labels anew, however far the shift has jumped.
            enter(StreamState.LEARNING, steps < 0 ? Cause.FIRST_FRAME : Cause.ARRIVAL_STEPPED, 0);
            steps = track.steps();
        } else {
            judge(arrival);
        }
    }

    private void judge(Arrival arrival) {
        boolean settling =
                state() == StreamState.LEARNING && track.ageSeconds() < PATIENCE_BLOCKS * track.envelope.blockSeconds();
        if (!track.doubtful() && claimable()) {
            enter(StreamState.SYNCHRONISED, Cause.MEASURED, ClockName.GLOBAL);
        } else if (!settling) {
            enter(
                    StreamState.FREE_RUNNING,
                    track.doubtful() ? Cause.ARRIVAL_STEPPED : whyUncertain(arrival, !track.fresh(arrival.hostSeconds)),
                    0);
        }
    }

    private void giveUp(Cause why) {
        pause();
        enter(StreamState.FREE_RUNNING, why, 0);
    }

    @Override
    public boolean corrects() {
        return true;
    }

    @Override
    public long releasedIndex() {
        return state() == StreamState.SYNCHRONISED ? vouching.vouchedIndex() : Long.MAX_VALUE;
    }

    @Override
    public double shiftNanos(long index) {
        return -applied.nanosAt(track.unitSeconds(index));
    }

    @Override
    double latestShiftNanos() {
        return -applied.nanos();
    }

    @Override
    void report(StreamFigures figures, double hostSeconds) {
        figures.set(Figure.LATENCY_NANOS, latencyNanos);
        if (tracking && track.locked()) {
            figures.set(Figure.DRIFT_PPM, track.filter.driftNanosPerSecond() / 1000);
            figures.set(Figure.BLIND_STEP_NANOS, vouching.blindStepNanos());
        }
    }
}
