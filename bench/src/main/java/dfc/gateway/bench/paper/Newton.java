package dfc.gateway.bench.paper;

import java.util.Arrays;

/**
 * The paper's reference 4: Newton interpolation of degree 25, in floating point. The nodes are taken nearest first,
 * which keeps it stable, and a frame shares one table of differences, which keeps it quick.
 */
final class Newton implements Interpolator {
    private static final int DEGREE = 25;

    private final double[] differences = new double[SAMPLES];
    private double[] samples = {};

    @Override
    public String name() {
        return "Newton, degree " + DEGREE;
    }

    @Override
    public int ahead() {
        return (DEGREE + 1) / 2;
    }

    @Override
    public void load(double[] values) {
        samples = values;
    }

    @Override
    public void shift(double fraction, double[] frame) {
        System.arraycopy(samples, 0, differences, 0, SAMPLES);
        Arrays.fill(frame, 0);
        double coefficient = 1;
        for (int order = 0; order <= DEGREE; order++) {
            // The nodes so far are 0, 1, -1, 2, -2 and so on; their difference starts at the leftmost.
            int leftmost = MARGIN - order / 2;
            for (int i = 0; i < FRAME; i++) {
                frame[i] += coefficient * differences[leftmost + i];
            }
            int node = order % 2 == 1 ? (order + 1) / 2 : -order / 2;
            coefficient *= (fraction - node) / (order + 1);
            for (int i = MARGIN - ahead(); i < MARGIN + FRAME + ahead(); i++) {
                differences[i] = differences[i + 1] - differences[i];
            }
        }
    }
}
