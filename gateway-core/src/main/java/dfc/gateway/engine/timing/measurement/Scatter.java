package dfc.gateway.engine.timing.measurement;

import dfc.gateway.engine.settings.Limits;

/** How far the measurements of an offset scatter, as learned from how they differ from one to the next. */
public final class Scatter {
    private static final int FIRST_JUMPS = 8;
    private static final int MEMORY_JUMPS = 64;
    private static final double FIRST_SIGMA_NANOS = 1000;
    private static final double LEAST_SIGMA_NANOS = 100;
    private static final double OUTLIER_SIGMAS = 6;
    private static final double GATE_SIGMAS = 3;
    private static final double LEAST_GATE_NANOS = 1500;
    /** However much they scatter, a step near the limit of a claim must not pass the gate. */
    private static final double WIDEST_GATE_NANOS = 3000;

    private double hidden = 1;
    private int jumps;
    private double variance;
    private double leastNanos = LEAST_SIGMA_NANOS;

    public void clear() {
        jumps = 0;
        variance = 0;
    }

    /** Each measurement shares half of its samples with the one before, so their differences show half of their variance. */
    public void overlapping() {
        hidden = 2;
    }

    /** The measurements are rounded to this step, which may hide their scatter. */
    public void roundedTo(long gridNanos) {
        leastNanos = LEAST_SIGMA_NANOS + Math.min((double) gridNanos, LEAST_GATE_NANOS) / 4;
    }

    /** Takes in by how much a measurement differed from the one before, drift aside. Capped, so that a step is no scatter. */
    void jumped(double nanos) {
        jumps = Math.min(jumps + 1, MEMORY_JUMPS);
        variance += (Math.min(nanos * nanos / 2, 16 * variance()) - variance) / jumps;
    }

    public double variance() {
        double least = jumps >= FIRST_JUMPS ? leastNanos : FIRST_SIGMA_NANOS;
        return Math.max(variance, least * least);
    }

    /** If most measurements lie further than this from a good estimate, there has been a step. */
    public double gateNanos() {
        return Math.max(LEAST_GATE_NANOS, Math.min(WIDEST_GATE_NANOS, GATE_SIGMAS * Math.sqrt(hidden * variance())));
    }

    /** By how much the gate is wider than on a quiet network. A track follows a step that is within its gate. */
    public double widenedNanos() {
        return gateNanos() - LEAST_GATE_NANOS;
    }

    /** Even one that is further than this from an estimate with that variance is no scatter. */
    public double outlierNanos(double estimateVariance) {
        return Math.max(Limits.CLAIM_NANOS, OUTLIER_SIGMAS * Math.sqrt(hidden * variance() + estimateVariance));
    }
}
