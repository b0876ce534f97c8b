package dfc.gateway.bench.paper;

import java.util.Arrays;

/** The paper's reference 9: trigonometric interpolation through 105 samples under a Kaiser window, in floating point. */
final class Trigonometric implements Interpolator {
    private static final int DEGREE = 104;
    /** The paper does not give the window's shape. This one has side lobes as low as a double can show. */
    private static final double BETA = 32;

    private static final double WINDOW_PEAK = bessel(BETA);

    private double[] samples = {};

    @Override
    public String name() {
        return "trigonometric, degree " + DEGREE;
    }

    @Override
    public int ahead() {
        return DEGREE / 2 + 1;
    }

    @Override
    public void load(double[] values) {
        samples = values;
    }

    @Override
    public void shift(double fraction, double[] frame) {
        Arrays.fill(frame, 0);
        int nearest = (int) Math.round(fraction);
        for (int node = nearest - DEGREE / 2; node <= nearest + DEGREE / 2; node++) {
            double weight = weight(fraction - node);
            for (int i = 0; i < FRAME; i++) {
                frame[i] += weight * samples[MARGIN + node + i];
            }
        }
    }

    private static double weight(double distance) {
        if (distance == 0) {
            return 1;
        }
        int nodes = DEGREE + 1;
        double dirichlet = Math.sin(Math.PI * distance) / (nodes * Math.sin(Math.PI * distance / nodes));
        double edge = 2 * distance / nodes;
        return dirichlet * bessel(BETA * Math.sqrt(1 - edge * edge)) / WINDOW_PEAK;
    }

    /** The modified Bessel function of the first kind and order 0, by its series. */
    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > Math.ulp(sum); k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
