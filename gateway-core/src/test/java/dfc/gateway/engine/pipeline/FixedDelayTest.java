package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.UtcTime;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixedDelayTest {
    @ParameterizedTest
    @CsvSource({
        "4000, 1, 1037.31, PROTECTION", "4000, 2, -77.7, METERING", "4800, 1, 37, PROTECTION",
        "4800, 2, -2412.7, PROTECTION", "5760, 1, 99000, METERING", "12800, 8, 981.44, PAPER",
        "14400, 6, -33.3, METERING", "15360, 8, 500, PROTECTION"
    })
    void delayOfEitherSignIsRemovedAtEveryRate(int rate, int asdus, double micros, Profile profile) {
        MergingUnit unit = MergingUnit.named("MU")
                .rate(rate, asdus)
                .mains(49.83)
                .delay(micros * 1e-6)
                .jitter(3e-6);
        Lab lab = Lab.run(Lab.all(Lab.delay(micros * 1e-6).withProfile(profile)), 1.3, unit);

        assertThat(lab.worstError(unit)).isLessThan(profile == Profile.PAPER ? 1e-4 : Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.06, 1.1)).isZero();
        assertThat(lab.status(unit).rate()).isEqualTo(rate);
        assertThat(lab.status(unit).shiftSeconds()).isCloseTo(micros * 1e-6, within(1e-9));
    }

    @Test
    void eachChannelGetsItsOwnDelay() {
        MergingUnit unit = MergingUnit.named("MU")
                .channels(24)
                .delay(212e-6)
                .channelDelay(0, 31e-6)
                .channelDelay(1, 31e-6)
                .channelDelay(5, -4962e-6)
                .channelDelay(23, 4038e-6);
        StreamSettings settings = StreamSettings.DEFAULT.withDelay(
                212_000, Map.of(0, 31_000L, 1, 31_000L, 5, -4_962_000L, 23, 4_038_000L));
        Lab lab = Lab.run(Lab.all(settings), 0.5, unit);

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.05, 0.45)).isZero();
        assertThat(lab.status(unit).alarms()).containsExactly(Alarm.HOLD_OVER_BUDGET);
    }

    @ParameterizedTest
    @CsvSource({"37, 2", "250, 1", "-250, 0", "1037, 6"})
    void holdIsTheDelayAndTheLookAheadWhichWholeSamplesDoNotNeed(double micros, int samples) {
        MergingUnit unit = MergingUnit.named("MU").delay(micros * 1e-6);
        Lab lab = Lab.run(Lab.all(Lab.delay(micros * 1e-6)), 0.2, unit);

        assertThat(lab.status(unit).holdSeconds()).isEqualTo(samples / 4000.0);
        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
    }

    @Test
    void streamWithNothingToCorrectIsForwardedAtOnceByteForByte() {
        List<String> in = new ArrayList<>();
        List<String> out = new ArrayList<>();
        Pipeline pipeline = new Pipeline(
                PipelineSettings.DEFAULT,
                new SoftwareBackend(),
                (frame, at) -> out.add(at + ByteBufUtil.hexDump(frame)));
        Bus.of(1.1, 1, MergingUnit.named("MU").rate(4800, 2).optionalFields().jitter(30e-6))
                .deliverAll((frame, at) -> {
                    in.add(at + ByteBufUtil.hexDump(frame));
                    pipeline.accept(frame, at);
                });

        assertThat(out).hasSize(2640).isEqualTo(in);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1037e-6, -1037e-6})
    void otherFieldsCarryOverAndRefrTmFollowsTheLabel(double delay) {
        MergingUnit unit = MergingUnit.named("MU").rate(4800, 2).optionalFields();
        Map<Integer, Long> unitTimes = new HashMap<>();
        Map<Integer, Long> publishedTimes = new HashMap<>();
        SvFrame in = new SvFrame();
        SvFrame out = new SvFrame();
        StreamSettings renamed = Lab.with(Lab.delay(delay), 0, 0, new Identity("MU_DFC", 0x4101, null, null, null));
        Pipeline pipeline = new Pipeline(
                PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", renamed)),
                new SoftwareBackend(),
                (frame, at) -> {
                    out.wrap(frame);
                    assertThat(out.svId()).isEqualTo("MU_DFC");
                    assertThat(out.appId()).isEqualTo(0x4101);
                    assertThat(out.asduCount()).isEqualTo(2);
                    assertThat(out.asdu(0).smpCnt()).isEven();
                    assertThat(out.asdu(1).datSet()).isEqualTo(in.asdu(1).datSet());
                    assertThat(out.asdu(1).gmIdentity()).isEqualTo(in.asdu(1).gmIdentity());
                    publishedTimes.put(
                            out.asdu(1).smpCnt(), UtcTime.epochNanos(out.asdu(1).refrTm()));
                });
        Bus.of(0.3, 1, unit).deliverAll((frame, at) -> {
            in.wrap(frame);
            unitTimes.put(in.asdu(1).smpCnt(), UtcTime.epochNanos(in.asdu(1).refrTm()));
            pipeline.accept(frame, at);
        });

        for (int count = 301; count < 1300; count += 2) {
            assertThat(publishedTimes.get(count)).isCloseTo(unitTimes.get(count), within(120L));
        }
    }

    @Test
    void resultPastThirtyTwoBitsSaturatesAndIsFlagged() {
        Wire wire = new Wire(Lab.all(Lab.delay(125e-6)), new SvEncoder("MU").channels(1));
        wire.send(0, 400, n -> n % 4000, n -> n < 300 ? 0 : Integer.MAX_VALUE);

        assertThat(wire.published)
                .filteredOn(s -> (s.quality() & Quality.OUT_OF_RANGE) != 0)
                .isNotEmpty()
                .allSatisfy(s -> {
                    assertThat(s.value()).isEqualTo(Integer.MAX_VALUE);
                    assertThat(Quality.isGood(s.quality())).isFalse();
                });
        assertThat(wire.published.get(wire.published.size() - 1).quality()).isEqualTo(Quality.GOOD);
    }

    @Test
    void reloadLeavesUnchangedStreamsAloneAndMovesTheChangedOne() {
        MergingUnit kept = MergingUnit.named("KEPT").delay(100e-6);
        MergingUnit moved = MergingUnit.named("MOVED").delay(300e-6);
        Lab lab = new Lab(Lab.all(Lab.delay(100e-6)), RecorderClock.TRUE, 1, 1, kept, moved).until(0.5);
        lab.pipeline.reload(
                PipelineSettings.DEFAULT.withStreams(Lab.delay(100e-6), Map.of("MOVED", Lab.delay(300e-6))));
        lab.finish();

        assertThat(lab.missing(kept, 0.05, 0.95)).isZero();
        assertThat(lab.missing(moved, 0.05, 0.95)).isZero();
        assertThat(Lab.worstMicros(lab.between(moved, 0.1, 0.49))).isCloseTo(200, within(1.0));
        assertThat(Lab.worstMicros(lab.between(moved, 0.52, 1))).isLessThan(0.05);
    }
}
