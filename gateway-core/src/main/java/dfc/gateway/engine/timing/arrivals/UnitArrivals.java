package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.Tenure;
import org.jspecify.annotations.Nullable;

/**
 * What one LAN's arrivals show of one unit's clock. While the unit is synchronised it keeps a history, from which a
 * holdover starts, and serves as a reference for the others.
 */
public final class UnitArrivals implements Tenure.Learned {
    /** With fewer of its frames alone, the first microsecond of drift would hide the rest. */
    private static final double ALONE_SHARE = 0.75;

    /** Frames that do not travel alone are blamed on the card if its interrupt delay passes this, and else on the links. */
    private static final long NOTABLE_INTERRUPT_NANOS = 15_000;

    /** Arrivals that have shown no track by then scatter too much. */
    private static final double LOCK_SECONDS = 2;

    public final ArrivalTrack track = new ArrivalTrack();
    public final OffsetHistory history = new OffsetHistory();
    public final Tenure tenure;
    public final Lan lan;

    private int steps;
    private double wanderOriginNanos = Double.NaN;
    private int frames;
    private int aloneFrames;
    private Holdability hindrance = Holdability.LEARNING;

    public UnitArrivals(Tenure tenure, Lan lan) {
        this.tenure = tenure;
        this.lan = lan;
        tenure.add(this);
        lan.units.add(this);
    }

    /** Takes in a frame of a unit that has its clock, and tells whether it completed a block. */
    public boolean learn(Arrival arrival, double offsetNanos) {
        frames++;
        aloneFrames += arrival.waitNanos == 0 ? 1 : 0;
        if (!track.observe(arrival, offsetNanos)) {
            return false;
        }
        if (track.steps() != steps) {
            // The path has changed, or a clock has stepped. Either way the past no longer compares.
            steps = track.steps();
            history.clear();
            wanderOriginNanos = Double.NaN;
            lan.sawStep(this, arrival.hostSeconds);
        }
        if (track.displaced()) {
            history.clear();
        }
        if (history.advance(arrival.hostSeconds)) {
            hindrance = hindrance(arrival);
            frames = aloneFrames = 0;
        }
        if (track.followed()) {
            double at = track.envelope.minimumSeconds();
            double offset = track.filter.offsetNanos(at);
            double onTimeSeconds = arrival.hostSeconds - track.lateSeconds();
            history.add(onTimeSeconds - track.unitSeconds() + at, offset, track.filter.driftNanosPerSecond());
            watchHost(arrival.hostSeconds, offset);
        }
        if (tenure.clock.smpSynch() == ClockName.GLOBAL) {
            lan.sawLatency(arrival.hostSeconds, latencyNanos());
        }
        return true;
    }

    private void watchHost(double hostSeconds, double offsetNanos) {
        double spread = track.spreadNanos(track.unitSeconds());
        boolean wandered = Math.abs(offsetNanos - wanderOriginNanos) > lan.wanderLimitNanos() + spread;
        if (wandered && tenure.clock.smpSynch() == ClockName.GLOBAL) {
            lan.sawHostWander(hostSeconds);
        }
        wanderOriginNanos = wandered || Double.isNaN(wanderOriginNanos) ? offsetNanos : wanderOriginNanos;
    }

    private Holdability hindrance(Arrival arrival) {
        double allowed = (double) (Limits.RECLAIM_NANOS - arrival.gridNanos);
        if (allowed <= 0) {
            return Holdability.COARSE_STAMPS;
        }
        if (aloneFrames < ALONE_SHARE * frames) {
            return arrival.interruptDelayNanos > NOTABLE_INTERRUPT_NANOS ? Holdability.MODERATED : Holdability.QUEUED;
        }
        if (!history.learned()) {
            return track.ageSeconds() > LOCK_SECONDS && !track.locked() ? Holdability.JITTER : Holdability.LEARNING;
        }
        double variance = 2 * (pointVariance() + track.filter.variance(track.unitSeconds()));
        return DriftFilter.SIGMAS * Math.sqrt(variance) > allowed ? Holdability.JITTER : Holdability.READY;
    }

    @Override
    public void forget() {
        track.restart();
        forgetHistory();
    }

    @Override
    public void forgetHistory() {
        history.clear();
        wanderOriginNanos = Double.NaN;
        frames = aloneFrames = 0;
        hindrance = Holdability.LEARNING;
    }

    public void close() {
        tenure.remove(this);
        lan.units.remove(this);
    }

    /** Whether it can be that unit's reference. */
    public boolean serves(UnitArrivals other) {
        return tenure.serves(other.tenure) && history.learned();
    }

    /** What keeps its own arrivals from being of use in a holdover, or {@code READY}. */
    public Holdability hindrance() {
        return hindrance;
    }

    public double offsetNanos(double hostSeconds) {
        return track.filter.offsetNanos(track.unitSecondsAt(hostSeconds));
    }

    /** The same if the unit stood at zero. */
    double zeroOffsetNanos(double hostSeconds) {
        return offsetNanos(hostSeconds) - tenure.position.lateNanos(track.unitSecondsAt(hostSeconds));
    }

    /** It changes whenever an anchor on this unit has lost its meaning. */
    int steps() {
        return track.steps() + tenure.position.moves;
    }

    /** The members of a common clock go by each other. */
    public boolean byHost() {
        return lan.host.wanted && !tenure.position.member();
    }

    /** The variance of one point of its history. */
    double pointVariance() {
        return OffsetHistory.pointVariance(track.scatter.variance(), track.envelope.blockSeconds());
    }

    /** A change against another unit, or with null against the host, is none within this. */
    double noiseNanos(@Nullable UnitArrivals other) {
        return OffsetHistory.noiseNanos(pointVariance() + (other == null ? 0 : other.pointVariance()));
    }

    /** Of the latest block, by the host's clock as it stands. */
    public double latencyNanos() {
        return Arrival.withinSecond(track.minimumNanos());
    }
}
