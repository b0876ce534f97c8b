package dfc.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Running;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cables are pulled and processes killed under live traffic. Wireshark reads what a PRP relay would get. */
class RedundancyIT {
    private static final int RATE = 4000;
    private static final String FROM_PAIR = "ether[6] = 0xde";
    private static final double FORGET_SECONDS = 0.4;

    private record Frame(
            double seconds, String node, int lan, int smpCnt, int smpSynch, String values, String quality) {
        long[] counts() {
            return Stream.of(values.split(",")).mapToLong(Long::parseLong).toArray();
        }
    }

    @TempDir
    private Path folder;

    private Testbed bed;
    private MachinePauses pauses;
    private double endSeconds;

    @BeforeEach
    void makeNetwork() throws IOException {
        bed = new Testbed();
        pauses = new MachinePauses(bed.realtime);
        for (String lan : List.of("a", "b")) {
            bed.network.veth("unit-" + lan, "in-" + lan).veth("out-" + lan, "relay-" + lan);
        }
    }

    @AfterEach
    void removeNetwork() {
        if (bed != null) {
            pauses.close();
            bed.close();
        }
    }

    @Test
    void pullingEitherInputLanLosesNoSampleAndEndsNoHoldover() throws Exception {
        Path file = Files.writeString(folder.resolve("gateway.yaml"), """
        input: [in-a, in-b]
        output: [out-a, out-b]
        references: [PEER]
        interrupt-delay: 1ms # a sender in software keeps no better time
        streams: [{sv-id: MU, delay: 212us, voltage-references: [{sv-id: PEER}]}]
        """);
        String log;
        MergingUnit held = MergingUnit.named("MU").delay(212e-6).with(Fault.clockLost(4, Fault.FOREVER, 10, 0));
        try (Running gateway = bed.gateway("--config", file.toString());
                Running a = bed.record("relay-a", folder.resolve("a.pcapng"));
                Running b = bed.record("relay-b", folder.resolve("b.pcapng"));
                Units units = new Units(bed, held, MergingUnit.named("PEER").latency(0.9e-3))) {
            awaitMetric("dfc_stream_state.*state=\"holdover\".* 1.0");
            for (String lan : List.of("a", "b")) {
                String health = "dfc_lan_healthy.interface=\"in-" + lan + "\".* ";
                bed.network.ip("link set unit-" + lan + " down");
                awaitMetric(health + "0.0");
                units.runFor(1);
                assertThat(bed.get("/health")).startsWith("HTTP/1.1 200");
                bed.network.ip("link set unit-" + lan + " up");
                awaitMetric(health + "1.0");
                units.runFor(1);
            }
            endRecording(Map.of("a", a, "b", b));
            log = gateway.terminate().succeeded().err();
        }

        List<Frame> relayed = afterDuplicateDiscard(0);
        assertUnbroken(relayed, 7);
        assertThat(relayed.stream()
                        .skip(relayed.size() - 4 * RATE)
                        .filter(frame -> frame.smpSynch != 2 || !frame.quality.matches("[0x,]+"))
                        .count())
                .as("samples that were not good and claimed, with this log:%n%s", log)
                .isZero();
        for (String lan : List.of("a", "b")) {
            assertUnbroken(read(lan), 7);
            assertThat(Tshark.fields(
                            folder.resolve(lan + ".pcapng"),
                            "hsr_prp_supervision && prp && hsr_prp_supervision.source_mac_address == eth.src",
                            "frame.number"))
                    .hasSizeGreaterThan(2);
        }
    }

    @Test
    void eitherOfTwoGatewaysMayBeKilledAndComeBack() throws Exception {
        List<Running> halves = new ArrayList<>();
        try (Running a = bed.record("relay-a", folder.resolve("a.pcapng"));
                Running b = bed.record("relay-b", folder.resolve("b.pcapng"))) {
            halves.add(half(0));
            halves.add(half(1));
            try (Units units = new Units(bed, MergingUnit.named("MU").delay(212e-6))) {
                for (int lan = 0; lan < 2; lan++) {
                    units.runFor(1);
                    ProcessHandle monitor = monitor(halves.get(lan));
                    halves.get(lan).signal("KILL");
                    awaitEnd(monitor);
                    halves.set(lan, half(lan)).close();
                }
                units.runFor(1);
                endRecording(Map.of("a", a, "b", b));
            }
        } finally {
            halves.forEach(Running::close);
        }

        List<Frame> relayed = afterDuplicateDiscard(0);
        assertUnbroken(relayed, 3);
        assertThat(List.of(read("a"), read("b")))
                .allSatisfy(half -> assertThat(half).hasSizeBetween(RATE, relayed.size() - RATE / 10));
    }

    @Test
    void halvesThatAreKilledInAHoldoverTakeItUpAgainAndTheRelayNoticesNothing() throws Exception {
        for (String lan : List.of("a", "b")) {
            bed.network.ip("link add lan-" + lan + " type bridge");
            bed.network.ip("link set lan-" + lan + " up");
            bed.network.veth("a-" + lan, "port-a-" + lan).veth("b-" + lan, "port-b-" + lan);
            for (String port : List.of("in-", "out-", "port-a-", "port-b-")) {
                bed.network.ip("link set " + port + lan + " master lan-" + lan);
            }
        }
        MergingUnit held = MergingUnit.named("MU").delay(212e-6).with(Fault.clockLost(3, Fault.FOREVER, 20, 0));
        List<Running> halves = new ArrayList<>();
        StringBuilder logs = new StringBuilder();
        double fromSeconds;
        try (Running a = bed.record("relay-a", folder.resolve("a.pcapng"), FROM_PAIR);
                Running b = bed.record("relay-b", folder.resolve("b.pcapng"), FROM_PAIR)) {
            halves.add(listeningHalf(0));
            halves.add(listeningHalf(1));
            try (Units units = new Units(bed, held, MergingUnit.named("PEER").latency(0.9e-3))) {
                units.runFor(1);
                fromSeconds = System.currentTimeMillis() / 1e3;
                for (int lan = 0; lan < 2; lan++) {
                    halves.get(0).awaitOutput("-> holdover");
                    halves.get(1).awaitOutput("-> holdover");
                    units.moveTo(Testbed.twoCores().get(1 - lan));
                    ProcessHandle monitor = monitor(halves.get(lan));
                    halves.get(lan).signal("KILL");
                    awaitEnd(monitor);
                    logs.append(halves.get(lan).err());
                    halves.set(lan, listeningHalf(lan)).close();
                }
                halves.get(1).awaitOutput("-> holdover");
                units.runFor(1);
                awaitMetric("dfc_stream_twin_heard.*\"MU\".* 1.0");
                endRecording(Map.of("a", a, "b", b));
                halves.forEach(half -> logs.append(half.err()));
            } catch (AssertionError e) { // One half may wait in vain because of what happened to the other.
                halves.forEach(half -> logs.append(half.err()));
                throw new AssertionError("with these logs:\n" + logs, e);
            }
        } finally {
            halves.forEach(Running::close);
        }

        // Each half measures the shift by itself, and 8 us are 0.25 % of the peak.
        List<Frame> relayed = afterDuplicateDiscard(Math.round(held.peak(4) * 0.0025)).stream()
                .filter(frame -> frame.seconds > fromSeconds)
                .toList();
        assertThatCode(() -> {
                    assertUnbroken(relayed, 5);
                    assertThat(relayed.stream()
                                    .filter(frame -> frame.smpSynch != 2 || !frame.quality.matches("[0x,]+"))
                                    .limit(3))
                            .isEmpty();
                })
                .as("the relay's view, with these logs:%n%s", logs)
                .doesNotThrowAnyException();
        List<List<String>> nodes = new ArrayList<>();
        for (String lan : List.of("a", "b")) {
            List<List<String>> announced = Tshark.fields(
                    folder.resolve(lan + ".pcapng"),
                    "hsr_prp_supervision && prp.trailer.prp_lan == 0x" + lan,
                    "hsr_prp_supervision.source_mac_address");
            assertThat(announced).hasSizeGreaterThan(2);
            nodes.addAll(announced);
        }
        assertThat(nodes.stream().distinct()).hasSize(1);
    }

    /**
     * Each half has a core for a machine. A kernel without preemption keeps a core while it makes the rings of a gateway that starts,
     * for 60 ms in a virtual machine whose memory is fresh. That must stop neither the units nor the other half.
     */
    private Running listeningHalf(int lan) throws IOException {
        Path file = Files.writeString(folder.resolve(lan + ".yaml"), """
            {input: [%1$c-a, %1$c-b], output: %1$c-%1$c, prp-lan: %1$C, http: '127.0.0.1:%2$d', other-streams: drop,
             references: [PEER], interrupt-delay: 1ms,
             streams: [{sv-id: MU, delay: 212us, voltage-references: [{sv-id: PEER}],
                        publish-as: {sv-id: COPY, appid: 0x4101, mac: 01-0C-CD-04-01-01}}]}
            """.formatted('a' + lan, Testbed.HTTP_PORT + lan));
        return bed.gatewayOn(Testbed.twoCores().get(lan), "--config", file.toString());
    }

    @Test
    void framesOutliveTheMonitorWhichComesBack() throws Exception {
        try (Running gateway = bed.gateway("--input=in-a", "--output=out-a,out-b", "--delay=212us");
                Running a = bed.record("relay-a", folder.resolve("a.pcapng"));
                Units units = new Units(bed, MergingUnit.named("MU").delay(212e-6))) {
            units.runFor(0.5);
            ProcessHandle first = monitor(gateway);
            first.destroyForcibly();
            gateway.awaitOutput("the monitor is started again");
            Machine.await(
                    "the monitor to listen",
                    () -> !bed.network.run("ss", "-Hltn").out().isBlank());
            awaitMetric("dfc_monitor_restarts_total 1.0");
            ProcessHandle second = monitor(gateway);
            endRecording(Map.of("a", a));
            gateway.terminate().succeeded();
            awaitEnd(second);
        }
        assertUnbroken(read("a"), 1);
    }

    @Test
    void framesThatWaitedThroughAStopAreNotPublished() throws Exception {
        try (Running gateway = bed.gateway("--input=in-a", "--output=out-a,out-b", "--delay=212us");
                Running a = bed.record("relay-a", folder.resolve("a.pcapng"));
                Units units = new Units(bed, MergingUnit.named("MU").delay(212e-6))) {
            units.runFor(0.5);
            gateway.signal("STOP");
            units.runFor(1.2);
            gateway.signal("CONT");
            awaitMetric("dfc_stream_alarm.*age-over-limit.* 1.0");
            awaitMetric("dfc_stream_samples_unpublished_total.*cause=\"old\".* [1-9]\\d{3}.0");
            units.runFor(0.5);
            endRecording(Map.of("a", a));
            gateway.terminate().succeeded();
        }

        // The units keep the host's second. A frame that is just a second old would show only in the number of frames.
        List<Frame> frames = read("a");
        assertThat(frames).hasSizeGreaterThan(RATE).allSatisfy(frame -> {
            double age = frame.seconds - (double) frame.smpCnt / RATE;
            assertThat(age - Math.floor(age)).isLessThan(0.15);
        });
        assertThat(frames.size()).isLessThan((int)
                ((frames.get(frames.size() - 1).seconds - frames.get(0).seconds - 1) * RATE));
    }

    private Running half(int lan) throws IOException {
        Path file = Files.writeString(
                folder.resolve(lan + ".yaml"),
                "{input: in-%1$c, output: out-%1$c, prp-lan: %1$C, http: '127.0.0.1:%2$d', delay: 212us}"
                        .formatted('a' + lan, Testbed.HTTP_PORT + lan));
        return bed.gateway("--config", file.toString());
    }

    private static ProcessHandle monitor(Running gateway) {
        return ProcessHandle.of(gateway.pid())
                .orElseThrow()
                .children()
                .findFirst()
                .orElseThrow();
    }

    /** An orphan that nobody reaps has no command any more. */
    private static void awaitEnd(ProcessHandle process) {
        Machine.await("the end of the monitor", () -> process.info().command().isEmpty());
    }

    private void awaitMetric(String line) {
        Machine.await(
                () -> line + " in " + bed.get("/api/status"),
                () -> bed.get("/metrics").lines().anyMatch(each -> each.matches(line)));
    }

    /**
     * Takes this moment as the end of the test, and stops each recorder once its file holds a later frame. dumpcap gets
     * frames up to 250 ms late, and would lose the last ones if it were stopped at once.
     */
    private void endRecording(Map<String, Running> recorders) {
        endSeconds = System.currentTimeMillis() / 1e3;
        recorders.forEach((lan, recorder) -> {
            Machine.await("the recording of LAN " + lan + " to pass its end", () -> lastSeconds(lan) > endSeconds);
            recorder.terminate();
        });
    }

    private double lastSeconds(String lan) {
        long[] lastNanos = {0};
        try (CaptureReader reader = CaptureReader.open(folder.resolve(lan + ".pcapng"))) {
            for (int polled = 0; polled != FrameSource.END; ) {
                polled = reader.poll((frame, stampNanos) -> lastNanos[0] = stampNanos);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return lastNanos[0] / 1e9;
    }

    private List<Frame> read(String lan) {
        Path recording = folder.resolve(lan + ".pcapng");
        String rightTrailer = "prp.trailer.prp_size == frame.len - 18 && prp.trailer.prp_lan == 0x" + lan;
        assertThat(Tshark.fields(
                        recording, "_ws.malformed || _ws.expert || (sv && !(" + rightTrailer + "))", "frame.number"))
                .isEmpty();
        return Tshark.fields(
                        recording,
                        "sv",
                        "frame.time_epoch",
                        "eth.src",
                        "prp.trailer.prp_sequence_nr",
                        "prp.trailer.prp_lan",
                        "sv.smpCnt",
                        "sv.smpSynch",
                        "sv.meas_value",
                        "sv.meas_quality")
                .stream()
                .map(row -> new Frame(
                        Double.parseDouble(row.get(0)),
                        row.get(1) + " " + row.get(2),
                        Integer.decode(row.get(3)),
                        Integer.parseInt(row.get(4)),
                        Integer.parseInt(row.get(5)),
                        row.get(6),
                        row.get(7)))
                .filter(frame -> frame.seconds <= endSeconds)
                .toList();
    }

    /** A receiver keeps the first frame of each address and number. The copy that it discards must have said the same, within so many counts. */
    private List<Frame> afterDuplicateDiscard(long counts) {
        Map<String, Frame> seen = new HashMap<>();
        List<Frame> kept = new ArrayList<>();
        Stream.concat(read("a").stream(), read("b").stream())
                .sorted(Comparator.comparingDouble(Frame::seconds))
                .forEach(frame -> {
                    Frame first = seen.remove(frame.node);
                    if (first == null || first.lan == frame.lan || frame.seconds - first.seconds > FORGET_SECONDS) {
                        seen.put(frame.node, frame);
                        kept.add(frame);
                    } else {
                        long[] firsts = first.counts();
                        assertThat(frame.counts()).hasSameSizeAs(firsts);
                        long[] seconds = frame.counts();
                        assertThat(IntStream.range(0, firsts.length)
                                        .mapToLong(c -> Math.abs(firsts[c] - seconds[c]))
                                        .max()
                                        .orElseThrow())
                                .isLessThanOrEqualTo(counts);
                    }
                });
        return kept;
    }

    private void assertUnbroken(List<Frame> frames, int seconds) {
        assertThat(frames.size()).isGreaterThan(seconds * RATE);
        assertThat(IntStream.range(1, frames.size())
                        .filter(n -> frames.get(n).smpCnt != (frames.get(n - 1).smpCnt + 1) % RATE)
                        .filter(n -> !grewOld(frames.get(n - 1), frames.get(n)))
                        .mapToObj(n -> frames.subList(n - 1, n + 1)))
                .isEmpty();
    }

    /** Whether the machine stood still between these frames, and no more are missing than grew too old meanwhile. */
    private boolean grewOld(Frame before, Frame after) {
        double overdue = after.seconds - before.seconds - MachinePauses.LEAST_SECONDS;
        return pauses.anyBetween(before.seconds, after.seconds)
                && Math.floorMod(after.smpCnt - before.smpCnt - 1, RATE) <= overdue * RATE;
    }
}
