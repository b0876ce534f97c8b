package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a capture to a composed stream, as Wireshark and a system configurator read it. */
class ComposedTest {
    private static final String FILE = """
        other-streams: drop
        composed:
          - publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, vlan-id: 9, rate: 4000, conf-rev: 6, dat-set: GWLINE/LLN0$Meas}
            parts:
              - sum: [{sv-id: A, channels: [IA, IB, IC, IN], times: 3}, {sv-id: B, channels: [IA, IB, IC, IN], times: -1}]
              - first-of: [{sv-id: A, channels: [VA, VB, VC, VN]}, {sv-id: B, channels: [VA, VB, VC, VN]}]
        """;

    @TempDir
    Path folder;

    @Test
    void wiresharkReadsTheIdentityTheSumAndItsQuality() throws IOException {
        Path in = folder.resolve("in.pcap");
        Path out = folder.resolve("out.pcap");
        Invocation.of(
                        "simulate",
                        in,
                        "--duration=0.9s",
                        "--unit=A",
                        "--fault=silence:at=0.5s,for=1s",
                        "--unit=B",
                        "--latency=1.1ms")
                .result();
        Invocation run =
                Invocation.of("correct", in, out, "--config", Files.writeString(folder.resolve("gateway.yaml"), FILE));

        assertThat(run.result())
                .contains(
                        "LINE: channels 0 to 3 from nothing + B",
                        "LINE: channels 4 to 7 from B",
                        "A: its samples do not arrive");
        assertThat(Tshark.complaints(out)).isEmpty();
        assertThat(Tshark.fields(
                        out,
                        "",
                        "eth.dst",
                        "vlan.id",
                        "vlan.priority",
                        "sv.appid",
                        "sv.svID",
                        "sv.datSet",
                        "sv.confRev",
                        "sv.smpSynch"))
                .hasSizeGreaterThan(3200)
                .containsOnly(List.of("01:0c:cd:04:01:11", "9", "4", "0x4111", "LINE", "GWLINE/LLN0$Meas", "6", "2"));
        long[] unit = Stream.of(Tshark.fields(in, "sv.smpCnt == 1234", "sv.meas_value")
                        .get(0)
                        .get(0)
                        .split(","))
                .mapToLong(Long::parseLong)
                .toArray();
        assertThat(Tshark.fields(out, "sv.smpCnt == 1234", "sv.meas_value")
                        .get(0)
                        .get(0))
                .isEqualTo(IntStream.range(0, 8)
                        .mapToObj(c -> String.valueOf(unit[c] * (c < 4 ? 2 : 1)))
                        .collect(Collectors.joining(",")));
        assertThat(Tshark.fields(out, "sv.smpCnt == 3000", "sv.meas_quality")
                        .get(0)
                        .get(0))
                .isEqualTo("0x00000001,".repeat(4) + "0x00000000,".repeat(3) + "0x00000000");
    }
}
