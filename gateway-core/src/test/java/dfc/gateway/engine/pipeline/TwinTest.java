package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.sv.FrameBuffers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TwinTest {
    private static final PipelineSettings BY_ARRIVALS =
            PipelineSettings.DEFAULT.withReferences(Set.of("PEER")).withStreams(Map.of("MU", Lab.delay(212e-6)));
    private static final PipelineSettings BY_VOLTAGE = BY_ARRIVALS
            .withPath(new InputPath(100, 1_000_000))
            .withStreams(
                    Map.of("MU", Lab.delay(212e-6).withVoltageReferences(List.of(VoltageReference.of("PEER", null)))));

    private final MergingUnit unit = MergingUnit.named("MU")
            .delay(212e-6)
            .latency(0.5e-3)
            .jitter(1e-6)
            .voltageNoise(2e-4)
            .optionalFields();
    private final MergingUnit peer = MergingUnit.named("PEER")
            .latency(0.7e-3)
            .jitter(1e-6)
            .voltageNoise(2e-4)
            .optionalFields();

    private Pair started(PipelineSettings settings, long seed) {
        Pair pair = new Pair(settings, seed, unit, peer);
        pair.a.start();
        pair.b.start();
        return pair;
    }

    private static void assertWhole(Pair pair, double from, double until) {
        assertThat(pair.breaks(from)).isEmpty();
        assertThat(pair.from(from).size()).isCloseTo((int) ((until - from) * 4000), within(20));
    }

    private static void assertClaimed(Pair pair, double from) {
        assertThat(pair.from(from).stream()
                        .filter(s -> s.smpSynch() != 2
                                || !s.good()
                                || s.micros() > 4
                                || s.gmIdentity() != MergingUnit.GRANDMASTER)
                        .limit(3))
                .isEmpty();
    }

    /** One half after the other is restarted, as in an upgrade, so that in the end the first holdover is carried by neither. */
    private void restartBoth(Pair pair, double from) {
        double at = from;
        for (Pair.Half half : List.of(pair.a, pair.b)) {
            pair.until(at);
            half.kill();
            pair.until(at + 0.7);
            half.start();
            pair.until(at + 1.4);
            assertThat(half.status().cause()).isEqualTo(Cause.TAKING_UP);
            assertThat(half.status().count(StreamCounter.SAMPLES_PUBLISHED)).isZero();
            at += 4;
            pair.until(at);
            assertThat(half.status().state()).isEqualTo(StreamState.HOLDOVER);
        }
        pair.until(at + 1);
        for (Pair.Half half : List.of(pair.a, pair.b)) {
            assertThat(half.status().alarms())
                    .doesNotContain(Alarm.TWIN_DIFFERS, Alarm.TWIN_SILENT, Alarm.PRP_NUMBERING);
            assertThat(Lab.addsUp(half.status())).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 50, 1", "true, -50, 2", "true, 0.5, 3", "false, 3, 4", "false, -3, 5"})
    void halvesThatRestartInAHoldoverTakeItUpAndTheRelayNoticesNothing(boolean voltage, double ppm, long seed) {
        unit.with(Fault.clockLost(2, Fault.FOREVER, ppm, 0));
        Pair pair = started(voltage ? BY_VOLTAGE : BY_ARRIVALS, seed);
        restartBoth(pair, 3);

        assertWhole(pair, 0.5, 12);
        assertClaimed(pair, 0.5);
        assertThat(pair.from(11)).isNotEmpty();
    }

    /** The receiver drops a frame whose number is older than one that it has, so to overtake the other half loses samples. */
    @ParameterizedTest
    @CsvSource({"2, 300000", "2, 900000", "99, 300000", "99, 1400000"})
    void fasterHalfThatRestartsLetsTheSlowerSendWhatItHasLeftOut(double clockLost, long slowerNanos) {
        unit.with(Fault.clockLost(clockLost, Fault.FOREVER, 3, 0));
        Pair pair = new Pair(BY_VOLTAGE, 1, unit, peer);
        pair.b.slowerNanos = slowerNanos;
        pair.b.start();
        pair.until(3).a.start();

        assertWhole(pair.until(6), 0.5, 6);
        assertClaimed(pair, 0.5);
        assertThat(pair.from(5.9)).allMatch(sample -> sample.lan() == 0);
    }

    @Test
    void holdoverOfAUnitOnALocalClockIsTakenUpToo() {
        unit.with(Fault.clockLost(2, Fault.FOREVER, 20, 0)).with(Fault.clockNamed(2, Fault.FOREVER, 1, 77));
        Pair pair = started(BY_VOLTAGE, 1);
        restartBoth(pair, 3);

        // A unit that names another clock may have stepped, so its window is filled anew at 2 s, as in a lone gateway.
        assertWhole(pair, 2.1, 12);
        assertClaimed(pair, 2.1);
    }

    /** A whole cycle of the mains, which no comparison of waveforms could see. */
    @ParameterizedTest
    @ValueSource(doubles = {100, -100})
    void latenessOfMoreThanACycleIsTakenUp(double ppm) {
        unit.with(Fault.clockLost(2, Fault.FOREVER, ppm, 0));
        Pair pair = new Pair(BY_VOLTAGE, 1, unit, peer);
        pair.a.start();
        pair.until(212).relayed.clear();
        pair.b.start();
        pair.until(215);
        double shift = pair.a.status().shiftSeconds();
        assertThat(Math.abs(shift)).isGreaterThan(0.02);
        assertThat(pair.b.status().shiftSeconds()).isCloseTo(shift, within(2e-6));
        pair.a.kill();
        pair.until(216);

        assertWhole(pair, 212.1, 216);
        assertClaimed(pair, 212.1);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, 900_000})
    void halfThatLosesItsHoldoverDoesNotUndercutTheOther(long slowerNanos) {
        unit.with(Fault.clockLost(2, Fault.FOREVER, 3, 0));
        Pair pair = started(BY_ARRIVALS, 1);
        pair.b.slowerNanos = slowerNanos;
        pair.until(3).a.hears = svId -> !svId.equals("PEER");
        pair.until(7);

        assertThat(pair.a.status().state()).isEqualTo(StreamState.FREE_RUNNING);
        assertThat(pair.a.status().alarms()).contains(Alarm.TWIN_DIFFERS);
        assertThat(pair.b.status().alarms()).contains(Alarm.TWIN_SILENT);
        assertWhole(pair, 0.5, 7);
        assertClaimed(pair, 0.5);

        pair.b.kill();
        assertThat(pair.until(8).from(7.11)).hasSizeGreaterThan(3500).allMatch(sample -> sample.smpSynch() == 0);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, 900_000, 4_000_000})
    void halvesThatBothLoseTheClaimLeaveNoSampleToEachOther(long slowerNanos) {
        unit.with(Fault.clockLost(1, 2, 0, 0));
        Pair pair =
                started(BY_ARRIVALS.withStreams(Map.of("MU", Lab.delay(212e-6).withTiming(TimingMode.TRUST))), 1);
        pair.b.slowerNanos = slowerNanos;

        assertWhole(pair.until(1.9), 0.5, 1.9);
        assertThat(pair.from(1.02)).allMatch(sample -> sample.smpSynch() == 0);
        assertThat(pair.until(3).from(2.02)).hasSizeGreaterThan(3900).allMatch(sample -> sample.smpSynch() == 2);
    }

    /** Half A is in a lapse as the clock returns, if its frames have just begun to take longer. */
    @ParameterizedTest
    @CsvSource({"-200, 0, 0", "200, 900000, 0", "-200, 900000, 40000", "30, 100000, 40000", "200, 0, 40000"})
    void returnToTheClockCostsTheRelayNoSampleAndNoClaim(double ppm, long slowerNanos, long detourNanos) {
        unit.with(Fault.clockLost(2, 4.0137, ppm, 0));
        Pair pair = started(BY_ARRIVALS, 1);
        pair.b.slowerNanos = slowerNanos;
        pair.until(4).a.slowerNanos = detourNanos;
        pair.until(4.013);

        assertThat(pair.a.status().state())
                .isEqualTo(detourNanos == 0 ? StreamState.HOLDOVER : StreamState.FREE_RUNNING);
        assertWhole(pair.until(4.5), 3, 4.5);
        assertClaimed(pair, 3);
    }

    @Test
    void stepOfTheClockWhileAHalfTakesUpIsNeverClaimed() {
        unit.with(Fault.clockLost(2, Fault.FOREVER, 3, 0)).with(Fault.clockStepped(4.05, Fault.FOREVER, 60e-6));
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.start();
        pair.until(3).b.start();
        pair.until(7);

        assertThat(pair.from(0.5)).allMatch(sample -> sample.smpSynch() == 0 || sample.micros() < 4);
        assertThat(pair.from(4.5)).hasSizeGreaterThan(9900).allMatch(sample -> sample.smpSynch() == 0);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 9})
    void halfWhoseHostIsSecondsOffFollowsTheOtherAndSaysSo(long seconds) {
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.start();
        pair.b.hostErrorNanos = seconds * 1_000_000_000;
        pair.until(1).b.start();
        pair.until(2).a.kill();

        assertWhole(pair.until(3), 0.5, 3);
        assertThat(pair.b.status().alarms()).contains(Alarm.PRP_NUMBERING);
    }

    @Test
    void halvesThatBeginASecondApartComeToOneNumbering() {
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.hearsTwin = pair.b.hearsTwin = false;
        pair.b.hostErrorNanos = 1_000_000_000;
        pair.a.start();
        pair.b.start();
        pair.until(1);
        pair.a.hearsTwin = pair.b.hearsTwin = true;
        pair.until(1.1).b.kill();

        assertWhole(pair.until(2), 0.5, 2);
        assertThat(pair.a.status().alarms()).contains(Alarm.PRP_NUMBERING);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 9})
    void stepOfOneHostCostsTheRelayNothing(long seconds) {
        Pair pair = started(BY_ARRIVALS, 1);
        pair.until(1.3).a.hostErrorNanos = seconds * 1_000_000_000;
        pair.until(2).b.kill();

        assertWhole(pair.until(3), 0.5, 3);
        assertThat(pair.a.status().alarms()).contains(Alarm.PRP_NUMBERING);
    }

    @Test
    void halfThatIsAheadGoesBackToOneThatCannotFollow() {
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.hearsTwin = pair.b.hearsTwin = false;
        pair.b.hostErrorNanos = 1_000_000_000;
        pair.a.start();
        pair.b.start();
        pair.until(1).b.hearsTwin = true;
        pair.until(2).b.kill();

        assertWhole(pair.until(3), 1.9, 3);
    }

    @Test
    void pauseOfNineSecondsIsNotTakenForAStepOfTheHost() {
        unit.with(Fault.silence(1, 10.02));
        Pair pair = started(BY_ARRIVALS, 1);

        assertWhole(pair.until(12), 10.1, 12);
        assertThat(pair.a.status().alarms()).doesNotContain(Alarm.PRP_NUMBERING);
    }

    @Test
    void halfThatRunsAheadYieldsAgainAsSoonAsTheOtherClaimsAgain() {
        unit.with(Fault.clockLost(2, Fault.FOREVER, 3, 0)).with(Fault.pathChanged(4, 4.004, 40e-6));
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.slowerNanos = 8_000_000;
        pair.b.hears = svId -> !svId.equals("PEER");
        pair.a.start();
        pair.until(3).b.start();
        double claimed = 4.02;
        while (pair.until(claimed).a.status().state() != StreamState.HOLDOVER) {
            claimed += 0.0005;
        }

        assertThat(pair.from(4)).anyMatch(sample -> sample.smpSynch() == 0);
        assertThat(pair.until(5).from(claimed + 0.001))
                .hasSizeGreaterThan(3000)
                .allMatch(sample -> sample.smpSynch() == 2);
    }

    /** A step forward looks like a silence, after which the window has to fill again. */
    @ParameterizedTest
    @ValueSource(longs = {1, -1, 9})
    void numbersOfALoneHalfNeverGoBackWhenItsHostSteps(long seconds) {
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.start();
        pair.until(1.3).a.hostErrorNanos = seconds * 1_000_000_000;

        assertThat(pair.until(3).from(0.5).size()).isCloseTo(10_000, within(6));
    }

    @ParameterizedTest
    @CsvSource({"212, false, false", "213, false, true", "212, true, false", "242, true, true"})
    void halvesWithDifferentFilesRaiseAnAlarm(int micros, boolean holdover, boolean differs) {
        unit.with(Fault.clockLost(holdover ? 2 : 99, Fault.FOREVER, 3, 0));
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.b.settings = BY_ARRIVALS.withStreams(Map.of("MU", Lab.delay(micros * 1e-6)));
        pair.a.start();
        pair.b.start();
        pair.until(5);

        for (Pair.Half half : List.of(pair.a, pair.b)) {
            assertThat(half.status().alarms().contains(Alarm.TWIN_DIFFERS)).isEqualTo(differs);
            assertThat(half.status().document()).containsEntry("twinHeard", true);
        }
    }

    @Test
    void handoverThatIsOldOrCutShortIsIgnored() {
        unit.with(Fault.clockLost(2, Fault.FOREVER, 3, 0));
        Pair pair = new Pair(BY_ARRIVALS, 1, unit, peer);
        pair.a.start();
        pair.until(3).a.kill();
        pair.b.start();
        byte[] old = pair.until(3.5).handovers.get(pair.handovers.size() - 1);
        long stampNanos = pair.b.pipeline.status().stampNanos();
        for (int length = 0; length <= old.length; length++) {
            pair.b.pipeline.accept(FrameBuffers.copyOf(Arrays.copyOf(old, length)), 0, stampNanos);
        }

        assertThat(pair.until(3.6).b.status().cause()).isEqualTo(Cause.LATENCY_UNKNOWN);
    }
}
