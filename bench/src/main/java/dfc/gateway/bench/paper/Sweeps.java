package dfc.gateway.bench.paper;

import dfc.gateway.fpga.datapath.Weights;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The paper's Figure 6: the worst error on a unit sine of 256 samples, at each of the 2,000,000 instants of a cycle that
 * are 10 ns apart. The paper leaves open where the window lies and what is rounded, so each reading is tried.
 */
final class Sweeps {
    /** The paper's choice of window and of precision. */
    static final int TAPS = 16;

    static final int BITS = 12;

    private static final int SAMPLES = 256;
    private static final int PERIOD_NANOS = 78_125;
    private static final int STEP_NANOS = 10;
    /** The instants lie at multiples of this after a sample: even multiples after even samples, odd after odd. */
    private static final int OFFSET_NANOS = 5;

    private final double[] truth = new double[SAMPLES * PERIOD_NANOS / STEP_NANOS];
    private final double[] samples = new double[SAMPLES];

    Sweeps() {
        Arrays.setAll(truth, i -> Math.sin(2 * Math.PI * i / truth.length));
        Arrays.setAll(samples, i -> Math.sin(2 * Math.PI * i / SAMPLES));
    }

    /** In floating point, with a window that slides so that the instant is in its middle. */
    double centred(int degree) {
        int behind = (degree - 1) / 2;
        return worst(samples, behind, fraction -> lagrange(degree + 1, behind + fraction, x -> x));
    }

    /** In floating point, with the instant in a window's last interval, as where a frame ends; samples of so many bits. */
    double atTheEdge(int degree, int sampleBits) {
        double[] rounded =
                Arrays.stream(samples).map(sample -> round(sample, sampleBits)).toArray();
        return worst(rounded, degree - 1, fraction -> lagrange(degree + 1, degree - 1 + fraction, x -> x));
    }

    /** As the paper's equations 13 and 14 read: every factor and every product keeps only so many bits. */
    double everyProductCut(int bits) {
        return middle(x -> lagrange(TAPS, x, value -> Math.scalb(Math.floor(Math.scalb(value, bits)), -bits)));
    }

    double weightsRoundedOnce(int bits) {
        return middle(x -> Arrays.stream(lagrange(TAPS, x, value -> value))
                .map(weight -> round(weight, bits))
                .toArray());
    }

    /** The gateway's own weights, which are also made to sum to one. */
    double weightsSumToOne(int bits) {
        Weights weights = new Weights(TAPS, TAPS / 2, bits);
        return middle(x -> Arrays.stream(weights.at(Product.fixed(x % 1)))
                .mapToDouble(weight -> Math.scalb((double) weight, -bits))
                .toArray());
    }

    private double middle(DoubleFunction<double[]> weightsAtPlace) {
        int behind = TAPS / 2 - 1;
        return worst(samples, behind, fraction -> weightsAtPlace.apply(behind + fraction));
    }

    private double worst(double[] values, int behind, DoubleFunction<double[]> weightsAtFraction) {
        double worst = 0;
        for (int offset = 0; offset < PERIOD_NANOS; offset += OFFSET_NANOS) {
            double[] weights = weightsAtFraction.apply((double) offset / PERIOD_NANOS);
            for (int sample = offset / OFFSET_NANOS % 2; sample < SAMPLES; sample += 2) {
                double sum = 0;
                for (int k = 0; k < weights.length; k++) {
                    sum += weights[k] * values[Math.floorMod(sample - behind + k, SAMPLES)];
                }
                worst = Math.max(worst, Math.abs(sum - truth[(sample * PERIOD_NANOS + offset) / STEP_NANOS]));
            }
        }
        return worst;
    }

    /** The weights of nodes 0 to {@code taps - 1} at x, multiplied in a tree as in the paper's Figure 8. */
    private static double[] lagrange(int taps, double x, DoubleUnaryOperator keep) {
        double[] factors = new double[taps];
        return IntStream.range(0, taps)
                .mapToDouble(node -> {
                    int count = 0;
                    for (int other = 0; other < taps; other++) {
                        if (other != node) {
                            double reciprocal = keep.applyAsDouble(1.0 / (node - other));
                            factors[count++] = keep.applyAsDouble((keep.applyAsDouble(x) - other) * reciprocal);
                        }
                    }
                    for (int apart = 1; apart < count; apart *= 2) {
                        for (int i = 0; i + apart < count; i += 2 * apart) {
                            factors[i] = keep.applyAsDouble(factors[i] * factors[i + apart]);
                        }
                    }
                    return factors[0];
                })
                .toArray();
    }

    private static double round(double value, int bits) {
        return Math.scalb(Math.rint(Math.scalb(value, bits)), -bits);
    }
}
