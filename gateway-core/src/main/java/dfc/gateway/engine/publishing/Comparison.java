package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;

/** Holds about fifty frames a second against the other half's frames of the same smpCnt. */
final class Comparison {
    /** No divisor of a mains frequency, so that every phase of the wave gets its turn. */
    private static final int PER_SECOND = 47;

    /** Two measured shifts may differ by 8 µs. At 60 Hz that is half of this share of the peak, and the rest is for harmonics. */
    private static final double MEASURED_SHARE = 0.006;

    private static final double PEAK_DECAY = 0.99;

    /** The first ASDU of one half's latest frame that is compared. */
    private static final class Sample {
        final long[] pairs = new long[Limits.CHANNELS];
        int smpCnt = -1;
        int channels;
        long shape;

        void take(SvFrame frame) {
            Asdu asdu = frame.asdu(0);
            smpCnt = asdu.smpCnt();
            shape = asdu.confRev() << 32 | (long) asdu.dataLength() << 16 | frame.asduCount() << 8 | asdu.smpSynch();
            channels = Math.min(asdu.channels(), pairs.length);
            for (int c = 0; c < channels; c++) {
                pairs[c] = asdu.pair(c);
            }
        }
    }

    private final Sample own = new Sample();
    private final Sample twins = new Sample();
    private boolean measured;
    private boolean agreed;
    private double peak;

    /** Rises with each frame that found no equal, and falls with each that did. */
    private int differing;

    /** Takes in a frame of this half's, whose shift is {@code measured} or fixed. */
    void own(SvFrame frame, Counting counting, boolean isMeasured, boolean twinHeard) {
        if (chosen(frame, counting)) {
            differing = twinHeard ? Math.max(0, Math.min(PER_SECOND, differing + (agreed ? -1 : 1))) : 0;
            measured = isMeasured;
            own.take(frame);
            agreed = equal();
        }
    }

    void twins(SvFrame frame, Counting counting) {
        if (chosen(frame, counting)) {
            twins.take(frame);
            agreed |= equal();
        }
    }

    private static boolean chosen(SvFrame frame, Counting counting) {
        return frame.asdu(0).smpCnt() / counting.asdus % Math.max(1, counting.rate / counting.asdus / PER_SECOND) == 0;
    }

    private boolean equal() {
        boolean equal = own.smpCnt == twins.smpCnt && own.shape == twins.shape;
        long farthest = 0;
        peak *= PEAK_DECAY;
        for (int c = 0; equal && c < own.channels; c++) {
            equal = (int) own.pairs[c] == (int) twins.pairs[c];
            peak = Math.max(peak, (double) Math.abs(own.pairs[c] >> 32));
            farthest = Math.max(farthest, Math.abs((own.pairs[c] >> 32) - (twins.pairs[c] >> 32)));
        }
        return equal && farthest <= (measured ? 1 + MEASURED_SHARE * peak : 0);
    }

    boolean differs() {
        return differing > PER_SECOND / 2;
    }
}
