package dfc.gateway.engine.intake;

import dfc.gateway.sv.codec.SvFrame;

/** From the intake to the sequencer: a well-formed frame, and its stream. */
@SuppressWarnings("NullAway.Init") // filled in before it is sent
public final class ReceivedFrame {
    public static final int DECODED = -1;

    /** The frame as it came. */
    public SvFrame whole;

    /** Two frames of a stream with one edition differ only in their samples, unless that is {@link #DECODED}. */
    public long edition;
    /** How many svIDs it holds. It passes the stages once for each, under one serial number. */
    public int streams;

    public long serial;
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
