package dfc.gateway.bench.paper;

/** The usual cheap choice: a straight line between two samples. */
final class Linear implements Interpolator {
    private double[] samples = {};

    @Override
    public String name() {
        return "linear";
    }

    @Override
    public int ahead() {
        return 1;
    }

    @Override
    public void load(double[] values) {
        samples = values;
    }

    @Override
    public void shift(double fraction, double[] frame) {
        for (int i = 0; i < FRAME; i++) {
            frame[i] = samples[MARGIN + i] + fraction * (samples[MARGIN + i + 1] - samples[MARGIN + i]);
        }
    }
}
