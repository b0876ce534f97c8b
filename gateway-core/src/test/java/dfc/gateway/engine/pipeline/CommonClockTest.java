package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.commissioning.simulation.StationClock;
import dfc.gateway.engine.pipeline.Busbar.Make;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Membership;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens to the station's one clock, as a differential relay sees it. */
class CommonClockTest {
    static Stream<Arguments> stations() {
        return Stream.of(Make.values())
                .flatMap(make -> LongStream.rangeClosed(1, Long.getLong("dfc.seeds", 2))
                        .mapToObj(seed -> Arguments.of(make, seed)));
    }

    static Stream<Arguments> withVoltages() {
        return stations().filter(each -> each.get()[0] != Make.CURRENTS_ONLY);
    }

    private static void assertForwarded(Busbar bar) {
        assertThat(bar.pipeline.status().streams())
                .allMatch(stream -> stream.membership() == Membership.KEEPER
                        && stream.shiftSeconds() == 0
                        && stream.holdSeconds() == 0);
    }

    @ParameterizedTest
    @MethodSource("stations")
    void oneUnitLosesItsClockAndRegainsIt(Make make, long seed) {
        Busbar bar = new Busbar(make, 4, seed);
        bar.units.get((int) seed % 4).with(Fault.clockLost(2, 4.0137, seed % 2 == 0 ? 4 : -4, 0));

        assertThat(bar.until(3).status((int) seed % 4).membership()).isEqualTo(Membership.MEASURED);
        bar.finish(6.5).assertRidden().assertGlobalOnlyNear(0);
        assertThat(bar.named).allMatch(each -> each.smpSynch() == 2);
        assertForwarded(bar);
    }

    @ParameterizedTest
    @MethodSource("stations")
    void satellitesAreLostAndTheBaseTakesTheStationClocksName(Make make, long seed) {
        Busbar bar = new Busbar(make, 4, seed);
        bar.clock(2, Fault.FOREVER).losesSatellites(0.05);

        bar.finish(7).assertRidden();
        assertThat(bar.without.lapses()).isEqualTo(1);
        assertThat(bar.common().base()).isEqualTo(BaseState.LOCAL);
        assertThat(bar.named).allMatch(each -> each.smpSynch() == 2 || each.gmIdentity() == MergingUnit.GRANDMASTER);
        assertForwarded(bar);
    }

    @ParameterizedTest
    @MethodSource("stations")
    void secondGrandmasterTakesOverAndTheUnitsSlewToIt(Make make, long seed) {
        Busbar bar = new Busbar(make, 4, seed);
        bar.clock(2, Fault.FOREVER).isReplaced(15e-6, 1);

        bar.finish(8.5).assertRidden().assertGlobalOnlyNear(0);
        assertThat(bar.named.get(bar.named.size() - 1).gmIdentity()).isEqualTo(StationClock.SECOND_GRANDMASTER);
        assertForwarded(bar);
    }

    @ParameterizedTest
    @MethodSource("stations")
    void clockDiesAndTheBaseIsTheGatewaysOwn(Make make, long seed) {
        Busbar bar = new Busbar(make, 4, seed);
        bar.clock(2, Fault.FOREVER).dies(4, 0);

        bar.finish(6).assertRidden().assertGlobalOnlyNear(0);
        assertThat(bar.with.worstSeconds()).isLessThan(2e-6);
        assertThat(bar.common().base()).isEqualTo(BaseState.OWN);
        assertThat(bar.common().follows()).isEqualTo(BaseSource.CRYSTAL);
        assertThat(bar.named.subList(bar.named.size() - 100, bar.named.size()))
                .allMatch(each -> each.smpSynch() == 1
                        && each.gmIdentity() == bar.settings().commonClock().gmIdentity());
    }

    @ParameterizedTest
    @MethodSource("stations")
    void clockReturnsAndTheBaseSlewsToIt(Make make, long seed) {
        Busbar bar = new Busbar(make, 4, seed);
        bar.clock(2, 5.5).dies(4, 0);

        bar.finish(10.5).assertRidden().assertGlobalOnlyNear(0);
        assertThat(bar.common().base()).isEqualTo(BaseState.GLOBAL);
        assertForwarded(bar);
    }

    @ParameterizedTest
    @MethodSource("withVoltages")
    void clockStepsWhileAllSayThatTheyHaveIt(Make make, long seed) {
        for (double step : new double[] {400e-6, -400e-6, 110e-6}) {
            Busbar bar = new Busbar(make, 4, seed);
            bar.clock(2, Fault.FOREVER).steps(step);

            bar.finish(9.5).assertRidden().assertGlobalOnlyNear(0, step);
            assertThat(bar.without.misledSeconds()).isGreaterThan(0.1);
            assertThat(bar.common().base()).isEqualTo(BaseState.GLOBAL);
            assertForwarded(bar);
        }
    }

    /** Only the unit whose frames head the queue can show so small a step by itself, and others may step before it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void stepThatIsSmallerThanTheQueueMisleadsNoLongerThanWithoutTheGateway(long seed) {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, 6, seed);
        bar.clock(2, Fault.FOREVER).steps(seed % 2 == 0 ? 20e-6 : -20e-6);

        bar.finish(7.5);
        assertThat(bar.with.misledSeconds() + bar.with.blockedSeconds())
                .withFailMessage(bar::toString)
                .isLessThan(bar.without.misledSeconds() + 0.3);
        assertForwarded(bar);
    }

    @ParameterizedTest
    @MethodSource("withVoltages")
    void pastTwoMillisecondsAllStepWithOneLapse(Make make, long seed) {
        for (double step : new double[] {0.0301, -0.3}) {
            Busbar bar = new Busbar(make, 4, seed);
            bar.clock(2, Fault.FOREVER).steps(step);

            bar.finish(7).assertRidden(1, 0.06 + Math.max(0, step));
            assertThat(bar.common().lapses()).isEqualTo(1);
            assertForwarded(bar);
        }
    }

    /** The units slide apart for seconds before smpSynch falls, and a relay would go by them meanwhile. */
    @ParameterizedTest
    @EnumSource(names = {"BY_ARRIVALS", "BY_BOTH"})
    void unitsThatKeepTheirFlagsAfterTheClockHasDiedAreKeptTogether(Make make) {
        Busbar bar = new Busbar(make, 4, 3);
        bar.clock(2, Fault.FOREVER).dies(3, 5);

        bar.finish(10).assertRidden();
        assertThat(bar.without.worstSeconds()).isGreaterThan(6e-6);
    }

    @Test
    void smallStepThatNoWaveformShowsIsTakenForThePathAsARelayWould() {
        Busbar bar = new Busbar(Make.CURRENTS_ONLY, 4, 1);
        bar.units.get(1).with(Fault.clockStepped(2, Fault.FOREVER, 30e-6));

        bar.finish(4);
        assertThat(bar.with.lapses()).isZero();
        assertThat(bar.with.misledSeconds()).isCloseTo(bar.without.misledSeconds(), within(0.01));
        assertForwarded(bar);
    }

    @Test
    void unitThatStaysApartUnderTheSameNameIsHeldWithAnAlarmAndBelievedAfterHalfAMinute() {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.units.get(1).with(Fault.clockStepped(2, Fault.FOREVER, 30e-6));

        bar.until(31.5).assertRidden();
        assertThat(bar.status(1).alarms()).containsExactly(Alarm.CLOCK_SUSPECT);
        assertThat(bar.status(1).fromBaseSeconds()).isCloseTo(30e-6, within(1e-6));
        assertForwarded(bar.finish(35));
    }

    @Test
    void unitThatStandsStillOnlyAFewMicrosecondsApartIsBelievedAfterThreeSeconds() {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.units.forEach(unit -> unit.voltageNoise(5e-5));
        bar.units.get(1).with(Fault.clockStepped(2, Fault.FOREVER, 6e-6));

        bar.until(4.9).assertRidden();
        assertThat(bar.status(1).fromBaseSeconds()).isCloseTo(6e-6, within(1e-6));
        assertForwarded(bar.finish(8));
        assertThat(bar.with.lapses()).isZero();
    }

    @Test
    void unitThatCreepsOffUnderTheSameNameIsNotBelieved() {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.units.get(1).with(Fault.clockLost(2, Fault.FOREVER, new Crystal(0.3, 0, 0, 1), 60));

        bar.finish(32).assertRidden();
        assertThat(Math.abs(bar.status(1).fromBaseSeconds())).isCloseTo(9e-6, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"BY_ARRIVALS", "BY_VOLTAGE", "BY_BOTH"})
    void faultChangedPathsAndAStepOfTheHostCostNothingWithoutAClock(Make make) {
        Busbar bar = new Busbar(make, 4, 2);
        bar.clock(2, Fault.FOREVER).dies(2, 0);
        bar.host = new RecorderClock(0, 20, 9, 3e-3);
        for (int i = 0; i < 4; i++) {
            bar.units
                    .get(i)
                    .with(Disturbance.voltageDip(4.004, 4.104, 0.4))
                    .with(Fault.pathChanged(5 + i * 0.9, Fault.FOREVER, 280e-6));
        }

        bar.finish(10).assertRidden();
    }

    @Test
    void switchingInTheYardMovesNoMemberThatHasItsClock() {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, 4, 1);
        bar.units.get(1).site().breakerOpen(2, Fault.FOREVER, 0, 0.3);
        bar.units.get(2).site().breakerOpen(3, Fault.FOREVER, 0.5, 0);

        bar.finish(6).assertRidden();
        assertForwarded(bar);
    }

    @Test
    void baseSlewsByNoMoreThan200Ppm() {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.clock(2, Fault.FOREVER).steps(900e-6);
        List<Busbar.Named> first = bar.finish(10).assertRidden().named.stream()
                .filter(each -> each.stream() == 0)
                .toList();

        for (int i = 80; i < first.size(); i++) {
            assertThat(first.get(i).lateSeconds() - first.get(i - 80).lateSeconds())
                    .isLessThan(0.1 * 200e-6 + 1.5e-6);
        }
        assertThat(first.get(first.size() - 1).lateSeconds()).isCloseTo(900e-6, within(0.1e-6));
    }

    @Test
    void ownClockBearsTheNumberThatTheUserStates() {
        Busbar bar = new Busbar(Make.BY_ARRIVALS, 2, 1);
        bar.clock(2, Fault.FOREVER).dies(4, 0);
        bar.start(bar.settings().withCommonClock(new CommonClockSettings(List.of("MU0", "MU1"), 77)), 2);

        assertThat(bar.finish(4).assertRidden().common().smpSynch()).isEqualTo(77);
        assertThat(bar.named.get(bar.named.size() - 1).smpSynch()).isEqualTo(77);
    }
}
