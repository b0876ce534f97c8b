package dfc.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import dfc.gateway.testing.Outcome;
import dfc.gateway.testing.Running;
import dfc.gateway.testing.Tshark;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged product between veth pairs, with tcpreplay before it and Wireshark behind. */
class LiveWireIT {

    private static final String THREE_STREAMS = """
            input: gw-in
            output: gw-out
            streams:
              - {sv-id: A, delay: 312us, channel-delays: {0: 31us}}
              - {sv-id: B, delay: -1.1ms, profile: metering, publish-as: {sv-id: B_DFC, appid: 0x4101, vlan-id: 7}}
            """;

    @TempDir
    private Path folder;

    private NetworkNamespace network;
    private Path recording;
    private Testbed bed;

    @BeforeEach
    void makeNetwork() {
        Machine.requireTool("tcpreplay");
        bed = new Testbed();
        network = bed.network;
        recording = folder.resolve("live.pcapng");
    }

    @AfterEach
    void removeNetwork() {
        if (bed != null) {
            bed.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ring", "pcap"})
    void afterItsInterfacesWentAndCameTheGatewayPublishesWhatCorrectWrites(String port) throws IOException {
        Machine.requireLibrary("pcap");
        Path bus = bus(
                MergingUnit.named("A").harmonic(5, 0.05).noise(0.01),
                MergingUnit.named("B").rate(12_800, 8).vlanTci(-1).optionalFields(),
                MergingUnit.named("C").rate(4800, 2));
        Path configuration = configuration(THREE_STREAMS);
        Path corrected = folder.resolve("corrected.pcap");
        Machine.run(
                        "sh",
                        Testbed.PRODUCT,
                        "correct",
                        bus.toString(),
                        corrected.toString(),
                        "--config",
                        configuration.toString())
                .succeeded();
        Map<String, List<String>> expected = frames(corrected);
        network.veth("unit", "gw-in").veth("gw-out", "relay");

        try (Running gateway = bed.gateway("--config", configuration.toString(), "--port", port)) {
            for (List<String> cable : List.of(List.of("gw-in", "unit"), List.of("gw-out", "relay"))) {
                String name = cable.get(0);
                network.ip("link set " + name + " down");
                awaitHealth("503", name);
                network.ip("link set " + name + " up");
                awaitHealth("200", "");
                network.ip("link delete " + name);
                awaitHealth("503", name);
                network.veth(name, cable.get(1));
                awaitHealth("200", "");
            }
            try (Running recorder = bed.record("relay", recording)) {
                replay(bus, "unit", 1);
                await(
                        gateway,
                        "the last frame of each stream",
                        () -> lastOfEach(frames(recording)).equals(lastOfEach(expected)));
                recorder.terminate();
            }
            assertThat(gateway.terminate().succeeded().err())
                    .contains(
                            "input gw-in: the interface is gone",
                            "output gw-out: the interface is down",
                            "gw-out: the link is up")
                    .doesNotContain("Exception");
        }

        Map<String, List<String>> live = frames(recording);
        assertThat(live.keySet()).containsOnly("A", "B_DFC", "C");
        expected.forEach((svId, written) -> {
            // Which sample comes first depends on when the rate is learned, and so on tcpreplay's pace.
            int common = Math.min(written.size(), live.get(svId).size());
            assertThat(common).as(svId).isGreaterThan(written.size() * 2 / 3);
            assertThat(tail(live.get(svId), common))
                    .zipSatisfy(
                            tail(written, common),
                            (ours, theirs) -> assertThat(ours).isEqualTo(theirs));
        });
        assertThat(Tshark.complaints(recording)).isEmpty();
        assertThat(Tshark.complaints(corrected)).isEmpty();
    }

    @Test
    void sixConversionsLoseNothingAndAllocateNothing() throws IOException {
        int[][] pairs = {
            {4000, 1, 4800, 2},
            {4800, 2, 4000, 1},
            {14_400, 6, 4000, 1},
            {4000, 1, 14_400, 6},
            {12_800, 8, 4800, 2},
            {5760, 1, 15_360, 8}
        };
        StringBuilder yaml = new StringBuilder("input: gw-in\noutput: gw-out\ntiming: trust\nstreams:\n");
        MergingUnit[] units = new MergingUnit[pairs.length];
        for (int i = 0; i < pairs.length; i++) {
            units[i] = MergingUnit.named("MU" + i).rate(pairs[i][0], pairs[i][1]);
            yaml.append("- {sv-id: MU%d, delay: 212us, publish-as: {rate: %d, asdus: %d}}\n"
                    .formatted(i, pairs[i][2], pairs[i][3]));
        }
        Path bus = bus(units);
        network.veth("unit", "gw-in").veth("gw-out", "relay");
        try (Running gateway =
                bed.gateway("--config", configuration(yaml.toString()).toString())) {
            replay(bus, "unit", 2);
            String allocated = allocatedByFrameThread(gateway);
            double before = sum(bed.get("/metrics"), "dfc_frames_published_total");
            try (Running recorder = bed.record("relay", recording)) {
                replay(bus, "unit", 4);
                await(
                        gateway,
                        "every frame at the relay",
                        () -> before
                                        + frames(recording).values().stream()
                                                .mapToInt(List::size)
                                                .sum()
                                == sum(bed.get("/metrics"), "dfc_frames_published_total"));
                recorder.terminate();
            }
            assertThat(allocatedByFrameThread(gateway)).isEqualTo(allocated);
            gateway.terminate().succeeded();
        }

        List<List<String>> seen = Tshark.fields(recording, "sv", "sv.svID", "sv.smpCnt");
        for (int i = 0; i < pairs.length; i++) {
            String svId = "MU" + i;
            int rate = pairs[i][2];
            int[] counts = seen.stream()
                    .filter(frame -> frame.get(0).startsWith(svId))
                    .flatMap(frame -> Stream.of(frame.get(1).split(",")))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            // After the pause between the replays, the rate may have to be learned again.
            assertThat(counts.length).as(svId).isGreaterThan(3 * rate - rate / 10);
            assertThat(IntStream.range(counts.length - 5 * rate / 2, counts.length)
                            .filter(n -> counts[n] != (counts[n - 1] + 1) % rate))
                    .as("holes in %s", svId)
                    .isEmpty();
        }
        assertThat(Tshark.complaints(recording)).isEmpty();
    }

    private static String allocatedByFrameThread(Running gateway) {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String threads = Machine.run(jcmd, String.valueOf(gateway.pid()), "Thread.print", "-e")
                .succeeded()
                .out();
        return Pattern.compile("\"frames\".* allocated=(\\d+[BK])")
                .matcher(threads)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(threads))
                .group(1);
    }

    @Test
    void outputThatIsCabledBackToTheInputIsNeverPublishedAgain() throws IOException {
        Path bus = bus(MergingUnit.named("A"), MergingUnit.named("B"), MergingUnit.named("C"));
        network.veth("gw-in", "gw-out");

        try (Running gateway =
                bed.gateway("--config", configuration(THREE_STREAMS).toString())) {
            replay(bus, "gw-out", 1);
            await(gateway, "every published frame to come back", () -> {
                String metrics = bed.get("/metrics");
                double published = sum(metrics, "dfc_frames_published_total");
                double heard = sum(metrics, "dfc_frames_received_total") + sum(metrics, "dfc_frames_discarded_total");
                return published > 8000 && heard == 12_000 + published;
            });
            assertThat(sum(bed.get("/metrics"), "dfc_frames_published_total")).isLessThanOrEqualTo(12_000);
            assertThat(bed.get("/api/status"))
                    .doesNotContain("\"svId\":\"B_DFC\"", "svid-conflict")
                    .contains("\"svId\":\"B\"");
            gateway.terminate().succeeded();
        }
    }

    @Test
    void oneInterfaceCarriesTheOriginalTheCopyAndGoose() throws IOException {
        Path bus = bus(MergingUnit.named("A"));
        network.veth("switch", "gw");
        Path configuration = configuration("""
                input: gw
                output: gw
                streams:
                  - {sv-id: A, delay: 37us, publish-as: {sv-id: A_DFC, appid: 0x4101, mac: 01-0C-CD-04-01-01}}
                  - {sv-id: ABSENT, publish-as: {sv-id: ABSENT_DFC}}
                goose: {streams: [ABSENT, A]}
                """);

        try (Running recorder = bed.record("switch", recording);
                Running gateway = bed.gateway("--config", configuration.toString())) {
            await(gateway, "the first GOOSE", () -> !gooseChanges().isEmpty());
            replay(bus, "switch", 2);
            await(
                    gateway,
                    "Data Lost to fall and rise again",
                    () -> String.join(" ", gooseChanges()).matches("1,0,1,0 .*1,0,0,1 .*1,0,1,0"));
            String metrics = bed.get("/metrics");
            assertThat(sum(metrics, "dfc_frames_received_total")).isEqualTo(8000);
            assertThat(sum(metrics, "dfc_frames_discarded_total")).isZero();
            gateway.terminate().succeeded();
            recorder.terminate();
        }

        assertThat(frames(recording).keySet()).containsOnly("A", "A_DFC");
        assertThat(frames(recording).get("A_DFC").size()).isBetween(4000, 8000);
        assertThat(Tshark.complaints(recording)).isEmpty();
    }

    @Test
    void whatKeepsTheGatewayFromStartingIsToldInOneLine() throws Exception {
        Machine.requireTool("setpriv");
        Machine.requireLibrary("pcap");
        network.veth("gw-in", "gw-out");
        String run = "sh " + Testbed.PRODUCT + " run --input gw-in --output gw-out";

        assertRefused(run.replace("gw-out", "eth9"), "eth9: no such interface; this machine has gw-in, gw-out");
        for (String port : List.of("ring", "pcap")) {
            assertRefused(
                    "setpriv --bounding-set=-net_raw " + run + " --port " + port,
                    "gw-in: cannot capture without CAP_NET_RAW; use the systemd unit");
        }
        assertRefused(
                "env DFC_JAVA_OPTS=-Dorg.pcap4j.core.pcapLibName=absent " + run + " --port pcap",
                "cannot load libpcap; install it");
        try (ServerSocket taken =
                network.call(() -> new ServerSocket(Testbed.HTTP_PORT, 1, InetAddress.getLoopbackAddress()))) {
            assertRefused(run, ":" + taken.getLocalPort());
        }
    }

    private void assertRefused(String command, String cause) {
        Outcome outcome = network.run(command.split(" "));
        assertThat(outcome.err().lines()).singleElement().asString().contains(cause);
        assertThat(outcome.exitCode()).isEqualTo(1);
    }

    /** One second of these units. */
    private Path bus(MergingUnit... units) throws IOException {
        Path file = folder.resolve("bus.pcap");
        try (CaptureWriter writer = CaptureWriter.create(file)) {
            Bus.of(1, 1, units).deliverAll(writer);
            writer.commit();
        }
        return file;
    }

    private Path configuration(String yaml) throws IOException {
        return Files.writeString(folder.resolve("gateway.yaml"), yaml);
    }

    /** By the file's stamps tcpreplay falls behind by several per cent, which is no known rate. With --pps it keeps time. */
    private void replay(Path bus, String name, int times) {
        int perSecond = frames(bus).values().stream().mapToInt(List::size).sum();
        String command = (bed.realtime ? "chrt -f 1 " : "") + "tcpreplay --preload-pcap --pps=" + perSecond + " --loop="
                + times + " -i " + name;
        network.run(Stream.concat(Stream.of(command.split(" ")), Stream.of(bus.toString()))
                        .toArray(String[]::new))
                .succeeded();
    }

    /** As {@link Machine#await}, but a failure shows the gateway's side. */
    private void await(Running gateway, String what, BooleanSupplier condition) {
        try {
            Machine.await(what, condition);
        } catch (AssertionError e) {
            throw new AssertionError(gateway.err() + bed.get("/api/status"), e);
        }
    }

    /** Data Lost and Sync Status of the first two places, at each change so far. */
    private List<String> gooseChanges() {
        return Tshark.fields(snapshot(), "goose.sqNum == 0", "goose.boolean").stream()
                .map(frame -> frame.get(0).substring(0, 7))
                .toList();
    }

    /** The whole frames of the recording, which is still being written. */
    private Path snapshot() {
        Path copy = folder.resolve("so-far.pcap");
        try (CaptureReader reader = CaptureReader.open(recording);
                CaptureWriter writer = CaptureWriter.create(copy)) {
            while (reader.poll(writer) != FrameSource.END) {
                Thread.onSpinWait();
            }
            writer.commit();
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** By svID, every byte but the source address, which is the gateway's own only when it is live. */
    private static Map<String, List<String>> frames(Path capture) {
        Map<String, List<String>> frames = new TreeMap<>();
        SvFrame frame = new SvFrame();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            for (int polled = 0; polled != FrameSource.END; ) {
                polled = reader.poll((bytes, stamp) -> {
                    if (frame.wrap(bytes) == Verdict.OK) {
                        String hex = ByteBufUtil.hexDump(bytes);
                        frames.computeIfAbsent(frame.svId(), svId -> new ArrayList<>())
                                .add(hex.substring(0, 12) + hex.substring(24));
                    }
                });
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return frames;
    }

    private static List<List<String>> lastOfEach(Map<String, List<String>> frames) {
        return frames.values().stream().map(stream -> tail(stream, 1)).toList();
    }

    private static List<String> tail(List<String> all, int count) {
        return all.subList(all.size() - count, all.size());
    }

    private void awaitHealth(String code, String text) {
        Machine.await("/health to say " + code + " " + text, () -> {
            String answer = bed.get("/health");
            return answer.split(" ")[1].equals(code) && answer.contains(text);
        });
    }

    private static double sum(String metrics, String name) {
        return metrics.lines()
                .filter(line -> line.matches(name + "[ {].*"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
