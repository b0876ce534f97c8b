package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** The IEC's schema may not be passed on. With {@code -Ddfc.sclSchema=SCL.xsd}, xmllint holds each file against it too. */
class IcdCommandTest {
    private static final Path UNIT = Path.of("src/test/resources/dfc/gateway/commissioning/scl/unit.icd");
    /** What the unit's channels carry here, in the order of its dataset. */
    private static final List<String> CHANNELS =
            List.of("LLN0.DelayTRtg", "I01ATCTR1@Line", "I01ATCTR1@Earth", "U01ATVTR1");

    @TempDir
    Path folder;

    private Path config;
    private Path file;
    private Document icd;

    /** Returns the warnings. */
    private String describe(String yaml, Object... more) throws Exception {
        Machine.requireTool("xmllint");
        config = Files.writeString(folder.resolve("gateway.yaml"), yaml);
        List<Object> words = new ArrayList<>(List.of("icd", config));
        words.addAll(List.of(more));
        Invocation run = Invocation.of(words.toArray());
        file = Files.writeString(folder.resolve("gateway.icd"), run.result());
        List<String> lint = new ArrayList<>(List.of("xmllint", "--noout", "--nonet", file.toString()));
        if (System.getProperty("dfc.sclSchema") != null) {
            lint.addAll(List.of("--schema", System.getProperty("dfc.sclSchema")));
        }
        Machine.run(lint).succeeded();
        icd = read(file.toString());
        return run.err();
    }

    private static Document read(String path) throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(path);
    }

    private String at(String path) throws Exception {
        return XPathFactory.newInstance().newXPath().evaluate(path, icd);
    }

    @Test
    void datasetGoesOnWithTheCommonClockIfItIsAskedFor() throws Exception {
        assertThat(describe("goose: {streams: [MU], common-clock: true}", "--goose-only"))
                .isEmpty();

        assertThat(
                        at(
                                "concat(count(//DataSet/FCDA), ' ', //DataSet/FCDA[129]/@lnInst, ' ', //DataSet/FCDA[141]/@lnInst)"))
                .isEqualTo("268 33 101");
        assertThat(at("//LN[@lnClass='GGIO' and @inst='101']/@desc")).isEqualTo("MU");
    }

    @Test
    void distancesHaveAControlBlockAndAnAddressOfTheirOwn() throws Exception {
        assertThat(describe("goose: {streams: [MU], distances: {appid: 0x0007}}", "--goose-only"))
                .isEmpty();

        String members = "//DataSet[@name = //GSEControl[@name = 'gcbDistances']/@datSet]/FCDA";
        assertThat(at("concat(count(%s), ' ', %1$s[1]/@lnInst, ' ', %1$s[1]/@daName)".formatted(members)))
                .isEqualTo("64 201 mag.f");
        assertThat(at("concat(//GOOSE/@max, ' ', //GSE[@cbName = 'gcbDistances']//P[@type = 'APPID'])"))
                .isEqualTo("2 0007");
        assertThat(at("//LN[@inst='201']/@desc")).startsWith("MU, microseconds");
    }

    @Test
    void filesOfAPairNameEachStreamAndEachAddressOnce() throws Exception {
        String half = """
            {input: [eth1, eth2], output: eth%1$d, prp-lan: %2$s,
             streams: [{sv-id: MU, publish-as: {sv-id: COPY, appid: 0x4101, mac: 01-0C-CD-04-01-01, dat-set: GWMU/LLN0$Own}}],
             goose: {streams: [MU], interface: eth0, ied-name: DFC%1$d, go-id: DFC%1$d, appid: 0x%1$d, mac: 01-0C-CD-01-01-0%1$d}}
            """;
        String names =
                "concat(//IED/@name, ' ', //LDevice[@inst='GW']/@ldName, ' ', count(//SampledValueControl), count(//SMV), count(//*[@ldName='GWMU']), ' ', //GSE//P)";

        assertThat(describe(half.formatted(1, "A"), "--scl", UNIT)).isEmpty();
        assertThat(at(names)).isEqualTo("TEMPLATE DFC1GW 111 01-0C-CD-01-01-01");
        assertThat(describe(half.formatted(2, "B"), "--scl", UNIT)).contains("add --goose-only");
        assertThat(describe(half.formatted(2, "B"), "--goose-only")).isEmpty();
        assertThat(at(names)).isEqualTo("TEMPLATE DFC2GW 000 01-0C-CD-01-01-02");
    }

    /** A tenth of a second of the unit, through the gateway. Channel c stands at 1000 + c. */
    private Path published() throws IOException {
        ByteBuffer data = ByteBuffer.allocate(8 * CHANNELS.size());
        for (int c = 0; c < CHANNELS.size(); c++) {
            data.putInt(1000 + c).putInt(0);
        }
        SvEncoder unit = new SvEncoder("MU")
                .destination(0x010CCD040009L)
                .appId(0x4009)
                .vlanTci(Ethernet.vlanTci(5, 26))
                .asdus(2)
                .confRev(3)
                .datSet("UNITLine/LLN0$Meas")
                .refrTm(1L << 62)
                .smpRate(96)
                .gmIdentity(77)
                .data(data.array());
        Path in = folder.resolve("in.pcap");
        try (CaptureWriter writer = CaptureWriter.create(in)) {
            for (int n = 0; n < 480; n += 2) {
                writer.accept(unit.smpCnt(n).encode(), 1_700_000_000_000_000_000L + Math.round(n * 1e9 / 4800));
            }
            writer.commit();
        }
        Path out = folder.resolve("out.pcap");
        Invocation.of("correct", in, out, "--config", config).result();
        return out;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sv-id: LE, rate: 4000, channels: [3, 1], omit: [dat-set, refr-tm, smp-rate, gm-identity]",
                "sv-id: '<a b=\"&>', appid: 0x4101, mac: 01-0C-CD-04-01-01, vlan-id: 7, dat-set: GWMU/LLN0$Own",
                "rate: 14400, conf-rev: 9, vlan-priority: 6, dat-set: GWMU/LLN0$Own, channels: [2, 0, 2]",
                "rate: 5760, omit: [dat-set]"
            })
    void fileSaysWhatWiresharkSeesOnTheWire(String publishAs) throws Exception {
        assertThat(describe("streams: [{sv-id: MU, publish-as: {" + publishAs + "}}]", "--scl", UNIT))
                .isEmpty();
        Path capture = published();
        List<List<String>> frames = Tshark.fields(
                capture,
                "sv",
                "eth.dst",
                "sv.appid",
                "vlan.id",
                "vlan.priority",
                "sv.noASDU",
                "sv.svID",
                "sv.confRev",
                "sv.datSet",
                "sv.smpRate",
                "sv.smpMod",
                "sv.refrTm",
                "sv.gmidentity",
                "sv.meas_value");
        List<String> frame = frames.get(frames.size() - 1);
        List<String> first = frame.stream().map(all -> all.split(",", -1)[0]).toList();
        boolean statesRate = at("//SmvOpts/@sampleRate").equals("true");

        assertThat(first.subList(0, 9))
                .containsExactly(
                        at("//P[@type='MAC-Address']").replace('-', ':').toLowerCase(Locale.ROOT),
                        "0x" + at("//P[@type='APPID']"),
                        String.valueOf(Integer.parseInt(at("//P[@type='VLAN-ID']"), 16)),
                        at("//P[@type='VLAN-PRIORITY']"),
                        at("//SampledValueControl/@nofASDU"),
                        at("//SampledValueControl/@smvID"),
                        at("//SampledValueControl/@confRev"),
                        at("//SmvOpts/@dataSet").equals("true")
                                ? at("concat(//LDevice/@ldName, '/LLN0$', //SampledValueControl/@datSet)")
                                : "",
                        statesRate ? at("//SampledValueControl/@smpRate") : "");
        assertThat(first.get(9).equals("1"))
                .isEqualTo(statesRate && at("//SampledValueControl/@smpMod").equals("SmpPerSec"));
        assertThat(String.valueOf(!first.get(10).isEmpty())).isEqualTo(at("//SmvOpts/@refreshTime"));
        assertThat(String.valueOf(!first.get(11).isEmpty())).isEqualTo(at("//SmvOpts/@synchSourceId"));
        List<String> values = new ArrayList<>();
        for (int s = 0; s < Integer.parseInt(first.get(4)); s++) {
            for (int member = 1; member <= Integer.parseInt(at("count(//FCDA)")); member += 2) {
                String name = at("//LDevice[@inst='MU01']/LN[@inst=//FCDA[" + member + "]/@lnInst]/@desc");
                values.add(String.valueOf(1000 + CHANNELS.indexOf(name)));
            }
        }
        assertThat(frame.get(12)).isEqualTo(String.join(",", values));
        assertThat(Tshark.complaints(capture)).isEmpty();
    }

    @Test
    void nodesHaveTheUnitsScalingAndRatingsAndInitReadsThemBack() throws Exception {
        describe("streams: [{sv-id: MU, publish-as: {sv-id: COPY, rate: 5760, channels: [3, 2, 1]}}]", "--scl", UNIT);
        Invocation init = Invocation.of("init", file);
        StreamSettings copy = ConfigurationFile.parse("draft", init.result())
                .pipeline()
                .streams()
                .get("COPY");

        assertThat(init.err()).isEmpty();
        assertThat(copy.rate()).isEqualTo(5760);
        assertThat(copy.dataset()).isEqualTo(DatasetType.INT32);
        assertThat(copy.publication().scales())
                .containsExactly(new Scale(0.1, "V"), new Scale(0.0005, "A"), new Scale(0.002, "A"));
        assertThat(
                        at(
                                "concat(//DOI[@name='VRtg']//Val, ' ', //LN[@inst=3]/DOI[@name='ARtg']//Val, ' ', //DOI[@name='HzRtg']//Val)"))
                .isEqualTo("110000 400 50");
    }

    @Test
    void withoutSclItAssumesTheLightEditionAndSaysSo() throws Exception {
        assertThat(describe("streams: [{sv-id: MU}]")).contains("9-2LE is assumed", "address is not known");
        assertThat(
                        at(
                                "concat(count(//LN[@lnClass='TCTR']), count(//LN[@lnClass='TVTR']), ' ', //SampledValueControl/@smpRate, ' ', count(//SMV))"))
                .isEqualTo("44 80 0");
    }

    @Test
    void whatCannotBeDescribedIsSaid() throws Exception {
        assertThat(describe("streams: [{sv-id: MU}, {sv-id: WIDE, publish-as: {channels: [8]}}]", "--scl", UNIT))
                .contains("MU: its frames name the unit's dataset", "WIDE: left out");
        assertThat(at("count(//SampledValueControl)")).isEqualTo("1");
        assertThat(Invocation.of("icd", Files.writeString(config, "delay: 1us")).error(1))
                .contains("nothing to describe");
    }

    @Test
    void namesFromTheSclStayText() throws Exception {
        Path odd = Files.writeString(
                folder.resolve("odd.icd"), Files.readString(UNIT).replace("U01A", "&quot;/&gt;&lt;IED&gt;电"));
        describe("streams: [{sv-id: MU}]", "--scl", odd);

        assertThat(at("//LN[@lnClass='TVTR']/@desc")).isEqualTo("\"/><IED>电TVTR1");
        assertThat(at("concat(count(//IED), //LN[@lnClass='TVTR']/@prefix)")).isEqualTo("1");
    }

    /** ReportingTest holds that file against the wire. */
    @Test
    void gooseIsAsInTheFileForScada() throws Exception {
        describe("{goose: {ied-name: TEMPLATE, streams: [A]}, streams: [{sv-id: A}]}");
        List<String> paths = new ArrayList<>(List.of(
                "//IED/@name",
                "//GSE/@ldInst",
                "//GSE/@cbName",
                "translate(normalize-space(//GSE), ' ', '')",
                "count(//LDevice[@inst='GW']//FCDA)"));
        List.of("name", "appID", "datSet", "confRev").forEach(name -> paths.add("//GSEControl/@" + name));
        for (int member : new int[] {1, 2, 3, 4, 128}) {
            paths.add("concat(%1$s/@lnClass, %1$s/@lnInst, %1$s/@doName, %1$s/@daName, %1$s/@fc)"
                    .formatted("//DataSet[@name=//GSEControl/@datSet]/FCDA[" + member + "]"));
        }
        Document shipped = read("../deploy/scada/dfc-gateway.icd");

        for (String path : paths) {
            assertThat(at(path))
                    .as(path)
                    .isNotEmpty()
                    .isEqualTo(XPathFactory.newInstance().newXPath().evaluate(path, shipped));
        }
    }

    @ParameterizedTest
    @CsvSource({"output: a, ''", "'output: [a, b]', true", "prp-lan: B, true"})
    void prpIsOfferedOnlyIfItIsSent(String key, String offered) throws Exception {
        describe(key + "\nstreams: [{sv-id: MU, rate: 4000, publish-as: {appid: 0x4101, mac: 01-0C-CD-04-01-01}}]");
        assertThat(at("//RedProt/@prp")).isEqualTo(offered);
    }

    @Test
    void composedStreamIsDescribedAndAnUnpublishedSourceIsNot() throws Exception {
        assertThat(describe("""
    frequency: 60
    streams: [{sv-id: A, publish: false, channel-names: [I, X, U], channel-scales: [0.002A, counts, 0.1V]}]
    composed:
      - publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4800, asdus: 2, conf-rev: 4, gm-identity: true}
        parts: [{sv-id: A, channels: [U, I, X]}]
    """)).isEmpty();

        assertThat(
                        at(
                                "concat(count(//SampledValueControl), ' ', //@smvID, ' ', //@smpRate, ' ', //@nofASDU, ' ', //SampledValueControl/@confRev, ' ', //@synchSourceId, ' ', //SMV//P[@type='APPID'])"))
                .isEqualTo("1 LINE 80 2 4 true 4111");
        assertThat(at("concat(//FCDA[1]/@lnClass, //FCDA[3]/@lnClass, //FCDA[5]/@lnClass)"))
                .isEqualTo("TVTRTCTRGGIO");
        assertThat(at("concat(%s, ' ', %s, ' ', %s)"
                        .formatted(Stream.of("U", "I", "X")
                                .map("//LN[@desc='%s']//DAI[@name='scaleFactor']/Val"::formatted)
                                .toArray())))
                .isEqualTo("0.1 0.002 1");
    }

    @Test
    void everyIntegerHasItsScalingAndTheNamespaceIsThatOfTheSchema() throws Exception {
        describe("{goose: {streams: [MU]}, streams: [{sv-id: MU}]}", "--scl", UNIT);

        assertThat(
                        at(
                                "count(//FCDA[@daName='instMag.i']) = count(//SDI[@name='sVC']) and not(//DOType[DA/@type='DFC_INT32' and not(DA/@name='sVC')])"))
                .isEqualTo("true");
        assertThat(at("concat(//IED/@name, ' ', //ConnectedAP/@iedName, ' ', //DAI[@name='ldNs']/Val)"))
                .isEqualTo("TEMPLATE TEMPLATE IEC 61850-7-4:2007B");
    }

    @Test
    void scaleThatTheSclContradictsIsAWarningForAComposedStream() throws Exception {
        assertThat(describe(
                        "composed: [{publish-as: {sv-id: L, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000}, parts: [{sv-id: MU, channels: [3]}]}]",
                        "--scl",
                        UNIT))
                .contains("L: the SCL gives MU other channels or scales");
    }
}
