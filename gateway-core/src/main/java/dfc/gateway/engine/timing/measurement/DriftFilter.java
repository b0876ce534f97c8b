package dfc.gateway.engine.timing.measurement;

/** A Kalman filter for one clock against another: an offset in nanoseconds, and its drift in nanoseconds a second of the unit's. */
public final class DriftFilter {
    /** An uncertainty is this many standard deviations, plus the errors that are known as bounds. */
    public static final double SIGMAS = 4;

    /** A crystal's frequency wanders; this allows 2 ppm in a second, far more than a change of temperature brings. */
    static final double WANDER = 2000.0 * 2000.0;

    private double updatedSeconds;
    private double offset;
    private double drift;
    private double offsetVariance;
    private double covariance;
    private double driftVariance;

    public void start(double unitSeconds, double offsetNanos, double offsetSigmaNanos, double driftSigmaPpm) {
        updatedSeconds = unitSeconds;
        offset = offsetNanos;
        drift = 0;
        offsetVariance = offsetSigmaNanos * offsetSigmaNanos;
        covariance = 0;
        driftVariance = driftSigmaPpm * driftSigmaPpm * 1e6;
    }

    public double offsetNanos(double unitSeconds) {
        return offset + drift * (unitSeconds - updatedSeconds);
    }

    public double driftNanosPerSecond() {
        return drift;
    }

    public double variance(double unitSeconds) {
        double t = Math.max(0, unitSeconds - updatedSeconds);
        return offsetVariance + t * (2 * covariance + t * (driftVariance + t * WANDER / 3));
    }

    /** Lets time pass without a measurement. */
    public void coast(double unitSeconds) {
        double t = Math.max(0, unitSeconds - updatedSeconds);
        offsetVariance = variance(unitSeconds);
        covariance += t * (driftVariance + t * WANDER / 2);
        driftVariance += t * WANDER;
        offset += drift * t;
        updatedSeconds += t;
    }

    /** Takes in a measurement that lay {@code residualNanos} above the estimate. A past one counts as of now. */
    public void update(double unitSeconds, double residualNanos, double noiseVariance) {
        coast(unitSeconds);
        double total = offsetVariance + noiseVariance;
        offset += offsetVariance / total * residualNanos;
        drift += covariance / total * residualNanos;
        driftVariance -= covariance * covariance / total;
        covariance *= noiseVariance / total;
        offsetVariance *= noiseVariance / total;
    }

    /** The drift may have jumped by about this much. */
    public void unsettle(double driftSigmaPpm) {
        driftVariance = Math.max(driftVariance, driftSigmaPpm * driftSigmaPpm * 1e6);
    }

    /** The same if it is known when. */
    public void unsettleAt(double unitSeconds, double driftSigmaPpm) {
        coast(unitSeconds);
        unsettle(driftSigmaPpm);
        double since = updatedSeconds - unitSeconds; // It may have coasted past that time already.
        double variance = driftSigmaPpm * driftSigmaPpm * 1e6;
        offsetVariance += since * since * variance;
        covariance += since * variance;
    }

    public void turn(double nanosPerSecond) {
        drift += nanosPerSecond;
    }

    public void step(double nanos) {
        offset += nanos;
    }

    /** The offset may have jumped by about this much. */
    public void blur(double sigmaNanos) {
        offsetVariance += sigmaNanos * sigmaNanos;
    }

    /** From now on it is told against a clock that was late by this much, and drifted so, at that time. */
    public void subtract(double unitSeconds, double nanos, double nanosPerSecond) {
        offset -= nanos + nanosPerSecond * (updatedSeconds - unitSeconds);
        drift -= nanosPerSecond;
    }

    public double driftVariance() {
        return driftVariance;
    }

    /** Adds a share of another estimate, as that stands at a time of its own. Errors add whatever the sign. */
    public void add(DriftFilter other, double unitSeconds, double share) {
        double t = Math.max(0, unitSeconds - other.updatedSeconds);
        offset += share * other.offsetNanos(unitSeconds);
        drift += share * other.drift;
        offsetVariance += Math.abs(share) * other.variance(unitSeconds);
        covariance += Math.abs(share) * (other.covariance + t * (other.driftVariance + t * WANDER / 2));
        driftVariance += Math.abs(share) * (other.driftVariance + t * WANDER);
    }
}
