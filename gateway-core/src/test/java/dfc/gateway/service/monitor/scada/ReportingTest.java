package dfc.gateway.service.monitor.scada;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.service.link.Statuses;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.GooseEncoder.Point;
import dfc.gateway.sv.port.Rehearsal;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** The publisher on a clock of the test's, with Wireshark as the judge of what it sends. */
class ReportingTest {
    private static final String TWO_STREAMS = "goose: {streams: [B, A]}";
    private static final StreamStatus HEALTHY_A = Statuses.holding(1, "A");
    private static final StreamStatus HEALTHY_B = Statuses.holding(2, "B");
    private static final String GOOD = "0000";
    private static final String INVALID = "4000";

    @TempDir
    private Path folder;

    @Test
    void aChangeGoesOutWithANewStNumAndIsRepeatedEverMoreSlowly() throws IOException {
        Path capture = publish(
                TWO_STREAMS,
                5000,
                millis -> millis < 3450 ? List.of(HEALTHY_A, HEALTHY_B) : List.of(HEALTHY_A),
                millis -> millis);

        List<List<String>> frames = Tshark.fields(
                capture,
                "goose",
                "frame.time_relative",
                "goose.stNum",
                "goose.sqNum",
                "goose.timeAllowedtoLive",
                "goose.t",
                "goose.boolean");

        assertThat(frames)
                .map(ReportingTest::millis)
                .containsExactly(
                        0, 4, 12, 28, 60, 124, 252, 508, 1020, 2020, 3020, 3500, 3504, 3512, 3528, 3560, 3624, 3752,
                        4008, 4520);
        for (int i = 0; i < frames.size(); i++) {
            List<String> frame = frames.get(i);
            boolean lost = i >= 11;
            assertThat(frame.subList(1, 3)).containsExactly(lost ? "2" : "1", String.valueOf(lost ? i - 11 : i));
            assertThat(frame.get(4)).contains(lost ? "08:00:03.500000000" : "08:00:00.000000000");
            assertThat(frame.get(5)).startsWith(lost ? "1,0,0,1,0,0" : "0,1,0,1,0,0");
            if (i + 1 < frames.size()) {
                assertThat(Integer.parseInt(frame.get(3)))
                        .isBetween(2 * (millis(frames.get(i + 1)) - millis(frame)), 2000);
            }
        }
    }

    @Test
    void aStuckFrameLoopMakesEveryPointInvalidUntilItMovesAgain() throws IOException {
        Path capture = publish(
                TWO_STREAMS,
                3000,
                millis -> List.of(HEALTHY_A, HEALTHY_B),
                millis -> millis < 2500 ? Math.min(millis, 500) : millis);

        List<List<String>> changes =
                Tshark.fields(capture, "goose.sqNum == 0", "frame.time_relative", "goose.bit_string");

        assertThat(changes).map(ReportingTest::millis).containsExactly(0, 1500, 2500);
        assertThat(changes).map(frame -> frame.get(1)).containsExactly(qualities(4), qualities(0), qualities(4));
    }

    @Test
    void countersPastOneByteStayPositive() throws IOException {
        Path capture = publish(
                TWO_STREAMS,
                300_000,
                millis -> millis < 30_000 && millis / 100 % 2 == 0 ? List.of(HEALTHY_A) : List.of(),
                millis -> millis);

        assertThat(Tshark.fields(
                        capture,
                        "goose.stNum == 200 && goose.sqNum == 0 || goose.sqNum == 200",
                        "goose.stNum",
                        "goose.sqNum"))
                .containsExactly(List.of("200", "0"), List.of("300", "200"));
        assertThat(GooseControlBlock.after(0xFFFF_FFFFL)).isEqualTo(1);
    }

    @Test
    void aTestSetOrAReplacedUnitDoesNotSpeakForTheStream() {
        StreamStatus replaced = Statuses.shifted(3, "A", StreamState.LOST, 0, 0);
        StreamStatus testSet = Statuses.learning(4, "A", Statuses.SOURCE, true);
        StreamStatus ailing = Statuses.learning(5, "A", Statuses.SOURCE, false);

        assertThat(pointsOfA(replaced, testSet, HEALTHY_A)).containsExactly(Point.OFF, Point.ON);
        assertThat(pointsOfA(replaced, testSet)).containsExactly(Point.ON, Point.OFF);
        assertThat(pointsOfA(HEALTHY_A, ailing)).containsExactly(Point.ON, Point.OFF);
    }

    @Test
    void theConfigurationSetsEveryName() throws IOException {
        Path capture = publish(
                "goose: {streams: [A], ied-name: GW_7, go-id: Bay 7, appid: 0x0107, mac: 01:0c:cd:01:00:07, vlan-id: 7, vlan-priority: 6, conf-rev: 10001}",
                1,
                millis -> List.of(),
                millis -> millis);

        assertThat(header(capture))
                .containsExactly(
                        "GW_7GW/LLN0$GO$gcbStreams",
                        "GW_7GW/LLN0$dsStreams",
                        "Bay 7",
                        "10001",
                        "128",
                        "0x0107",
                        "01:0c:cd:01:00:07",
                        "7",
                        "6");
    }

    @Test
    void theIcdFileDescribesWhatIsPublished() throws Exception {
        Document icd =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse("../deploy/scada/dfc-gateway.icd");
        XPath path = XPathFactory.newInstance().newXPath();
        Path capture = publish(
                "goose: {ied-name: TEMPLATE, streams: [B, A]}", 1, millis -> List.of(HEALTHY_A), millis -> millis);

        String node = path.evaluate("concat(//IED/@name, //LDevice/@inst, '/LLN0$')", icd);
        assertThat(header(capture))
                .containsExactly(
                        node + "GO$" + path.evaluate("//GSEControl[@name = //GSE/@cbName]/@name", icd),
                        node + path.evaluate("//DataSet[@name = //GSEControl/@datSet]/@name", icd),
                        path.evaluate("//GSEControl/@appID", icd),
                        path.evaluate("//GSEControl/@confRev", icd),
                        path.evaluate("count(//FCDA)", icd),
                        "0x" + path.evaluate("//P[@type = 'APPID']", icd),
                        path.evaluate("translate(//P[@type = 'MAC-Address'], 'ABCDEF-', 'abcdef:')", icd),
                        path.evaluate("number(//P[@type = 'VLAN-ID'])", icd),
                        path.evaluate("//P[@type = 'VLAN-PRIORITY']", icd));
        assertThat(path.evaluate("concat(//MinTime, ' ', //MaxTime)", icd))
                .isEqualTo(GooseControlBlock.MIN_TIME_MILLIS + " " + GooseControlBlock.MAX_TIME_MILLIS);

        List<String> members = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < 4 * GooseSettings.PLACES; i++) {
            String member = "//FCDA[" + (i + 1) + "]";
            String nodeType = path.evaluate(
                    "//LN[@lnClass = %s/@lnClass and @inst = %1$s/@lnInst]/@lnType".formatted(member), icd);
            String object = "//LNodeType[@id = '%s']/DO[@name = %s/@doName]".formatted(nodeType, member);
            String type = "//DOType[@id = %s/@type]/DA[@name = %s/@daName]/@bType".formatted(object, member);
            members.add(
                    path.evaluate("concat(%s/@lnInst, ' ', %s/@desc, ' ', %s)".formatted(member, object, type), icd));
            expected.add(
                    (i / 4 + 1) + (i % 4 < 2 ? " Data Lost" : " Sync Status") + (i % 2 == 0 ? " BOOLEAN" : " Quality"));
        }
        assertThat(members).isEqualTo(expected);
        // Wireshark numbers a boolean 3 and a bit string 4. B is absent and A healthy.
        List<String> data =
                Tshark.fields(capture, "goose", "goose.Data", "goose.boolean").get(0);
        assertThat(data.get(0)).isEqualTo(String.join(",", Collections.nCopies(2 * GooseSettings.PLACES, "3,4")));
        assertThat(data.get(1)).startsWith("1,0,0,1,0");
    }

    /** The status has a base of the gateway's own that slews, and one of three members unplaced. A is 50 µs off, and B absent. */
    @Test
    void commonClockFollowsThePlacesIfItIsAskedFor() throws IOException {
        Path capture = publish("goose: {streams: [B, A], common-clock: true}", 1, at -> List.of(HEALTHY_A), at -> at);
        List<String> frame = Tshark.fields(capture, "goose", "goose.numDatSetEntries", "goose.boolean")
                .get(0);
        List<Boolean> values = Stream.of(frame.get(1).split(","))
                .map(each -> each.equals("1") || each.equals("True"))
                .toList();

        assertThat(frame.get(0)).isEqualTo("268");
        assertThat(values.subList(0, 4)).containsExactly(true, false, false, true);
        assertThat(values.subList(64, 74))
                .containsExactly(false, true, false, false, false, true, false, false, true, true);
    }

    /** A drifts off at 3 ppm, and B is absent. Then the frame loop stands still. */
    @Test
    void distancesGoOutByThemselvesWhenTheyHaveMovedByTheDeadband() throws IOException {
        Path capture = publish(
                "goose: {streams: [B, A], distances: {appid: 0x0007}}",
                2500,
                millis -> List.of(Statuses.member("A", -50_500 - 3.0 * Math.min(millis, 1000))),
                millis -> Math.min(millis, 1000));

        List<List<String>> changes = Tshark.fields(
                capture,
                "goose.appid == 7 && goose.sqNum == 0 && goose.gocbRef contains \"gcbDistances\"",
                "frame.time_relative",
                "goose.floating_point",
                "goose.bit_string");
        assertThat(changes).map(ReportingTest::millis).containsExactly(0, 400, 800, 2000);
        assertThat(changes)
                .map(frame -> frame.get(1).split(",")[1])
                .containsExactly(floating(-50.5f), floating(-51.7f), floating(-52.9f), floating(0));
        assertThat(changes)
                .map(frame -> frame.get(2).substring(0, 14))
                .containsExactly("4000,0000,4000", "4000,0000,4000", "4000,0000,4000", "4000,4000,4000");
        assertThat(Tshark.fields(capture, "goose.appid == 1 && goose.sqNum == 0", "frame.time_relative"))
                .map(ReportingTest::millis)
                .containsExactly(0, 2000);
    }

    private static String floating(float value) {
        return "08%08x".formatted(Float.floatToIntBits(value));
    }

    private static List<Point> pointsOfA(StreamStatus... streams) {
        return new Indications(GooseSettings.DEFAULT.withStreams(List.of("A")))
                .read(Statuses.pipeline(0, List.of(streams)))
                .subList(0, 2);
    }

    private static List<String> header(Path capture) {
        return Tshark.fields(
                        capture,
                        "goose",
                        "goose.gocbRef",
                        "goose.datSet",
                        "goose.goID",
                        "goose.confRev",
                        "goose.numDatSetEntries",
                        "goose.appid",
                        "eth.dst",
                        "vlan.id",
                        "vlan.priority")
                .get(0);
    }

    @Test
    void publisherGoesOnAfterAnExceptionAndSendsNothingMeanwhile() throws Exception {
        AtomicInteger looks = new AtomicInteger();
        List<Integer> looksAtFrames = new CopyOnWriteArrayList<>();
        GooseSettings settings = GooseSettings.DEFAULT;
        try (Rehearsal ports = new Rehearsal();
                GoosePublisher publisher = new GoosePublisher(settings, ports.output())) {
            publisher.start(() -> {
                int look = looks.incrementAndGet();
                looksAtFrames.addAll(Collections.nCopies(ports.drain(), look - 1));
                if (look > 1 && look < 15) {
                    throw new IllegalStateException("planted");
                }
                return Statuses.pipeline(look, List.of());
            });
            Machine.await(
                    "a frame after the fault", () -> looksAtFrames.stream().anyMatch(look -> look >= 15));
        }
        assertThat(looksAtFrames).contains(1).noneMatch(look -> look > 1 && look < 15);
    }

    private static String qualities(int good) {
        List<String> all = new ArrayList<>(Collections.nCopies(good, GOOD));
        all.addAll(Collections.nCopies(2 * GooseSettings.PLACES - good, INVALID));
        return String.join(",", all);
    }

    private static int millis(List<String> frame) {
        return (int) Math.round(Double.parseDouble(frame.get(0)) * 1000);
    }

    /** Both functions take the time; the second gives the pipeline's own. */
    private Path publish(
            String yaml, long untilMillis, LongFunction<List<StreamStatus>> streams, LongUnaryOperator stamp)
            throws IOException {
        Path capture = folder.resolve("goose.pcap");
        long[] millis = {0};
        try (CaptureWriter writer = CaptureWriter.create(capture)) {
            Reporting reporting = new Reporting(
                    ConfigurationFile.parse("test.yaml", yaml).goose(),
                    () -> Statuses.pipeline(stamp.applyAsLong(millis[0]), streams.apply(millis[0])),
                    writer);
            while (millis[0] < untilMillis) {
                long epochNanos = Statuses.STAMP_NANOS + millis[0] * 1_000_000;
                millis[0] += reporting.turn(new Reporting.Moment(millis[0], epochNanos, true), 0x02_00_00_00_00_09L);
            }
            writer.commit();
        }
        assertThat(Tshark.complaints(capture)).isEmpty();
        return capture;
    }

    @Test
    void streamOutOfServiceReportsNoDataLost() throws IOException {
        Path capture = publish("goose: {streams: [A, MU08]}", 1, millis -> List.of(HEALTHY_A), millis -> millis);

        List<String> frame = Tshark.fields(capture, "goose", "goose.boolean", "goose.bit_string")
                .get(0);
        assertThat(frame.get(0)).startsWith("0,1,0,0");
        assertThat(frame.get(1)).isEqualTo(qualities(2));
    }
}
