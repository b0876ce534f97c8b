package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.inspection.InspectedStream;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Datasets and frames that cannot be corrected, in the gateway and in {@code inspect}. */
class DatasetTest {
    private static final StreamSettings HALF_SAMPLE = Lab.delay(125e-6);

    private static Wire wire(DatasetType type) {
        return new Wire(Lab.all(HALF_SAMPLE.withDataset(type)), new SvEncoder("MU").channels(1));
    }

    static Stream<IntUnaryOperator> floats() {
        return Stream.of(
                n -> Float.floatToIntBits(n < 2000 ? 0 : Wire.sine(n) / 1000f),
                n -> Float.floatToIntBits(2000 + Wire.sine(n) / 1000f),
                n -> Float.floatToIntBits(n < 2000 ? -0f : -1e-3f * (2e6f + Wire.sine(n))),
                n -> Float.floatToIntBits(n / 100 % 2 == 0 ? 0 : 1000 + n));
    }

    @ParameterizedTest
    @MethodSource("floats")
    void float32IsNeverInterpolatedHoweverItBegins(IntUnaryOperator bits) {
        Wire wire = wire(DatasetType.AUTO);
        wire.send(0, 3000, n -> n, bits);

        assertThat(wire.published)
                .filteredOn(s -> Quality.isGood(s.quality()))
                .hasSizeGreaterThanOrEqualTo(500)
                .allMatch(s -> s.value() == bits.applyAsInt(s.count()));
        assertThat(wire.published).filteredOn(s -> s.count() >= 2500).hasSize(500);
        assertThat(wire.stream().alarms()).contains(Alarm.FOREIGN_DATASET);
        assertThat(wire.inspected().channels()).isEmpty();
    }

    @Test
    void int16IsNotShownAsQualityEvents() {
        Wire wire = wire(DatasetType.AUTO);
        for (int n = 0; n < 1000; n++) {
            wire.send(n, n, Wire.sine(n) / 100 << 16, Wire.sine(n + 27) / 100 & 0xFFFF);
        }

        assertThat(wire.stream().alarms()).contains(Alarm.FOREIGN_DATASET);
        assertThat(wire.inspected().events()).isEmpty();
    }

    @Test
    void statedTypeDecidesFromTheFirstFrame() {
        Wire floats = wire(DatasetType.FLOAT32);
        Wire integers = wire(DatasetType.INT32);
        floats.send(0, 400, n -> n, Wire::sine);
        integers.send(0, 400, n -> n, n -> 1_000_000_000 + Wire.sine(n));

        assertThat(floats.published).hasSize(400).allMatch(s -> s.value() == Wire.sine(s.count()));
        assertThat(integers.published)
                .hasSize(272)
                .allMatch(s -> Math.abs(s.value() - 1_000_000_000 - Wire.sine(s.count() + 0.5)) <= 2);
    }

    @Test
    void frameWithTwoSvIdsIsListedAndForwardedWholeWithAnAlarm() {
        Wire wire = wire(DatasetType.AUTO);
        List<byte[]> sent = new ArrayList<>();
        SvFrame view = new SvFrame();
        for (int n = 0; n < 400; n++) {
            ByteBuf frame = new SvEncoder("MU").channels(1).asdus(2).smpCnt(n).encode();
            view.wrap(frame);
            view.asdu(1).setSmpCnt(n);
            frame.setByte(frame.indexOf(30, frame.writerIndex(), (byte) 'M'), 'X');
            sent.add(ByteBufUtil.getBytes(frame));
            wire.send(n, frame);
        }

        assertThat(wire.frames).containsExactlyElementsOf(sent);
        assertThat(wire.pipeline.status().streams())
                .allMatch(stream -> stream.alarms().contains(Alarm.SHARED_FRAME) && Lab.addsUp(stream))
                .extracting(StreamStatus::svId)
                .containsExactly("XU", "MU");
        assertThat(wire.inspector.finish().streams())
                .extracting(InspectedStream::samples)
                .containsExactly(400L, 400L);
    }

    @ParameterizedTest
    @ValueSource(doubles = {100e-6, 1.1e-3, -700e-6})
    void captureMergedWithItsCorrectedCopyIsTwoPublishers(double delay) {
        Inspector inspector = new Inspector();
        try (Pipeline pipeline = new Pipeline(Lab.all(Lab.delay(delay)), new SoftwareBackend(), inspector)) {
            Bus.of(2.5, 1, MergingUnit.named("MU").jitter(3e-6)).deliverAll((frame, stampNanos) -> {
                inspector.accept(frame, stampNanos);
                pipeline.accept(frame, stampNanos);
            });
        }

        assertThat(inspector.finish().streams())
                .singleElement()
                .matches(stream -> stream.twoPublishers() && stream.restarts() == 0 && stream.rate() == 4000);
    }
}
