package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.bench.speed.Contender.Result;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.PortKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A long run under {@link Watchers}, with a reload and a new stream each minute: loss, what the frame thread allocates, resident memory, and every pause. */
final class Endurance {
    /** Before and after the scored seconds, for the thread dumps, which are pauses of the benchmark's making. */
    private static final int MARGIN_SECONDS = 10;

    private static final int VISIT_SECONDS = 3;
    private static final Pattern ALLOCATED = Pattern.compile("\"frames\".* allocated=(\\d+[BKM])");
    private static final Pattern RESIDENT = Pattern.compile("Pss:\\s+(\\d+) kB");
    private static final Pattern PAUSE = Pattern.compile("Safepoint \"(\\w+)\".* Total: (\\d+) ns");

    private Endurance() {}

    @SuppressWarnings("try")
    static void run(int streams, int minutes) throws IOException, InterruptedException, ExecutionException {
        int seconds = 60 * minutes;
        Path log = Tools.SCRATCH.resolve("pauses.log");
        Files.deleteIfExists(log);
        Path file = Files.writeString(Tools.SCRATCH.resolve("soak.yaml"), "version: 1");
        try (Contender gateway = Contender.gateway("-Xlog:safepoint:file=" + log, "--config=" + file);
                Watchers watchers = new Watchers()) {
            long startNanos = System.nanoTime();
            FutureTask<Result> probe = new FutureTask<>(() -> gateway.probe(streams, MARGIN_SECONDS, seconds));
            new Thread(probe).start();
            Thread.sleep(1000);
            Watchers.defer(); // not before the probe has started, which would inherit it
            FutureTask<Stalls> stalls = new FutureTask<>(() -> new Stalls(gateway, probe));
            new Thread(stalls).start();

            Thread.sleep(MARGIN_SECONDS * 400L);
            String allocatedBefore = allocated(gateway);
            int linesBefore = Files.readAllLines(log).size();
            // As late as is sure to be before the scoring, so that the start's causes are told from the losses.
            TimeUnit.NANOSECONDS.sleep(startNanos + TimeUnit.SECONDS.toNanos(MARGIN_SECONDS - 1) - System.nanoTime());
            Counters before = Counters.read();
            List<Long> resident = new ArrayList<>();
            for (int minute = 0; minute < minutes; minute++) {
                Thread.sleep(30_000);
                String svId = "NEW_" + minute;
                Files.writeString(file, "streams: [{sv-id: " + svId + ", bridge: 1}]");
                Tools.run("sh", "-c", "kill -HUP " + gateway.pid());
                visit(svId);
                Thread.sleep(30_000 - VISIT_SECONDS * 1000);
                resident.add(residentMegabytes(gateway));
            }
            Result result = probe.get();
            List<String> lines = Files.readAllLines(log);
            say("%d streams for %d s: %s", streams, seconds, OnTheWire.summary(result));
            Counters after = Counters.readSettled();
            new FrameAccount(result, before, after).print();
            stalls.get().print(result, seconds);
            JsonNode status = after.status();
            say("reloads %s, processes %s", status.path("reloads"), status.path("processes"));
            say("the frame thread had allocated %s before, and %s after", allocatedBefore, allocated(gateway));
            say("proportional memory of both processes in MB, each minute: %s", resident);
            pauses(lines.subList(linesBefore, lines.size()));
        }
    }

    /** A unit that comes for a few seconds. The probe takes no notice of its APPID. */
    private static void visit(String svId) throws IOException {
        Bus bus = Bus.of(VISIT_SECONDS, 1, MergingUnit.named(svId).appId(0x7000));
        try (LiveOutput wire = PortKind.RING.openOutput("unit")) {
            for (long start = System.nanoTime();
                    bus.nextSeconds() < Double.POSITIVE_INFINITY;
                    LockSupport.parkNanos(200_000)) {
                bus.deliverUntil((System.nanoTime() - start) / 1e9, wire);
            }
        }
    }

    private static long residentMegabytes(Contender gateway) throws IOException {
        ProcessHandle run = ProcessHandle.of(gateway.pid()).orElseThrow();
        long kilobytes = 0;
        for (ProcessHandle process :
                Stream.concat(Stream.of(run), run.children()).toList()) {
            kilobytes += Long.parseLong(
                    find(RESIDENT, Files.readString(Path.of("/proc/" + process.pid() + "/smaps_rollup"))));
        }
        return kilobytes / 1024;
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

    static String allocated(Contender gateway) throws IOException, InterruptedException {
        return find(ALLOCATED, gateway.jcmd("Thread.print", "-e"));
    }

    private static String find(Pattern pattern, String text) throws IOException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw new IOException("found no " + pattern);
        }
        return matcher.group(1);
    }
}
