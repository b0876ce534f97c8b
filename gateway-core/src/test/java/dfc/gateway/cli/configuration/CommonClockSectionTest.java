package dfc.gateway.cli.configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.PipelineSettings;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommonClockSectionTest {
    @Test
    void memberThatIsNotUnderStreamsIsExpectedAndHasTheTopLevelsSettings() {
        PipelineSettings read = ConfigurationFile.parse(
                        "gateway.yaml", "{delay: 5us, common-clock: [B, A], streams: [{sv-id: A, delay: 7us}]}")
                .pipeline();

        assertThat(read.commonClock()).isEqualTo(new CommonClockSettings(List.of("B", "A"), 1));
        assertThat(read.named()).containsExactlyInAnyOrder("A", "B");
        assertThat(List.of(read.of("A").delayNanos(), read.of("B").delayNanos()))
                .containsExactly(7000L, 5000L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "common-clock: [A]|needs two members at least",
                "common-clock: [A, B, A]|is listed twice",
                "{other-streams: drop, streams: [{sv-id: A}], common-clock: [A, B]}|lists B, which the gateway does not take in",
                "{streams: [{sv-id: A, publish-as: {sv-id: C}}], common-clock: [A, C]}|lists C, which the gateway does not take in",
                "{streams: [{sv-id: A, timing: trust}], common-clock: [A, B]}|lists A, whose timing is trust",
                "{timing: trust, common-clock: [A, B]}|a member needs",
                "{common-clock: [A, B], local-smp-synch: 2}|is no local clock",
                "{common-clock: [A, B], local-smp-synch: 255}|254",
                "local-smp-synch: 7|serves only common-clock"
            })
    void refusalNamesTheLineAndTheCause(String yaml, String cause) {
        assertThatThrownBy(() -> ConfigurationFile.parse("gateway.yaml", yaml))
                .hasMessageStartingWith("gateway.yaml:1: ")
                .hasMessageContaining(cause);
    }

    @Test
    void sixtyFifthMemberIsRefused() {
        String svIds = IntStream.range(0, 65).mapToObj(i -> "MU" + i).collect(Collectors.joining(", "));

        assertThatThrownBy(() -> ConfigurationFile.parse("gateway.yaml", "common-clock: [" + svIds + "]"))
                .hasMessageContaining("64");
    }
}
