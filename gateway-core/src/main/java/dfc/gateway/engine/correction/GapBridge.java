package dfc.gateway.engine.correction;

import dfc.gateway.engine.settings.Limits;

/**
 * Settles the holes in a stream's samples. A short gap is filled from a polynomial that is fitted to the samples on
 * both sides, and the fit's residual says how wrong the filling can be, even if a fault began inside the gap.
 */
final class GapBridge {
    static final int KEEP_GAPS = -1;

    /** How many other holes may lie among the samples on either side. */
    private static final int SKIPPED = 3;

    /** By gap length, the filling's worst error over the residual, for a step, kink or bend anywhere near the gap. */
    private static final double[] ERROR_PER_RESIDUAL = {0, 2.6, 4.6, 7};
    /** The same with other holes among the samples around the gap. */
    private static final double UNEVEN_ERROR_PER_RESIDUAL = 28;
    /** The most that the taps outside the two nearest can weigh, on one side. */
    private static final double OUTER_WEIGHT = 0.4;

    private static final double LIMIT_OF_PEAK = 1e-3;
    static final double ROUNDING_COUNTS = 2;

    private final GapFit fit = new GapFit();
    private final IntactSamples intact = new IntactSamples();

    /**
     * Settles as far as the samples so far allow, and tells how many lost ones it filled.
     *
     * @param pardoned lost runs of up to so many samples may go out good; with {@link #KEEP_GAPS}, none is filled
     * @param complete a lost sample after this one may still come
     */
    int settle(SampleHistory samples, int pardoned, long complete) {
        int bridged = 0;
        for (long index = samples.settled() + 1; index <= samples.lastHole(); index++) {
            if (index > complete && samples.lost(index)) {
                return bridged;
            }
            for (int c = 0; c < samples.channels(); c++) {
                int word = samples.quality(index, c);
                if (SampleHistory.hole(word)
                        && (word & SampleHistory.FILL) == 0
                        && !resolve(samples, index, c, pardoned)) {
                    return bridged;
                }
            }
            if (samples.lost(index)) {
                int how = samples.quality(index, 0) & SampleHistory.FILL;
                bridged += how == 0 || how == SampleHistory.VOID ? 0 : 1;
            }
            samples.settle(index);
        }
        samples.settle(samples.head());
        return bridged;
    }

    /** Decides on the gap that begins at {@code first}, or returns false if that takes more samples. */
    private boolean resolve(SampleHistory samples, long first, int channel, int pardoned) {
        int run = 1;
        while (run <= Limits.BRIDGE_SAMPLES
                && first + run <= samples.head()
                && SampleHistory.hole(samples.quality(first + run, channel))) {
            run++;
        }
        boolean continues = samples.holds(first - 1) && SampleHistory.hole(samples.quality(first - 1, channel));
        if (!continues
                && pardoned != KEEP_GAPS
                && run <= Limits.BRIDGE_SAMPLES
                && gather(samples, channel, first, first - 1, -1, 0, GapFit.BEFORE)) {
            if (gather(samples, channel, first, first + run, 1, GapFit.BEFORE, GapFit.AFTER)) {
                fill(samples, first, channel, run, pardoned);
                return true;
            }
            if (samples.head() < first + run + GapFit.AFTER + SKIPPED) {
                return false;
            }
        }
        samples.fill(first, channel, samples.value(first, channel), SampleHistory.VOID);
        return true;
    }

    /** Collects {@code count} real samples as nodes, walking from {@code from} in one direction. */
    private boolean gather(SampleHistory samples, int channel, long origin, long from, int step, int node, int count) {
        int found = 0;
        for (int i = 0; i < count + SKIPPED && found < count; i++) {
            long index = from + (long) i * step;
            if (samples.holds(index) && !SampleHistory.hole(samples.quality(index, channel))) {
                fit.place(node + found++, (int) (index - origin));
            }
        }
        return found == count;
    }

    private void fill(SampleHistory samples, long first, int channel, int run, int pardoned) {
        fit.prepare(run);
        double errorPerResidual = fit.even() ? ERROR_PER_RESIDUAL[run] : UNEVEN_ERROR_PER_RESIDUAL;
        double peak = IntactSamples.peak(samples, first, channel);
        double limit = LIMIT_OF_PEAK * peak;
        double error = (fit.residual(samples, first, channel) - ROUNDING_COUNTS) * errorPerResidual;
        if (error > limit) {
            double usual = intact.usualResidual(samples, first, channel, fit, peak);
            error = (fit.residual(samples, first, channel) - ROUNDING_COUNTS - usual) * errorPerResidual;
        }
        int how = SampleHistory.SUSPECT;
        if (error <= limit && run <= pardoned) {
            how = SampleHistory.PARDONED;
        } else if (error * OUTER_WEIGHT <= limit) {
            how = SampleHistory.BRIDGED;
        }
        for (int i = 0; i < run; i++) {
            samples.fill(first + i, channel, (int) Math.rint(fit.filling(i)), how);
        }
    }
}
