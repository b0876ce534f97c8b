package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.capture.CaptureWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorrectTest {
    @TempDir
    Path folder;

    private Path record(double seconds, MergingUnit... units) throws IOException {
        Path in = folder.resolve("in.pcap");
        try (CaptureWriter writer = CaptureWriter.create(in)) {
            writer.accept(FrameBuffers.copyOf(new byte[60]), 0);
            Bus.of(seconds, 1, units).deliverAll(writer);
            writer.commit();
        }
        return in;
    }

    private Path out() {
        return folder.resolve("out.pcap");
    }

    @Test
    void summaryNamesEachStreamItsShiftAndItsChangesOfState() throws IOException {
        Path in = record(
                2,
                MergingUnit.named("A\u001b[2J").with(Fault.clockLost(1, 9, 20, 0)),
                MergingUnit.named("B").latency(1.1e-3));

        assertThat(Invocation.of("correct", in, out(), "--delay=250us").result())
                .containsPattern("B +4000/1 +synchronised +250.00")
                .contains("synchronised -> holdover")
                .doesNotContain("\u001b");
        JsonNode json = Json.read(Invocation.of("correct", in, out(), "--json").result(), JsonNode.class);
        assertThat(json.get("framesReceived").asLong()).isEqualTo(16_000);
        assertThat(json.at("/streams/0/state").asText()).isEqualTo("holdover");
        assertThat(json.at("/streams/0/shiftSeconds").asDouble()).isBetween(-21e-6, -19e-6);
        assertThat(json.at("/changes/2/cause").asText()).isEqualTo("unit-unsynchronised");
    }

    @Test
    void inputIsNeverOverwrittenUnderAnyName() throws IOException {
        Path in = record(0.1, MergingUnit.named("A"));
        byte[] before = Files.readAllBytes(in);

        for (Path alias : new Path[] {
            in, Files.createSymbolicLink(folder.resolve("soft"), in), Files.createLink(folder.resolve("hard"), in)
        }) {
            assertThat(Invocation.of("correct", in, alias).error(2)).contains("own input");
        }
        assertThat(in).hasBinaryContent(before);
    }

    @Test
    void jobThatFailsSaysWhyAndLeavesAnOlderOutputAsItWas() throws IOException {
        Files.writeString(out(), "older");

        assertThat(Invocation.of("correct", record(0), out()).error(1)).contains("no sampled values");
        assertThat(Invocation.of("correct", record(0.01, MergingUnit.named("A")), out(), "--delay=1us")
                        .error(1))
                .contains("long enough");
        assertThat(Invocation.of("correct", folder.resolve("absent"), out()).error(1))
                .contains("absent");
        assertThat(Invocation.of("correct", record(0), out(), "--delay=250").error(2))
                .contains("no unit");
        assertThat(out()).hasContent("older");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.pcap", "out.pcap");
    }

    @Test
    void captureCutOffInMidFrameIsCorrectedWithAWarning() throws IOException {
        Path in = record(0.1, MergingUnit.named("A"));
        Files.write(in, Arrays.copyOf(Files.readAllBytes(in), (int) Files.size(in) - 20));
        Invocation done = Invocation.of("correct", in, out());

        assertThat(done.result()).containsPattern("399 +399");
        assertThat(done.err()).startsWith("warning: ").hasLineCount(1);
    }
}
