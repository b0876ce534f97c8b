package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.engine.settings.VoltageReference;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VoltageCandidatesTest {
    @Test
    void unitsOnOneBusbarAreOfferedToEachOtherAndTheOfferCanBeTakenUp(@TempDir Path folder) {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of(Stream.concat(
                                Stream.of("simulate", capture),
                                Stream.of(
                                        "--units 3 --duration 2s --mains-wander 0.05 --unit MU02 --rate 4800/2 --mains 50 --delay 100us --unit MU03 --busbar 1"
                                                .split(" ")))
                        .toArray())
                .result();

        assertThat(Invocation.of("inspect", capture).result())
                .contains("steady angle: MU02 (+1.80 deg)\n", "steady angle: MU01 (-1.80 deg)\n")
                .doesNotContain("MU03 (");
        String draft = Invocation.of("init", capture).result();
        assertThat(ConfigurationFile.parse("draft", draft)
                        .pipeline()
                        .streams()
                        .get("MU01")
                        .voltageReferences())
                .isEmpty();
        assertThat(ConfigurationFile.parse(
                                "draft", draft.replace("#voltage-", "voltage-").replace("#  - sv-id", "  - sv-id"))
                        .pipeline()
                        .streams()
                        .get("MU01")
                        .voltageReferences())
                .containsExactly(VoltageReference.of("MU02", null));
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 12})
    void datasetThatIsNotOfEightChannelsIsOfferedToNobody(int channels, @TempDir Path folder) {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of("simulate", capture, "--units", 3, "--duration", "2s", "--unit", "MU03", "--channels", channels)
                .result();

        assertThat(Invocation.of("inspect", capture).result())
                .contains("steady angle: MU02 (", "steady angle: MU01 (")
                .doesNotContain("MU03 (");
        String draft = Invocation.of("init", capture).result();
        assertThat(draft).contains("#  - sv-id: MU01", "#  - sv-id: MU02").doesNotContain("#  - sv-id: MU03");
        assertThat(draft.substring(draft.indexOf("- sv-id: MU03"))).doesNotContain("voltage-references");
    }
}
