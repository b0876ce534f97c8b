package dfc.gateway.fpga.datapath;

import static dfc.gateway.fpga.datapath.Datapath.FRACTION_BITS;

import java.util.stream.LongStream;

/** The Lagrange weights for one fraction, found without division: steps 1 to 4 of docs/datapath.md. */
public final class Weights {
    /** Beyond this, a partial product no longer fits in 64 bits before it is rounded. */
    public static final int MAX_TAPS = 20;

    private static final int PARTIAL_BITS = 27;
    private static final int RECIPROCAL_BITS = 30;

    /** Entry i is 1 / (i + 1). */
    private static final long[] RECIPROCALS = LongStream.rangeClosed(1, MAX_TAPS)
            .map(n -> ((1L << RECIPROCAL_BITS) + n / 2) / n)
            .toArray();

    private final int behind;
    private final int bits;
    private final long[] fromLeft;
    private final long[] fromRight;
    private final long[] weights;
    private int fraction = -1;

    public Weights(Profile profile) {
        this(profile.taps(), profile.ahead(), profile.weightBits());
    }

    /** Any window whose point lies within one sample of its middle, for studies of degree and precision. */
    public Weights(int taps, int ahead, int bits) {
        if (taps > MAX_TAPS || ahead < 1 || ahead >= taps || Math.abs(taps - 2 * ahead) > 2 || bits < 1 || bits > 30) {
            throw new IllegalArgumentException(
                    "no weights for " + taps + " taps, " + ahead + " ahead, " + bits + " bits");
        }
        this.behind = taps - ahead - 1;
        this.bits = bits;
        this.fromLeft = new long[taps];
        this.fromRight = new long[taps];
        this.weights = new long[taps];
        fromLeft[0] = 1L << PARTIAL_BITS;
        fromRight[0] = 1L << PARTIAL_BITS;
    }

    /** The weights, oldest sample first, which sum to exactly {@code 1 << bits}. The next call reuses the array. */
    public long[] at(int fraction) {
        if (fraction != this.fraction) {
            compute(fraction);
        }
        return weights;
    }

    private void compute(int newFraction) {
        if (newFraction >>> FRACTION_BITS != 0) {
            throw new IllegalArgumentException("the fraction " + newFraction + " has more than 24 bits");
        }
        fraction = newFraction;
        int last = weights.length - 1;
        long position = ((long) behind << FRACTION_BITS) + fraction;
        long mirrored = ((long) last << FRACTION_BITS) - position;
        long left = fromLeft[0];
        long right = fromRight[0];
        for (int i = 0; i < last; i++) {
            left = nextPartial(left, position, i);
            right = nextPartial(right, mirrored, i);
            fromLeft[i + 1] = left;
            fromRight[i + 1] = right;
        }
        long residue = 1L << bits;
        for (int i = 0; i <= last; i++) {
            weights[i] = Datapath.round(fromLeft[i] * fromRight[last - i], 2 * PARTIAL_BITS - bits);
            residue -= weights[i];
        }
        // The largest weight is always one of the two next to the point.
        weights[weights[behind + 1] > weights[behind] ? behind + 1 : behind] += residue;
    }

    private static long nextPartial(long partial, long position, int i) {
        long distance = position - ((long) i << FRACTION_BITS);
        long factor = Datapath.round(distance * RECIPROCALS[i], FRACTION_BITS + RECIPROCAL_BITS - PARTIAL_BITS);
        return Datapath.round(partial * factor, PARTIAL_BITS);
    }
}
