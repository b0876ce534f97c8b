package dfc.gateway.engine.intake;

import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;

/** Hears what may have come from the other half of a pair. A frame is valid only during the call. */
public interface TwinListener {
    /** A frame from a {@link PairAddress}. It may be this half's own. */
    void copy(SvFrame frame, ByteBuf bytes, long nowNanos);

    /** A frame that is no sampled values. */
    void other(ByteBuf bytes, long nowNanos);
}
