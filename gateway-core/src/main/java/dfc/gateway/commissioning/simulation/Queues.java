package dfc.gateway.commissioning.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;

/** A {@link Network} at work. It adds only waits, since a unit's latency holds its frames' own time on the wire. */
public final class Queues {
    /** The checksum, the preamble and the gap between frames. */
    private static final int OVERHEAD_BYTES = 24;

    private static final int FULL_SIZE_BYTES = 1538;
    /** The kernel takes about this long to wake, which varies, and then this long for each frame. */
    private static final double WAKING_SECONDS = 1e-6;

    private static final double HANDLING_SECONDS = 0.8e-6;

    private final Network network;
    private final SplittableRandom random;
    private final double[] secondsPerByte;
    private final double[] freeSeconds;
    private double interruptSeconds = Double.NEGATIVE_INFINITY;
    private double stampSeconds = Double.NEGATIVE_INFINITY;

    public Queues(Network network, SplittableRandom random) {
        this.network = network;
        this.random = random;
        this.secondsPerByte = network.linkMbps().stream()
                .mapToDouble(mbps -> Byte.SIZE / (mbps * 1e6))
                .toArray();
        this.freeSeconds = new double[secondsPerByte.length];
        Arrays.fill(freeSeconds, Double.NEGATIVE_INFINITY);
    }

    /** When a frame is stamped that would have arrived at this second on an empty network. Frames come in that order. */
    public double carry(double seconds, int bytes) {
        double at = seconds;

        for (int link = 0; link < freeSeconds.length; link++) {
            double queued = freeSeconds[link] + (bytes + OVERHEAD_BYTES) * secondsPerByte[link];
            if (queued > at) {

                at = queued;
            } else if (network.background() > 0 && random.nextDouble() < network.background()) {
                at += random.nextDouble(FULL_SIZE_BYTES * secondsPerByte[link]);
            }
            freeSeconds[link] = at;
        }
        if (network.interruptSeconds() == 0) {
            return at;
        }
        if (at > interruptSeconds) {
            interruptSeconds = Math.max(at, interruptSeconds + network.interruptSeconds());
            stampSeconds = Math.max(stampSeconds, interruptSeconds + WAKING_SECONDS * random.nextExponential());
        }

        stampSeconds += HANDLING_SECONDS;
        return stampSeconds;
    }
}
