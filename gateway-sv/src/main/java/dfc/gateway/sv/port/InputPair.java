package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameSink;
import java.io.IOException;

/** The two LANs of PRP, read by one thread in the order of their stamps. Both inputs stay the caller's to close. */
public final class InputPair {
    private final RingInput lanA;
    private final RingInput lanB;
    private final Readiness readiness = new Readiness();

    /** Both must be ring ports. */
    public InputPair(LiveInput lanA, LiveInput lanB) throws IOException {
        if (!(lanA instanceof RingInput a && lanB instanceof RingInput b)) {
            throw new IOException("two inputs need --port ring, on Linux");
        }
        this.lanA = a;
        this.lanB = b;
    }

    /** As {@link LiveInput#poll(FrameSink, boolean)}, with a sink for each LAN. */
    public int poll(FrameSink fromA, FrameSink fromB, boolean wait) {
        return poll(fromA, fromB, wait ? LiveInput.IDLE_NANOS : 0);
    }

    /** As {@link LiveInput#poll(FrameSink, long)}, with a sink for each LAN. */
    public int poll(FrameSink fromA, FrameSink fromB, long waitNanos) {
        if (waitNanos > 0
                && !lanA.fetch()
                && !lanB.fetch()
                && readiness.await(lanA.descriptor(), lanB.descriptor(), waitNanos)
                && readiness.sawError()) {
            lanA.clearError();
            lanB.clearError();
        }
        for (int delivered = 0; delivered < LiveInput.BATCH_FRAMES; delivered++) {
            // B is asked again, since this thread may have been held up between the two looks.
            boolean b = lanB.fetch();
            boolean a = lanA.fetch();
            b = b || (a && lanB.fetch());
            if (a && (!b || lanA.stampNanos() <= lanB.stampNanos())) {
                lanA.deliver(fromA);
            } else if (b) {
                lanB.deliver(fromB);
            } else {
                return delivered;
            }
        }
        return LiveInput.BATCH_FRAMES;
    }
}
