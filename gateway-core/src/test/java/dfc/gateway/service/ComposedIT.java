package dfc.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.testing.Running;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged product composes a stream live, from units on two LANs. */
class ComposedIT {
    private static final String FILE = """
        input: [gw-a, gw-b]
        output: gw-out
        other-streams: drop
        timing: trust
        rate: 4000
        composed:
          - publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000}
            parts: [%s]
        """;

    @TempDir
    Path folder;

    private Testbed bed;
    private Path recording;

    @BeforeEach
    void makeNetwork() {
        bed = new Testbed();
        bed.network.veth("unit-a", "gw-a").veth("unit-b", "gw-b").veth("gw-out", "relay");
        recording = folder.resolve("relay.pcapng");
    }

    @AfterEach
    void removeNetwork() {
        if (bed != null) {
            bed.close();
        }
    }

    private Running gateway(String parts) throws IOException {
        return bed.gateway(
                "--config",
                Files.writeString(folder.resolve("gateway.yaml"), FILE.formatted(parts))
                        .toString());
    }

    private List<List<String>> relayed() {
        return Tshark.fields(recording, "sv", "frame.time_epoch", "sv.smpCnt", "sv.meas_quality", "sv.meas_value");
    }

    /** The spare's neutral is dead, which tells its samples from the main's. */
    @Test
    void firstSourceIsCutAHundredTimesAndTheRelayMissesNothing() throws Exception {
        MergingUnit main = MergingUnit.named("MAIN").latency(0.8e-3);
        IntStream.range(0, 100).forEach(cut -> main.with(Fault.silence(1.2 + cut * 0.0713, 1.22 + cut * 0.0713)));
        try (Running gateway = gateway("{first-of: [{sv-id: MAIN}, {sv-id: SPARE}], return-after: 10ms}");
                Running recorder = bed.record("relay", recording);
                MachinePauses pauses = new MachinePauses(bed.realtime);
                Units units = new Units(bed, main, MergingUnit.named("SPARE").gain(3, 0))) {
            units.runFor(9);
            String metrics = bed.get("/metrics");
            recorder.terminate();
            List<List<String>> frames = relayed();

            int switches = 0;
            for (int i = 1; i < frames.size(); i++) {
                List<String> before = frames.get(i - 1);
                List<String> frame = frames.get(i);
                boolean paused = pauses.anyBetween(
                        Double.parseDouble(before.get(0)) - 0.2, Double.parseDouble(frame.get(0)) + 0.2);
                if (!paused) {
                    assertThat(Integer.parseInt(frame.get(1))).isEqualTo((Integer.parseInt(before.get(1)) + 1) % 4000);
                    assertThat(frame.get(2).split(","))
                            .as("sample %s", frame.get(1))
                            .containsOnly("0x00000000");
                }
                switches += ofSpare(frame) && !ofSpare(before) ? 1 : 0;
            }
            assertThat(frames).hasSizeGreaterThan(33_000);
            assertThat(switches).isGreaterThanOrEqualTo(pauses.anyBetween(0, Double.MAX_VALUE) ? 90 : 100);
            assertThat(metrics)
                    .contains(
                            "dfc_composed_source_in_use{first_channel=\"0\",published_sv_id=\"LINE\",state=\"good\",sv_id=\"SPARE\"} 0");
            assertThat(gateway.terminate().succeeded().err())
                    .contains("LINE: channels 0 to 7: SPARE is in use; MAIN: ");
        }
    }

    private static boolean ofSpare(List<String> frame) {
        return frame.get(3).split(",")[3].equals("0");
    }

    /** One unit's last frame is the last on the bus, and the other never sends that sample. */
    @Test
    void deadlinePassesOnASilentBus() throws Exception {
        try (Running gateway = gateway("{sv-id: A, channels: [0]}, {sv-id: B, channels: [4]}");
                Running recorder = bed.record("relay", recording);
                Units units = new Units(
                        bed,
                        MergingUnit.named("A").with(Fault.silence(1.50013, 9)),
                        MergingUnit.named("B").with(Fault.silence(1.49988, 9)))) {
            units.runFor(2.5);
            recorder.terminate();
            gateway.terminate().succeeded();
        }

        List<List<String>> frames = relayed();
        assertThat(frames.get(frames.size() - 1).subList(1, 3)).containsExactly("2000", "0x00000000,0x00000002");
    }
}
