package dfc.gateway.fpga.backend;

import java.time.Duration;
import java.util.List;

/**
 * How a device is driven. The software backend needs none of this.
 *
 * @param waiting whether to wait for the device, as a job on a file may; live, nothing waits
 * @param deadline how long an answer may take before software's replaces it
 * @param checkEvery every Nth answer is compared with software's; 1 checks all
 * @param mainsHertz 50 or 60, for the delay counter's checkpoints
 * @param load the streams known at start; live, a link too slow for them is refused
 */
public record BackendOptions(boolean waiting, Duration deadline, int checkEvery, int mainsHertz, List<Load> load) {
    /** A third of the 3 ms that relays wait. */
    public static final Duration LIVE_DEADLINE = Duration.ofMillis(1);

    /** Long enough that only a device that has stopped misses it. */
    public static final Duration WAITING_DEADLINE = Duration.ofSeconds(2);

    /** One stream: samples a second, and channels. */
    public record Load(int rate, int channels) {}

    public BackendOptions {
        if (deadline.isNegative() || deadline.isZero() || checkEvery < 1 || (mainsHertz != 50 && mainsHertz != 60)) {
            throw new IllegalArgumentException("the deadline and checkEvery must be positive, and mains 50 or 60 Hz");
        }
        load = List.copyOf(load);
    }

    /** For files: waits for the device, and checks every answer. */
    public static BackendOptions waiting(int mainsHertz) {
        return new BackendOptions(true, WAITING_DEADLINE, 1, mainsHertz, List.of());
    }
}
