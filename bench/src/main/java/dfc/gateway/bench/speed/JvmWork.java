package dfc.gateway.bench.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the JVM that carries the frames did for itself once the gateway was ready.
 *
 * @param discarded pieces of compiled code that were thrown away
 * @param compiled compilations begun
 */
record JvmWork(
        long discarded, long traps, long compiled, long classes, long safepoints, double longestSafepointMillis) {
    static final Path LOG = Tools.SCRATCH.resolve("events-jvm.log");
    static final Path TRAPS = Tools.SCRATCH.resolve("events-traps.log");

    /**
     * JDK 17 has no log tag for uncommon traps, and LogCompilation would slow the compilers. But every JVM keeps its
     * latest traps in memory, with four entries each, so the count stops at about a thousand.
     */
    static final String OPTIONS = "-Xlog:jit+compilation=debug,class+load,safepoint:file=" + LOG
            + ":timemillis,uptimemillis,tags:filecount=0 -XX:LogEventsBufferEntries=4096";

    private static final Pattern STAMPS = Pattern.compile("^\\[(\\d+)ms *]\\[(\\d+)ms *]");
    private static final Pattern COMPILED = Pattern.compile("\\[jit,compilation *].* bytes\\) *$");
    private static final Pattern DISCARDED = Pattern.compile("\\[jit,compilation *].*made not entrant");
    private static final Pattern LOADED = Pattern.compile("\\[class,load *]");
    private static final Pattern SAFEPOINT = Pattern.compile("Safepoint \".* Total: (\\d+) ns");
    private static final Pattern TRAP = Pattern.compile("Event: ([\\d.]+) .*Uncommon trap: reason=");

    /** The gateway must have been started with {@link #OPTIONS}, and still run. */
    static JvmWork of(Contender gateway, Instant end) throws IOException, InterruptedException {
        long fromMillis = gateway.ready().toEpochMilli();
        long untilMillis = end.toEpochMilli();
        List<String> all = Files.readAllLines(LOG);
        List<String> lines = all.stream()
                .filter(line -> found(STAMPS, List.of(line)).stream()
                        .map(stamps -> Long.parseLong(stamps.group(1)))
                        .anyMatch(millis -> millis >= fromMillis && millis <= untilMillis))
                .toList();
        Matcher first = found(STAMPS, all).get(0);
        long bootMillis = Long.parseLong(first.group(1)) - Long.parseLong(first.group(2));
        Files.writeString(TRAPS, gateway.jcmd("VM.events", "log=deopt"));
        long traps = found(TRAP, Files.readAllLines(TRAPS)).stream()
                .mapToDouble(trap -> bootMillis + Double.parseDouble(trap.group(1)) * 1e3)
                .filter(millis -> millis >= fromMillis && millis <= untilMillis)
                .count();
        List<Matcher> safepoints = found(SAFEPOINT, lines);
        return new JvmWork(
                found(DISCARDED, lines).size(),
                traps,
                found(COMPILED, lines).size(),
                found(LOADED, lines).size(),
                safepoints.size(),
                safepoints.stream()
                        .mapToDouble(safepoint -> Long.parseLong(safepoint.group(1)) / 1e6)
                        .max()
                        .orElse(0));
    }

    private static List<Matcher> found(Pattern pattern, List<String> lines) {
        return lines.stream().map(pattern::matcher).filter(Matcher::find).toList();
    }

    String summary() {
        return String.format(
                Locale.ROOT,
                "%d discarded, %d traps, %d compiled, %d classes, %d safepoints",
                discarded,
                traps,
                compiled,
                classes,
                safepoints);
    }
}
