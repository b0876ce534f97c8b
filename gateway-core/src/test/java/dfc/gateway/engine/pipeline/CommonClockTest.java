package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.StationClock;
import dfc.gateway.engine.pipeline.Busbar.Make;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Membership;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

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
}
