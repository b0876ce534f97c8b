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
        int first = ready.smpCnt[0];
        int last = ready.smpCnt[ready.asdus - 1];
        long nowNanos = ready.received.nowNanos;
        boolean comparable = first < modulus && (ready.rate == 0 || ready.rate == rate);
        follows = first == lastCount + 1
                || (first == 0 && (ready.wrap == lastCount + 1 || ready.modulus == lastCount + 1));
        if (first != lastCount + 1 && comparable && !(first == 0 && ready.wrap == lastCount + 1)) {
            double expected = (nowNanos - lastNanos) * 1e-9 * rate;
            int step = first - lastCount;
            int wrap = ready.rate == 0 ? modulus : ready.modulus;
            if (step + wrap * Math.round((expected - step) / wrap) <= 0) {
                return false;
            }
        }
        lastCount = last;
        lastNanos = nowNanos;
        if (ready.rate != 0) {
            rate = ready.rate;
            modulus = ready.modulus;
        }
        return true;
    }
}
