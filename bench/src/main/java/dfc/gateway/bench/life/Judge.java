package dfc.gateway.bench.life;

import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;

/** Stands behind the gateway for one life, and throws a {@link Finding} on a fault. It allocates nothing until the life is over. */
interface Judge extends FrameSink {
    /** Takes a frame as its unit sends it. */
    default void sent(ByteBuf frame, long trueNanos) {}

    /** The life is over. */
    void finish(Tally tally);
}
