package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.capture.CaptureWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private final MergingUnit drifting = MergingUnit.named("MU02").with(Fault.clockLost(3, Fault.FOREVER, 40, 0));

    @TempDir
    private Path folder;

    private Path capture;
    private Path report;

    @BeforeEach
    void record() throws IOException {
        capture = folder.resolve("bus.pcap");
        report = folder.resolve("report.html");
        try (CaptureWriter writer = CaptureWriter.create(capture)) {
            Bus.of(7, 1, MergingUnit.named("MU01").latency(0.9e-3), drifting).deliverAll(writer);
            writer.commit();
        }
    }

    @Test
    void theTrueShiftLiesInTheBandThatTheReportDraws() throws IOException {
        String printed = Invocation.of("inspect", capture, "--report", report).result();

        assertThat(printed).isEqualTo(Invocation.of("inspect", capture).result());
        JsonNode data = data();
        assertThat(data.at("/texts/1/lines"))
                .extracting(JsonNode::asText)
                .isEqualTo(printed.lines().toList());
        JsonNode stream = data.at("/status/streams")
                .valueStream()
                .filter(s -> s.path("svId").asText().equals("MU02"))
                .findAny()
                .orElseThrow();
        JsonNode history =
                data.path("details").path(stream.path("number").asText()).path("history");
        int points = history.path("time").size();
        assertThat(history.at("/shift/" + (points - 1)).asDouble()).isCloseTo(-160e-6, within(1e-6));
        for (int point = points / 10; point < points; point++) {
            double seconds = history.at("/time/" + point).asDouble() - Bus.EPOCH_SECOND;
            assertThat(drifting.shiftSeconds(seconds))
                    .isBetween(
                            history.at("/low/" + point).asDouble() - 1e-7,
                            history.at("/high/" + point).asDouble() + 1e-7);
        }
    }

    @Test
    void aReportChangesNoCorrectedByte() throws IOException {
        Invocation.of("correct", capture, folder.resolve("plain.pcap"), "--delay=37us")
                .result();
        Invocation.of("correct", capture, folder.resolve("reported.pcap"), "--delay=37us", "--report", report)
                .result();

        assertThat(Files.mismatch(folder.resolve("plain.pcap"), folder.resolve("reported.pcap")))
                .isEqualTo(-1);
        assertThat(data().at("/status/streams/0/delaySeconds").asDouble()).isEqualTo(37e-6);
    }

    @Test
    void aReportNeverReplacesAnotherFileOfTheCommand() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link.html"), capture);
        Path out = folder.resolve("out.pcap");
        Path configuration = Files.writeString(folder.resolve("gateway.yaml"), "profile: paper\n");
        byte[] before = Files.readAllBytes(capture);

        assertThat(Invocation.of("inspect", capture, "--report", link).error(Main.WRONG_USAGE))
                .contains("name another file for --report");
        for (Path taken : new Path[] {capture, link, configuration, folder.resolve("./out.pcap")}) {
            Invocation.of("correct", capture, out, "--config", configuration, "--report", taken)
                    .error(Main.WRONG_USAGE);
        }

        assertThat(Files.readAllBytes(capture)).isEqualTo(before);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("bus.pcap", "link.html", "gateway.yaml");
    }

    @Test
    void aFailedJobLeavesTheOldReportAndNothingElse() throws IOException {
        Files.writeString(report, "old");
        Path empty = folder.resolve("empty.pcap");
        try (CaptureWriter writer = CaptureWriter.create(empty)) {
            writer.commit();
        }

        Invocation.of("inspect", empty, "--report", report).error(Main.FAILED);
        Invocation.of("correct", empty, folder.resolve("out.pcap"), "--report", report)
                .error(Main.FAILED);
        assertThat(Invocation.of(
                                "correct",
                                capture,
                                folder.resolve("out.pcap"),
                                "--report",
                                folder.resolve("no/report.html"))
                        .error(Main.FAILED))
                .contains("no/report.html");

        assertThat(report).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("bus.pcap", "empty.pcap", "report.html");
    }

    private JsonNode data() throws IOException {
        String page = Files.readString(report);
        String opening = "type=\"application/json\">";
        int from = page.indexOf(opening) + opening.length();
        return Json.read(page.substring(from, page.indexOf("</script>", from)), JsonNode.class)
                .path("report");
    }
}
