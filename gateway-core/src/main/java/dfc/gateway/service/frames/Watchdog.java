package dfc.gateway.service.frames;

import java.util.concurrent.locks.LockSupport;

/**
 * Feeds systemd's watchdog for as long as the frame loop turns. On a thread of its own, so that a slow reload
 * cannot get a gateway killed that is still publishing.
 */
final class Watchdog implements AutoCloseable {
    private volatile boolean stopped;

    Watchdog(FrameLoop loop, Runnable feed) {
        Thread thread = new Thread(
                () -> {
                    for (long cycles = 0; !stopped; LockSupport.parkNanos(Supervisor.ROUND_MILLIS * 1_000_000)) {
                        if (loop.cycles() != cycles) {
                            cycles = loop.cycles();
                            feed.run();
                        }
                    }
                },
                "watchdog");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        stopped = true;
    }
}
