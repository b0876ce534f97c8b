package dfc.gateway.bench.speed;

import dfc.gateway.bench.life.Lives;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.FutureTask;

/** Runs the benchmarks that are named, or all. */
public final class Speed {
    @FunctionalInterface
    private interface Job {
        void run() throws Exception;
    }

    private Speed() {}

    public static void main(String[] names) throws Exception {
        Map<String, Job> jobs = new LinkedHashMap<>();
        jobs.put("datapath", InMemory::datapath);
        jobs.put("pipeline", InMemory::pipeline);
        jobs.put("voltage", InMemory::voltage);
        jobs.put("composed", InMemory::composed);
        jobs.put("wire", OnTheWire::race);
        jobs.put("events", () -> new Events(10).run(setting("DFC_BENCH_ROUNDS", 7)));
        jobs.put("events-ordinary", () -> new Events(0).run(setting("DFC_BENCH_ROUNDS", 7)));
        jobs.put("first-second", OnTheWire::firstSecond);
        jobs.put("overload", OnTheWire::overload);
        jobs.put("live-holdover", OnTheWire::holdover);
        jobs.put("live-voltage", OnTheWire::voltage);
        jobs.put("live-station", LiveStation::run);
        jobs.put("soak", () -> {
            // On a thread of its own, since it lowers its priority for good.
            FutureTask<?> soak = new FutureTask<>(() -> {
                Endurance.run(16, setting("DFC_BENCH_MINUTES", 10));
                return null;
            });
            new Thread(soak).start();
            soak.get();
        });
        jobs.put("correct", FileRace::run);
        jobs.put("day", HoldoverDay::run);
        jobs.put("station-day", StationDay::run);
        jobs.put("life", Lives::day);
        jobs.put("station-life", Lives::onACommonClock);
        if (!jobs.keySet().containsAll(List.of(names))) {
            System.err.println("usage: bench/run [" + String.join("|", jobs.keySet()) + "]...");
            System.exit(2);
        }
        for (String name : names.length == 0 ? jobs.keySet() : List.of(names)) {
            say("%n== %s, on Java %s", name, Runtime.version());
            Objects.requireNonNull(jobs.get(name)).run();
        }
    }

    static int setting(String variable, int usual) {
        String given = System.getenv().getOrDefault(variable, String.valueOf(usual));
        if (!given.matches("[1-9]\\d{0,3}")) {
            throw new IllegalArgumentException(variable + " is \"" + given + "\"; give a number from 1 to 9999");
        }
        return Integer.parseInt(given);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static void say(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
