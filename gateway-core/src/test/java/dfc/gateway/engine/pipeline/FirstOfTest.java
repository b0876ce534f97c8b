package dfc.gateway.engine.pipeline;

import static dfc.gateway.engine.pipeline.Diameter.CURRENTS;
import static dfc.gateway.engine.pipeline.Diameter.VOLTAGES;
import static dfc.gateway.engine.pipeline.Diameter.line;
import static dfc.gateway.engine.pipeline.Diameter.oldest;
import static dfc.gateway.engine.pipeline.Diameter.worstError;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Diameter.Sample;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.sv.codec.Quality;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A main unit that reads 0.1 % high, which tells its samples from the spare's. */
class FirstOfTest {
    private static final String FIRST_OF = "{first-of: [{sv-id: MAIN}, {sv-id: SPARE}], return-after: 500ms}";
    private static final String STREAMS =
            "timing: trust\nstreams: [{sv-id: MAIN, delay: 212us}, {sv-id: SPARE, delay: 95us}]";

    private final MergingUnit main = MergingUnit.named("MAIN").delay(212e-6).latency(0.8e-3);
    private final MergingUnit spare = MergingUnit.named("SPARE").delay(95e-6).latency(1e-3);

    FirstOfTest() {
        IntStream.range(0, 8).forEach(c -> main.gain(c, 1.001));
    }

    private Diameter diameter() {
        return new Diameter(line(STREAMS, 4000, 1, FIRST_OF), main, spare);
    }

    private static boolean ofMain(Sample sample) {
        return sample.error() > 5e-4;
    }

    static Stream<Arguments> failures() {
        return Stream.of(
                Arguments.of(Fault.silence(1, 1.3), 1.3, "absent"),
                Arguments.of(Fault.loss(1, 1.00025, 1), 1, "flagged"),
                Arguments.of(Fault.quality(1, 1.3, 5, Quality.INVALID), 1.3, "flagged"),
                Arguments.of(Fault.quality(1, 1.3, 0, Quality.QUESTIONABLE), 1.3, "flagged"),
                Arguments.of(Fault.quality(1, 1.3, 0, Quality.TEST), 1.3, "test"),
                Arguments.of(Fault.clockLost(1, 1.3, 40, 0), 1.3, "other-clock"),
                Arguments.of(Fault.clockNamed(1, 1.3, 1, 5), 1.3, "other-clock"),
                Arguments.of(Fault.pathChanged(1, 1.3, 4e-3), 1.3, ""),
                Arguments.of(Fault.backlog(1, 0.004, 0.01, 0.5), 1.41, ""),
                Arguments.of(Fault.restart(1, 0.1, 0.2), 1.3, ""));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void switchLosesNoSampleAndGoesBackAfterReturnAfter(Fault fault, double mended, String cause) {
        main.with(fault);
        Diameter line = diameter().until(mended + 0.3);
        ComposedStatus.Term term = line.status().parts().get(0).terms().get(0);
        assertThat(term.inUse()).isEqualTo("SPARE");
        assertThat(term.why()).startsWith("MAIN: it is good again").contains("it was " + cause);
        line.until(2.6);

        assertThat(worstError(line.whole(0.1, 2.5))).isLessThan(1.1e-3);
        assertThat(oldest(line.samples)).isLessThan(3e-3);
        assertThat(line.between(0, 0.99)).allMatch(FirstOfTest::ofMain);
        assertThat(line.between(1.2, mended + 0.49)).noneMatch(FirstOfTest::ofMain);
        assertThat(line.between(mended + 0.6, 2.5)).allMatch(FirstOfTest::ofMain);
        assertThat(line.status().switches()).isEqualTo(2);
        assertThat(line.status().count(StreamCounter.LAPSES)).isZero();
    }

    @ParameterizedTest
    @MethodSource("failures")
    void failureOfTheSpareChangesNothingButTheAlarm(Fault fault) {
        spare.with(fault);
        Diameter line = diameter().until(2.1);

        assertThat(line.whole(0.1, 2)).allMatch(sample -> ofMain(sample) && sample.smpSynch() == 2);
        assertThat(oldest(line.between(0.1, 2))).isLessThan(3e-3);
        assertThat(line.status().switches()).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.3, -0.01, -0.002, 0.01})
    void spareWhoseClockStepsUnderItsOldNameCannotHurryTheMain(double lateSeconds) {
        spare.with(Fault.clockStepped(1, 9, lateSeconds));
        Diameter line = diameter().until(2.1);

        assertThat(line.whole(0.1, 2)).allMatch(sample -> ofMain(sample) && sample.error() < 1.1e-3);
        assertThat(line.status().alarms()).containsAnyOf(Alarm.SOURCE_UNFIT, Alarm.SOURCES_DIFFER);
    }

    @Test
    void slowerSpareHoldsNothingUpAndItsAbsenceIsAnAlarm() {
        spare.latency(1.8e-3).with(Fault.silence(1, 9));
        Diameter line = diameter().until(1.6);

        assertThat(oldest(line.whole(0.1, 1.5))).isLessThan(1.6e-3);
        assertThat(line.status().alarms()).containsExactly(Alarm.SOURCE_UNFIT);
        assertThat(line.states()).containsExactly(SourceState.GOOD, SourceState.ABSENT);
    }

    @Test
    void mainThatKeepsFailingIsNotTakenBackUntilTheSpareFails() {
        main.with(Fault.loss(1, 1.001, 1).every(0.3));
        spare.with(Fault.silence(2.3, 9));
        Diameter line = diameter().until(2.49);

        assertThat(line.whole(1.01, 2.29)).noneMatch(FirstOfTest::ofMain);
        assertThat(line.whole(2.29, 2.48).subList(40, 700)).allMatch(FirstOfTest::ofMain);
    }

    @Test
    void channelThatIsInvalidInBothDoesNotStopTheSwitch() {
        main.with(Fault.quality(0, 9, 7, Quality.INVALID)).with(Fault.quality(1, 1.2, 0, Quality.INVALID));
        spare.with(Fault.quality(0, 9, 7, Quality.INVALID));
        Diameter line = diameter().until(2.1);

        assertThat(line.all(0.2, 2)).allMatch(sample -> sample.good(0, 7) && sample.flagged(7, 8));
        assertThat(line.between(1.8, 2)).allMatch(FirstOfTest::ofMain);
    }

    @Test
    void withNoGoodSourceTheLeastBadGoesOutWithItsFlags() {
        main.with(Fault.silence(1, 9));
        spare.with(Fault.quality(0.9, 9, 0, Quality.TEST));

        assertThat(diameter().until(1.6).whole(1, 1.5)).allMatch(sample -> sample.quality()[0] == Quality.TEST);
    }

    @Test
    void switchBetweenUnitsWithoutAClockFlagsTheSampleAtWhichTheWaveformJumps() {
        main.with(Fault.neverSynchronised(0, 0)).with(Fault.silence(1, 9));
        spare.with(Fault.neverSynchronised(300e-6, 0));
        List<Sample> all = diameter().until(1.6).all(0.2, 1.5);

        assertThat(all)
                .filteredOn(sample -> !sample.good())
                .singleElement()
                .matches(sample -> Math.abs(sample.seconds() - 1) < 2e-3 && sample.flagged(0, 8));
    }

    @Test
    void sourceOnTheClockOfTheOtherPartsIsTakenThoughAnotherHasABetterOne() {
        main.with(Fault.clockNamed(0, 9, 1, 0));
        MergingUnit voltage = MergingUnit.named("VT").smpSynch(1);
        String currents = "{first-of: [{sv-id: SPARE, " + CURRENTS + "}, {sv-id: MAIN, " + CURRENTS + "}]}";
        Diameter line = new Diameter(
                        line(STREAMS, 4000, 1, currents, "{sv-id: VT, " + VOLTAGES + "}"), main, spare, voltage)
                .until(0.6);

        assertThat(line.whole(0.2, 0.5)).allMatch(sample -> sample.smpSynch() == 1 && ofMain(sample));
    }

    @Test
    void termOfASumSwitchesToo() {
        main.with(Fault.silence(1, 9));
        String sum = "{sum: [{sv-id: CB, " + CURRENTS + ", times: 2}, {first-of: [{sv-id: MAIN, " + CURRENTS
                + "}, {sv-id: SPARE, " + CURRENTS + "}], times: -1}]}";
        Diameter line = new Diameter(line(STREAMS, 4800, 2, sum), main, spare, MergingUnit.named("CB")).until(1.6);

        assertThat(worstError(line.whole(0.1, 1.5))).isLessThan(1.1e-3);
        assertThat(worstError(line.between(1, 1.5))).isLessThan(1e-4);
    }

    @Test
    void mainOutOfServiceIsPassedOverWithoutAnAlarm() {
        String out = line(STREAMS.replace("212us", "212us, out-of-service: true"), 4000, 1, FIRST_OF);
        Diameter line = diameter().until(1).reload(out).until(1.5);
        assertThat(line.status().alarms()).isEmpty();
        line.reload(line(STREAMS, 4000, 1, FIRST_OF)).until(2.6);

        line.whole(0.1, 2.5);
        assertThat(line.between(1, 1.99)).noneMatch(FirstOfTest::ofMain);
        assertThat(line.between(2.01, 2.5)).allMatch(FirstOfTest::ofMain);
    }

    @ParameterizedTest
    @CsvSource({"1, 1.02, false", "1, 1.05, true", "1, -1, true", "5, 0, true", "3, 1.1, false"})
    void goodSourcesThatDifferRaiseAnAlarm(int channel, double gain, boolean alarm) {
        spare.gain(channel, gain).noise(1e-3);
        Diameter line = diameter().until(1);

        assertThat(line.status().alarms().contains(Alarm.SOURCES_DIFFER)).isEqualTo(alarm);
        assertThat(line.whole(0.1, 0.9)).allMatch(FirstOfTest::ofMain);
    }

    @Test
    void noiseOnADeadLineIsNoDifference() {
        IntStream.range(0, 8)
                .forEach(c ->
                        Stream.of(main, spare).forEach(unit -> unit.gain(c, 0).noise(3e-4)));

        assertThat(diameter().until(1).status().alarms()).isEmpty();
    }

    @Test
    void streamStopsWithItsLastSourceAndComesBackWithTheFirst() {
        main.with(Fault.silence(1, 9));
        spare.with(Fault.silence(1.2, 2.2));
        Diameter line = diameter().until(2.1);
        line.pipeline.tick(line.bus.stampNanos(2.1));
        line.pipeline.tick(line.bus.stampNanos(2.15));
        assertThat(line.status().alarms()).contains(Alarm.NO_SOURCE);
        line.until(2.6);

        assertThat(line.between(1.2, 2.2)).isEmpty();
        assertThat(worstError(line.whole(2.3, 2.5))).isLessThan(1e-4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.2, -0.01, -0.005, -0.0025, 0.005})
    void mainWhoseClockStepsFarUnderItsOldNameIsLeftForGood(double lateSeconds) {
        main.with(Fault.clockStepped(1, 9, lateSeconds));
        Diameter line = diameter().until(3.1);

        assertThat(worstError(line.whole(0.1, 3))).isLessThan(1.1e-3);
        assertThat(line.status().switches()).isOne();
    }

    @Test
    void streamFollowsUnitsThatAllStepAhead() {
        main.with(Fault.clockStepped(1, 9, -0.01));
        spare.with(Fault.clockStepped(1.2, 9, -0.01));
        Diameter line = diameter().until(2.1);

        line.whole(0.1, 1.19);
        line.whole(1.3, 2);
        assertThat(line.states()).containsOnly(SourceState.GOOD);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.305, 1", "0, -0.2, 2", "1, 0.0007, 1"})
    void jumpOntoAnotherClockIsFlaggedInTheFirstFrameThatLeaves(int smpSynch, double lateSeconds, int asdus) {
        main.with(Fault.silence(1, 9));
        spare.smpSynch(smpSynch).with(Fault.clockStepped(-9, 9, lateSeconds));
        Diameter line = new Diameter(line(STREAMS, 4000, asdus, FIRST_OF), main, spare).until(2);

        List<Sample> after = line.samples.stream()
                .dropWhile(sample -> sample.smpSynch() == 2)
                .toList();
        assertThat(after.subList(0, asdus)).allMatch(sample -> sample.flagged(0, 8));
        assertThat(after.subList(asdus, after.size())).hasSizeGreaterThan(2000).allMatch(Sample::good);
    }

    @Test
    void unitsThatLoseTheirSatellitesOneAfterTheOtherCostNoSample() {
        main.with(Fault.clockNamed(1, 9, 1, 0));
        spare.with(Fault.clockNamed(1.4, 9, 1, 0));

        diameter().until(2.1).whole(0.1, 2);
    }

    @Test
    void quickSpareThatLeavesAQueueMakesNoOtherSourceLate() {
        spare.latency(0.2e-3).with(Fault.backlog(1, 0.02, Fault.FOREVER, 0.1)).with(Fault.silence(1.5, 1.8));
        String currents = "{first-of: [{sv-id: MAIN, " + CURRENTS + "}, {sv-id: SPARE, " + CURRENTS + "}]}";
        MergingUnit voltage = MergingUnit.named("VT").latency(1.7e-3).delay(100e-6);

        new Diameter(
                        line("delay: 100us\n" + STREAMS, 4000, 1, currents, "{sv-id: VT, " + VOLTAGES + "}"),
                        main.latency(1.2e-3),
                        spare,
                        voltage)
                .until(2.1)
                .whole(0.1, 2);
    }

    @Test
    void spareThatFindsABetterClockDisplacesNoMain() {
        main.with(Fault.clockNamed(0, 9, 1, 0));
        spare.with(Fault.clockLost(0, 1, 0, 0));

        assertThat(diameter().until(2.1).whole(0.2, 2)).allMatch(sample -> ofMain(sample) && sample.smpSynch() == 1);
    }
}
