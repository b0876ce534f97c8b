package dfc.gateway.cli.configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.ConfigurationException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComposedSectionTest {
    private static final String AS = "{sv-id: L, appid: 0x4201, mac: 01-0C-CD-04-01-11, rate: 4000}";

    private static Configuration parse(String yaml) {
        return ConfigurationFile.parse("g.yaml", yaml);
    }

    /** The parts stand on line 3. */
    private static String file(String top, String parts) {
        return top + "\ncomposed:\n  - {publish-as: " + AS + ", parts: [" + parts + "]}\n";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        ``|{sum: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [VA], times: 2}]}|amperes and volts cannot make one channel: channel 4 of B counts in 0.01V, and channel 0 of A in 0.001A
        ``|{first-of: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [4]}]}|amperes and volts
        ``|{sum: [{sv-id: A, channels: [0, 1]}, {sv-id: B, channels: [0]}]}|gives 1 channels, and A on line 3 gives 2
        streams: [{sv-id: B, channel-scales: [0.004A]}]|{sum: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [0]}]}|add "times: 4" here
        streams: [{sv-id: B, channel-scales: [0.004A]}]|{sum: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [0]}], times: 2}|the scales differ
        streams: [{sv-id: A, channel-names: [Ia, UL1]}]|{sum: [{sv-id: A, channels: [1]}, {sv-id: B, channels: [IA]}]}|amperes and volts
        streams: [{sv-id: A, channel-names: [VA, VB, VC, VN, IA, IB, IC, IN]}]|{sum: [{sv-id: A}, {sv-id: B}]}|amperes and volts
        ``|{sum: [{sv-id: A}, {sv-id: A}]}|stands twice in this part
        ``|{sv-id: L}|makes a loop
        streams: [{sv-id: A, publish-as: {sv-id: C}}]|{sv-id: C}|is a stream that the gateway publishes
        streams: [{sv-id: L}]|{sv-id: A}|would be on the output twice (see line 1)
        streams: [{sv-id: A, publish-as: {appid: 0x4201, mac: 01-0C-CD-04-01-11}}]|{sv-id: A}|are those of line 1
        streams: [{sv-id: A, dataset: float32}]|{sv-id: A}|only int32 can be composed
        streams: [{sv-id: A, channel-names: [X, Y]}]|{sv-id: A, channels: [2]}|the limits are 0 and 1
        streams: [{sv-id: A, channel-names: [X, X]}]|{sv-id: A, channels: [X]}|is the name of channels [0, 1]
        ``|{sv-id: A, channels: [IX]}|is no channel of that stream
        ``|{sv-id: A, times: 0}|is out of range
        ``|{sv-id: A, times: 1/0}|is out of range
        ``|{sv-id: A, times: 0,5}|is not a factor
        ``|{sv-id: A, return-after: 1s}|belongs beside first-of
        ``|{sum: [{sv-id: A}]}|needs two entries
        ``|{sum: [{sv-id: A}, {sv-id: B}], channels: [0]}|belongs beside an sv-id
        ``|{sv-id: A, sum: [{sv-id: A}, {sv-id: B}]}|needs exactly one of
        ``|{first-of: [{sv-id: A}, {sum: [{sv-id: B}, {sv-id: C}]}]}|cannot stand in a first-of
        ``|&a {sum: [*a, *a]}|cannot stand in a sum
        ``|``|needs an entry
        """)
    void mistakeIsRefusedWithItsLineAndCause(String top, String parts, String cause) {
        assertThatThrownBy(() -> parse(file(top, parts)))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageStartingWith("g.yaml:3: ")
                .hasMessageContaining(cause);
    }

    @Test
    void loopThroughAnotherOutputAndASharedAddressAreRefused() {
        String other =
                "  - {publish-as: {sv-id: M, appid: %s, mac: 01-0C-CD-04-01-11, rate: 4000}, parts: [{sv-id: %s}]}";

        assertThatThrownBy(() -> parse(file("", "{sv-id: M}") + other.formatted("0x4202", "L")))
                .hasMessageContaining("makes a loop");
        assertThatThrownBy(() -> parse(file("", "{sv-id: A}") + other.formatted("0x4201", "A")))
                .hasMessageStartingWith("g.yaml:4: appid")
                .hasMessageContaining("those of line 3");
    }

    @Test
    void limitsAreAboveSixtyFourOutputsOfThirtyTwoChannels() {
        IntFunction<String> outputs = count -> IntStream.range(0, count)
                .mapToObj(i ->
                        "  - {publish-as: {sv-id: L%d, appid: 0x%04X, mac: 01-0C-CD-04-01-11, rate: 4000}, parts: [{sv-id: A}, {sv-id: B}, {sv-id: C}, {sv-id: D}]}\n"
                                .formatted(i, 0x4000 + i))
                .collect(Collectors.joining("", "composed:\n", ""));
        IntFunction<String> parts = count -> file("", String.join(", ", Collections.nCopies(count, "{sv-id: A}")));

        assertThat(parse(outputs.apply(256)).pipeline().composed())
                .hasSize(256)
                .allMatch(output -> output.channels() == 32);
        assertThatThrownBy(() -> parse(outputs.apply(257))).hasMessageContaining("the limit is 256");
        assertThat(parse(parts.apply(16)).pipeline().composed().get(0).channels())
                .isEqualTo(128);
        assertThatThrownBy(() -> parse(parts.apply(17))).hasMessageContaining("the limit is 128");
        assertThatThrownBy(() -> parse(parts.apply(4).replace("4000", "14400")))
                .hasMessageContaining("would not fit into a frame");
    }

    @Test
    void channelsGoByNameInEveryKeyAndNumbersStayNumbers() {
        PipelineSettings read = parse("""
            channel-delays: {va: 3us}
            streams:
              - {sv-id: A, channel-names: [VA, "0", Ia], publish-as: {channels: [Ia, 0, VA]}}
            """).pipeline();

        assertThat(read.of("A").publication().channels()).containsExactly(2, 0, 0);
        assertThat(read.of("A").channelDelayNanos()).isEqualTo(Map.of(0, 3000L));
        assertThat(read.defaults().channelDelayNanos()).isEqualTo(Map.of(4, 3000L));
        assertThatThrownBy(() -> parse("channel-delays: {0: 1us, IA: 2us}"))
                .hasMessageContaining("channel 0 is set twice");
    }

    @Test
    void sourceIsCorrectedThoughItIsOnlyAReferenceOrOnOneInterface() {
        for (String top : List.of("references: [A]\ndelay: 5us", "input: e\noutput: e\ndelay: 5us")) {
            StreamSettings source = parse(file(top, "{sv-id: A}")).pipeline().of("A");

            assertThat(source.delayNanos()).isEqualTo(5000);
            assertThat(source.published()).isFalse();
        }
    }

    @Test
    void summaryShowsEachDatasetAndItsAge() {
        String top =
                "timing: trust\nstreams: [{sv-id: A, delay: 300us, rate: 4000, latency: 600us}, {sv-id: B, rate: 4000, latency: 700us, publish-as: {channels: [VB]}}]";
        Configuration read = parse(
                file(
                        top,
                        "{sum: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [1], times: -3/2}]}, {first-of: [{sv-id: B, channels: [4]}, {sv-id: A, channels: [4]}]}"));

        assertThat(Summary.of(read))
                .contains("0  VB    0.01V      B VB\n", "conf-rev that is seen")
                .endsWith("""
              channel  name  one count  made of
                    0  IA    0.001A     A IA + -1.5 x B IB
                    1  VA    0.01V      (B VA, else A VA)
              It goes back to B once that has been good for 10s.
              The expected age of a sample as it leaves is 1600us.
            """);
        assertThat(Summary.warnings(read)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        streams: [{sv-id: C, delay: 4ms}]|{sv-id: A}|C: its delay holds samples back for 4500us, which is past hold-budget
        streams: [{sv-id: A, latency: 3ms}]|{sv-id: A}|L: samples of A are expected to be
        streams: [{sv-id: A, out-of-service: true}]|{sum: [{sv-id: A}, {sv-id: B}]}|L: A is out of service, so its voltage counts as zero
        streams: [{sv-id: B, channel-scales: [0.004A]}]|{sum: [{sv-id: A, channels: [0]}, {sv-id: B, channels: [0], times: -1}]}|L: B counts in 0.004A and the output in 0.001A
        """)
    void whatIsSeldomMeantIsAWarning(String top, String parts, String warning) {
        assertThat(Summary.warnings(parse(file(top, parts)))).anyMatch(line -> line.startsWith(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        A, B, C|
        D, E   |
        A, B   |C
        C, D   |A B
        """)
    void sourcesBesideTheCommonClockAreNamedIfOthersAreOnIt(String members, String named) {
        String parts = "{sum: [{sv-id: A}, {sv-id: B}]}, {sv-id: C}, {sv-id: C}";

        assertThat(Summary.warnings(parse(file("common-clock: [" + members + "]", parts))))
                .filteredOn(line -> line.contains("is not on the common clock"))
                .map(line -> line.split(" ", -1)[1])
                .containsExactly(named == null ? new String[0] : named.split(" ", -1));
    }
}
