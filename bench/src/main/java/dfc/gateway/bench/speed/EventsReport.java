package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Result;
import dfc.gateway.bench.speed.Events.Round;
import dfc.gateway.bench.speed.Events.Turn;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Prints what {@link Events} measured, and holds it against the demands. */
final class EventsReport {
    private static final int DEMANDED_ROUNDS = 7;
    private static final double MEDIAN_RATIO = 1.2;
    private static final double P99_RATIO = 2;
    /** The machine stalls for up to 200 ms. A probe that is further behind lacks its core, and sends in bursts. */
    private static final double STARVED_MILLIS = 250;

    /** One contender's turns. */
    private record Side(List<Turn> turns) {
        DoubleStream each(ToDoubleFunction<Result> figure) {
            return turns.stream().map(Turn::probe).mapToDouble(figure);
        }

        double median(String figure) {
            return EventsReport.median(each(result -> result.get(figure)));
        }

        double sum(String figure) {
            return each(result -> result.get(figure)).sum();
        }

        long kernelDrops() {
            return turns.stream().mapToLong(Turn::kernelDrops).sum();
        }

        long shed() {
            return turns.stream().mapToLong(Turn::shed).sum();
        }
    }

    private final List<Round> rounds;
    private final Side forwarder;
    private final Side gateway;

    EventsReport(List<Round> rounds) {
        this.rounds = rounds;
        this.forwarder = new Side(rounds.stream().map(Round::forwarder).toList());
        this.gateway = new Side(rounds.stream().map(Round::gateway).toList());
    }

    static String line(Round round) {
        return String.format(
                Locale.ROOT,
                "C %s; gateway %s, shed %d, unpublished since the start %s, ready in %.1f s, then %s",
                line(round.forwarder().probe()),
                line(round.gateway().probe()),
                round.gateway().shed(),
                round.gateway().unpublished(),
                round.readySeconds(),
                round.jvm().summary());
    }

    private static String line(Result result) {
        return String.format(
                Locale.ROOT,
                "median %.1f us, 99 %% %.0f us, lost %.0f, probe %.0f ms behind",
                result.get("p50"),
                result.get("p99"),
                result.get("lost"),
                mostBehindMillis(result));
    }

    private static double mostBehindMillis(Result result) {
        return most(IntStream.range(0, Event.SCORED_SECONDS).mapToDouble(second -> result.get("behind", second))) / 1e3;
    }

    void print() {
        waits();
        counts();
        seconds();
        jvm();
        verdicts();
    }

    private void waits() {
        say("%n%-36s %10s %10s %7s", "wait in us, median of the rounds", "C", "gateway", "ratio");
        waitRow("median", "p50");
        waitRow("99 %", "p99");
        waitRow("99.9 %", "p999");
        waitRow("longest of the held stream", "held-wait");
        say("A holdover keeps late frames back on purpose, so the held stream's waits meanwhile are in no other row.");
    }

    private void waitRow(String name, String figure) {
        say("%-36s %10.1f %10.1f %7.2f", name, forwarder.median(figure), gateway.median(figure), ratio(figure));
    }

    private void counts() {
        say("%n%-36s %10s %10s", "frames, sum of the rounds", "C", "gateway");
        countRow("came back", "frames");
        countRow("lost", "lost");
        countRow("of those, came out of order", "disordered");
        say("%-36s %10s %10d", "shed", "-", gateway.shed());
        say("%-36s %10d %10d", "dropped by the kernel", forwarder.kernelDrops(), gateway.kernelDrops());
        for (String figure : List.of("wrong", "flagged", "unclaimed")) {
            say("%-36s %10s %10.0f", figure, "-", gateway.sum(figure));
        }
        countRow("of the new stream, not scored", "newcomer");
        countRow("sends that failed at the probe", "failed");
        countRow("dropped at the probe's socket", "drops");
        say(
                "the worst claimed sample of the held stream was %.2f us off",
                most(gateway.each(result -> result.get("held"))));
    }

    private void countRow(String name, String figure) {
        say("%-36s %10.0f %10.0f", name, forwarder.sum(figure), gateway.sum(figure));
    }

    private void seconds() {
        say(
                "%nThe longest wait in a second in us, as the median and the worst of the rounds. Beside it are the frames");
        say("missing in all rounds, and the most that the probe fell behind in us, as the median of the rounds.");
        String heads = String.format(Locale.ROOT, "%9s %9s %8s %8s", "median", "worst", "missing", "behind");
        say("%-24s %-37s | %s", "", "   C", "   gateway");
        say("%-24s %s | %s", "", heads, heads);
        for (Event event : Event.values()) {
            secondRow(event.words, List.of(event.second), EventsReport::most);
        }
        List<Integer> quiet = Event.quietSeconds().boxed().toList();
        secondRow("the median quiet second", quiet, EventsReport::median);
        secondRow("the worst quiet second", quiet, EventsReport::most);
    }

    /** Of several seconds, {@code pick} makes one figure for each round. */
    private void secondRow(String name, List<Integer> seconds, ToDoubleFunction<DoubleStream> pick) {
        Function<Side, String> cells = side -> {
            Function<String, DoubleStream> byRound = figure -> side.each(
                    result -> pick.applyAsDouble(seconds.stream().mapToDouble(second -> result.get(figure, second))));
            return String.format(
                    Locale.ROOT,
                    "%9.0f %9.0f %8.0f %8.0f",
                    median(byRound.apply("longest")),
                    most(byRound.apply("longest")),
                    byRound.apply("missing").sum(),
                    median(byRound.apply("behind")));
        };
        say("%-24s %s | %s", name, cells.apply(forwarder), cells.apply(gateway));
    }

    private void jvm() {
        say("%n%-36s %10s %10s", "the process that carries frames", "median", "worst");
        jvmRow("seconds until \"is ready\"", Round::readySeconds);
        say("and from then on:");
        jvmRow("optimised code thrown away", round -> (double) round.jvm().discarded());
        jvmRow("uncommon traps", round -> (double) round.jvm().traps());
        jvmRow("methods compiled", round -> (double) round.jvm().compiled());
        jvmRow("classes loaded", round -> (double) round.jvm().classes());
        jvmRow("safepoints", round -> (double) round.jvm().safepoints());
        jvmRow("the longest safepoint in ms", round -> round.jvm().longestSafepointMillis());
    }

    private void jvmRow(String name, ToDoubleFunction<Round> figure) {
        say(
                "%-36s %10.1f %10.1f",
                name,
                median(rounds.stream().mapToDouble(figure)),
                most(rounds.stream().mapToDouble(figure)));
    }

    private void verdicts() {
        say("");
        say("%s at least %d rounds: %d", verdict(rounds.size() >= DEMANDED_ROUNDS), DEMANDED_ROUNDS, rounds.size());
        say("%s nothing is shed: %d", verdict(gateway.shed() == 0), gateway.shed());
        say("%s nothing is lost: %.0f", verdict(gateway.sum("lost") == 0), gateway.sum("lost"));
        say(
                "%s the median is within %.1f times C's: %.2f",
                verdict(ratio("p50") <= MEDIAN_RATIO), MEDIAN_RATIO, ratio("p50"));
        say(
                "%s the 99th percentile is within %.1f times C's: %.2f",
                verdict(ratio("p99") <= P99_RATIO), P99_RATIO, ratio("p99"));
        double quiet = median(gateway.each(result -> longest(result, Event.quietSeconds())));
        for (Event event : Event.values()) {
            double after = median(gateway.each(result -> result.get("longest", event.second)));
            say(
                    "%s %s, and no wait is longer than in the worst quiet second: %.0f us against %.0f us",
                    verdict(after <= quiet), event.words, after, quiet);
        }
        long starved = DoubleStream.concat(
                        forwarder.each(EventsReport::mostBehindMillis), gateway.each(EventsReport::mostBehindMillis))
                .filter(millis -> millis > STARVED_MILLIS)
                .count();
        if (starved > 0) {
            say(
                    "In %d of %d turns the probe fell over %.0f ms behind, so do not trust these verdicts; free both cores.",
                    starved, 2 * rounds.size(), STARVED_MILLIS);
        }
    }

    private static double longest(Result result, IntStream seconds) {
        return most(seconds.mapToDouble(second -> result.get("longest", second)));
    }

    private static String verdict(boolean met) {
        return met ? "met    " : "NOT MET";
    }

    private double ratio(String figure) {
        return gateway.median(figure) / forwarder.median(figure);
    }

    private static double median(DoubleStream values) {
        return Speed.median(values.toArray());
    }

    private static double most(DoubleStream values) {
        return values.max().orElseThrow();
    }
}
