package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.settings.VoltageReference.PiSection;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MU0 loses its clock at 2 s. Unless a test says otherwise, its frames queue with those of three units of its make. */
class VoltageHoldoverTest {
    private static final List<VoltageReference> BUSBAR = List.of(VoltageReference.of("MU1", null));

    private final MergingUnit[] units =
            IntStream.range(0, 4).mapToObj(i -> unit("MU" + i)).toArray(MergingUnit[]::new);
    private final MergingUnit held = units[0];
    private List<VoltageReference> references = BUSBAR;

    private static MergingUnit unit(String svId) {
        MergingUnit unit = MergingUnit.named(svId)
                .mains(49.83)
                .harmonic(5, 0.02)
                .ownJitter(0.2e-6)
                .voltageNoise(3e-4);
        unit.site().wander(0.04);
        return unit;
    }

    private void apart() {
        IntStream.range(0, units.length).forEach(i -> units[i].latency(1e-3 - 55e-6 * i));
    }

    private PipelineSettings settings() {
        return Lab.at(
                50,
                PipelineSettings.DEFAULT.withStreams(
                        StreamSettings.DEFAULT,
                        Map.of("MU0", Lab.delay(held.delaySeconds()).withVoltageReferences(references))));
    }

    private Lab lab(double seconds) {
        return new Lab(settings(), RecorderClock.drifting(0.1, 20), seconds, 1, units)
                .over(Network.of(100))
                .only(held)
                .timeOnly();
    }

    private Lab run(double ppm, double seconds) {
        held.with(Fault.clockLost(2, 99, ppm, 0));
        return lab(seconds).finish();
    }

    private void assertHeld(Lab lab, double from, double until) {
        assertThat(lab.between(held, from, until))
                .as(
                        "%s",
                        lab.changes.stream()
                                .map(c -> lab.bus.seconds(c.stampNanos()) + " " + c.cause())
                                .toList())
                .hasSizeGreaterThan((int) ((until - from) * held.rate()) - 2)
                .allMatch(o -> o.synch() == 2);
        assertHonest(lab);
        assertThat(Lab.worstMicros(lab.between(held, from + 0.3, until))).isLessThan(1);
    }

    private void assertHonest(Lab lab) {
        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(held)))).isLessThan(4);
    }

    @ParameterizedTest
    @CsvSource({"4000, 1, 4000, 1, 3", "4800, 2, 4000, 1, -90", "4000, 1, 14400, 6, 90", "12800, 8, 4800, 1, -20"})
    void unitIsHeldThroughAnEarthFaultByAReferenceOfAnyRate(
            int rate, int asdus, int otherRate, int otherAsdus, double ppm) {
        held.rate(rate, asdus).delay(300e-6);
        units[1].rate(otherRate, otherAsdus);
        for (MergingUnit unit : units) {
            unit.with(Disturbance.voltageDip(3.004, 3.104, 0.4)).with(Disturbance.faultCurrent(3.004, 3.104, 10, 0.05));
        }
        assertHeld(run(ppm, 4), 2, 3.95);
    }

    @Test
    void onePhaseOnOtherChannelsWillDo() {
        units[1].rate(4800, 1).channels(16);
        references = List.of(new VoltageReference("MU1", List.of(4), List.of(13), null));
        Lab lab = run(3, 4);

        assertHeld(lab, 2, 3.95);
        assertThat(lab.status(held).voltageReferences().get(0).angleDegrees()).isCloseTo(120, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"0.03, true", "1.5, false"})
    void acrossALineTheClaimStandsForAsLongAsWrongFiguresCannotSpoilIt(double swing, boolean throughout) {
        held.site().loadSwing(swing).behindLine(3.6, 24, 170e-6);
        units[1].site().loadSwing(swing);
        references = List.of(VoltageReference.of("MU1", PiSection.of(3.75, 25, 163e-6)));
        Lab lab = run(1, 6);

        assertHonest(lab);
        assertThat(lab.between(held, 2, 6)).hasSizeGreaterThan(15_900);
        assertThat(lab.between(held, 2, 6).stream().allMatch(o -> o.synch() == 2))
                .isEqualTo(throughout);
    }

    @Test
    void stepOfTheArrivalsAloneIsAChangedPathWhoseLatencyIsLearnedAnew() {
        apart();
        held.with(Fault.pathChanged(3, 99, 30e-6)).site().dead(4.5, 99);
        Lab lab = run(3, 7);

        assertHeld(lab, 3.05, 6.95);
        assertThat(lab.status(held).claimBasis()).isEqualTo(ClaimBasis.ARRIVALS);
    }

    @Test
    void stepOfTheVoltageAloneIsSwitchingAndTheReferenceIsTrustedAgainOnlyOnceItIsBack() {
        apart();
        held.with(Fault.clockLost(2, 99, 3, 0)).site().breakerOpen(3, 4, 0.1, 0);
        Lab lab = lab(5).until(3.9);
        assertThat(lab.status(held).voltageReferences().get(0).state()).isEqualTo(ReferenceState.STEPPED);
        assertThat(lab.status(held).claimBasis()).isEqualTo(ClaimBasis.ARRIVALS);

        assertHeld(lab.finish(), 2, 4.95);
        assertThat(lab.status(held).claimBasis()).isEqualTo(ClaimBasis.ARRIVALS_AND_VOLTAGE);
    }

    @Test
    void stepOfTheVoltageWithdrawsTheClaimWhileTheArrivalsAreBlind() {
        held.site().breakerOpen(3, 99, 0.3, 0.05);
        Lab lab = run(3, 5);

        assertHeld(lab, 2, 3);
        assertThat(lab.between(held, 3.05, 5)).hasSizeGreaterThan(7700).allMatch(o -> o.synch() == 0);
        assertThat(lab.status(held).cause()).isEqualTo(Cause.VOLTAGE_STEPPED);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20e-6, -20e-6, 60e-6})
    void sameStepOfBothIsTheUnitsClockAndIsFollowed(double step) {
        apart();
        held.with(Fault.clockStepped(3, 99, step));
        Lab lab = run(3, 4.5);

        assertThat(lab.between(held, 3.002, 3.1)).hasSizeGreaterThan(350).allMatch(o -> o.synch() == 0);
        assertHeld(lab, 3.5, 4.45);
    }

    @Test
    void sourcesThatPartSlowlyWithdrawTheClaimWithAnAlarm() {
        apart();
        held.site().breakerOpen(3, 99, 0, 0.04);
        Lab lab = run(3, 6);

        assertHonest(lab);
        assertThat(lab.between(held, 5.2, 6)).hasSizeGreaterThan(3100).allMatch(o -> o.synch() == 0);
        assertThat(lab.status(held).alarms()).contains(Alarm.SOURCES_DISAGREE);
    }

    @Test
    void twoHeldUnitsNeverVouchForEachOther() {
        held.with(Fault.clockLost(2, 99, 3, 0));
        units[1].with(Fault.clockLost(3, 99, 3, 0));
        StreamSettings other = StreamSettings.DEFAULT.withVoltageReferences(List.of(VoltageReference.of("MU0", null)));
        Lab lab = lab(5);
        lab.pipeline.reload(settings()
                .withStreams(
                        StreamSettings.DEFAULT,
                        Map.of("MU0", settings().streams().get("MU0"), "MU1", other)));

        assertHeld(lab.finish(), 2, 3);
        assertThat(lab.between(held, 4, 5)).hasSizeGreaterThan(3900).allMatch(o -> o.synch() == 0);
        assertThat(lab.status(held).voltageReferences().get(0).state()).isEqualTo(ReferenceState.UNSYNCHRONISED);
    }

    @Test
    void slideFromBeforeTheFlagFellIsCorrected() {
        held.with(Fault.clockLost(2, 99, new Crystal(4, 0, 0, 0), 5));
        Lab lab = lab(8).finish();

        assertThat(lab.between(held, 7.01, 8)).isNotEmpty().allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "1, -2", "0, 0"})
    void unitThatDriftsOrStepsWhileItReportsSyncIsNamedAndNotMoved(int culprit, double ppm) {
        apart();
        units[culprit].with(
                ppm == 0 ? Fault.clockStepped(3, 99, 10e-6) : Fault.clockLost(2, 99, new Crystal(ppm, 0, 0, 0), 99));
        Lab lab = lab(5.5).until(2.9);
        assertThat(lab.status().streams())
                .hasSameSizeAs(units)
                .allMatch(stream -> stream.alarms().isEmpty());

        assertThat(lab.finish().status(held).alarms()).contains(Alarm.CLOCKS_DISAGREE);
        assertThat(lab.status().streams())
                .filteredOn(stream -> stream.alarms().contains(Alarm.CLOCK_SUSPECT))
                .extracting(StreamStatus::svId)
                .containsExactly("MU" + culprit);
        assertThat(lab.status(held).shiftSeconds()).isZero();
    }

    @Test
    void switchingOrAChangedPathRaisesNoSuchAlarm() {
        apart();
        held.with(Fault.pathChanged(3.5, 99, 16e-6)).site().breakerOpen(2, 99, 0.29, 0);

        assertThat(lab(5).finish().status().streams())
                .hasSameSizeAs(units)
                .allMatch(stream -> stream.alarms().isEmpty());
    }

    @Test
    void referenceThatNeverAppearsOrLacksItsChannelsIsAnAlarm() {
        references =
                List.of(VoltageReference.of("NOBODY", null), new VoltageReference("MU1", List.of(4), List.of(9), null));

        assertThat(lab(2.5).finish().status(held).alarms())
                .containsExactly(Alarm.NO_SUCH_CHANNEL, Alarm.REFERENCE_ABSENT);
    }

    @Test
    void holdoverByVoltageSurvivesAReloadAndAllocatesNothing() {
        held.with(Fault.clockLost(2, 99, 3, 0));
        Lab lab = lab(20).until(3);
        lab.pipeline.reload(settings());
        lab.until(8).pipeline.tap(null);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        lab.bus.deliverAll(lab.pipeline);

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4096);
        assertHeld(lab, 2, 7.9);
        assertThat(lab.status(held).state()).isEqualTo(StreamState.HOLDOVER);
    }
}
