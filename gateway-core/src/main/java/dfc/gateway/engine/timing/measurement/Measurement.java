package dfc.gateway.engine.timing.measurement;

/** How late a unit without a clock takes its samples, as one source tells it. Its times are the unit's. */
public abstract class Measurement {
    public final DriftFilter estimate = new DriftFilter();

    /** The errors that are known as bounds, beside the estimate's variance. */
    public double boundNanos;

    /** Whether the source knows where it stood while the unit was on time. Without that it can tell nothing. */
    public boolean anchored;

    /** Whether the estimate rests on recent measurements. */
    public boolean measuring;

    /** Whether it stood too far from the other sources when it was last measuring. */
    public boolean parted;

    public final double uncertaintyNanos(double unitSeconds) {
        return DriftFilter.SIGMAS * Math.sqrt(estimate.variance(unitSeconds)) + boundNanos;
    }

    /** Whether it has an anchor, and no step has come between that and its estimate. */
    public boolean inUse() {
        return anchored;
    }
}
