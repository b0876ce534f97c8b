package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A long run, scraped every second: loss, what the frame thread allocates, resident memory, and every pause. */
final class Endurance {
    /** Before and after the scored seconds, for the thread dumps, which are pauses of the benchmark's making. */
    private static final int MARGIN_SECONDS = 10;

    private static final Pattern ALLOCATED = Pattern.compile("\"frames\".* allocated=(\\d+[BKM])");
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s+(\\d+) kB");
    private static final Pattern PAUSE = Pattern.compile("Safepoint \"(\\w+)\".* Total: (\\d+) ns");

    private Endurance() {}

    static void run(int streams, int seconds) throws IOException, InterruptedException, ExecutionException {
        Path log = Tools.SCRATCH.resolve("pauses.log");
        Files.deleteIfExists(log);
        try (Contender gateway = Contender.gateway("-Xlog:safepoint:file=" + log)) {
            FutureTask<Result> probe = new FutureTask<>(() -> gateway.probe(streams, MARGIN_SECONDS, seconds));
            new Thread(probe).start();
            Thread.sleep(MARGIN_SECONDS * 400L);
            String allocatedBefore = allocated(gateway);
            int linesBefore = Files.readAllLines(log).size();
            List<Long> resident = new ArrayList<>();
            while (!probe.isDone()) {
                Contender.fetch("/metrics");
                resident.add(Long.parseLong(
                                find(RESIDENT, Files.readString(Path.of("/proc/" + gateway.pid() + "/status"))))
                        / 1024);
                Thread.sleep(1000);
            }
            List<String> lines = Files.readAllLines(log);
            say("%d streams for %d s: %s", streams, seconds, OnTheWire.summary(probe.get()));
            say("the frame thread had allocated %s before, and %s after", allocatedBefore, allocated(gateway));
            List<Long> tenths = new ArrayList<>();
            for (int tenth = 0; tenth <= 10; tenth++) {
                tenths.add(resident.get(tenth * (resident.size() - 1) / 10));
            }
            say("resident MB, at each tenth of the run: %s", tenths);
            pauses(lines.subList(linesBefore, lines.size()));
        }
    }

    private static void pauses(List<String> lines) {
        say("%d pauses:", lines.size());
        for (String line : lines) {
            Matcher pause = PAUSE.matcher(line);
            if (pause.find()) {
                say(
                        "  %s %s %.3f ms",
                        line.substring(0, line.indexOf(']') + 1), pause.group(1), Long.parseLong(pause.group(2)) / 1e6);
            }
        }
    }

    private static String allocated(Contender gateway) throws IOException, InterruptedException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        return find(ALLOCATED, Tools.run("taskset", "-c", 1, "nice", jcmd, gateway.pid(), "Thread.print", "-e"));
    }

    private static String find(Pattern pattern, String text) throws IOException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw new IOException("found no " + pattern);
        }
        return matcher.group(1);
    }
}
