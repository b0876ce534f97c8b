package dfc.gateway.service;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Feeds systemd's watchdog for as long as the frame loop turns. On a thread of its own, so that a slow reload or a
 * blocked log cannot get a gateway killed that is still publishing.
 */
final class Watchdog {
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "watchdog"));
    private long cycles;

    @SuppressWarnings("FutureReturnValueIgnored") // if the task ends, the watchdog goes unfed, which is the alarm
    Watchdog(FrameLoop loop, Runnable feed) {
        Runnable check = () -> {
            long before = cycles;
            cycles = loop.cycles();
            if (cycles != before) {
                feed.run();
            }
        };
        thread.scheduleWithFixedDelay(check, 0, Supervisor.ROUND_MILLIS, TimeUnit.MILLISECONDS);
    }

    void stop() {
        thread.shutdownNow();
    }
}
