package dfc.gateway.service;

import dfc.gateway.sv.host.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** Notes when a core stood still, as that of a virtual machine may. Its threads outrank the gateway, which thus cannot be the cause. */
final class MachinePauses implements AutoCloseable {
    /** With the hold and some backlog, so long a pause makes a frame too old to be sent. */
    static final double LEAST_SECONDS = 0.09;

    private static final int PRIORITY = 3;
    private static final long LOOK_NANOS = 5_000_000;

    private final List<Double> middles = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    /** Without real-time priority it notes nothing. */
    MachinePauses(boolean realtime) throws IOException {
        for (int core : realtime ? Testbed.twoCores() : List.<Integer>of()) {
            new Thread(() -> watch(core), "pauses").start();
        }
    }

    private void watch(int core) {
        try {
            Host.pinThread(core);
            Host.setRealtimePriority(PRIORITY);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (double before = seconds(), now; !closed; before = now) {
            LockSupport.parkNanos(LOOK_NANOS);
            now = seconds();
            if (now - before >= LEAST_SECONDS) {
                middles.add((before + now) / 2);
            }
        }
    }

    private static double seconds() {
        return System.currentTimeMillis() / 1e3;
    }

    boolean anyBetween(double fromSeconds, double untilSeconds) {
        return middles.stream().anyMatch(middle -> middle > fromSeconds && middle < untilSeconds);
    }

    @Override
    public void close() {
        closed = true;
    }
}
