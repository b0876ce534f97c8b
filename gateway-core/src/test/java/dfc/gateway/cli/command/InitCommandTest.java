package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.cli.configuration.Draft;
import dfc.gateway.cli.configuration.Summary;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.SvEncoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitCommandTest {
    private static final Path STATION = Path.of("src/test/resources/dfc/gateway/commissioning/scl/station.scd");

    private static final Path UNIT = STATION.resolveSibling("unit.icd");

    @TempDir
    Path folder;

    private static Map<String, StreamSettings> streams(String yaml) {
        return ConfigurationFile.parse("draft", yaml).pipeline().streams();
    }

    private static Configuration onOneInterface(String yaml) {
        return ConfigurationFile.parse(
                "draft",
                yaml.replaceAll("(?m)^( *)#(input|publish-as)", "$1$2").replace("#output: eth2", "output: eth1"));
    }

    @Test
    void sclGivesNamesAndOnlyTheRatesThatItStates() {
        String yaml = Invocation.of("init", STATION).result();
        assertThat(streams(yaml).get("0001").rate()).isEqualTo(4800);
        assertThat(streams(yaml).get("0001").channelNames()).containsExactly("I01ATCTR1", "U01ATVTR1");
        assertThat(streams(yaml).get("MU2/LLN0$MS$MSVCB01").rate()).isZero();
        assertThat(yaml).contains("01-0C-CD-04-01-01, APPID 0x4000, VLAN 26", "4000 at 50 Hz, 4800 at 60 Hz");
    }

    @Test
    void sclGivesTypeScalingDistinctNamesAndTheRatedDelay() {
        Invocation init = Invocation.of("init", UNIT);
        StreamSettings unit = streams(init.result()).get("MU");

        assertThat(init.err()).isEmpty();
        assertThat(unit.dataset()).isEqualTo(DatasetType.INT32);
        assertThat(unit.channelNames())
                .containsExactly("LLN0.DelayTRtg", "I01ATCTR1@Line", "I01ATCTR1@Earth", "U01ATVTR1");
        assertThat(init.out()).contains("channel-scales: [counts, 0.002A, 0.0005A, 0.1V]");
        String offerTaken = init.out().replaceAll("#(timing|latency)", "$1").replace("clock: streams", "clock: host");
        assertThat(streams(offerTaken).get("MU").latency()).isEqualTo(Latency.inChannel(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bType="INT32"     | bType="FLOAT32"                     | FLOAT32 | :32: UNIT/Line/LLN0.CB: its values are FLOAT32
            daName="q"        | daName="t"                          | OTHER   | not all INT32 with quality
            smpRate="96"      | smpRate="96000" smpMod="SmpPerSec"  | INT32   | 96000 samples a second are past the limit
            <SmvOpts          | <Protocol>R-SV</Protocol><SmvOpts   | INT32   | is R-SV
            cbName="CB"       | cbName="GONE"                       | INT32   | :7: UNIT/Line/LLN0.GONE: has an SMV address and no control block
            """)
    void whatTheGatewayCannotServeIsAWarning(String usual, String odd, DatasetType type, String warning)
            throws IOException {
        Invocation init = Invocation.of(
                "init",
                Files.writeString(
                        folder.resolve("u.icd"), Files.readString(UNIT).replace(usual, odd)));

        assertThat(streams(init.result()).get("MU").dataset()).isEqualTo(type);
        assertThat(init.err()).hasLineCount(1).contains(warning);
    }

    @Test
    void offeredIdentitiesAreFreeAndWorkOnOneInterface() {
        Configuration configuration =
                onOneInterface(Invocation.of("init", STATION).result());
        assertThat(Summary.warnings(configuration)).isEmpty();
        assertThat(configuration.pipeline().streams().values())
                .extracting(stream -> stream.publishAs().destination())
                .containsExactlyInAnyOrder(0x010CCD040102L, 0x010CCD040103L);
    }

    @Test
    void captureGivesItsStreamsAndTheirRates() throws IOException {
        Path capture = folder.resolve("bus.pcap");
        try (CaptureWriter writer = CaptureWriter.create(capture)) {
            SvEncoder unit = new SvEncoder("a: \"b\"\n#c").appId(0x4007);
            for (int sample = 0; sample < 6000; sample++) {
                writer.accept(unit.smpCnt(sample % 4000).encode(), 1_700_000_000_000_000_000L + sample * 250_000L);
            }
            writer.commit();
        }
        String yaml = Invocation.of("init", capture).result();
        assertThat(streams(yaml).get("a: \"b\"\n#c").rate()).isEqualTo(4000);
        assertThat(yaml).contains("APPID 0x4007");
    }

    @Test
    void twoPublishersOfOneSvIdShareAnEntryThatSetsNothingDoubtful() throws IOException {
        Path file = Files.writeString(
                folder.resolve("s.scd"), Files.readString(STATION).replace("MU2/LLN0$MS$MSVCB01", "0001"));
        Invocation init = Invocation.of("init", file);
        assertThat(streams(init.result())).isEqualTo(Map.of("0001", StreamSettings.DEFAULT));
        assertThat(init.err()).contains("s.scd:58", "duplicate svID");
    }

    @Test
    void fileWithoutStreamsIsOneLine() throws IOException {
        Path file = Files.writeString(folder.resolve("relay.cid"), "<SCL/>");
        assertThat(Invocation.of("init", file).error(1)).contains("no SampledValueControl");
        assertThat(Invocation.of("init", folder.resolve("absent.scd")).error(1)).contains("no such file");
    }

    @Test
    void draftReadsBackWhateverIsInAnSvId() {
        Random random = new Random(2);
        List<String> svIds =
                new ArrayList<>(List.of("", " ", "null", "~", "a-", "A", "A_DFC", "x".repeat(129), "*a", "\u00a0a"));
        while (svIds.size() < Limits.STREAMS) {
            StringBuilder svId = new StringBuilder();
            random.ints(4 + random.nextInt(20), 0, 256).forEach(svId::appendCodePoint);
            svIds.add(svId.toString());
        }
        Draft draft = new Draft();
        for (String svId : svIds) {
            String odd = svId + "\u2028\uffff电流\ud83d\ude00";
            draft.add(new Draft.Found(
                    "f",
                    svId,
                    null,
                    null,
                    null,
                    96_000,
                    Collections.nCopies(4, odd),
                    Draft.Values.UNKNOWN,
                    new Expectation(1, 1),
                    odd));
        }
        draft.add(
                new Draft.Found("f", "电", null, null, null, 0, List.of(), Draft.Values.UNKNOWN, Expectation.NONE, ""));
        draft.add(new Draft.Found(
                "f", "ONE_TOO_MANY", null, null, null, 0, List.of(), Draft.Values.UNKNOWN, Expectation.NONE, ""));

        String yaml = draft.yaml("a\nb.scd");
        assertThat(streams(yaml).keySet()).containsExactlyInAnyOrderElementsOf(svIds);
        assertThat(onOneInterface(yaml).pipeline().streams()).hasSameSizeAs(svIds);
        assertThat(draft.warnings()).hasSize(2);
    }
}
