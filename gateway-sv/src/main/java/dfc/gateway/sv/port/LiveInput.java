package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.host.Host;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The SV frames that arrive at an interface, VLAN tag included, with stamps on the scale of the host's clock. What this machine sends on it is never
 * among them. While the link is down it is merely idle.
 */
public abstract class LiveInput extends LivePort implements FrameSource {
    static final int IDLE_MILLIS = 10;
    static final long IDLE_NANOS = IDLE_MILLIS * 1_000_000L;
    static final int BATCH_FRAMES = 64;

    private final @Nullable Driver driver;

    LiveInput(Link link) {
        super(link, "input");
        driver = Host.isLinux() ? new Driver(link.name(), link::askDriver) : null;
    }

    /** Waits up to 10 ms for a frame. */
    @Override
    public final int poll(FrameSink sink) {
        return poll(sink, true);
    }

    /** Unless {@code wait}, returns at once if nothing is ready: for a loop that spins. Each call may choose anew. */
    public int poll(FrameSink sink, boolean wait) {
        return poll(sink, wait ? IDLE_NANOS : 0);
    }

    /** Waits for a frame no longer than this, and never over 10 ms. */
    public abstract int poll(FrameSink sink, long waitNanos);

    /** Frames that the kernel had no room for, because they were not polled in time. */
    public abstract long drops();

    /**
     * What the card does to stamps now. It makes system calls, so ask about once a second, and not on the frame thread. Off
     * Linux, while the interface is gone and after closing, everything in it is unknown.
     */
    public Card card() {
        return driver == null
                ? Card.UNKNOWN
                : new Deferral(Path.of("/sys/class/net", name())).addTo(driver.describe(stamps()), link.address());
    }

    /** Whether the stamp of the frame in hand is the card's. Valid on the frame thread, during {@link FrameSink#accept}. */
    public boolean stampedByCard() {
        return false;
    }

    /** Which stamps the port has chosen. Any thread may ask. */
    Card.Stamps stamps() {
        return Card.Stamps.NOT_SUPPORTED;
    }

    final boolean cardStampsEveryFrame() {
        return driver != null && driver.stampsEveryFrame();
    }
}
