package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Result;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** What kept the frame thread from running in the seconds that lost frames, by the kernel's accounts. */
final class Stalls {
    private static final int EVERY_MILLIS = 200;
    /** So far from the middle of the probe's second may the account of a stall lie. */
    private static final int NEAR_MILLIS = 1500;

    private static final int STEAL_COLUMN = 8;
    private static final int TICK_MILLIS = 10;

    /** All in milliseconds: the wall clock, the thread's time on its core and in the queue for it, and the core's steal time. */
    private record Account(long at, long ran, long queued, long stolen) {
        Account since(Account before) {
            return new Account(at - before.at, ran - before.ran, queued - before.queued, stolen - before.stolen);
        }
    }

    private final List<Account> accounts = new ArrayList<>();

    /** Keeps the accounts until the probe has ended. */
    Stalls(Contender gateway, Future<Result> probe) throws IOException, InterruptedException {
        Path schedstat = frameThread(gateway).resolve("schedstat");
        while (!probe.isDone()) {
            String[] nanos = Files.readString(schedstat).split(" ", -1);
            String core = Files.readAllLines(Path.of("/proc/stat")).get(1 + Contender.CORE);
            accounts.add(new Account(
                    System.currentTimeMillis(),
                    Long.parseLong(nanos[0]) / 1_000_000,
                    Long.parseLong(nanos[1]) / 1_000_000,
                    Long.parseLong(core.split(" ", -1)[STEAL_COLUMN]) * TICK_MILLIS));
            Thread.sleep(EVERY_MILLIS);
        }
    }

    private static Path frameThread(Contender gateway) throws IOException {
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + gateway.pid() + "/task"))) {
            for (Path thread : threads) {
                if (Files.readString(thread.resolve("comm")).strip().equals("frames")) {
                    return thread;
                }
            }
        }
        throw new IOException("the gateway has no frame thread");
    }

    void print(Result probe, int seconds) {
        for (int second = 0; second < seconds; second++) {
            if (probe.get("missing", second) > 0) {
                Account worst = worstNear(probe.get("ended-ms") - (seconds - second - 0.5) * 1000);
                say(
                        "second %d lost %.0f frames, and the probe was up to %.0f ms behind; of %d ms then, the frame"
                                + " thread ran for %d and waited for its core for %d, and the hypervisor took %d",
                        second,
                        probe.get("missing", second),
                        probe.get("behind", second) / 1000,
                        worst.at,
                        worst.ran,
                        worst.queued,
                        worst.stolen);
            }
        }
    }

    /** Over two intervals, since a stall may straddle a reading. */
    private Account worstNear(double millis) {
        return IntStream.range(2, accounts.size())
                .filter(i -> accounts.get(i).at > millis - NEAR_MILLIS && accounts.get(i - 2).at < millis + NEAR_MILLIS)
                .mapToObj(i -> accounts.get(i).since(accounts.get(i - 2)))
                .max(Comparator.comparingLong(span -> span.queued + span.stolen))
                .orElseThrow();
    }
}
