package dfc.gateway.cli.configuration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.ComposedSettings.Part;
import dfc.gateway.engine.settings.ComposedSettings.Source;
import dfc.gateway.engine.settings.ComposedSettings.Term;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Reshape;
import dfc.gateway.sv.port.PortKind;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
    private static final Path GOLDEN = Path.of("src/test/resources/dfc/gateway/cli/configuration/format-1.yaml");

    private static final String USUAL = """
            input: eth1
            output: eth2
            profile: protection
            clock: streams          # host, where PTP disciplines this machine
            backend: software
            http: 127.0.0.1:9850
            other-streams: forward  # or drop
            streams:
              - sv-id: BAY1_MU01
                delay: 212us
                channel-delays: {0: 31us, 1: 31us, 2: 31us}   # on top of delay: a Rogowski coil is not a divider
                publish-as: {sv-id: BAY1_MU01_DFC, appid: 0x4101, mac: 01-0C-CD-04-01-01}
            """;

    @TempDir
    Path folder;

    private Configuration load(byte[] bytes, Map<String, String> flags) throws IOException {
        return ConfigurationFile.load(Files.write(folder.resolve("gateway.yaml"), bytes), flags);
    }

    private static Configuration parse(String text) {
        return ConfigurationFile.parse("gateway.yaml", text);
    }

    private static StreamSettings golden(String svId) {
        return Objects.requireNonNull(
                ConfigurationFile.load(GOLDEN, Map.of()).pipeline().streams().get(svId));
    }

    @Test
    void keysOfAVoltageReferenceAndTheRelaysWaitKeepTheirMeaning() {
        assertThat(golden("HELD").relayWaitNanos()).isEqualTo(4_000_000);
        assertThat(golden("HELD").voltageReferences())
                .singleElement()
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-12, Double.class)
                .isEqualTo(new VoltageReference(
                        "FAR",
                        List.of(1),
                        List.of(0),
                        new VoltageReference.PiSection(3, 24, 170e-6, List.of(1), 0.1, 0.01)));
    }

    @Test
    void keysOfThePublishedShapeKeepTheirMeaning() {
        assertThat(golden("SHAPED").publication())
                .isEqualTo(Publication.AS_IT_CAME
                        .withRate(4800)
                        .withAsdus(2)
                        .withChannels(List.of(1, 0))
                        .withConfRev(5)
                        .withDatSet("LD/LLN0$Meas")
                        .withOmitted(List.of(Reshape.Field.REFR_TM))
                        .withInvalidCode(2)
                        .withScales(List.of(new Publication.Scale(0.001, "A"), Publication.Scale.UNKNOWN)));
    }

    @Test
    void everyKeyOfFormatOneKeepsItsMeaning() {
        Configuration read = ConfigurationFile.load(GOLDEN, Map.of());

        StreamSettings inherited = StreamSettings.DEFAULT
                .withDelay(100_000, Map.of(7, 1_000L))
                .withProfile(Profile.METERING)
                .withTiming(TimingMode.ARRIVAL, Latency.stated(800_000))
                .withRate(4800)
                .withBridge(1)
                .withHoldBudgetNanos(10_000_000)
                .withRelayWaitNanos(3_000_000)
                .withDataset(DatasetType.AUTO)
                .withChannelNames(List.of("A", "B"));
        StreamSettings own = StreamSettings.DEFAULT
                .withDelay(-412_700, Map.of(0, 31_000L, 1, -2_000L))
                .withProfile(Profile.PAPER)
                .withTiming(TimingMode.MDC, Latency.inChannel(0))
                .withRate(15360)
                .withBridge(3)
                .withHoldBudgetNanos(25_000_000)
                .withDelayCounter(true)
                .withExpect(new Expectation(0x0021C1123456L, 3))
                .withPublishAs(new Identity("0001_DFC", 0x4101, 0x010CCD040101L, 10, 6))
                .withChannelNames(List.of("Ia", "Ib"))
                .withDataset(DatasetType.INT32);

        assertThat(read.pipeline())
                .isEqualTo(PipelineSettings.DEFAULT
                        .withClock(ClockSource.HOST)
                        .withClockErrorNanos(250)
                        .withFrequency(60)
                        .withForwardOthers(false)
                        .withStreams(
                                inherited,
                                Map.of(
                                        "0001",
                                        own,
                                        "INHERITS",
                                        inherited,
                                        "HELD",
                                        golden("HELD"),
                                        "SHAPED",
                                        golden("SHAPED"),
                                        "IDLE",
                                        inherited
                                                .withPublished(false)
                                                .withOutOfService(true)
                                                .withChannelDelayNanos(Map.of(1, 2_000L))))
                        .withComposed(read.pipeline().composed())
                        .withReferences(Set.of("CLOCK1", "0002", "FAR"))
                        .withPath(new InputPath(1000, 50_000))
                        .withCommonClock(new CommonClockSettings(List.of("HELD", "CLOCK1"), 77))
                        .withPrpLan(PrpLan.B));
        assertThat(List.of(
                        read.inputs().get(0),
                        read.outputs().get(0),
                        read.http(),
                        read.port(),
                        read.busyPoll(),
                        read.cpu(),
                        read.priority()))
                .containsExactly("eth1", "eth2", new InetSocketAddress("0.0.0.0", 9851), PortKind.RING, true, 3, 50);
        assertThat(List.of(read.backend(), read.backendDeadline(), read.backendCheckEvery()))
                .containsExactly("uart:/dev/ttyUSB0", Duration.ofNanos(500_000), 10);
    }

    @Test
    void everyKeyOfGooseKeepsItsMeaning() {
        assertThat(ConfigurationFile.load(GOLDEN, Map.of()).goose())
                .isEqualTo(new GooseSettings(
                        "eth0",
                        "DFC1",
                        "DFC1_STREAMS",
                        0x0101,
                        0x010CCD010101L,
                        11,
                        5,
                        2,
                        List.of("INHERITS", "0001"),
                        true,
                        new GooseSettings.Block("Distances", "DFC1_DISTANCES", 0x0102, 0x010CCD010102L)));
    }

    @Test
    void goldenFileHoldsEveryKey() throws IOException {
        String golden = Files.readString(GOLDEN);
        Key.PLACES.forEach(place ->
                place.getValue().forEach(key -> assertThat(golden).containsPattern("[\\s{]" + key.name() + ":")));
    }

    @Test
    void nothingSetMeansThePipelinesDefaultsAndLoopback() {
        Configuration read = ConfigurationFile.load(null, Map.of());
        assertThat(read.pipeline()).isEqualTo(PipelineSettings.DEFAULT);
        assertThat(read.http()).isEqualTo(new InetSocketAddress("127.0.0.1", 9850));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void fileReadsTheSameHoweverItWasSaved(String charset) throws IOException {
        String typed = USUAL.replace("212us", "212\u00a0µs")
                .replace("0: 31us", "0: 0.031ms")
                .replace("01-0C-CD-04-01-01", "01:0c:cd:04:01:01")
                .replace("protection", "Protection")
                .replace("BAY1_MU01\n", "BAY1_MU01\u00a0\n");
        for (String mark : List.of("", "\ufeff")) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                byte[] saved = (mark + typed.replace("\n", lineEnd)).getBytes(Charset.forName(charset));
                assertThat(load(saved, Map.of())).isEqualTo(parse(USUAL));
            }
        }
    }

    @Test
    void windowsSignsAndCommentsAreRead() throws IOException {
        String typed = "# Übergabe, 20 °C\n" + USUAL.replace("212us", "212 µs # geprüft");
        assertThat(load(typed.getBytes(Charset.forName("windows-1252")), Map.of()))
                .isEqualTo(parse(USUAL));
        assertThatThrownBy(() -> load("streams: [{sv-id: 'A #ü'}]".getBytes(ISO_8859_1), Map.of()))
                .hasMessageContaining("not UTF-8");
        assertThat(load("streams: [{sv-id: 'A°'}] # ü".getBytes(ISO_8859_1), Map.of())
                        .pipeline()
                        .streams())
                .containsOnlyKeys("A°");
    }

    @Test
    void entriesWithNoSpaceAfterTheCommaStayApart() {
        assertThat(parse("channel-delays: {0: 0,1: 5us}")).isEqualTo(parse("channel-delays: {0: 0, 1: 5us}"));
    }

    @Test
    void vlanIdThatReadsTheSameInEitherBaseMayKeepItsZeros() {
        String file = "streams: [{sv-id: A, publish-as: {vlan-id: %s}}]";
        assertThat(parse(file.formatted("005"))).isEqualTo(parse(file.formatted("5")));
        assertThat(parse(file.formatted("0x022"))).isEqualTo(parse(file.formatted("34")));
    }

    @Test
    void letterOfAnUnknownCodePageIsRefusedAtItsLine() {
        assertThatThrownBy(() -> load(USUAL.replace("212us", "212µs").getBytes(Charset.forName("IBM850")), Map.of()))
                .hasMessageEndingWith("gateway.yaml:10: this is not UTF-8 text; save the file as UTF-8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4001", "0001", "0x10", "1e3", "1.10", "no", "null", "2024-01-01", "MU#1", "${HOME}"})
    void svIdStaysTheTextThatWasWritten(String svId) {
        assertThat(parse("streams:\n  - sv-id: " + svId).pipeline().streams()).containsOnlyKeys(svId);
    }

    @Test
    void flagOverridesTheTopLevelAndEveryStream() throws IOException {
        Configuration read = load(USUAL.getBytes(ISO_8859_1), Map.of("delay", "5us", "output", "eth3"));
        assertThat(read.outputs()).containsExactly("eth3");
        assertThat(read.pipeline().defaults().delayNanos()).isEqualTo(5_000);
        assertThat(read.pipeline().streams().get("BAY1_MU01").delayNanos()).isEqualTo(5_000);
        assertThat(read.pipeline().streams().get("BAY1_MU01").channelDelayNanos())
                .hasSize(3);
    }

    @Test
    void flagForAnotherModeSetsAsideWhatOnlyTheFilesModeNeeded() {
        StreamSettings stream = ConfigurationFile.load(GOLDEN, Map.of("timing", "trust", "clock", "streams"))
                .pipeline()
                .streams()
                .get("0001");
        assertThat(stream.timing()).isEqualTo(TimingMode.TRUST);
        assertThat(stream.latency()).as("still part of a sample's age").isEqualTo(Latency.inChannel(0));
        assertThat(stream.delayCounter()).isFalse();
    }

    @Test
    void delayCounterNeedsNoHostClock() {
        Configuration read =
                parse("backend: uart:/dev/ttyUSB0\nstreams: [{sv-id: A, timing: mdc, delay-counter: yes}]");
        assertThat(read.pipeline().streams().get("A").delayCounter()).isTrue();
    }

    @Test
    void oneInterfaceDropsTheStreamsThatAreNotRenamed() {
        Configuration read = parse("{input: eth1, output: eth1, streams: [{sv-id: A, publish-as: {sv-id: B}}]}");
        assertThat(read.pipeline().forwardOthers()).isFalse();
        assertThat(Summary.warnings(read)).singleElement().asString().contains("shares its appid or mac");
    }

    @Test
    void aliasSharesAValue() {
        Configuration read =
                parse("streams: [{sv-id: A, channel-delays: &coil {0: 31us}}, {sv-id: B, channel-delays: *coil}]");
        assertThat(read.pipeline().streams().get("B").channelDelayNanos()).isEqualTo(Map.of(0, 31_000L));
    }

    @Test
    void summaryShowsWhatWasUnderstood() {
        assertThat(Summary.of(parse(USUAL.replace("212us", "0.212 ms"))).replaceAll(" +", " "))
                .contains(
                        "Stream \"BAY1_MU01\"\n delay 212us\n channel-delays 0: 31us, 1: 31us, 2: 31us\n",
                        "publish-as sv-id \"BAY1_MU01_DFC\", appid 0x4101, mac 01-0C-CD-04-01-01\n",
                        "Every other stream\n delay 0us\n");
    }

    @Test
    void summaryGivesTheHoldOfAHoldoverAndWarnsIfItPassesTheRelaysWait() {
        String file = "streams: [{sv-id: MU, delay: 212us, latency: 1ms, relay-wait: %s}]";
        Configuration tight = ConfigurationFile.parse("gateway.yaml", file.formatted("4ms"));

        assertThat(Summary.of(tight)).contains("held back for 500us, and in a holdover for up to 3250us");
        assertThat(Summary.warnings(tight))
                .singleElement()
                .asString()
                .startsWith("MU: in a holdover")
                .contains("4250us");
        assertThat(Summary.warnings(ConfigurationFile.parse("gateway.yaml", file.formatted("5ms"))))
                .isEmpty();
    }

    @Test
    void keysOfAComposedStreamKeepTheirMeaning() {
        assertThat(ConfigurationFile.load(GOLDEN, Map.of()).pipeline().composed())
                .isEqualTo(List.of(new ComposedSettings(
                        new Identity("LINE", 0x4201, 0x010CCD040201L, 7, 5),
                        Publication.AS_IT_CAME
                                .withRate(4800)
                                .withAsdus(2)
                                .withConfRev(9)
                                .withDatSet("LINE/LLN0$Meas")
                                .withInvalidCode(1)
                                .withScales(
                                        List.of(new Publication.Scale(0.002, "A"), new Publication.Scale(0.1, "V"))),
                        true,
                        List.of("I", "U"),
                        5_000_000,
                        List.of(
                                new Part(List.of(
                                        new Term(List.of(new Source("INHERITS", List.of(0), 1)), 0),
                                        new Term(
                                                List.of(
                                                        new Source("IDLE", List.of(0), -1.5),
                                                        new Source("HELD", List.of(1), -1)),
                                                2_000_000_000L))),
                                new Part(List.of(new Term(List.of(new Source("HELD", List.of(1), 1)), 0)))))));
    }
}
