package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Lans;
import dfc.gateway.bench.speed.Contender.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** The C forwarder and the watched gateway take turns at carrying streams on two LANs through every {@link Event}. */
final class Events {
    private static final int STREAMS = 16;
    private static final int CHANNELS = 8;
    private static final int LEARNING_SECONDS = 3;
    /** The streams go on while the methods are listed, since their silence would add some. */
    private static final int LISTING_SECONDS = 5;
    /** The unit drifts by 9 us, so an uncorrected sample is wrong, and yet its frames keep their place in the order. */
    private static final double PPM = 3;

    private static final Path FILE = Tools.SCRATCH.resolve("events.yaml");
    private static final Path LAST_LOG = Tools.SCRATCH.resolve("events-gateway.log");

    /** One contender's round. What was shed and dropped includes the seconds of learning. */
    record Turn(Result probe, long kernelDrops, long shed, Map<String, Long> unpublished) {}

    record Round(Turn forwarder, Turn gateway, double readySeconds, JvmWork jvm) {}

    /** Of both contenders, under SCHED_FIFO; 0 for ordinary scheduling. */
    private final int priority;

    Events(int priority) {
        this.priority = priority;
    }

    void run(int count) throws IOException, InterruptedException, ExecutionException {
        List<Round> rounds = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            Round round = round();
            rounds.add(round);
            say("round %d: %s", number, EventsReport.line(round));
        }
        new EventsReport(rounds).print();
        Files.copy(Contender.LOG, LAST_LOG, StandardCopyOption.REPLACE_EXISTING);
        say("%nthe last round's logs are %s, %s and %s", LAST_LOG, JvmWork.LOG, JvmWork.TRAPS);
        listFirstRuns();
    }

    @SuppressWarnings("try")
    private Round round() throws IOException, InterruptedException {
        Turn baseline;
        try (Contender forwarder = Contender.forwarder(Lans.TWO, priority)) {
            Result result = play(forwarder, Event.SCORED_SECONDS);
            baseline = new Turn(result, forwarder.stopForwarder(), 0, Map.of());
        }
        try (Contender gateway = gateway(JvmWork.OPTIONS)) {
            Result result;
            try (Watchers watchers = new Watchers()) {
                result = play(gateway, Event.SCORED_SECONDS);
            }
            // The silence after the last frame is no part of the round.
            Instant end = Instant.ofEpochMilli(Math.round(result.get("ended-ms")));
            Counters counters = Counters.readSettled();
            if (!counters.reloaded()) {
                throw new IOException("the gateway did not reload; see " + Contender.LOG);
            }
            return new Round(
                    baseline,
                    new Turn(result, counters.port("kernelDrops"), counters.port("framesShed"), counters.unpublished()),
                    Duration.between(gateway.started(), gateway.ready()).toMillis() / 1e3,
                    JvmWork.of(gateway, end));
        }
    }

    /** In a round of its own, because noting every method slows the JVM. */
    @SuppressWarnings("try")
    private void listFirstRuns() throws IOException, InterruptedException, ExecutionException {
        if (!TouchedMethods.known()) {
            say("%nonly Java 17 can list the methods that first ran after \"is ready\"");
            return;
        }
        try (Contender gateway = gateway(TouchedMethods.OPTIONS)) {
            SortedSet<String> before = TouchedMethods.of(gateway);
            SortedSet<String> methods;
            try (Watchers watchers = new Watchers()) {
                FutureTask<Result> probe =
                        new FutureTask<>(() -> play(gateway, Event.SCORED_SECONDS + LISTING_SECONDS));
                new Thread(probe).start();
                // The probe may be behind, so the last event tells how far the round is.
                while (!probe.isDone() && !Counters.read().reloaded()) {
                    TimeUnit.MILLISECONDS.sleep(500);
                }
                TimeUnit.SECONDS.sleep(Event.SCORED_SECONDS - Event.RELOAD.second);
                methods = TouchedMethods.of(gateway);
                probe.get();
            }
            methods.removeAll(before);
            say(
                    "%nin one more round, %d methods first ran, or were first inlined, after \"is ready\":",
                    methods.size());
            methods.forEach(method -> say("  %s", method));
        }
    }

    /** Leaves a changed file for the reload to find. */
    private Contender gateway(String javaOptions) throws IOException, InterruptedException {
        configure(0);
        Contender gateway = Contender.gateway(Lans.TWO, javaOptions, "--config=" + FILE, "--priority=" + priority);
        configure(1);
        return gateway;
    }

    /** Each stream's first channel serves as a single-phase voltage, and has the next stream's as its reference. */
    private static void configure(int bridgeOfOne) throws IOException {
        List<String> lines = new ArrayList<>(List.of("streams:"));
        for (int stream = 0; stream < STREAMS; stream++) {
            lines.add(String.format(
                    Locale.ROOT,
                    "  - {sv-id: MU_%03d, bridge: %d, voltage-references: [{sv-id: MU_%03d, own-channels: [0], reference-channels: [0]}]}",
                    stream,
                    stream == STREAMS / 2 ? bridgeOfOne : 0,
                    (stream + 1) % STREAMS));
        }
        Files.write(FILE, lines);
    }

    private static Result play(Contender contender, int seconds) throws IOException, InterruptedException {
        return contender.probe(STREAMS, CHANNELS, LEARNING_SECONDS, seconds, PPM, Event.probeArguments());
    }
}
