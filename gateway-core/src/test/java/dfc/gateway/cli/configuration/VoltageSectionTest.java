package dfc.gateway.cli.configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.service.Configuration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VoltageSectionTest {
    private static Configuration parse(String reference) {
        return ConfigurationFile.parse(
                "g.yaml",
                "other-streams: drop\nstreams:\n  - sv-id: A\n    channel-names: [I1, I2, I3, I0, U1, U2, U3]\n    publish-as: {sv-id: COPY}\n    voltage-references:\n      - "
                        + reference);
    }

    @Test
    void referenceIsListenedToThoughItIsNotPublished() {
        Configuration configuration = parse(
                "{sv-id: B, own-channels: [u2], reference-channels: [VB], through: {r: 3.67 \u03a9, x: 0.0245kohm, b: 173\u00b5S, current-channels: [1], voltage-scale: 1V}}");
        VoltageReference reference =
                configuration.pipeline().streams().get("A").voltageReferences().get(0);

        assertThat(configuration.pipeline().references()).containsExactly("B");
        assertThat(List.of(reference.channels(), reference.referenceChannels())).containsOnly(List.of(5));
        assertThat(Summary.of(configuration))
                .contains("through r 3.67ohm, x 24.5ohm, b 173uS with currents [1], at 1V and 1mA a count");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sv-id: A | is the stream itself",
                "sv-id: COPY | is a copy that the gateway publishes",
                "{through: {x: 1ohm}} | has no sv-id",
                "{sv-id: B, own-channels: [VA]} | is no channel of that stream; write its number, or one of I1",
                "{sv-id: B, own-channels: [4, 5, 7]} | the limits are 0 and 6",
                "{sv-id: B, own-channels: [4]} | must both name one channel, or both three",
                "{sv-id: B, own-channels: [4, 5]} | needs one channel, or three",
                "{sv-id: B, through: {x: 24.5}} | has no unit; write it as in 24.5ohm",
                "{sv-id: B, through: {x: 1ohm, b: 173us}} | is not a value in S",
                "{sv-id: B, through: {r: 1ohm}} | needs the reactance x",
                "{sv-id: B, x: 1ohm} | belongs under a voltage reference's through"
            })
    void badSettingIsRefusedWithItsLine(String reference, String cause) {
        assertThatThrownBy(() -> parse(reference))
                .hasMessageStartingWith("g.yaml:7: ")
                .hasMessageContaining(cause);
    }

    /** A has eight currents and then four voltages. B has its voltages first. */
    private static Configuration withScales(String reference) {
        return ConfigurationFile.parse("g.yaml", """
                streams:
                  - sv-id: A
                    channel-scales: [1A, 1A, 1A, 1A, 1A, 1A, 1A, 1A, 1V, 1V, 1V, counts]
                    voltage-references: [{sv-id: B, %s}]
                  - sv-id: B
                    channel-scales: [1V, 1V, 1V, 1V, 1A, 1A, 1A, 1A]
                """.formatted(reference));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reference-channels: [0, 1, 2] | own-channels is by default [4, 5, 6], but channel-scales on line 3 gives channel 4 in amperes; name the voltages under own-channels
            own-channels: [8, 9, 7] | own-channels is [8, 9, 7], but channel-scales on line 3 gives channel 7 in amperes
            own-channels: [8, 9, 10] | reference-channels is by default [4, 5, 6], but channel-scales on line 6 gives channel 4 in amperes
            own-channels: [8, 9, 10], reference-channels: [0, 1, 2], through: {x: 1ohm} | current-channels is by default [0, 1, 2], but channel-scales on line 6 gives channel 0 in volts; name the currents
            """)
    void currentsAreNotTakenForVoltagesNorTheReverse(String reference, String message) {
        assertThatThrownBy(() -> withScales(reference)).hasMessageStartingWith("g.yaml:4: " + message);
    }

    @Test
    void channelsInTheRightUnitOrInNoneAreTaken() {
        Configuration configuration = withScales(
                "own-channels: [9, 10, 11], reference-channels: [0, 1, 2], through: {x: 1ohm, current-channels: [4, 5, 6]}");

        assertThat(Summary.of(configuration))
                .contains("channels [9, 10, 11] against [0, 1, 2]", "with currents [4, 5, 6]");
    }
}
