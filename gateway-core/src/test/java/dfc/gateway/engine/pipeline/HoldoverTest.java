package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.UtcTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HoldoverTest {
    private static final PipelineSettings STREAMS = PipelineSettings.DEFAULT;
    private static final PipelineSettings HOST = STREAMS.withClock(ClockSource.HOST);
    private static final RecorderClock WRONG = RecorderClock.drifting(0.262, 48);

    private final MergingUnit unit = MergingUnit.named("MU").jitter(3e-6);
    private final MergingUnit peer = MergingUnit.named("PEER").latency(0.7e-3).jitter(3e-6);

    private static Fault clockLost(double from, double until) {
        return Fault.clockLost(from, until, 35, 4);
    }

    private Lab commonView(RecorderClock host, double seconds, MergingUnit... more) {
        List<MergingUnit> units = new ArrayList<>(List.of(unit, peer));
        units.addAll(List.of(more));
        return new Lab(STREAMS, host, seconds, 1, units.toArray(MergingUnit[]::new));
    }

    private void assertWithdrawn(Lab lab, double at, Cause cause) {
        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, at, 99)).isNotEmpty().allMatch(o -> o.synch() == 0);
        assertThat(lab.status(unit).state()).isEqualTo(StreamState.FREE_RUNNING);
        assertThat(lab.status(unit).cause()).isEqualTo(cause);
        assertThat(lab.status(unit).syncStatus()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "4000, 1, 50",
        "4000, 2, -50",
        "4800, 1, -90",
        "4800, 2, 90",
        "5760, 1, 5",
        "12800, 8, 50",
        "14400, 6, -50",
        "15360, 8, -35"
    })
    void unitThatLosesItsClockIsHeldOnTimeByAnotherStream(int rate, int asdus, double ppm) {
        unit.rate(rate, asdus).with(Fault.clockLost(1, 5, ppm, 4));
        Lab lab = commonView(WRONG, 5.3).until(4);
        StreamStatus held = lab.status(unit);
        lab.finish();

        assertThat(Lab.worstMicros(lab.between(unit, 1.5, 4.975))).isLessThan(1);
        assertThat(Lab.worstMicros(lab.outputs(unit))).isLessThan(4);
        assertThat(lab.missing(unit, 0.1, 4.975)).isZero();
        assertThat(lab.missing(unit, 4.975, 5.2)).isLessThanOrEqualTo(32);
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(5 * rate).allMatch(o -> o.synch() == 2);
        assertThat(lab.worstError(peer)).isLessThan(Lab.ROUNDING);
        assertThat(held.shiftSeconds()).isCloseTo(unit.shiftSeconds(4), within(held.uncertaintySeconds()));
        assertThat(held.driftPpm()).isCloseTo(ppm + 4 * Math.sin(3), within(3.0));
        assertThat(held.syncStatus()).isTrue();
        assertThat(lab.changes)
                .filteredOn(change -> change.svId().equals("MU"))
                .extracting(StateChange::to)
                .containsExactly(StreamState.SYNCHRONISED, StreamState.HOLDOVER, StreamState.SYNCHRONISED);
    }

    @Test
    void streamThatIsOnlyTrustedStillServesAsAReference() {
        StreamSettings trust = StreamSettings.DEFAULT.withTiming(TimingMode.TRUST, Latency.ZERO);
        Lab lab = Lab.run(
                STREAMS.withStreams(StreamSettings.DEFAULT, Map.of("PEER", trust)),
                2,
                unit.with(clockLost(1, 9)),
                peer);

        assertThat(lab.status(unit).state()).isEqualTo(StreamState.HOLDOVER);
    }

    @Test
    void referenceIsListenedToAndNotPublished() {
        PipelineSettings settings = PipelineSettings.DEFAULT
                .withForwardOthers(false)
                .withStreams(Map.of("MU", StreamSettings.DEFAULT))
                .withReferences(Set.of("PEER"));
        Lab lab = Lab.run(settings, 2, unit.with(clockLost(1, 9)), peer);

        assertThat(lab.status(unit).state()).isEqualTo(StreamState.HOLDOVER);
        assertThat(lab.outputs(peer)).isEmpty();
    }

    @Test
    void loneUnitIsHeldByATrustedHost() {
        Lab lab = Lab.run(HOST, 3, unit.with(clockLost(1, 9)));

        assertThat(Lab.worstMicros(lab.outputs(unit))).isLessThan(1);
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(11900).allMatch(o -> o.synch() == 2);
        assertThat(lab.status(unit).uncertaintySeconds()).isBetween(1e-6, 2.5e-6);
    }

    @Test
    void loneUnitIsLeftAloneWithoutABetterClock() {
        Lab lab = Lab.run(STREAMS, 2, unit.with(clockLost(1, 9)));

        assertWithdrawn(lab, 1, Cause.NO_REFERENCE);
        assertThat(lab.status(unit).shiftSeconds()).isZero();
        assertThat(lab.outputs(unit)).hasSize(8000);
    }

    @Test
    void hostThatWandersFromTheStreamsIsDistrusted() {
        Lab lab = new Lab(HOST, RecorderClock.drifting(0, 3), 4, 1, unit.with(clockLost(1, 9)), peer).finish();

        assertWithdrawn(lab, 2, Cause.HOST_DISTRUSTED);
    }

    @Test
    void hostThatTheKernelDoesNotCallSynchronisedIsNotUsed() {
        Lab lab = new Lab(HOST, RecorderClock.TRUE, 2, 1, unit.with(clockLost(1, 9)));
        lab.pipeline.kernelSynchronised(false);

        assertWithdrawn(lab.finish(), 1, Cause.HOST_DISTRUSTED);
    }

    @Test
    void unitsThatAllLoseOneClockHoldNobody() {
        unit.with(clockLost(1, 9));
        peer.with(clockLost(1, 9));

        assertWithdrawn(commonView(WRONG, 2).finish(), 1.002, Cause.NO_REFERENCE);
    }

    @Test
    void neitherASimulatedStreamNorAnotherClocksStreamIsAReference() {
        unit.with(clockLost(1, 9));
        peer.simulated();

        assertWithdrawn(
                commonView(WRONG, 2, MergingUnit.named("LOCAL").latency(0.85e-3).smpSynch(1))
                        .finish(),
                1,
                Cause.NO_REFERENCE);
    }

    @Test
    void claimCoastsWhenItsReferenceFallsSilentAndIsThenWithdrawn() {
        unit.with(clockLost(1, 9));
        peer.with(Fault.silence(3, 9));
        Lab lab = commonView(WRONG, 4.5).finish();

        assertWithdrawn(lab, 3.9, Cause.NO_REFERENCE);
        assertThat(lab.between(unit, 1, 3.4)).hasSize(9600).allMatch(o -> o.synch() == 2);
        assertThat(lab.missing(unit, 0.1, 4.4)).isZero();
    }

    @Test
    void holdoverEndsWhenItsReferenceLosesItsClockAndTheWaveformDoesNotJump() {
        unit.with(clockLost(1, 9));
        peer.with(Fault.clockLost(3, 9, 0, 0));
        Lab lab = commonView(WRONG, 3.5).finish();

        assertWithdrawn(lab, 3.02, Cause.NO_REFERENCE);
        assertThat(lab.missing(unit, 0.1, 3.4)).isZero();
        assertThat(lab.status(unit).shiftSeconds()).isCloseTo(unit.shiftSeconds(3), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.09, 0.3})
    void clockThatIsLostDuringASilenceIsNotTakenToBeOnTime(double silence) {
        Lab lab = Lab.run(HOST, 2, unit.with(Fault.clockLost(1.001, 9, 60, 0)).with(Fault.silence(1, 1 + silence)));

        assertThat(Lab.claimed(lab.outputs(unit)))
                .hasSizeGreaterThan(3900)
                .allMatch(o -> o.error() <= Lab.ROUNDING || o.micros() <= o.uncertaintySeconds() * 1e6);
    }

    @ParameterizedTest
    @CsvSource({"0.03, 5e-6", "0.07, 9e-6", "0.07, -9e-6"})
    void pathThatChangesInAGapAtTheClocksLossIsNotTakenForDrift(double gap, double detour) {
        unit.with(Fault.clockLost(1.5, 9, 5, 0))
                .with(Fault.loss(1.5 - gap, 1.5, 1))
                .with(Fault.pathChanged(1.5, 9, detour));
        Lab lab = commonView(WRONG, 3).finish();

        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, 2, 3)).hasSizeGreaterThan(3900).allMatch(o -> o.synch() == 0);
    }

    @ParameterizedTest
    @CsvSource({"30e-6, 5e-6, 0", "30e-6, -5e-6, 0", "40e-6, 6e-6, 0", "30e-6, 0, 5e-6"})
    void smallChangeOfPathOnALoadedNetworkIsNotFollowedEither(double jitter, double detour, double peersDetour) {
        unit.jitter(jitter).with(clockLost(1, 9)).with(Fault.pathChanged(2.5, 9, detour));
        peer.jitter(jitter).with(Fault.pathChanged(2.5, 9, peersDetour));
        Lab lab = commonView(WRONG, 4).finish();

        assertThat(Lab.claimed(lab.between(unit, 1.5, 2.5))).hasSizeGreaterThan(3800);
        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, 3.2, 4)).hasSizeGreaterThan(3100).allMatch(o -> o.synch() == 0 || detour == 0);
    }

    @Test
    void oneQueuedFrameAtTheStartDoesNotPassForJitter() {
        Lab lab = Lab.run(
                HOST, 1.5, unit.with(Fault.pathChanged(0.0319, 0.0321, 100e-6)).with(clockLost(0.8, 9)));

        assertThat(lab.outputs(unit)).hasSizeGreaterThan(5900).allMatch(o -> o.synch() == 2);
    }

    @Test
    void claimReturnsAfterASilenceOnlyOnceItIsMeasuredAgain() {
        unit.with(clockLost(1, 9)).with(Fault.silence(2, 3.5));
        Lab lab = commonView(WRONG, 4.2).finish();

        assertThat(lab.between(unit, 3.5, 3.505)).isNotEmpty().allMatch(o -> o.synch() == 0);
        assertThat(lab.between(unit, 3.8, 4.2))
                .hasSizeGreaterThan(1500)
                .allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {15e-6, -15e-6, 300e-6, -300e-6, 0.2})
    void steppedClockIsNotFollowedAndNoWrongSampleIsClaimed(double step) {
        unit.with(clockLost(1, 9)).with(Fault.clockStepped(2, 9, step));
        Lab lab = commonView(WRONG, 3).finish();

        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, 2.5, 9)).isNotEmpty().allMatch(o -> o.synch() == 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3e-6, 40e-6, -40e-6})
    void changedPathIsNotFollowedAndTheClaimReturnsOnlyWithTheUnitsClock(double detour) {
        unit.with(clockLost(1, 3)).with(Fault.pathChanged(2, 9, detour));
        Lab lab = commonView(WRONG, 3.3).until(2.9);

        assertWithdrawn(lab, 2.25, Cause.ARRIVAL_STEPPED);
        assertThat(Lab.worstMicros(lab.between(unit, 2, 2.2))).isLessThan(1);
        assertThat(lab.finish().between(unit, 3.01, 9))
                .hasSizeGreaterThan(1100)
                .allMatch(o -> o.synch() == 2 && o.error() < Lab.ROUNDING);
    }

    @Test
    void changedPathOfAHealthyStreamMovesNothingAndIsLearned() {
        unit.with(Fault.pathChanged(1, 9, 300e-6)).with(clockLost(2, 9));
        Lab lab = commonView(WRONG, 3).finish();

        assertThat(Lab.worstMicros(lab.between(unit, 0, 2))).isLessThan(0.05);
        assertThat(Lab.worstMicros(lab.outputs(unit))).isLessThan(1);
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(11900).allMatch(o -> o.synch() == 2);
    }

    @Test
    void changedPathOfOneReferenceAmongSeveralDoesNotDisturbTheHoldover() {
        unit.with(clockLost(1, 9));
        peer.with(Fault.pathChanged(2, 9, 50e-6));
        Lab lab = commonView(WRONG, 3, MergingUnit.named("THIRD").jitter(3e-6)).finish();

        assertThat(Lab.worstMicros(lab.outputs(unit))).isLessThan(1);
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(11900).allMatch(o -> o.synch() == 2);
    }

    @Test
    void changedPathOfTheOnlyReferenceIsLearnedAnew() {
        unit.with(clockLost(1, 9));
        peer.with(Fault.pathChanged(2, 9, 50e-6));

        assertThat(commonView(WRONG, 3).finish().outputs(unit))
                .hasSizeGreaterThan(11900)
                .allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {100e-6, -100e-6, 0.02, -0.3})
    void stepOfTheHostsClockCancelsInCommonView(double step) {
        unit.with(clockLost(1, 9));
        Lab lab =
                commonView(RecorderClock.drifting(0.01, 48).stepped(2, step), 3).finish();

        assertThat(Lab.worstMicros(lab.between(unit, 1, 3))).isLessThan(1);
        assertThat(lab.missing(unit, 0.1, 2.9)).isZero();
        assertThat(lab.between(unit, 2.2, 3)).hasSizeGreaterThan(3100).allMatch(o -> o.synch() == 2);
    }

    @Test
    void passingCongestionCostsNoClaim() {
        unit.with(clockLost(1, 9)).with(Fault.bursts(2, 2.002, 4e-3)).with(Fault.loss(1, 9, 0.01));
        Lab lab = commonView(WRONG, 3).finish();

        assertThat(lab.outputs(unit)).hasSizeGreaterThan(11000).allMatch(o -> o.synch() == 2);
    }

    @Test
    void frameInHoldoverSaysOfItsClockWhatTheUnitLastSaidWithOne() {
        unit.optionalFields().with(clockLost(1, 9));
        Set<List<Long>> said = new HashSet<>();
        SvFrame view = new SvFrame();
        try (Pipeline pipeline = new Pipeline(STREAMS, new SoftwareBackend(), (frame, stampNanos) -> {
            view.wrap(frame);
            Asdu asdu = view.asdu(0);
            if (view.svId().equals("MU")) {
                said.add(List.of((long) asdu.smpSynch(), asdu.gmIdentity(), (long) UtcTime.timeQuality(asdu.refrTm())));
            }
        })) {
            Bus bus = Bus.of(3, 1, unit, peer.with(Fault.clockLost(2, 9, 0, 0)));
            bus.deliverUntil(1.9, pipeline);
            assertThat(pipeline.status().streams())
                    .extracting(StreamStatus::state)
                    .contains(StreamState.HOLDOVER);
            assertThat(said).containsExactly(List.of(2L, 0x02_00_00_FF_FE_00_00_00L, 20L));
            bus.deliverAll(pipeline);
        }
        assertThat(said).hasSize(2).contains(List.of(0L, 0L, 0x3FL));
    }
}
