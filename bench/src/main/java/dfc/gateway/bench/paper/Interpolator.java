package dfc.gateway.bench.paper;

/** A way to find the values between the samples of one channel. */
interface Interpolator {
    /** No method reaches further than this to either side. */
    int MARGIN = 64;

    int FRAME = 256;
    /** A frame, with a margin before it and one after. */
    int SAMPLES = MARGIN + FRAME + MARGIN;

    String name();

    /** How many later samples a value has to wait for. */
    int ahead();

    /** Takes {@link #SAMPLES} samples, in counts. */
    void load(double[] samples);

    /** Fills {@code frame[i]} with the value at sample {@code MARGIN + i + fraction}. */
    void shift(double fraction, double[] frame);
}
