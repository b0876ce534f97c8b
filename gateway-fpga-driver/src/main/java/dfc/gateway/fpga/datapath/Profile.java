package dfc.gateway.fpga.datapath;

/** The three set-ups of the Lagrange datapath. */
public enum Profile {
    PROTECTION(6, 2, 24),
    METERING(16, 8, 24),
    PAPER(16, 8, 12);

    /** The longest window of any profile. */
    public static final int MAX_TAPS = 16;

    private final int taps;
    private final int ahead;
    private final int weightBits;

    Profile(int taps, int ahead, int weightBits) {
        this.taps = taps;
        this.ahead = ahead;
        this.weightBits = weightBits;
    }

    public int taps() {
        return taps;
    }

    /** A value between samples {@code i} and {@code i + 1} needs the samples up to {@code i + ahead()}. */
    public int ahead() {
        return ahead;
    }

    /** A value between samples {@code i} and {@code i + 1} needs the samples from {@code i - behind()}. */
    public int behind() {
        return taps - ahead - 1;
    }

    public int weightBits() {
        return weightBits;
    }
}
