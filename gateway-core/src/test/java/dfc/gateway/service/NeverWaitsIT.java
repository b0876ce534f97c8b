package dfc.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The frames flow whatever becomes of the log, the monitor and the program's files. */
class NeverWaitsIT {
    private static final String RUN = " run --input=gw-in --output=gw-out --delay=37us --rate=1000 --timing=trust";

    @TempDir
    private Path folder;

    private Testbed bed;
    private Running unit;

    @BeforeEach
    void startTraffic() {
        bed = new Testbed();
        bed.network.veth("unit", "gw-in").veth("gw-out", "relay");
        unit = bed.network.start("sh", Testbed.PRODUCT, "simulate", "--output=unit", "--rate=1000", "--units=12");
    }

    @AfterEach
    void stop() {
        if (unit != null) {
            unit.close();
            bed.close();
        }
    }

    /** The shell becomes the gateway. */
    private Running start(String before, Object product, String after) {
        return bed.network.start("env", "TMPDIR=" + folder, "sh", "-c", before + " exec sh " + product + RUN + after);
    }

    private void awaitFrames() {
        Machine.await(
                "frames at the relay",
                () -> bed.network
                        .run(
                                "dumpcap",
                                "-q",
                                "-i",
                                "relay",
                                "-f",
                                "not ip6",
                                "-c",
                                "500",
                                "-a",
                                "duration:2",
                                "-w",
                                folder.resolve("relay.pcap").toString())
                        .err()
                        .contains("captured: 500"));
    }

    private void awaitMetric(String line) {
        Machine.await(
                line,
                () -> !bed.network.run("ss", "-Hltn").out().isBlank()
                        && bed.get("/metrics").contains("\n" + line + "\n"));
    }

    private static ProcessHandle monitor(Running gateway) {
        ProcessHandle process = ProcessHandle.of(gateway.pid()).orElseThrow();
        Supplier<Optional<ProcessHandle>> java = () -> process.children()
                .filter(child -> child.info().command().orElse("").endsWith("/java"))
                .findFirst();
        Machine.await("a monitor", () -> java.get().isPresent());
        return java.get().orElseThrow();
    }

    @Test
    void logThatNobodyReadsHoldsUpNeitherTheStartNorAnOutputNorTheEnd() {
        String pipe = folder.resolve("log").toString();
        String fill =
                "mkfifo %1$s; exec 3<>%1$s; dd if=/dev/zero of=%1$s bs=1 oflag=nonblock 2>/dev/null;".formatted(pipe);
        try (Running gateway = start(fill, Testbed.PRODUCT, " 2>&3")) {
            awaitFrames();
            bed.network.ip("link del gw-out");
            awaitMetric("dfc_healthy 0.0");
            bed.network.veth("gw-out", "relay");
            awaitFrames();
            awaitMetric("dfc_healthy 1.0");

            gateway.terminate().succeeded();
        }
    }

    @Test
    void firstMonitorThatHangsHoldsUpNoFrameAndIsReplaced() {
        try (Running gateway = start("", Testbed.PRODUCT, "")) {
            Machine.run("sh", "-c", "kill -STOP " + monitor(gateway).pid()).succeeded();
            awaitFrames();
            assertThat(gateway.err()).doesNotContain("has hung");

            gateway.awaitOutput("the monitor process has hung");
            awaitMetric("dfc_monitor_restarts_total 1.0");
            assertThat(bed.get("/metrics")).contains("dfc_frames_dropped_total{cause=\"kernel\"} 0.0");
        }
    }

    @Test
    void hangUpAtTheStartEndsNothingAndEachMonitorComesBackAfterAnUpgrade() throws IOException {
        Path app = folder.resolve("app");
        Machine.run("cp", "-r", "target/app", app.toString()).succeeded();
        try (Running gateway = start("", app.resolve("bin/dfc-gateway"), "")) {
            ProcessHandle process = ProcessHandle.of(gateway.pid()).orElseThrow();
            Machine.await("Java", () -> process.info().command().orElse("").endsWith("/java"));
            gateway.signal("HUP");
            gateway.awaitOutput("is ready");
            gateway.signal("HUP");
            gateway.awaitOutput("the configuration is reloaded");

            Machine.run(
                            "sh",
                            "-c",
                            "cd \"$0\" && rm *.jar && echo other >dfc-gateway.jar",
                            app.resolve("lib").toString())
                    .succeeded();
            for (int death = 1; death <= 2; death++) {
                monitor(gateway).destroyForcibly();
                int deaths = death;
                Machine.await(
                        "the death in the log",
                        () -> gateway.err()
                                        .lines()
                                        .filter(line -> line.contains("monitor process has ended"))
                                        .count()
                                == deaths);
                awaitMetric("dfc_monitor_restarts_total " + death + ".0");
            }
            assertThat(bed.get("/")).startsWith("HTTP/1.1 200").contains("uPlot");
            assertThat(gateway.terminate().succeeded().err()).doesNotContain("dropped");
        }
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left).noneMatch(path -> path.getFileName().toString().startsWith("dfc-gateway-jars"));
        }
    }
}
