package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.OffsetTrack;

/**
 * Follows how long after the instant that smpCnt names a stream's frames arrive, by the host's clock. That offset is the
 * latency, plus the errors of the unit's clock and of the host's. Only a block whose earliest frame travelled alone is
 * a measurement. The others give bounds, and the track coasts.
 */
public final class ArrivalTrack extends OffsetTrack {
    /** The unit's crystal and the host's may err in opposite directions. */
    private static final double FASTEST_NANOS_PER_SECOND = 250_000;

    /** Queueing has a long tail, so a minimum that is late by more standard deviations than this counts for less. */
    private static final double TAIL_SIGMAS = 2.5;

    /** So many blocks in a row beyond the bounds show a jump. The bounds widen with time, and would soon forget it. */
    private static final int JUMPED_BLOCKS = 6;

    /** Late frames that gain this share of the time, block on block, are catching up. No clock drifts nearly as fast. */
    private static final double CATCHING_UP = 0.02;

    /** Tracks are compared at one time of the host's. A frame this late shifts that time, by 0.5 µs of drift at most. */
    private static final double LATEST_SECONDS = 0.002;

    /** In a longer silence, the clock may drift by enough to hide a change of the path. */
    static final double SILENCE_SECONDS = 0.02;

    public final Envelope envelope = new Envelope();

    // The unit's own count is the time base, so that a step of the host's clock cannot bend the track.
    private double periodSeconds;
    private double beganSeconds = Double.NaN;
    private double unitSeconds;
    private double hostSeconds = Double.NEGATIVE_INFINITY;
    private double blockHostSeconds;
    private double blockResidualNanos;
    private double residualNanos;
    private double minimumNanos;
    private double minimumSeconds;
    private double minimumWaitNanos;
    private long gridNanos;

    // Where the offset can be, going by all blocks so far and by how fast clocks drift.
    private double boundSeconds;
    private double lowNanos;
    private double highNanos;
    private int outOfBounds;

    public void start(int rate, int samplesPerFrame) {
        envelope.start((double) rate / samplesPerFrame);
        periodSeconds = 1.0 / rate;
        start(envelope.blockSeconds());
    }

    @Override
    public void restart() {
        super.restart();
        beganSeconds = minimumNanos = Double.NaN;
        envelope.dropBlock();
    }

    @Override
    public void step(double at, double nanos, double sigmaNanos) {
        super.step(at, nanos, sigmaNanos);
        minimumNanos += nanos;
        lowNanos += nanos - DriftFilter.SIGMAS * sigmaNanos;
        highNanos += nanos + DriftFilter.SIGMAS * sigmaNanos;
        envelope.dropBlock();
    }

    /**
     * Finds by how much the offset has moved since the frames before, if a frame arrives so. It takes nothing in. The result is
     * NaN unless those frames are known, and otherwise holds for a queued stream too.
     */
    public void moved(Arrival arrival, double offsetNanos, Move move) {
        double at = unitSeconds(arrival.index);
        boolean followed = current(at) && !straying();
        double before = followed ? filter.offsetNanos(at) : minimumNanos;
        double blur = followed ? spreadNanos(at) + lagNanos() : FASTEST_NANOS_PER_SECOND * (at - minimumSeconds);
        move.nanos = Arrival.withinSecond(offsetNanos - before);
        move.leastNanos = move.nanos - arrival.waitNanos - envelope.lateNanos() - blur;
        move.mostNanos = move.nanos + (followed ? 0 : minimumWaitNanos) + scatter.gateNanos() + blur;
        move.measured = followed && arrival.waitNanos == 0;
    }

    /** Takes in one arrival, and tells whether it completed a block. */
    public boolean observe(Arrival arrival, double offsetNanos) {
        if (locked() && unitSeconds(arrival.index - arrival.samples) - unitSeconds > SILENCE_SECONDS) {
            interrupt();
            envelope.dropBlock();
        }
        unitSeconds = unitSeconds(arrival.index);
        hostSeconds = arrival.hostSeconds;
        if (Double.isNaN(beganSeconds)) {
            beganSeconds = boundSeconds = unitSeconds;
            blockHostSeconds = hostSeconds;
            filter.start(unitSeconds, Arrival.withinSecond(offsetNanos), 0, 0);
        }
        residualNanos = Arrival.withinSecond(offsetNanos - filter.offsetNanos(unitSeconds));
        if (!envelope.add(residualNanos, unitSeconds, arrival)) {
            return false;
        }
        gridNanos = arrival.gridNanos;
        scatter.roundedTo(gridNanos);
        closeBlock(envelope.minimumNanos());
        // The track may just have moved to a new line.
        residualNanos = Arrival.withinSecond(offsetNanos - filter.offsetNanos(unitSeconds));
        return true;
    }

    /** A backlog says nothing of the offset, or of the usual jitter. While it drains slowly, it could hide a step. */
    private void closeBlock(double residual) {
        boolean burst = residual > 0 && hostSeconds - blockHostSeconds < envelope.blockSeconds() / 2;
        boolean gains = blockResidualNanos - residual > CATCHING_UP * envelope.blockSeconds() * 1e9;
        blockHostSeconds = hostSeconds;
        blockResidualNanos = residual;
        if (!burst && gains && locked() && residual > scatter.gateNanos()) {
            interrupt();
            miss(false);
            return;
        }
        envelope.learn();
        if (burst) {
            miss(true);
        } else {
            block(envelope.minimumSeconds(), residual);
        }
    }

    private void block(double at, double residual) {
        minimumNanos = filter.offsetNanos(at) + residual;
        minimumSeconds = at;
        minimumWaitNanos = envelope.waitNanos();
        double gate = scatter.gateNanos();
        double spread = spreadNanos(at);
        double wait = envelope.measures() && !envelope.mostlyQueued() ? 0 : envelope.waitNanos();
        boolean inBounds = bound(at, minimumNanos - wait, minimumNanos);
        boolean agrees = inBounds && residual >= -gate - spread && residual - wait <= gate + spread;
        // If a queue can explain a late minimum, that is no sign of a step, and a track that is sure leaves it out.
        boolean queued = wait > 0 && agrees && locked();
        if (!envelope.measures() || (queued && residual > gate && spread < Limits.CLAIM_NANOS)) {
            miss(agrees);
            return;
        }
        double tail = straying() || residual > gate ? 0 : Math.max(0, residual) / TAIL_SIGMAS;
        double doubtfulness = Math.max(envelope.doubtfulness(), tail * tail / scatter.variance());
        if (measure(at, minimumNanos, doubtfulness, inBounds) && !queued) {
            doubt();
        }
        if (!straying() && wait == 0) {
            lowNanos = highNanos = minimumNanos;
        }
    }

    /** Narrows the bounds to a block's, and tells whether the two overlap. If not, the block is left out. */
    private boolean bound(double at, double low, double high) {
        double reach = locked() ? FASTEST_NANOS_PER_SECOND * (at - boundSeconds) : Double.POSITIVE_INFINITY;
        boundSeconds = at;
        lowNanos -= reach;
        highNanos += reach;
        if (high < lowNanos - scatter.gateNanos() || low > highNanos + scatter.gateNanos()) {
            if (++outOfBounds == JUMPED_BLOCKS) {
                displace();
            }
            return false;
        }
        outOfBounds = 0;
        lowNanos = Math.min(Math.max(lowNanos, low), high);
        highNanos = Math.max(Math.min(highNanos, high), low);
        return true;
    }

    /** The unit's own time at a sample. */
    public double unitSeconds(long index) {
        return index * periodSeconds;
    }

    /** The same at the newest frame. */
    public double unitSeconds() {
        return unitSeconds;
    }

    /** The same at a time of the host's, soon after that frame. */
    double unitSecondsAt(double atHostSeconds) {
        return unitSeconds + atHostSeconds - hostSeconds;
    }

    /** Since the last restart. */
    public double ageSeconds() {
        return unitSeconds - beganSeconds;
    }

    /** Larger after a blind spell: as a stream leaves a queue, its late frames get clear first, and bias the track. */
    @Override
    public double lagNanos() {
        return super.lagNanos() + youth() * scatter.gateNanos();
    }

    /** How far the track may be off at the newest frame. */
    double noiseNanos() {
        return spreadNanos(unitSeconds) + lagNanos();
    }

    /** The rounding of the stamps, which does not average out. */
    public double gridNanos() {
        return (double) gridNanos;
    }

    /** Of the newest frame, against the track. */
    double residualNanos() {
        return residualNanos;
    }

    /** By how much the newest frame was held up. */
    double lateSeconds() {
        return Math.max(0, residualNanos) * 1e-9;
    }

    /** The offset of the earliest frame of the latest block, or NaN. */
    double minimumNanos() {
        return minimumNanos;
    }

    /** Whether it rests on recent measurements, at this time of the host's. */
    public boolean fresh(double atHostSeconds) {
        return heard(atHostSeconds) && current(unitSeconds) && lateSeconds() < LATEST_SECONDS;
    }

    /** Whether an anchor may be taken on it, which would keep its present error for good. */
    public boolean settled(double atHostSeconds) {
        return fresh(atHostSeconds) && !straying() && noiseNanos() < Limits.CLAIM_NANOS / 2.0;
    }

    public boolean heard(double atHostSeconds) {
        return silentSeconds(atHostSeconds) < envelope.blockSeconds();
    }

    public double silentSeconds(double atHostSeconds) {
        return atHostSeconds - hostSeconds;
    }
}
