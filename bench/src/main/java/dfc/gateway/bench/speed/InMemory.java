package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The JMH benchmarks, run with the product's JVM flags. */
final class InMemory {
    private static final int ROUNDS = 3;
    private static final int TURNS = 9;
    private static final int FORKS = 3;

    /** The command run has these on top of the flags that every command has. */
    private static final String SERVICE_FLAGS = "@gateway-core/target/app/run.options";

    private InMemory() {}

    static void datapath() throws IOException, InterruptedException, RunnerException {
        String baseline = Tools.compile("datapath");
        double[] c = new double[ROUNDS];
        double[] java = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            c[round] = Double.parseDouble(Tools.run(baseline));
            java[round] = nanos(measure("paperFrame").iterator().next());
        }
        say(
                "256 samples, paper profile: %.0f ns; C %.0f ns; ratio %.2f",
                Speed.median(java), Speed.median(c), Speed.median(java) / Speed.median(c));
        say(
                "the same without the JIT's vectoriser: %.0f ns",
                nanos(measure("paperFrame", "-XX:-UseSuperWord").iterator().next()));
        for (RunResult result : measure("protectionSample")) {
            say("%s: %.1f ns", result.getPrimaryResult().getLabel(), nanos(result));
        }
    }

    static void pipeline() throws RunnerException {
        for (RunResult result : measure("PipelineBenchmark", SERVICE_FLAGS)) {
            say(
                    "%s streams: %.0f ns a frame, %.1f million frames a second",
                    result.getParams().getParam("streams"), nanos(result), 1e3 / nanos(result));
        }
    }

    static void voltage() throws RunnerException {
        inTurns("VoltageBenchmark", "a frame");
    }

    static void composed() throws RunnerException {
        inTurns("ComposedBenchmark", "for a sample of three units");
    }

    /** The kinds take turns, since the machine's speed and the compiler's choices vary by more than they differ. */
    private static void inTurns(String benchmark, String work) throws RunnerException {
        Map<String, double[]> kinds = new LinkedHashMap<>();
        for (int round = 0; round < TURNS; round++) {
            for (RunResult result : measure(1, benchmark, SERVICE_FLAGS)) {
                kinds.computeIfAbsent(result.getParams().getParam("kind"), kind -> new double[TURNS])[round] =
                        nanos(result);
            }
        }
        kinds.forEach((kind, nanos) -> say(
                "%s: %.0f ns %s, from %.0f to %.0f",
                kind,
                Speed.median(nanos),
                work,
                Arrays.stream(nanos).min().orElseThrow(),
                Arrays.stream(nanos).max().orElseThrow()));
    }

    private static Collection<RunResult> measure(String name, String... flags) throws RunnerException {
        return measure(FORKS, name, flags);
    }

    private static Collection<RunResult> measure(int forks, String name, String... flags) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(name)
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(forks)
                        .warmupIterations(3)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(4)
                        .measurementTime(TimeValue.seconds(1))
                        .jvmArgsPrepend("@gateway-core/target/app/jvm.options")
                        .jvmArgsAppend(flags)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
    }

    private static double nanos(RunResult result) {
        return result.getPrimaryResult().getScore();
    }
}
