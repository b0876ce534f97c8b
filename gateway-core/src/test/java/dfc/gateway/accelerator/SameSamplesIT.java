package dfc.gateway.accelerator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.cli.command.Invocation;
import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.BackendOptions;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.fpga.backend.Backends;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import dfc.gateway.testing.Outcome;
import dfc.gateway.testing.Running;
import dfc.gateway.testing.SimulatedDevice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole gateway with the Verilated device: whatever the device does, the output is software's. */
class SameSamplesIT {
    private static final String PRODUCT = "target/app/bin/dfc-gateway";

    @TempDir
    Path folder;

    private Path simulate(String flags) {
        Path capture = folder.resolve("in.pcap");
        Invocation.of(Stream.concat(Stream.of("simulate", capture), Arrays.stream(flags.split(" ")))
                        .toArray())
                .result();
        return capture;
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void correctWritesTheSameFileWithNoFallback(String kind) throws IOException {
        Path in = simulate("--duration 0.3s --noise 1% --fault loss:chance=1% --fault reordering:chance=1%"
                + " --unit A --fault invalid:at=0.1s --fault restart:at=0.15s,silent=20ms,lock=50ms"
                + " --unit B --rate 4800/2 --channels 4 --fault fault-current:at=0.1s");
        Path config = Files.writeString(folder.resolve("gateway.yaml"), """
                streams:
                  - {sv-id: A, delay: 212us, channel-delays: {0: 31us, 1: 31us, 5: -400us}}
                  - {sv-id: B, delay: -1.03ms, profile: metering}
                """);
        assertDeviceWritesWhatSoftwareDoes(kind, in, config);
    }

    private void assertDeviceWritesWhatSoftwareDoes(String kind, Path in, Path config) throws IOException {
        Path expected = folder.resolve("software.pcap");
        Path actual = folder.resolve("device.pcap");
        Invocation.of("correct", in, expected, "--config", config).result();

        try (SimulatedDevice device = new SimulatedDevice(kind, folder)) {
            String summary = Invocation.of(
                            "correct", in, actual, "--config", config, "--json", "--backend", device.spec())
                    .result();

            JsonNode backend = Json.read(summary, JsonNode.class).get("backend");
            assertThat(backend.get("active").asText()).isEqualTo(kind);
            assertThat(backend.get("computedOnDevice").asLong()).isGreaterThan(3000);
            assertThat(backend.get("fallbacks").asLong()).isZero();
        }
        assertThat(actual).hasSameBinaryContentAs(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void conversionWritesTheSameFileWithNoFallback(String kind) throws IOException {
        Path in = simulate(
                "--duration 0.4s --noise 1% --fault loss:chance=1% --unit A --fault invalid:at=0.1s --unit B --rate 14400/6");
        Path config = Files.writeString(folder.resolve("gateway.yaml"), """
                streams:
                  - {sv-id: A, delay: 212us, channel-delays: {0: 31us}, publish-as: {rate: 4800, asdus: 2}}
                  - {sv-id: B, delay: -1.03ms, publish-as: {rate: 4000, channels: [7, 0]}}
                """);
        assertDeviceWritesWhatSoftwareDoes(kind, in, config);
    }

    /** The samples before the step are replaced, and the device has some of them already. */
    @Test
    void returnOfAClockWritesTheSameFileWithNoFallback() throws IOException {
        Path in = simulate("--duration 1.7s --unit A --delay 212us --fault clock-lost:at=1.3s,for=0.3s,drift=100"
                + " --unit B --latency 0.63ms");
        Path config = Files.writeString(folder.resolve("gateway.yaml"), "streams: [{sv-id: A, delay: 212us}]");

        assertDeviceWritesWhatSoftwareDoes("pcie", in, config);
        assertThat(samples(folder.resolve("device.pcap")))
                .filteredOn(sample -> sample.svId().equals("A"))
                .extracting(Recording.Sample::smpCnt)
                .containsSequence(IntStream.range(1000, 2700).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void oneMishapAfterAnotherLosesAndChangesNothing(String kind) throws IOException {
        PipelineSettings settings =
                ConfigurationFile.parse("test", "delay: 330us").pipeline();
        MergingUnit unit = MergingUnit.named("MU").noise(0.01);
        Recording expected = new Recording();
        try (Pipeline pipeline = new Pipeline(settings, new SoftwareBackend(), expected)) {
            Bus.of(1, 1, unit).deliverAll(pipeline);
            pipeline.finish();
        }

        Recording actual = new Recording();
        try (SimulatedDevice device = new SimulatedDevice(kind, folder);
                Backend backend = Backends.open(device.spec(), BackendOptions.waiting(50));
                Pipeline pipeline = new Pipeline(settings, backend, actual)) {
            Bus bus = Bus.of(1, 1, unit);
            bus.deliverUntil(0.1, pipeline);
            for (String mishap : List.of("kill", "stall", "corrupt request", "drop answer", "reset")) {
                BackendStatus before = backend.status();
                Runnable harm = mishap.equals("kill") ? device::kill : () -> device.command(mishap);
                // Damage may hit only the padding between frames, and then there is nothing to notice.
                while (backend.status().failovers() == before.failovers() && bus.nextSeconds() < 0.9) {
                    harm.run();
                    bus.deliverUntil(bus.nextSeconds() + 0.01, pipeline);
                    backend.drain();
                }
                if (mishap.equals("kill")) {
                    device.powerOn();
                }
                device.command("resume");
                Machine.await(
                        "the return after " + mishap, () -> backend.status().returns() > before.returns());
                long computed = backend.status().computedOnDevice();
                bus.deliverUntil(bus.nextSeconds() + 0.02, pipeline);
                backend.drain();
                assertThat(backend.status().computedOnDevice()).as(mishap).isGreaterThan(computed);
            }
            device.command("break");
            bus.deliverAll(pipeline);
            pipeline.finish();

            assertThat(backend.status().failovers()).isGreaterThanOrEqualTo(6);
            assertThat(backend.status().timeouts()).isPositive();
            assertThat(backend.status().mismatches()).isEqualTo(1);
        }
        assertThat(actual.samples).hasSizeGreaterThan(3800).isEqualTo(expected.samples);
    }

    @Test
    void liveTheDeviceComputesAndItsDeathCostsNoSample() throws Exception {
        Machine.requireTool("dumpcap");
        String stream = "--duration 3s --noise 1% --with no-vlan";
        Path in = simulate(stream);
        Path config = Files.writeString(
                folder.resolve("gateway.yaml"), "{delay: 330us, timing: trust, backend-deadline: 100ms}");
        Path corrected = folder.resolve("corrected.pcap");
        Invocation.of("correct", in, corrected, "--config", config).result();
        List<Recording.Sample> expected = samples(corrected);
        Path live = folder.resolve("live.pcapng");

        try (NetworkNamespace network =
                        NetworkNamespace.create().veth("unit", "in").veth("out", "relay");
                SimulatedDevice device = new SimulatedDevice("pcie", folder);
                Running gateway = network.start(words(
                        "sh", PRODUCT, "run --input in --output out --config", config, "--backend", device.spec()));
                Running relay = network.start(
                        "dumpcap", "-i", "relay", "-f", "ether proto 0x88ba", "-B", "32", "-w", live.toString())) {
            gateway.awaitOutput("is ready");
            relay.awaitOutput("File:");
            try (Running unit = network.start(words("sh", PRODUCT, "simulate --output unit", stream))) {
                Machine.await("answers", () -> metric(network, "dfc_backend_computed_total") > 100);
                device.kill();
                unit.awaitExit().succeeded();
            }
            Machine.await("software's answers", () -> metric(network, "dfc_backend_fallbacks_total") > 0);
            assertThat(metric(network, "dfc_frames_dropped_total{cause=\"shed\"}"))
                    .as("frames shed because the machine is too busy")
                    .isZero();
            Machine.await("the last sample", () -> samples(live).contains(expected.get(expected.size() - 1)));
            Machine.await("the failover", () -> metric(network, "dfc_backend_failovers_total") > 0);
            gateway.awaitOutput("software computes");
            double returns = metric(network, "dfc_backend_returns_total");
            device.powerOn();
            Machine.await("the return", () -> metric(network, "dfc_backend_returns_total") > returns);

            assertThat(metric(network, "dfc_backend_mismatches_total")).isZero();
            gateway.terminate().succeeded();
        }
        // Which sample comes first depends on when the rate is learned, and so on the machine's load.
        List<Recording.Sample> actual = samples(live);
        int common = Math.min(actual.size(), expected.size());
        assertThat(common).isGreaterThan(7000);
        assertThat(actual.subList(actual.size() - common, actual.size()))
                .isEqualTo(expected.subList(expected.size() - common, expected.size()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void aMissingForbiddenOrBusyDeviceIsOneLineAndNoOutput(String kind) throws IOException {
        Path in = simulate("--duration 0.1s");
        Path forbidden = Files.setPosixFilePermissions(Files.createFile(folder.resolve("forbidden")), Set.of());

        assertThat(refusal(in, kind + ":" + folder.resolve("absent"))).contains("no such device");
        assertThat(refusal(in, kind + ":" + forbidden)).contains("permission denied");
        try (SimulatedDevice device = new SimulatedDevice(kind, folder);
                Backend first = Backends.open(device.spec(), BackendOptions.waiting(50))) {
            assertThat(refusal(in, first.status().configured())).contains("another process is using the device");
        }
    }

    private String refusal(Path in, String spec) {
        List<String> command = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            // The product runs without root's right to ignore permissions, as a user's would.
            command.addAll(List.of(Machine.requireTool("setpriv").toString(), "--bounding-set=-dac_override"));
        }
        Path out = folder.resolve("out.pcap");
        command.addAll(List.of(words("sh", PRODUCT, "correct", in, out, "--backend", spec)));
        Outcome outcome = Machine.run(command);

        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains(spec + ": ");
        assertThat(out).doesNotExist();
        return outcome.err();
    }

    /** Splits text at its spaces, and leaves paths whole. */
    private static String[] words(Object... parts) {
        return Arrays.stream(parts)
                .flatMap(part ->
                        part instanceof String text ? Arrays.stream(text.split(" ")) : Stream.of(part.toString()))
                .toArray(String[]::new);
    }

    private static double metric(NetworkNamespace network, String name) {
        try {
            String page = network.call(() -> {
                try (var body =
                        URI.create("http://127.0.0.1:9850/metrics").toURL().openStream()) {
                    return new String(body.readAllBytes(), StandardCharsets.UTF_8);
                }
            });
            Matcher line =
                    Pattern.compile("(?m)^" + Pattern.quote(name) + " (\\S+)$").matcher(page);
            return line.find() ? Double.parseDouble(line.group(1)) : Double.NaN;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    private static List<Recording.Sample> samples(Path capture) {
        Recording recording = new Recording();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            for (int frames = 0; frames != FrameSource.END; ) {
                frames = reader.poll(recording);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return recording.samples;
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void compositionWritesTheSameFileWithNoFallback(String kind) throws IOException {
        Path in = simulate(
                "--duration 0.4s --noise 1% --fault loss:chance=1% --unit A --fault silence:at=0.2s,for=30ms --unit B --rate 4800/2 --fault invalid:at=0.3s --unit C --latency 0.7ms");
        Path config = Files.writeString(folder.resolve("gateway.yaml"), """
    streams: [{sv-id: A, delay: 212us}, {sv-id: B, delay: 31us, publish: false}]
    composed:
      - publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000}
        parts:
          - sum: [{sv-id: A, channels: [0, 2]}, {sv-id: B, channels: [0, 2], times: -0.5}]
          - {first-of: [{sv-id: A, channels: [4]}, {sv-id: C, channels: [4]}], return-after: 5ms}
    """);

        assertDeviceWritesWhatSoftwareDoes(kind, in, config);
        assertThat(samples(folder.resolve("device.pcap")))
                .filteredOn(sample -> sample.svId().equals("LINE"))
                .hasSizeGreaterThan(1300);
    }
}
