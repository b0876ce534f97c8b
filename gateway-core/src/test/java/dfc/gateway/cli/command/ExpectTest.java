package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.SvEncoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The key {@code expect}, from the draft to the warning. */
class ExpectTest {
    private static final Path ICD = Path.of("src/test/resources/dfc/gateway/commissioning/scl/unit.icd");

    @TempDir
    Path folder;

    private static SvEncoder unit(long confRev) {
        return new SvEncoder("MU").source(0x0021C1123456L).confRev(confRev);
    }

    private Path capture(IntFunction<List<SvEncoder>> senders) throws IOException {
        Path capture = Files.createTempFile(folder, "bus", ".pcap");
        try (CaptureWriter writer = CaptureWriter.create(capture)) {
            for (int n = 0; n < 8000; n++) {
                for (SvEncoder sender : senders.apply(n)) {
                    writer.accept(sender.smpCnt(n % 4000).encode(), 1_700_000_000_000_000_000L + n * 250_000L);
                }
            }
            writer.commit();
        }
        return capture;
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("g.yaml"), text);
    }

    private Invocation correct(Path capture, Path configuration) {
        return Invocation.of("correct", capture, folder.resolve("out.pcap"), "--config", configuration);
    }

    @Test
    void draftBindsTheUnitAndTheRefusalGivesTheLineThatMendsIt() throws IOException {
        Path before = capture(n -> List.of(unit(3)));
        Path after = capture(n -> List.of(unit(4_000_000_000L)));
        String draft = Invocation.of("init", before).result();
        assertThat(Invocation.of("check-config", file(draft)).result())
                .containsPattern("expect +source 00-21-C1-12-34-56, conf-rev 3\n");
        assertThat(correct(before, file(draft)).result()).containsPattern(" 8000 +8000 ");

        String line = "expect: {source: 00-21-C1-12-34-56, conf-rev: 4000000000}";
        assertThat(correct(after, file(draft)).error(1))
                .contains("MU: confRev is 4000000000, and 3 is expected; if that is right, write " + line);
        assertThat(correct(after, file(draft.replaceAll("expect: .*", line))).result())
                .containsPattern(" 8000 +8000 ");
    }

    @Test
    void refusalEarlyInACaptureIsStillAWarning() throws IOException {
        Path capture = capture(n -> List.of(unit(n < 1000 ? 3 : 4)));
        Invocation correct =
                correct(capture, file(Invocation.of("init", capture).result()));

        assertThat(correct.result()).contains("1000 unexpected");
        assertThat(correct.err()).contains("MU: earlier in the capture, confRev is 3, and 4 is expected");
    }

    @Test
    void draftPassesOverATestSetAndDoesNotChooseBetweenTwoUnits() throws IOException {
        assertThat(Invocation.of("init", capture(n -> List.of(unit(9).source(2).simulated(true), unit(3))))
                        .result())
                .contains("expect: {source: 00-21-C1-12-34-56, conf-rev: 3}");
        assertThat(Invocation.of("init", capture(n -> List.of(unit(3).source(2), unit(3))))
                        .result())
                .contains("expect: {conf-rev: 3}");
    }

    @Test
    void sclGivesTheConfRevOnlyIfItStatesOne() throws IOException {
        String without = Files.readString(ICD).replaceAll("confRev=\"\\d*\"", "");
        String with = without.replace("<SampledValueControl ", "<SampledValueControl confRev=\"10001\" ");

        assertThat(Invocation.of("init", Files.writeString(folder.resolve("u.icd"), with))
                        .result())
                .contains("expect: {conf-rev: 10001}");
        assertThat(Invocation.of("init", Files.writeString(folder.resolve("u.icd"), without))
                        .result())
                .contains("sv-id: MU")
                .doesNotContain("expect");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expect: {}                     | expect is empty
            expect: 3                      | expect takes keys and values, as in {source:
            expect: {source: 00-21-C1}     | is not a MAC address
            expect: {conf-rev: 4294967296} | the limits are 0 and 4294967295
            expect: {confRev: 3}           | did you mean conf-rev?
            expect: {mac: 0021.c112.3456}  | the keys here are source, conf-rev
            conf-rev: 3                    | belongs under a stream's expect, or under a stream's publish-as
            """)
    void badExpectationIsRefusedWithItsLine(String line, String cause) throws IOException {
        assertThat(Invocation.of("check-config", file("streams:\n- sv-id: MU\n  " + line))
                        .error(2))
                .contains("g.yaml:3: ", cause);
    }

    @Test
    void destinationGivenAsTheSourceIsAWarning() throws IOException {
        Invocation check =
                Invocation.of("check-config", file("streams: [{sv-id: MU, expect: {source: 01-0C-CD-04-00-01}}]"));

        assertThat(check.result()).contains("source 01-0C-CD-04-00-01, any conf-rev");
        assertThat(check.err()).contains("MU: the expected source is a multicast address");
    }
}
