package dfc.gateway.cli.configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.service.Configuration;
import dfc.gateway.service.ConfigurationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GooseSectionTest {
    private static Configuration parse(String yaml) {
        return ConfigurationFile.parse("gateway.yaml", yaml);
    }

    @Test
    void gooseIsOffUnlessAskedForAndAChangeTakesARestart() {
        Configuration with = parse("goose: {streams: [0001, B]}");

        assertThat(parse("delay: 1us").goose()).isNull();
        assertThat(Summary.of(with)).contains("GGIO1 is \"0001\"", "GGIO2 is \"B\"");
        assertThat(with.needsRestartFor(parse("goose: {streams: [B, 0001]}"))).isEqualTo("goose");
        assertThat(with.needsRestartFor(parse("{delay: 1us, goose: {streams: [0001, B]}}")))
                .isNull();
    }

    @Test
    void anAppidOfSampledValuesIsAWarning() {
        assertThat(Summary.warnings(parse("goose: {streams: [A], appid: 0x4000}")))
                .singleElement()
                .asString()
                .contains("0x0000 to 0x3FFF");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            goose: {appid: 0x0001}                                                  | names no streams
            goose: {streams: [A, A]}                                                | listed twice
            goose: {streams: [A], mac: 02-00-00-00-00-01}                           | not a multicast address
            goose: {streams: [A], distances: {mac: 02-00-00-00-00-01}}              | not a multicast address
            goose: {streams: [A], distances: {appid: 0x0001}}                       | needs another appid
            goose: {streams: [A], distances: true}                                  | {appid: 0x0002}
            goose: {streams: [A], ied-name: 1st}                                    | not an IED's name
            goose: {streams: [A], go-id: µ}                                         | printable ASCII
            {other-streams: drop, streams: [{sv-id: A}], goose: {streams: [B]}}     | lists B
            {streams: [{sv-id: A, publish-as: {sv-id: B}}], goose: {streams: [B]}}  | lists B
            """)
    void aMistakeIsRefusedWithItsLineAndCause(String yaml, String cause) {
        assertThatThrownBy(() -> parse(yaml))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageStartingWith("gateway.yaml:1: ")
                .hasMessageContaining(cause);
    }

    @Test
    void moreStreamsThanPlacesAreRefused() {
        assertThatThrownBy(() -> parse(
                        "goose: {streams: " + IntStream.range(0, 33).boxed().toList() + "}"))
                .hasMessageContaining("the limit is 32");
    }
}
