package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Lans;
import dfc.gateway.bench.speed.Contender.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The short live benchmarks. */
final class OnTheWire {
    private static final int ROUNDS = 5;
    private static final int STREAMS = 6;
    /** Wide frames and the long window, so that one core of the probe can send twice what the gateway carries. */
    private static final int HEAVY_CHANNELS = 64;

    private static final List<String> CONTENDERS =
            List.of("C, blocking", "gateway", "C, real-time", "gateway --priority");

    private OnTheWire() {}

    /** The contenders take turns, and each figure is the median over the rounds. The gateway is being watched. */
    @SuppressWarnings("try")
    static void race() throws IOException, InterruptedException {
        List<List<Result>> results =
                CONTENDERS.stream().<List<Result>>map(name -> new ArrayList<>()).toList();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < CONTENDERS.size(); i++) {
                int priority = i < 2 ? 0 : 10;
                try (Contender contender = i % 2 == 0
                                ? Contender.forwarder(Lans.ONE, priority)
                                : Contender.gateway("", "--priority=" + priority);
                        Watchers watchers = i % 2 == 0 ? null : new Watchers()) {
                    results.get(i).add(contender.probe(STREAMS, 1, 5));
                }
            }
        }
        for (int i = 0; i < CONTENDERS.size(); i++) {
            List<Result> rounds = results.get(i);
            say(
                    "%-20s median %.1f us, 99 %% %.1f us, 99.9 %% %.1f us; lost %.0f, wrong %.0f",
                    CONTENDERS.get(i),
                    median(rounds, "p50"),
                    median(rounds, "p99"),
                    median(rounds, "p999"),
                    sum(rounds, "lost"),
                    sum(rounds, "wrong"));
        }
    }

    /** Scoring begins after 30 ms, during which the rate is being learned and the streams are withheld. */
    static void firstSecond() throws IOException, InterruptedException {
        List<Result> first = new ArrayList<>();
        List<Result> later = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            try (Contender gateway = Contender.gateway("")) {
                first.add(gateway.probe(STREAMS, 0.03, 0.97));
                later.add(gateway.probe(STREAMS, 2, 1));
            }
        }
        say(
                "first second: median %.1f us, 99.9 %% %.1f us, lost %.0f",
                median(first, "p50"), median(first, "p999"), sum(first, "lost"));
        say(
                "steady state: median %.1f us, 99.9 %% %.1f us, lost %.0f",
                median(later, "p50"), median(later, "p999"), sum(later, "lost"));
    }

    static void overload() throws IOException, InterruptedException {
        try (Contender gateway = Contender.gateway("", "--profile=metering")) {
            int carried = 0;
            for (int streams = STREAMS; carries(gateway, streams); streams += 2) {
                carried = streams;
            }
            say("carries %d streams of %d channels in the metering profile", carried, HEAVY_CHANNELS);
            long before = Counters.read().port("kernelDrops");
            Result twice = gateway.probe(2 * carried, HEAVY_CHANNELS, 1, 10, 0);
            say("%d streams, from the second second on: %s", 2 * carried, summary(twice));
            say(
                    "%.0f streams lost nothing; the kernel dropped %d frames; the probe ended %.0f us behind",
                    twice.get("whole"), Counters.read().port("kernelDrops") - before, twice.get("behind"));
            say("%d streams after that: %s", STREAMS, summary(gateway.probe(STREAMS, HEAVY_CHANNELS, 0.1, 3, 0)));
        }
    }

    /** One try may meet a stall of the machine. */
    private static boolean carries(Contender gateway, int streams) throws IOException, InterruptedException {
        for (int tries = 0; tries < 2; tries++) {
            if (gateway.probe(streams, HEAVY_CHANNELS, 0.2, 2, 0).get("lost") == 0) {
                return true;
            }
        }
        return false;
    }

    /** In the first run the unit never meets the other's frames. In the rest it slides past them, and each then queues. */
    static void holdover() throws IOException, InterruptedException {
        holdover(2, 3, 30);
        holdover(2, 50, 30);
        holdover(STREAMS, -50, 30);
    }

    /** The probe's first channel serves as a single-phase voltage. */
    static void voltage() throws IOException, InterruptedException {
        Path file = Files.writeString(
                Tools.SCRATCH.resolve("voltage.yaml"),
                "streams: [{sv-id: MU_000, voltage-references: [{sv-id: MU_001, own-channels: [0], reference-channels: [0]}]}]");
        holdover(STREAMS, 50, 600, "--config=" + file);
    }

    private static void holdover(int streams, double ppm, int seconds, String... flags)
            throws IOException, InterruptedException {
        try (Contender gateway = Contender.gateway("", flags)) {
            Result held = gateway.probe(streams, 8, 3, seconds, ppm);
            say(
                    "%d streams, %.0f ppm for %d s: %.2f us at worst, %.2f us after the first second; %.0f samples unclaimed (%.3f %%), flagged %.0f, lost %.0f",
                    streams,
                    ppm,
                    seconds,
                    held.get("held"),
                    held.get("steady"),
                    held.get("unclaimed"),
                    held.get("unclaimed") / (seconds * 48),
                    held.get("flagged"),
                    held.get("lost"));
        }
    }

    static String summary(Result result) {
        return String.format(
                Locale.ROOT,
                "%.0f frames, lost %.0f, flagged %.0f, wrong and good %.0f, out of order %.0f; median %.1f us, 99.9 %% %.1f us, longest %.0f us",
                result.get("frames"),
                result.get("lost"),
                result.get("flagged"),
                result.get("wrong"),
                result.get("disordered"),
                result.get("p50"),
                result.get("p999"),
                result.get("max"));
    }

    private static double median(List<Result> rounds, String figure) {
        return Speed.median(
                rounds.stream().mapToDouble(result -> result.get(figure)).toArray());
    }

    private static double sum(List<Result> rounds, String figure) {
        return rounds.stream().mapToDouble(result -> result.get(figure)).sum();
    }
}
