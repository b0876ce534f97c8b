package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.capture.CaptureWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code simulate}, {@code inspect} and {@code calibrate}, as a user meets them. */
class CommissioningTest {
    @TempDir
    private Path folder;

    private Invocation simulate(String file, String flags) {
        return Invocation.of(Stream.concat(Stream.of("simulate", folder.resolve(file)), Arrays.stream(flags.split(" ")))
                .toArray());
    }

    private Path capture(String flags) {
        simulate("bus.pcap", flags).result();
        return folder.resolve("bus.pcap");
    }

    private static JsonNode json(Object... arguments) throws IOException {
        return Json.read(Invocation.of(arguments).result(), JsonNode.class);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "clock-lost | was without its clock for 2.000 s",
                "never-synchronised | drifts by +12.0 ppm against the recorder",
                "clock-step | smpCnt jumped",
                "restart | smpCnt jumped from 3999 to 0 after a pause of 300.",
                "silence | lost 1,200 samples in 1 gap",
                "conf-rev | at 2.000 s, confRev went from 1 to 2",
                "rate-change | to 8 channels at 4800 Hz",
                "invalid | channel 0: invalid in 40 samples",
                "questionable:channel=7 | channel 7: questionable in 40 samples",
                "lag:by=2ms | frames arrive 2.00 ms later",
                "path-change:by=-300us | us earlier",
                "loss:at=1s,for=750us,chance=100% | lost 3 samples in 1 gap",
                "duplicates | came again",
                "reordering | came after later ones",
                "bursts | stamps frames in bursts",
                "second-publisher | 2 publishers use this svID",
                "simulated-twin | marked simulated"
            })
    void inspectNamesTheFaultThatSimulateMakes(String fault, String finding) {
        assertThat(Invocation.of("inspect", capture("--duration 4s --fault " + fault))
                        .result())
                .contains(finding);
    }

    @ParameterizedTest
    @EnumSource(NamedFault.class)
    void everyFaultChangesTheCaptureAndStandsInHelpAndManual(NamedFault fault) throws IOException {
        simulate("healthy.pcap", "--duration 2.2s --rate 1000").result();
        Path faulty =
                capture("--duration 2.2s --rate 1000 --fault " + fault.example().replace("0.1%", "5%"));

        assertThat(Files.mismatch(faulty, folder.resolve("healthy.pcap"))).isNotNegative();
        assertThat(Invocation.of("simulate", "--help").result()).contains(fault.example());
        assertThat(Files.readString(Path.of("../docs/simulator.md")))
                .contains("`" + fault.example().split(":")[0] + "`");
    }

    @Test
    void flagsBeforeTheFirstUnitHoldForAllAndThoseAfterItForOne() throws IOException {
        Path capture = capture("--duration 1s --jitter 0 --latency 700us --host-clock offset=1ms --units 2"
                + " --unit MU02 --rate 4800/2 --latency 900us --unit X --with rated-delay");

        JsonNode streams = json("inspect", capture, "--json").get("streams");

        assertThat(streams.findValuesAsText("svId")).containsExactly("MU01", "MU02", "X");
        assertThat(streams.findValuesAsText("rate")).containsExactly("4000", "4800", "4000");
        assertThat(streams.at("/0/latencySeconds").asDouble()).isCloseTo(1700e-6, within(1e-9));
        assertThat(streams.at("/1/latencySeconds").asDouble()).isCloseTo(1900e-6, within(1e-9));
        assertThat(streams.at("/1/hertz").asDouble()).isCloseTo(60, within(1e-4));
        assertThat(streams.at("/2/channels/0/rms").asDouble()).isEqualTo(700);
        assertThat(streams.at("/2/channels/0/hertz").isNull()).isTrue();
    }

    @Test
    void whatCalibratePrintsIsAConfigurationThatRemovesTheDelays() throws IOException {
        Path capture = capture("--duration 2s --mains 49.9 --noise 0.1% --unit 0001"
                + " --unit a\"b:#\\\u00e9\n --rate 12800/8 --delay 212us --channel-delay 0=31us --gain 3=0");
        Path configuration = folder.resolve("gateway.yaml");
        Path corrected = folder.resolve("corrected.pcap");

        Files.writeString(
                configuration,
                Invocation.of("calibrate", capture, "--reference", "0001").result());
        Invocation.of("correct", capture, corrected, "--config", configuration).result();

        JsonNode before =
                json("calibrate", capture, "--reference", "0001", "--json").at("/streams/1");
        JsonNode after =
                json("calibrate", corrected, "--reference", "0001", "--json").at("/streams/1");
        assertThat(before.get("delaySeconds").asDouble()).isCloseTo(212e-6, within(0.5e-6));
        assertThat(before.get("uncertaintySeconds").asDouble()).isBetween(0.01e-6, 0.5e-6);
        assertThat(after.get("delaySeconds").asDouble()).isCloseTo(0, within(0.1e-6));
        assertThat(after.at("/channels/0/delaySeconds").doubleValue())
                .isNotZero()
                .isCloseTo(0, within(0.3e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--delay 250 | --delay \"250\" has no unit",
                "--noise 0.1 | not a percentage",
                "--rate 4000/0 | out of range",
                "--gain 8=1 | the limits are 0 and 7",
                "--fault clock-loss | is not a fault; write one of clock-lost,",
                "--fault loss:rate=1% | write it as in at=0,for=forever,chance=0.1%",
                "--fault loss:at | has no value",
                "--channels 128 --fault rate-change:asdus=32 | more than 9216 bytes",
                "--host-clock drift=fast | not a plain number",
                "--duration 0 | out of range",
                "--output lo | either a FILE or --output"
            })
    void aWrongFlagGetsOneLineAndLeavesNoFile(String flags, String cause) {
        assertThat(simulate("bus.pcap", flags).error(2)).contains(cause);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aCaptureThatCannotServeGetsOneLine() throws IOException {
        Path other = folder.resolve("other.pcap");
        try (CaptureWriter writer = CaptureWriter.create(other)) {
            writer.accept(FrameBuffers.copyOf(new byte[60]), 0);
            writer.commit();
        }
        Path single = capture("--duration 1s");

        assertThat(Invocation.of("inspect", other).error(1)).contains("no sampled values");
        assertThat(Invocation.of("inspect", folder.resolve("absent")).error(1)).contains("absent");
        assertThat(Invocation.of("calibrate", single, "--reference", "MU1").error(2))
                .endsWith("the capture has MU01");
        assertThat(Invocation.of("calibrate", single, "--reference", "MU01").error(1))
                .contains("only the reference");
        Invocation unsynchronised = Invocation.of(
                "calibrate", capture("--duration 1s --units 2 --fault never-synchronised"), "--reference", "MU01");
        assertThat(unsynchronised.exitCode()).isEqualTo(1);
        assertThat(unsynchronised.err()).contains("the reference is not synchronised");
    }
}
