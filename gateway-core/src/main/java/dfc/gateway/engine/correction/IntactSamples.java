package dfc.gateway.engine.correction;

/** What a channel's samples before a gap or a step say of it: how large it is, and what residual a fit usually leaves on it. */
final class IntactSamples {
    private static final int RECENT = 96;
    private static final int LEAST_TRIALS = 12;
    /** Noise passes this many times its upper quartile once in a million fits. One transient does not move a quartile. */
    private static final double RESIDUAL_QUARTILES = 2.2;
    /** If the upper quartile of the fillings' errors is past this share of the peak, the waveform is too rough to fill. */
    private static final double ROUGHEST = 3e-3;

    /** The eighth difference passes noise 113 times and the 13th harmonic less than once, so it tells them apart. */
    private static final int[] DIFFERENCE = {1, -8, 28, -56, 70, -56, 28, -8, 1};

    private static final double DIFFERENCE_GAIN = 113.4;
    /** From the upper quartile of white noise to that of the residual which it leaves. */
    private static final double RESIDUAL_PER_NOISE = 2.8 / 1.151;

    private static final int PHASES = 3;
    private static final int LE_CHANNELS = 8;
    /** A neutral that a unit derives is the sum of its phases, to within their rounding. */
    private static final int SUM_COUNTS = 3;

    private final double[] residuals = new double[RECENT];
    private final double[] errors = new double[RECENT];
    private final double[] differences = new double[RECENT];

    /** The channel's recent peak. A neutral is near zero until a fault, so it has that of its weakest phase at least. */
    static double peak(SampleHistory samples, long before, int channel) {
        double phases = neutral(samples, before, channel) ? Double.POSITIVE_INFINITY : 0;
        for (int phase = 1; phases > 0 && phase <= PHASES; phase++) {
            phases = Math.min(phases, ownPeak(samples, before, channel - phase));
        }
        return Math.max(phases, ownPeak(samples, before, channel));
    }

    /** Whether it stands where 9-2LE has a neutral, or is the sum of the three channels before it. */
    private static boolean neutral(SampleHistory samples, long before, int channel) {
        boolean sum = channel >= PHASES;
        for (long index = before - GapFit.BEFORE; sum && index < before; index++) {
            long phases = (long) samples.value(index, channel - 1)
                    + samples.value(index, channel - 2)
                    + samples.value(index, channel - PHASES);
            sum = Math.abs(Math.abs(phases) - Math.abs((long) samples.value(index, channel))) <= SUM_COUNTS;
        }
        return sum || (samples.channels() == LE_CHANNELS && channel % (PHASES + 1) == PHASES);
    }

    private static double ownPeak(SampleHistory samples, long before, int channel) {
        double peak = 0;
        for (long index = Math.max(samples.oldest(), before - RECENT); index < before; index++) {
            if (!SampleHistory.hole(samples.quality(index, channel))) {
                peak = Math.max(peak, Math.abs((double) samples.value(index, channel)));
            }
        }
        return peak;
    }

    /**
     * The residual that is no sign of a fault. It is learned by trying the same fit on intact samples, where the
     * filling can be checked too. If that errs too much, only the channel's noise is excused.
     */
    double usualResidual(SampleHistory samples, long before, int channel, GapFit fit, double peak) {
        int trials = 0;
        int intact = 0;
        for (long index = Math.max(samples.oldest(), before - RECENT); index < before; index++) {
            intact = SampleHistory.hole(samples.quality(index, channel)) ? 0 : intact + 1;
            if (intact > fit.latest() - fit.earliest()) {
                long first = index - fit.latest();
                int middle = fit.run() / 2;
                residuals[trials] = fit.residual(samples, first, channel);
                errors[trials++] = Math.abs(fit.filling(middle) - samples.value(first + middle, channel));
            }
        }
        double noise = RESIDUAL_PER_NOISE * noise(samples, before, channel);
        boolean smooth = trials >= LEAST_TRIALS && quartile(errors, trials) <= ROUGHEST * peak;
        return RESIDUAL_QUARTILES * Math.max(noise, smooth ? quartile(residuals, trials) : 0);
    }

    /** The upper quartile of the size of the channel's noise, or 0 if there are too few samples to tell. */
    double noise(SampleHistory samples, long before, int channel) {
        int count = 0;
        int intact = 0;
        for (long index = Math.max(samples.oldest(), before - RECENT); index < before; index++) {
            intact = SampleHistory.hole(samples.quality(index, channel)) ? 0 : intact + 1;
            if (intact >= DIFFERENCE.length) {
                double sum = 0;
                for (int k = 0; k < DIFFERENCE.length; k++) {
                    sum += DIFFERENCE[k] * (double) samples.value(index - k, channel);
                }
                differences[count++] = Math.abs(sum);
            }
        }
        return count < LEAST_TRIALS ? 0 : quartile(differences, count) / DIFFERENCE_GAIN;
    }

    private static double quartile(double[] values, int count) {
        for (int sorted = 1; sorted < count; sorted++) { // Arrays.sort may allocate.
            double next = values[sorted];
            int at = sorted;
            for (; at > 0 && values[at - 1] > next; at--) {
                values[at] = values[at - 1];
            }
            values[at] = next;
        }
        return values[count * 3 / 4];
    }
}
