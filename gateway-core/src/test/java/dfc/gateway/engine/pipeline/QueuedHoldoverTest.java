package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Holdability;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holdover on buses that queue, and what the engineer is told beforehand. */
class QueuedHoldoverTest {
    private static final RecorderClock HOST = RecorderClock.drifting(0.1, 20);

    private static MergingUnit[] units(double... latencyMicros) {
        return IntStream.range(0, latencyMicros.length)
                .mapToObj(i -> MergingUnit.named("MU" + i)
                        .latency(latencyMicros[i] * 1e-6)
                        .ownJitter(0.2e-6))
                .toArray(MergingUnit[]::new);
    }

    private static Lab run(Network network, double seconds, MergingUnit... units) {
        InputPath path = new InputPath(0, Math.round(network.interruptSeconds() * 1e9));
        return new Lab(PipelineSettings.DEFAULT.withPath(path), HOST, seconds, 1, units)
                .over(network)
                .only(units[0])
                .finish();
    }

    private static Fault lateFlag(double from, double ppm, double flagSeconds) {
        return Fault.clockLost(from, 999, new Crystal(ppm, 0, 0, 0), flagSeconds);
    }

    @Test
    void unitOfOneMakeIsWithdrawnInTheQueueAndClaimedAgainBehindIt() {
        MergingUnit[] units = units(800, 800, 800, 800);
        Lab lab = run(Network.of(100), 6, units[0].with(Fault.clockLost(2, 9, 20, 0)), units[1], units[2], units[3]);

        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(units[0])))).isLessThan(4);
        assertThat(lab.between(units[0], 3, 3.7)).hasSizeGreaterThan(2700).allMatch(o -> o.synch() == 0);
        assertThat(run(Network.of(100), 3.5, units).status(units[0]).cause()).isEqualTo(Cause.QUEUED);
        assertThat(lab.between(units[0], 4.5, 6)).isNotEmpty().allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @ParameterizedTest
    @CsvSource({"20, 100e-6", "20, -100e-6", "0.5, 300e-6", "20, 50e-6"})
    void stepThatNoQueueExplainsEndsTheHoldoverWhileItIsBlindToo(double ppm, double detour) {
        MergingUnit[] units = units(800, 800, 800);
        units[0].with(Fault.clockLost(1, 99, ppm, 0)).with(Fault.pathChanged(1 + 15 / ppm, 99, detour));
        Lab lab = run(Network.of(100), 3 + 15 / ppm, units);

        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(units[0])))).isLessThan(4);
        assertThat(lab.status(units[0]).cause()).isEqualTo(Cause.ARRIVAL_STEPPED);
    }

    @ParameterizedTest
    @CsvSource({"0.08, 120", "0.8, 11", "-60, 1", "100, 0.03"})
    void driftFromBeforeTheFlagFellIsCorrected(double ppm, double flag) {
        MergingUnit[] units = units(800, 900);
        units[0].with(lateFlag(flag > 60 ? 40 : 2, ppm, flag));
        double flagged = (flag > 60 ? 40 : 2) + flag;
        Lab lab = run(Network.of(1000), flagged + 1, units);

        assertThat(lab.between(units[0], flagged + 0.3, 999))
                .isNotEmpty()
                .allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @Test
    void unitThatHasSlidSinceItWasFirstSeenHasNoKnownLatency() {
        MergingUnit[] units = units(800, 900);
        Lab lab = run(Network.of(1000), 4, units[0].with(lateFlag(-5, 2, 8)), units[1]);

        assertThat(lab.between(units[0], 3.01, 9)).isNotEmpty().allMatch(o -> o.synch() == 0);
        assertThat(lab.status(units[0]).cause()).isEqualTo(Cause.LATENCY_UNKNOWN);
    }

    @Test
    void referenceThatDriftsWhileItReportsSyncIsOutvoted() {
        MergingUnit[] units = units(800, 850, 900, 950);
        units[0].with(Fault.clockLost(1, 9, -5, 0));
        units[1].with(lateFlag(2, 5, 99));

        assertThat(run(Network.of(1000), 6, units).outputs(units[0]))
                .hasSizeGreaterThan(23000)
                .allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @Test
    void referenceThatHasSlidIsLeftOutEvenIfItAloneMeasures() {
        MergingUnit[] units = units(780, 800, 900, 900);
        units[0].with(lateFlag(1, 38.5, 3));
        units[1].with(lateFlag(1, 5, 99));
        Lab lab = run(Network.of(100), 6, units);

        assertThat(Lab.claimed(lab.between(units[0], 4.001, 6)))
                .hasSizeGreaterThan(2000)
                .allMatch(o -> o.micros() < 4);
    }

    static Stream<Arguments> buses() {
        return Stream.of(
                Arguments.of(Holdability.READY, Network.of(100), units(800, 900)),
                Arguments.of(Holdability.READY, Network.of(1000), units(805, 800, 900)),
                Arguments.of(Holdability.QUEUED, Network.of(100), units(805, 800, 900)),
                Arguments.of(Holdability.QUEUED, new Network(List.of(100, 1000), 0.3, 0), units(800, 800, 800)),
                Arguments.of(Holdability.MODERATED, new Network(List.of(1000), 0, 50e-6), units(830, 800)),
                Arguments.of(Holdability.NO_REFERENCE, Network.of(100), units(800)),
                Arguments.of(Holdability.NO_REFERENCE, Network.of(100), units(800, 805)),
                Arguments.of(Holdability.JITTER, Network.NONE, new MergingUnit[] {units(800)[0].jitter(120e-6)}),
                Arguments.of(Holdability.SLIDING, Network.of(100), new MergingUnit[] {
                    units(800)[0].with(lateFlag(-1, 3, 99)), units(0, 900)[1]
                }));
    }

    @ParameterizedTest
    @MethodSource("buses")
    void gatewayAndInspectSayBeforehandWhetherAStreamCouldBeHeld(
            Holdability expected, Network network, MergingUnit[] units) {
        Inspector inspector = new Inspector(0, new InputPath(0, Math.round(network.interruptSeconds() * 1e9)));
        new Bus(List.of(units), 3, 1, HOST, Bus.EPOCH_SECOND).over(network).deliverAll(inspector);

        assertThat(run(network, 3, units).status(units[0]).holdability()).isEqualTo(expected);
        assertThat(inspector.finish().streams().get(0).holdability()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 10000", "AUTO, 1000000", "ARRIVAL, 50000", "MDC, 10000", "AUTO, 1000", "MDC, 1000"})
    void stampsOnAGridCarryAClaimOnlyIfItIsFine(TimingMode mode, long gridNanos) {
        MergingUnit unit =
                units(800)[0].ownJitter(0.6e-6).with(Fault.clockLost(1.5, 9, mode == TimingMode.MDC ? 0 : 3, 0));
        StreamSettings settings = StreamSettings.DEFAULT.withTiming(mode, Latency.stated(800_000));
        Lab lab = new Lab(Lab.all(settings).withClock(ClockSource.HOST), RecorderClock.TRUE, 4, 1, unit);
        lab.bus.deliverAll((frame, stampNanos) -> lab.pipeline.accept(frame, stampNanos - stampNanos % gridNanos));

        List<Lab.Output> claimed =
                Lab.claimed(mode == TimingMode.MDC ? lab.between(unit, 0.4, 1.4) : lab.between(unit, 2, 3));
        assertThat(claimed)
                .allMatch(o -> o.micros() < 4)
                .hasSizeBetween(gridNanos > 1000 ? 0 : 3600, gridNanos > 1000 ? 0 : 4000);
    }
}
