package dfc.gateway.engine.publishing;

import dfc.gateway.fpga.backend.Backend;
import java.util.Objects;
import java.util.function.Consumer;

/** Frames that wait for the backend's results, in order. With the software backend none ever does. */
public final class Outbox {
    /** Six cycles of {@code mdc} output, released at once. */
    private static final int WAITING_FRAMES = 1024;

    private final Backend backend;
    private final Consumer<Outgoing> encoder;
    private final Outgoing[] frames;
    /** For each frame, how many submits must be complete before it is. */
    private final long[] submits;

    private final int mask;
    private long first;
    private long end;
    private boolean live;

    Outbox(Backend backend, Consumer<Outgoing> encoder) {
        this.backend = backend;
        this.encoder = encoder;
        this.frames = new Outgoing[backend.synchronous() ? 1 : WAITING_FRAMES];
        this.submits = new long[frames.length];
        this.mask = frames.length - 1;
        for (int i = 0; i < frames.length; i++) {
            frames[i] = new Outgoing(mask != 0);
        }
    }

    /** Live, a forwarded frame does not wait behind other streams. In a file, stamps stay in order. */
    void live() {
        live = true;
    }

    /** The frame to fill in next. One with several streams never waits, so in a file all others must have gone before it. */
    Outgoing vacant(boolean shared) {
        if (end - first == frames.length || (shared && !live)) {
            drain();
        }
        return frames[(int) end & mask];
    }

    /** Sends the frame that {@link #vacant} gave, now or when its results are in. */
    void post(Outgoing frame) {
        if (mask == 0 || frame.shared || (live && !frame.corrected() && !holdsStreamOf(frame))) {
            encoder.accept(frame);
        } else {
            submits[(int) end++ & mask] = backend.submitted();
        }
    }

    private boolean holdsStreamOf(Outgoing frame) {
        for (long i = first; i < end; i++) {
            if (Objects.equals(frames[(int) i & mask].output, frame.output)) {
                return true;
            }
        }
        return false;
    }

    /** Sends what is complete, and tells whether frames still wait. An idle device is polled too, for its health. */
    public boolean poll() {
        if (mask != 0) {
            long completed = backend.completed();
            while (first < end && submits[(int) first & mask] <= completed) {
                encoder.accept(frames[(int) first++ & mask]);
            }
        }
        return first < end;
    }

    /** Up to when all that has arrived has been dealt with. */
    long settledNanos(long nowNanos) {
        return first < end ? frames[(int) first & mask].nowNanos : nowNanos;
    }

    public void drain() {
        backend.drain();
        poll();
    }
}
