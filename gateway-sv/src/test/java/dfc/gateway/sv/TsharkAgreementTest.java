package dfc.gateway.sv;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Frames;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.Relabel;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.testing.Tshark;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TsharkAgreementTest {
    private static final Map<String, Function<SvFrame, Object>> FIELDS = new LinkedHashMap<>();

    static {
        FIELDS.put("eth.dst", frame -> address(frame.destination()));
        FIELDS.put("eth.src", frame -> address(frame.source()));
        FIELDS.put("vlan.id", frame -> frame.vlanTci() < 0 ? "" : Ethernet.vlanId(frame.vlanTci()));
        FIELDS.put("vlan.priority", frame -> frame.vlanTci() < 0 ? "" : Ethernet.vlanPriority(frame.vlanTci()));
        FIELDS.put("sv.appid", frame -> "0x%04x".formatted(frame.appId()));
        FIELDS.put("sv.reserve1", frame -> frame.simulated() ? "0x8000" : "0x0000");
        FIELDS.put("sv.noASDU", SvFrame::asduCount);
        FIELDS.put("sv.svID", frame -> perAsdu(asdu -> frame.svId()).apply(frame));
        FIELDS.put("sv.datSet", perAsdu(Asdu::datSet));
        FIELDS.put("sv.smpCnt", perAsdu(Asdu::smpCnt));
        FIELDS.put("sv.confRev", perAsdu(Asdu::confRev));
        FIELDS.put("sv.smpRate", perAsdu(asdu -> asdu.smpRate() < 0 ? null : asdu.smpRate()));
        FIELDS.put("sv.smpMod", perAsdu(asdu -> asdu.smpMod() < 0 ? null : asdu.smpMod()));
        FIELDS.put(
                "sv.gmidentity", perAsdu(asdu -> asdu.hasGmIdentity() ? "0x%016x".formatted(asdu.gmIdentity()) : null));
        FIELDS.put("sv.meas_value", perChannel(Asdu::value));
        FIELDS.put("sv.meas_quality", perChannel((asdu, channel) -> "0x%08x".formatted(asdu.quality(channel))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"frames.pcap", "frames.pcapng.gz"})
    void tsharkReadsWhatWeEncodeCopyAndRelabelAsWeDoAndWithoutComplaint(String name, @TempDir Path folder)
            throws IOException {
        Path file = folder.resolve(name);
        Relabel relabel = new Relabel(new Identity("BAY1_MU01_DFC", 0x4101, 0x01_0C_CD_04_01_01L, null, 6));
        List<List<String>> expected = new ArrayList<>();
        SvFrame frame = new SvFrame();
        ByteBuf out = FrameBuffers.allocate();
        try (CaptureWriter writer = CaptureWriter.create(file)) {
            FrameSink both = (bytes, stamp) -> {
                writer.accept(bytes, stamp);
                SvFrame read = new SvFrame();
                read.wrap(bytes);
                List<String> row = new ArrayList<>();
                FIELDS.values().forEach(field -> row.add(field.apply(read).toString()));
                row.add("%d.%09d".formatted(stamp / 1_000_000_000, stamp % 1_000_000_000));
                expected.add(row);
            };
            long stamp = 1_800_000_000_000_000_001L;
            for (ByteBuf bytes : Frames.varied(200)) {
                both.accept(bytes, stamp += 208_333);
                frame.wrap(bytes);
                frame.copyTo(out, null, new SvFrame());
                both.accept(out, stamp + 1);
                frame.copyTo(out, relabel, new SvFrame());
                both.accept(out, stamp + 2);
            }
            writer.commit();
        }

        List<String> names = new ArrayList<>(FIELDS.keySet());
        names.add("frame.time_epoch");
        assertThat(Tshark.complaints(file)).isEmpty();
        assertThat(Tshark.fields(file, "sv", names.toArray(String[]::new)))
                .zipSatisfy(expected, (theirs, ours) -> assertThat(theirs).isEqualTo(ours));
    }

    private static String address(long address) {
        return MacAddress.format(address).replace('-', ':').toLowerCase(Locale.ROOT);
    }

    private static Function<SvFrame, Object> perAsdu(Function<Asdu, Object> field) {
        return frame -> IntStream.range(0, frame.asduCount())
                .mapToObj(frame::asdu)
                .map(field)
                .filter(Objects::nonNull)
                .map(Object::toString)
                .collect(Collectors.joining(","));
    }

    private static Function<SvFrame, Object> perChannel(BiFunction<Asdu, Integer, Object> field) {
        return perAsdu(asdu -> IntStream.range(0, asdu.channels())
                .mapToObj(channel -> field.apply(asdu, channel).toString())
                .collect(Collectors.joining(",")));
    }
}
