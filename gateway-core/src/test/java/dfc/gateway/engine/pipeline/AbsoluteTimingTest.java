package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.fpga.datapath.Profile;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AbsoluteTimingTest {
    private static PipelineSettings host(TimingMode mode, Latency latency, Profile profile) {
        return Lab.all(StreamSettings.DEFAULT.withTiming(mode, latency).withProfile(profile))
                .withClock(ClockSource.HOST);
    }

    private static MergingUnit paperUnit(int rate, int hertz) {
        return MergingUnit.named("MU").rate(rate, 8).mains(hertz).latency(0);
    }

    private static final PipelineSettings MDC = host(TimingMode.MDC, Latency.ZERO, Profile.PAPER);

    @ParameterizedTest
    @CsvSource({"4000, 1, 0.01337, 12", "12800, 8, -0.41, -45", "4800, 2, 0.49998, 60"})
    void unitThatNeverHadAClockIsPutOnTimeByItsRatedDelay(int rate, int asdus, double late, double ppm) {
        MergingUnit unit = MergingUnit.named("MU")
                .rate(rate, asdus)
                .ratedDelayChannel()
                .latency(750e-6)
                .jitter(3e-6)
                .with(Fault.neverSynchronised(late, ppm));
        Lab lab = Lab.run(host(TimingMode.ARRIVAL, Latency.inChannel(0), Profile.PROTECTION), 2.5, unit);

        assertThat(Lab.worstMicros(lab.outputs(unit))).isLessThan(4);
        assertThat(Lab.worstMicros(lab.between(unit, 1, 2))).isLessThan(1);
        assertThat(lab.between(unit, 1, 2)).hasSize(rate).allMatch(o -> o.good() && o.synch() == 2);
    }

    @Test
    void invalidSampleInTheLatencyChannelCostsOnlyThatChannel() {
        MergingUnit unit = MergingUnit.named("MU")
                .ratedDelayChannel()
                .with(Fault.neverSynchronised(0.01, 5))
                .with(Fault.quality(0.5, 0.5003, 0, 1));
        Lab lab = Lab.run(host(TimingMode.ARRIVAL, Latency.inChannel(0), Profile.PROTECTION), 1, unit);

        assertThat(lab.between(unit, 0.3, 0.9)).hasSize(2400).allMatch(o -> o.synch() == 2 && o.quality()[1] == 0);
    }

    @Test
    void arrivalClaimsNothingIfSynchronisedStreamsShowTheHostToBeOff() {
        MergingUnit unit = MergingUnit.named("MU").with(Fault.neverSynchronised(0.01, 0));
        StreamSettings arrival = StreamSettings.DEFAULT.withTiming(TimingMode.ARRIVAL, Latency.stated(1_000_000));
        PipelineSettings settings = PipelineSettings.DEFAULT
                .withClock(ClockSource.HOST)
                .withStreams(StreamSettings.DEFAULT, Map.of("MU", arrival));
        Lab lab = new Lab(settings, RecorderClock.drifting(-0.003, 0), 1, 1, unit, MergingUnit.named("PEER")).finish();

        assertThat(lab.outputs(unit)).isNotEmpty().allMatch(o -> o.synch() == 0);
        assertThat(lab.status(unit).cause()).isEqualTo(Cause.HOST_DISTRUSTED);
    }

    @ParameterizedTest
    @CsvSource({"12800, 50, 1043.27, 871.5", "15360, 60, 400, 1900", "12800, 50, 1000, 1004"})
    void mdcMeasuresEachCyclesDelayAndFlagsOnlyWindowsAcrossAChange(int rate, int hertz, double first, double second) {
        MergingUnit unit =
                paperUnit(rate, hertz).with(Fault.lag(0, 1, first * 1e-6)).with(Fault.lag(1, 9, second * 1e-6));
        Lab lab = Lab.run(MDC, 1.5, unit);

        assertThat(lab.worstError(unit)).isLessThan(1e-4);
        assertThat(lab.missing(unit, 0.1, 1.4)).isBetween(1L, 20L);
        assertThat(lab.status(unit).shiftSeconds()).isCloseTo(second * 1e-6, within(10.1e-9));
        assertThat(lab.status(unit).frequency()).isEqualTo(hertz);
        assertThat(lab.status(unit).syncStatus()).isTrue();
        assertThat(lab.status(unit).dataLost()).isFalse();
    }

    @Test
    void mdcCorrectsThePapersSignalWithinItsLimit() {
        MergingUnit unit = MergingUnit.named("MU").paperSignal(7);
        Lab lab = Lab.run(MDC, 1, unit);

        assertThat(lab.worstError(unit)).isLessThan(1e-3);
        assertThat(lab.missing(unit, 0.2, 1 - 0.04)).isLessThan(38 * 20);
    }

    @Test
    void cycleWhoseLastSampleIsLostRaisesDataLostAndIsNotGood() {
        MergingUnit unit = paperUnit(12_800, 50).with(Fault.lag(0, 9, 1e-3)).with(Fault.loss(0.4998, 0.5, 1));
        Lab lab = new Lab(MDC, RecorderClock.TRUE, 2, 1, unit).until(0.6);

        assertThat(lab.status(unit).dataLost()).isTrue();
        assertThat(lab.count(unit, StreamCounter.CYCLES_LOST)).isEqualTo(1);
        assertThat(lab.between(unit, 0.48, 0.498)).hasSizeGreaterThan(200).noneMatch(Output::good);
        assertThat(lab.finish().status(unit).dataLost()).isFalse();
    }

    @ParameterizedTest
    @EnumSource(TimingMode.class)
    void silenceRaisesDataLostAndDropsSyncStatusInEveryMode(TimingMode mode) {
        MergingUnit unit = paperUnit(12_800, 50);
        Lab lab = Lab.run(host(mode, Latency.ZERO, Profile.PAPER), 0.5, unit);
        assertThat(lab.status(unit).syncStatus()).isTrue();
        assertThat(lab.status(unit).dataLost()).isFalse();

        lab.pipeline.tick(lab.bus.stampNanos(0.525));
        assertThat(lab.status(unit).dataLost()).isTrue();
        lab.pipeline.tick(lab.bus.stampNanos(0.61));
        assertThat(lab.status(unit).state()).isEqualTo(StreamState.LOST);
        assertThat(lab.status(unit).syncStatus()).isFalse();
    }

    @Test
    void trustNeverMovesAStreamThatLosesItsClock() {
        MergingUnit unit = MergingUnit.named("MU").with(Fault.clockLost(1, 9, 35, 0));
        Lab lab = Lab.run(host(TimingMode.TRUST, Latency.ZERO, Profile.PROTECTION), 2, unit);

        assertThat(lab.status(unit).shiftSeconds()).isZero();
        assertThat(lab.between(unit, 1, 2)).hasSize(4000).allMatch(o -> o.synch() == 0);
    }
}
