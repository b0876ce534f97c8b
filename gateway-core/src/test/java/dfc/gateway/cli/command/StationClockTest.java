package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.inspection.RideThrough;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From a simulated capture to a configuration with a common clock, as a user would go. */
class StationClockTest {
    @TempDir
    private Path folder;

    private Path simulate(Object... flags) {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of(Stream.concat(Stream.of("simulate", capture, "--jitter=0.2us"), Stream.of(flags))
                        .toArray())
                .result();
        return capture;
    }

    private String inspect(Object... flags) {
        return Invocation.of("inspect", simulate(flags)).result();
    }

    @Test
    void inspectTellsBeforehandWhetherTheStreamsWouldRideThrough() {
        assertThat(inspect("--duration=3s", "--unit=A", "--unit=B", "--latency=1.1ms"))
                .contains(RideThrough.BY_ARRIVALS.description());
        assertThat(inspect("--duration=3s", "--units=3", "--links=100Mbit/s"))
                .contains(RideThrough.BY_VOLTAGE.description());
        assertThat(inspect("--duration=3s", "--units=3", "--links=100Mbit/s", "--channels=4"))
                .contains(RideThrough.NOT_ALL.description());
        assertThat(inspect("--duration=3s")).doesNotContain("station's clock");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "clock-dies:for=2s",
                "satellites-lost",
                "clock-steps",
                "new-grandmaster",
                "new-grandmaster:slew=0"
            })
    void keyThatInitOffersKeepsOneNameOnAllStreamsThroughEachEvent(String event) throws IOException {
        String draft =
                Invocation.of("init", simulate("--duration=1.9s", "--units=3")).result();
        assertThat(draft).contains("\n#common-clock: [MU01, MU02, MU03]\n");
        Path file = Files.writeString(
                folder.resolve("gateway.yaml"),
                draft.replace("#common-clock", "common-clock")
                        .replace("#voltage-", "voltage-")
                        .replace("#  - sv-id", "  - sv-id"));
        Path capture = simulate(
                "--duration=6s", "--units=3", "--links=100Mbit/s", "--with=optional-fields", "--station", event);
        Path out = folder.resolve("out.pcap");
        Invocation.of("correct", capture, out, "--config", file).result();

        Map<String, List<String>> bySample =
                Tshark.fields(out, "sv", "frame.time_epoch", "sv.smpCnt", "sv.smpSynch").stream()
                        .collect(Collectors.groupingBy(
                                row -> Math.round(
                                                Double.parseDouble(row.get(0)) - Integer.parseInt(row.get(1)) / 4000.0)
                                        + " " + row.get(1),
                                Collectors.mapping(row -> row.get(2), Collectors.toList())));
        long whole = bySample.values().stream()
                .filter(names -> names.size() == 3 && Set.copyOf(names).size() == 1 && !names.contains("0"))
                .count();
        assertThat(whole).isGreaterThan(6 * 4000 - 8);
    }

    @Test
    void unknownEventIsRefusedWithThoseThatThereAre() {
        assertThat(Invocation.of("simulate", folder.resolve("bus.pcap"), "--station=eclipse")
                        .err())
                .contains("\"eclipse\" is not an event", "clock-dies");
    }
}
