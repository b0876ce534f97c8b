package dfc.gateway.engine.intake;

import dfc.gateway.sv.codec.SvFrame;

/** From the intake to the sequencer: a well-formed frame, and its stream. */
@SuppressWarnings("NullAway.Init") // filled in before it is sent
public final class ReceivedFrame {
    /** No frame has this edition. */
    public static final long NO_EDITION = 0;

    /** The frame as it came. */
    public SvFrame whole;

    /** Frames with one edition differ only in their samples. Each frame that has to be decoded gets a new one. */
    public long edition;
    /** How many svIDs it holds. With several, it gets a new edition and passes the stages once for each svID. */
    public int streams;

    /** The stream's own ASDUs. */
    public SvFrame frame;

    public SvStream stream;
    /** By the host's clock. */
    public long stampNanos;
    /** Since the first stamp, by a clock that never runs backwards. */
    public long nowNanos;

    /** How long it may have waited behind other frames: 0 if it travelled alone. */
    public double waitNanos;

    /** Of PRP: 0 for LAN A, or if there is only one, and 1 for LAN B. */
    public int lan;

    /** What that was judged by. */
    public Queueing queueing;
}
