package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;

/** Keeps the published smpCnt from repeating or running backwards, whatever the unit's does. */
final class OutputOrder {
    private int rate;
    private int modulus;
    private int lastCount;
    private long lastNanos;

    /** Whether the frame that was last asked about follows the one before without a gap. */
    boolean follows;

    /** Whether this frame may go out, which it is then taken to do. After half a wrap of silence, any may. */
    boolean admits(ReadyFrame ready) {
        return admits(
                ready.smpCnt[0],
                ready.smpCnt[ready.asdus - 1],
                ready.rate,
                ready.modulus,
                ready.wrap,
                ready.received.nowNanos);
    }

    /** The same for a frame with these counts. The stream counts as {@link ReadyFrame} says. */
    boolean admits(int first, int last, int newRate, int newModulus, int seenWrap, long nowNanos) {
        boolean comparable = first < modulus && (newRate == 0 || newRate == rate);
        follows = first == lastCount + 1 || (first == 0 && (seenWrap == lastCount + 1 || newModulus == lastCount + 1));
        if (first != lastCount + 1 && comparable && !(first == 0 && seenWrap == lastCount + 1)) {
            double expected = (nowNanos - lastNanos) * 1e-9 * rate;
            int step = first - lastCount;
            int wrap = newRate == 0 ? modulus : newModulus;
            if (step + wrap * Math.round((expected - step) / wrap) <= 0) {
                return false;
            }
        }
        lastCount = last;
        lastNanos = nowNanos;
        if (newRate != 0) {
            rate = newRate;
            modulus = newModulus;
        }
        return true;
    }
}
