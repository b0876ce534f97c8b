package dfc.gateway.engine.timing.voltage;

import java.util.List;

/**
 * The last cycle of one stream's three voltages, as a space vector. The mains repeat themselves from one cycle to the next,
 * harmonics, unbalance and the sensors' errors included. So a single sample shows when it was taken, to about a microsecond,
 * and with that a step of the unit's clock. A fault or switching looks the same, so the trace alone proves no step.
 */
public final class PhaseTrace {
    /** The period may be off the nominal one by this share. */
    private static final double FURTHEST_SHARE = 0.1;

    private static final double LEAST_PEAK_COUNTS = 1000;

    /** The period is measured about this often, and is the mean of about so many measurements. */
    private static final int MEASUREMENTS_PER_SECOND = 500;

    private static final int MEMORY = 16;

    /** The noise is known from so many. */
    private static final int NOISE_MEMORY = 256;

    /** After so many measurements in a row that do not fit, the period is learned again. */
    private static final int MISFITS = 4;

    private static final double FIT_SIGMAS = 5;
    private static final double LEAST_SIGMA_SECONDS = 0.2e-6;
    private static final double LARGEST_SIGMA_SECONDS = 10e-6;

    /** The magnitude may change by this share in a cycle, beside the noise. */
    private static final double MAGNITUDE_SHARE = 2e-3;

    private static final int ITERATIONS = 5;

    /** An angle below this is its own tangent, and one iteration finds it. */
    private static final double SMALL_RADIANS = 2e-3;

    /** The real and the imaginary part of each sample; NaN for one that is lost or flagged. */
    private float[] ring = {};

    private int mask;
    private int stride;
    private int rate;
    private int phaseA;
    private int phaseB;
    private int phaseC;
    private boolean watches;
    private double nominalSamples;

    private long newest;
    private long evenFrom;
    private long measuredIndex;
    private long askedIndex;

    /** Every measurement from this sample on has fitted. */
    private long fitsFrom;

    // In samples.
    private double period;
    private double variance;
    private double sigmaSamples;
    private int measurements;
    private int noises;
    private int misfits;

    // The last jump of its angle that came after a calm cycle, and was not taken for a step.
    private long jumpIndex;
    private double jumpSamples;

    /** Whether the latest measurement found nothing alike in the last cycle, as in a fault. */
    private boolean disturbed;

    // Of the sample in hand.
    private double re;
    private double im;

    /** Begins anew. It allocates only for a higher rate than before. */
    public void start(int newRate, int frequency) {
        int size = Integer.highestOneBit((int) (newRate * (1 + FURTHEST_SHARE) / frequency) + 8) << 1;
        ring = ring.length < 2 * size ? new float[2 * size] : ring;
        mask = size - 1;
        rate = newRate;
        stride = Math.max(1, rate / MEASUREMENTS_PER_SECOND);
        period = nominalSamples = (double) rate / frequency;
        newest = measuredIndex = -1;
        jumpIndex = Long.MIN_VALUE;
        evenFrom = fitsFrom = Long.MAX_VALUE;
        measurements = noises = 0;
        sigmaSamples = LARGEST_SIGMA_SECONDS * rate;
    }

    /** Says which channels are the phases. It watches nothing unless there are three, and the stream has them. */
    public void channels(List<Integer> phases, int channels) {
        watches = phases.size() == 3 && Math.max(phases.get(0), Math.max(phases.get(1), phases.get(2))) < channels;
        if (watches) {
            phaseA = phases.get(0);
            phaseB = phases.get(1);
            phaseC = phases.get(2);
        }
    }

    /** It is to measure at this sample, whether that is due or not. */
    public void measureAt(long index) {
        askedIndex = index;
    }

    /** The samples from this one on are not evenly spaced with those before. */
    public void interrupt(long index) {
        evenFrom = index;
        fitsFrom = Long.MAX_VALUE;
    }

    /** Takes in the newest sample, and learns from it unless it may lie after a step. */
    public void add(Sample sample, boolean stepped) {
        long index = sample.index;
        if (!watches) {
            return;
        }
        if (index - newest > mask || newest < 0) {
            interrupt(index);
            measurements = 0; // The mains frequency has wandered meanwhile.
        }
        for (long lost = Math.max(newest + 1, index - mask); lost < index; lost++) {
            ring[2 * ((int) lost & mask)] = Float.NaN;
        }
        read(sample);
        if ((index - measuredIndex >= stride || index == askedIndex)
                && !stepped
                && index - nominalSamples * (1 + FURTHEST_SHARE) - 2 > evenFrom) {
            measuredIndex = index;
            learn(index);
        }
        ring[2 * ((int) index & mask)] = (float) re;
        ring[2 * ((int) index & mask) + 1] = (float) im;
        newest = index;
    }

    private void read(Sample sample) {
        long a = sample.pairs[sample.at + phaseA];
        long b = sample.pairs[sample.at + phaseB];
        long c = sample.pairs[sample.at + phaseC];
        re = (double) (a >> Integer.SIZE) - 0.5 * (double) ((b >> Integer.SIZE) + (c >> Integer.SIZE));
        im = (double) ((b >> Integer.SIZE) - (c >> Integer.SIZE)) * CycleMeter.SIN_120;
        boolean fit =
                ((a | b | c) & CycleMeter.UNFIT) == 0 && re * re + im * im > LEAST_PEAK_COUNTS * LEAST_PEAK_COUNTS;
        re = fit ? re : Double.NaN;
    }

    /** The noise is the sensors', so it is kept when the period has to be learned again. */
    private void learn(long index) {
        double late = match(index, 0, measurements == 0 ? Double.POSITIVE_INFINITY : magnitudeShare());
        double limit = FIT_SIGMAS * sigmaSamples;
        disturbed = Double.isNaN(late);
        if (!disturbed && measurements >= MEMORY / 2) {
            noises = Math.min(noises + 1, NOISE_MEMORY);
            variance += (Math.min(late * late, limit * limit) - variance) / noises;
            sigmaSamples =
                    noises < 2 * MEMORY ? sigmaSamples : Math.max(Math.sqrt(variance), LEAST_SIGMA_SECONDS * rate);
        }
        if (disturbed || (measurements > 0 && Math.abs(late) > limit)) {
            if (!disturbed && fitsFrom < index - period) {
                jumpIndex = index;
                jumpSamples = late;
            }
            measurements = ++misfits < MISFITS ? measurements : 0;
            fitsFrom = Long.MAX_VALUE;
            return;
        }
        misfits = 0;
        fitsFrom = steady() ? Math.min(fitsFrom, index) : Long.MAX_VALUE;
        measurements = Math.min(measurements + 1, MEMORY);
        period -= late / measurements;
        period = Math.abs(period - nominalSamples) < FURTHEST_SHARE * nominalSamples ? period : nominalSamples;
    }

    /** Whether it knows the period well enough to tell when a sample was taken. */
    private boolean steady() {
        return watches && measurements == MEMORY && sigmaSamples < LARGEST_SIGMA_SECONDS * rate;
    }

    /** Whether the waveform has repeated itself since this time of the unit's. */
    public boolean even(double fromSeconds) {
        return fitsFrom <= fromSeconds * rate;
    }

    /** Whether the waveform shows that the clock made no step of this size between these two times of the unit's. */
    public boolean rulesOut(double stepNanos, double fromSeconds, double untilSeconds) {
        return even(fromSeconds)
                && measuredIndex >= untilSeconds * rate
                && Math.abs(Math.IEEEremainder(stepNanos * 1e-9 * rate, period)) > 2 * FIT_SIGMAS * sigmaSamples;
    }

    /** Whether the waveform has jumped as a step of this size would make it, since this time of the unit's. */
    public boolean jumped(double stepNanos, double fromSeconds) {
        return jumpIndex >= fromSeconds * rate
                && Math.abs(Math.IEEEremainder(stepNanos * 1e-9 * rate - jumpSamples, period))
                        <= 2 * FIT_SIGMAS * sigmaSamples;
    }

    /** The deviation of the mean of so many results of {@link #lateSamples}. They share the period's error. */
    public double sigmaNanos(int samples) {
        return sigmaSamples * Math.sqrt(1.0 / samples + 1.0 / MEMORY) * 1e9 / rate;
    }

    /**
     * By how many sampling periods a sample was taken later than its index says, or NaN if the waveform does not show it. Of
     * results that lie a cycle apart, it gives the one near the guess.
     */
    public double lateSamples(Sample sample, double guess) {
        if (!steady() || disturbed) {
            return Double.NaN;
        }
        read(sample);
        return match(sample.index, guess, magnitudeShare());
    }

    private double magnitudeShare() {
        return MAGNITUDE_SHARE + FIT_SIGMAS * sigmaSamples * 2 * Math.PI / period;
    }

    /** Finds the instant in the last cycle at which the vector pointed as that of the sample in hand does. */
    private double match(long index, double guess, double magnitudeShare) {
        double late = guess;
        for (int i = 0; i < ITERATIONS && !Double.isNaN(re); i++) {
            double then = (double) (index - newest) + late - period;
            double whole = Math.floor(then);
            long left = newest + (long) whole;
            if (left - 1 < Math.max(evenFrom, newest - mask) || left + 2 > newest) {
                return Double.NaN;
            }
            double thenRe = cubic(left, then - whole, 0);
            double thenIm = cubic(left, then - whole, 1);
            double square = thenRe * thenRe + thenIm * thenIm;
            double along = (re * thenRe + im * thenIm) / square;
            double across = (im * thenRe - re * thenIm) / square;
            double turn = ((part(left + 1, 1) - part(left, 1)) * thenRe - (part(left + 1, 0) - part(left, 0)) * thenIm)
                    / square;
            if (!(Math.abs(turn) * nominalSamples > Math.PI)) {
                return Double.NaN; // It hardly turns here, so these are no three phases.
            }
            if (along > 0 && Math.abs(across) < SMALL_RADIANS) {
                return Math.abs(along - 1) <= magnitudeShare ? late + across / along / turn : Double.NaN;
            }
            late += Math.atan2(across, along) / turn;
        }
        return Double.NaN;
    }

    private double cubic(long left, double x, int part) {
        double outer = (part(left + 2, part) * (x + 1) - part(left - 1, part) * (x - 2)) * x * (x - 1) * (1.0 / 6);
        return outer + (part(left, part) * (x - 1) - part(left + 1, part) * x) * (x + 1) * (x - 2) * 0.5;
    }

    private double part(long index, int part) {
        return ring[2 * ((int) index & mask) + part];
    }
}
