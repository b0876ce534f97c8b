package dfc.gateway.fpga.backend;

import dfc.gateway.fpga.link.Protocol;
import org.jspecify.annotations.Nullable;

/** A request that the device has yet to answer, with all that software needs to answer in its place. Reused. */
final class Request {
    /** Every sample that the results depend on, row after row. */
    final int[] window = new int[Protocol.MAX_PACKET_WORDS];

    @Nullable
    DeviceLane lane;

    int fraction;
    int count;
    long[] results = {};
    int offset;

    /** How many submits came before the one that this is part of. */
    long submit;

    long sentNanos;
    int cost;
}
