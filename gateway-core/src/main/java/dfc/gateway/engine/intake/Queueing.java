package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.InputPath;

/**
 * Tells from the gaps between the stamps of all SV frames whether one travelled alone. If it came so soon after another
 * that it may have waited, on a shared link or for the card's interrupt, its arrival is only a bound.
 */
public final class Queueing {
    private static final int USUAL_MBPS = 100;
    private static final int GIGABIT = 1000;
    /** The checksum, the preamble and the gap between frames. */
    private static final int OVERHEAD_BYTES = 24;
    /** A later hop and the stamping blur a gap by about this much. */
    private static final double MARGIN = 1.05;

    private static final double LINK_MARGIN_NANOS = 500;
    private static final double INTERRUPT_MARGIN_NANOS = 3000;
    /** On a coarser grid nothing is claimed anyway. */
    private static final long COARSEST_MARGIN_NANOS = 2000;

    /** A link is faster if, of the frames that come close, this share comes closer than it allows, window after window. */
    private static final double FASTER_SHARE = 0.6;

    private static final double CLOSER = 0.9;
    private static final int FASTER_WINDOWS = 3;
    private static final int LEAST_CLOSE_FRAMES = 50;
    private static final long WINDOW_NANOS = 100_000_000;

    private InputPath stated = InputPath.UNKNOWN;
    private InputPath card = InputPath.UNKNOWN;
    private int linkMbps;
    private long interruptDelayNanos;
    private long gridNanos;
    private double nanosPerByte;
    private double interruptGapNanos;

    private boolean started;
    private long lastNanos;
    // The first of the frames that have followed each other closely.
    private long headNanos;
    private double headWireNanos;

    private long windowEndNanos;
    private int close;
    private int closer;
    private int contraryWindows;
    private boolean gigabit;

    /** What the user states wins over what the card says. */
    public void configure(InputPath statedPath, InputPath ofCard) {
        stated = statedPath;
        card = ofCard;
        int assumed = gigabit ? GIGABIT : USUAL_MBPS;
        linkMbps = stated.linkMbps() != 0
                ? stated.linkMbps()
                : card.linkMbps() != 0 ? Math.min(card.linkMbps(), assumed) : assumed;
        interruptDelayNanos = Math.max(0, (stated.interruptDelayNanos() >= 0 ? stated : card).interruptDelayNanos());
        nanosPerByte = Byte.SIZE * 1e3 / linkMbps;
        interruptGapNanos = interruptDelayNanos == 0 ? 0 : interruptDelayNanos * MARGIN + INTERRUPT_MARGIN_NANOS;
    }

    /** Takes in a frame, and tells how long it may have waited: 0 if it travelled alone. */
    double waitNanos(int bytes, long stampNanos, long nowNanos) {
        long gap = started ? Math.abs(stampNanos - lastNanos) : Long.MAX_VALUE;
        if (gridNanos != 1 && started) {
            refineGrid(gap);
        }
        started = true;
        lastNanos = stampNanos;
        double wireNanos = (bytes + OVERHEAD_BYTES) * nanosPerByte;
        double usualNanos = (bytes + OVERHEAD_BYTES) * (Byte.SIZE * 1e3 / USUAL_MBPS);
        double margin = LINK_MARGIN_NANOS + Math.min(gridNanos, COARSEST_MARGIN_NANOS);
        boolean isClose = gap <= usualNanos * MARGIN + margin;
        boolean isCloser = gap < usualNanos * CLOSER;
        close += isClose ? 1 : 0;
        closer += isCloser ? 1 : 0;
        if (nowNanos >= windowEndNanos) {
            closeWindow(nowNanos);
        }
        // Unless the speed is stated, one link on the way may run at 100 Mbit/s. Frames that queued on it
        // arrive one frame's length apart at that speed, even if the other links are faster.
        boolean slowQueue = isClose && !isCloser && stated.linkMbps() == 0;
        if (slowQueue || gap <= wireNanos * MARGIN + margin || gap <= interruptGapNanos) {
            // It may have waited since the queue's first frame began to arrive. A stamp marks a frame's end.
            return Math.abs(stampNanos - headNanos) + Math.max(0, headWireNanos - wireNanos) + margin;
        }
        headNanos = stampNanos;
        headWireNanos = wireNanos;
        return 0;
    }

    private void refineGrid(long gap) {
        long grid = gridNanos;
        for (long rest = gap; rest != 0; ) {
            long next = grid % rest;
            grid = rest;
            rest = next;
        }
        gridNanos = grid;
    }

    /** The assumed speed changes only after several windows agree, since a stall also squeezes frames together for a moment. */
    private void closeWindow(long nowNanos) {
        boolean telling = close >= LEAST_CLOSE_FRAMES;
        contraryWindows = telling && (closer > FASTER_SHARE * close) != gigabit ? contraryWindows + 1 : 0;
        if (contraryWindows == FASTER_WINDOWS) {
            contraryWindows = 0;
            gigabit = !gigabit;
            configure(stated, card);
        }
        close = closer = 0;
        windowEndNanos = nowNanos + WINDOW_NANOS;
    }

    /** The speed that is reckoned with. */
    public int linkMbps() {
        return linkMbps;
    }

    public long interruptDelayNanos() {
        return interruptDelayNanos;
    }

    /** All stamps so far lie on a grid of this step. */
    public long gridNanos() {
        return gridNanos;
    }
}
