package dfc.gateway.bench.speed;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The gateway or a C forwarder, running between veth pairs that bench/run has laid in a namespace of its own. The
 * whole contender has the second core, and the probe the first.
 */
final class Contender implements AutoCloseable {
    static final int CORE = 1;

    private static final int DELAY_MICROS = 37;
    private static final int START_TRIES = 600;
    static final Path LOG = Tools.SCRATCH.resolve("gateway.log");

    /** The two ends of the LANs from the probe's units to the contender. */
    enum Lans {
        ONE("unit", "gw-in"),
        TWO("unit,unit-b", "gw-in,gw-in-b");

        private final String units;
        private final String inputs;

        Lans(String units, String inputs) {
            this.units = units;
            this.inputs = inputs;
        }
    }

    /** What the probe printed. */
    record Result(Map<String, Double> figures) {
        double get(String name) {
            return figures.getOrDefault(name, Double.NaN);
        }

        double get(String name, int scoredSecond) {
            return get(name + "@" + scoredSecond);
        }
    }

    private final String probe = Tools.compile("probe");
    private final Instant started = Instant.now();
    private final Process process;
    private final Lans lans;
    private final int ahead;

    private Contender(ProcessBuilder command, Lans lans, int ahead) throws IOException, InterruptedException {
        this.lans = lans;
        this.ahead = ahead;
        this.process = command.start();
    }

    static Contender forwarder(Lans lans, int priority) throws IOException, InterruptedException {
        List<Object> policy = List.of("chrt", priority == 0 ? "--other" : "--fifo", priority);
        return new Contender(
                Tools.command("taskset", "-c", CORE, policy, Tools.compile("forward"), lans.inputs, "gw-out"), lans, 0);
    }

    static Contender gateway(String javaOptions, String... flags) throws IOException, InterruptedException {
        return gateway(Lans.ONE, javaOptions, flags);
    }

    /** Returns once it is healthy. */
    static Contender gateway(Lans lans, String javaOptions, String... flags) throws IOException, InterruptedException {
        ProcessBuilder command = Tools.command(
                "taskset",
                "-c",
                CORE,
                Tools.GATEWAY,
                "run",
                "--input=" + lans.inputs,
                "--output=gw-out",
                "--delay=" + DELAY_MICROS + "us",
                List.of(flags));
        command.environment().merge("DFC_JAVA_OPTS", javaOptions, (given, more) -> given + " " + more);
        command.redirectError(LOG.toFile());
        Contender gateway = new Contender(command, lans, List.of(flags).contains("--profile=metering") ? 8 : 2);
        for (int tries = 0; tries < START_TRIES && gateway.process.isAlive(); tries++) {
            try {
                fetch("/health");
                return gateway;
            } catch (IOException notYet) {
                Thread.sleep(100);
            }
        }
        gateway.close();
        throw new IOException("the gateway did not become healthy; see " + LOG);
    }

    static String fetch(String route) throws IOException {
        try (InputStream body = URI.create("http://127.0.0.1:9850" + route)
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    Result probe(int streams, double skipSeconds, double seconds) throws IOException, InterruptedException {
        return probe(streams, 8, skipSeconds, seconds, 0);
    }

    /** The events are the probe's, such as {@code reload=3}. */
    Result probe(int streams, int channels, double skipSeconds, double seconds, double ppm, String... events)
            throws IOException, InterruptedException {
        // The probe stands for units that nothing holds up, so the watchers must not take its core.
        String line = Tools.run(
                "nice",
                "-n",
                -20,
                "taskset",
                "-c",
                0,
                probe,
                lans.units,
                "relay",
                streams,
                channels,
                skipSeconds,
                seconds,
                ahead,
                DELAY_MICROS,
                ppm,
                pid(),
                List.of(events));
        Map<String, Double> figures = new HashMap<>();
        for (String figure : line.split(" ", -1)) {
            figures.put(
                    figure.substring(0, figure.indexOf('=')),
                    Double.valueOf(figure.substring(figure.indexOf('=') + 1)));
        }
        return new Result(figures);
    }

    Instant started() {
        return started;
    }

    /** When the gateway logged that it is ready. */
    Instant ready() throws IOException {
        String line = Files.readAllLines(LOG).stream()
                .filter(logged -> logged.contains(" is ready: "))
                .findFirst()
                .orElseThrow(() -> new IOException(LOG + " does not say that the gateway is ready"));
        return Instant.parse(line.substring(0, line.indexOf(' ')));
    }

    /** Runs a diagnostic command in the gateway's process that carries frames. Most of them pause it. */
    String jcmd(String... command) throws IOException, InterruptedException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        return Tools.run("taskset", "-c", CORE, "nice", jcmd, pid(), List.of(command));
    }

    /** Stops the forwarder, and returns how many frames the kernel dropped at its inputs. */
    long stopForwarder() throws IOException {
        // Process.destroy would close the pipe before the answer is read.
        process.toHandle().destroy();
        return Long.parseLong(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip());
    }

    long pid() {
        return process.pid();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
