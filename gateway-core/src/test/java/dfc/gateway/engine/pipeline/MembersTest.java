package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.engine.pipeline.Busbar.Make;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.sv.codec.Identity;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who can be a member of the common clock, and what one member's trouble means for the others. */
class MembersTest {
    private static Busbar dying(Make make, int count) {
        Busbar bar = new Busbar(make, count, 5);
        bar.clock(2, Fault.FOREVER).dies(4, 0);
        return bar;
    }

    private static StreamSettings converted(StreamSettings settings, int rate, int asdus) {
        return settings.withPublishAs(new Identity(null, null, null, null, null))
                .withPublication(Publication.AS_IT_CAME.withRate(rate).withAsdus(asdus));
    }

    @Test
    void ratesDelaysAndConversionsMayDiffer() {
        Busbar bar = new Busbar(Make.BY_BOTH, 5, 1);
        bar.units.get(1).rate(4800, 2).delay(700e-6);
        bar.units.get(2).rate(14_400, 6).delay(-4e-3);
        bar.units.get(3).rate(12_800, 8);
        bar.set(0, settings -> converted(settings, 4800, 2));
        bar.set(1, settings -> settings.withDelayNanos(700_000));
        bar.set(2, settings -> settings.withDelayNanos(-4_000_000));
        bar.set(3, settings -> converted(settings, 4000, 1));
        bar.clock(2, 5.5).dies(30, 0);

        bar.finish(11).assertGlobalOnlyNear(0);
        assertThat(bar.with.lapses()).withFailMessage(bar::toString).isZero();
        assertThat(bar.with.misledSeconds()).isZero();
        assertThat(bar.common().base()).isEqualTo(BaseState.GLOBAL);
    }

    @Test
    void sixtyFourMembersOfOneMakeRideThroughByTheVoltageOfOne() {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, Limits.MEMBERS, 1);
        bar.network = Network.of(1000);
        for (int i = 0; i < Limits.MEMBERS; i++) {
            bar.refer(i, i == 7 ? 8 : 7);
        }
        bar.clock(2, 4).dies(20, 0);

        assertThat(bar.until(1.9).common().ridesThrough()).isTrue();
        assertThat(bar.until(3.9).common().placed()).isEqualTo(Limits.MEMBERS);
        bar.finish(7.5).assertRidden();
        assertThat(bar.common().base()).isEqualTo(BaseState.GLOBAL);
    }

    /** All go by the first, which goes by none. Each in turn is the last to keep its clock. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void memberByWhichAllGoKeepsTheTimeWhoeverHasTheBestClock(int last) {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, 4, 1);
        bar.network = new Network(List.of(100), 0, 120e-6);
        for (int i = 0; i < 4; i++) {
            bar.refer(i, i == 0 ? new int[0] : new int[] {0});
            bar.units.get(i).with(Fault.clockLost(i == last ? 4 : 2 + 0.3 * i, Fault.FOREVER, 5 - 3 * i, 0));
        }

        assertThat(bar.until(3.9).common().base()).isEqualTo(BaseState.GLOBAL);
        bar.finish(5).assertRidden().assertGlobalOnlyNear(0);
    }

    @Test
    void chainOfVoltageReferencesWillDo() {
        Busbar bar = dying(Make.BY_VOLTAGE, 4);
        bar.network = new Network(List.of(100), 0, 120e-6);
        bar.refer(0, 1);
        for (int i = 1; i < 4; i++) {
            bar.refer(i, i - 1);
        }

        bar.finish(5).assertRidden();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void anyMemberMayFallSilentWithoutAClock(int silent) {
        Busbar bar = dying(Make.BY_BOTH, 4);
        bar.units.get(silent).with(Fault.silence(4, Fault.FOREVER));
        Collections.swap(bar.units, silent, 3);

        bar.start(bar.settings(), 3).finish(6).assertRidden(0, 0);
        assertThat(bar.common().lapses()).isEqualTo(1);
    }

    @Test
    void memberThatJoinsWithoutAClockGetsSmpSynchZeroAloneUntilTheClockIsBack() {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.clock(2, 6).dies(4, 0);
        bar.units.get(3).with(Fault.silence(-1, 4));
        bar.start(bar.settings(), 3);

        assertThat(bar.until(3).pipeline.status().absentStreams()).containsExactly("MU3");
        assertThat(bar.until(5.5).status(3).state()).isEqualTo(StreamState.FREE_RUNNING);
        assertThat(bar.status(3).membership()).isEqualTo(Membership.UNPLACED);
        assertThat(bar.common().whole()).isFalse();
        bar.finish(10).assertRidden(0, 0);
        assertThat(bar.status(3).membership()).isEqualTo(Membership.KEEPER);
        assertThat(bar.common().whole()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void reloadRemovesAnyMemberAndAddsItAgain(int removed) {
        Busbar bar = new Busbar(Make.BY_BOTH, 4, 1);
        bar.clock(2, 6).dies(4, 0);
        PipelineSettings all = bar.settings();
        Collections.swap(bar.units, removed, 3);
        bar.start(all, 3)
                .until(4)
                .pipeline
                .reload(bar.settings(
                        bar.units.stream().limit(3).map(MergingUnit::svId).toList()));

        assertThat(bar.until(5).status(removed).membership()).isEqualTo(Membership.NONE);
        bar.until(9).pipeline.reload(all);
        bar.finish(10).assertRidden(0, 0);
        assertThat(bar.status(removed).membership()).isEqualTo(Membership.KEEPER);
    }

    @Test
    void shedMemberKeepsItsPlace() {
        Busbar bar = dying(Make.BY_VOLTAGE, 4);
        bar.until(2.5).pipeline.shed(0.5);
        bar.until(5).pipeline.restore(4);

        bar.finish(6).assertRidden(1, 2.52);
        assertThat(bar.common().lapses()).isEqualTo(1);
        assertThat(bar.pipeline.status().streams().stream().map(stream -> stream.count(StreamCounter.LAPSES)))
                .containsExactlyInAnyOrder(0L, 0L, 1L, 1L);
    }

    @Test
    void memberIsHeldByAUnitThatIsNone() {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, 3, 1);
        bar.network = new Network(List.of(100), 0, 120e-6);
        bar.refer(0, 2);
        bar.refer(1);
        bar.units.get(0).with(Fault.clockLost(2, Fault.FOREVER, 9, 0));

        bar.start(bar.settings(List.of("MU0", "MU1")), 3).finish(4).assertRidden();
        assertThat(bar.common().ridesThrough()).isFalse();
    }

    @Test
    void membersThatCannotBeMeasuredSaySoAndAreBlockedNoLongerThanWithoutTheGateway() {
        Busbar bar = new Busbar(Make.BY_VOLTAGE, 4, 1);
        bar.network = new Network(List.of(100), 0, 300e-6);
        IntStream.range(0, 4).forEach(bar::refer);
        bar.clock(2, 5).losesSatellites(0.05);

        assertThat(bar.until(1.9).common().ridesThrough()).isFalse();
        bar.finish(8);
        assertThat(bar.with.lapses()).withFailMessage(bar::toString).isEqualTo(bar.without.lapses());
        assertThat(bar.with.blockedSeconds()).isLessThan(bar.without.blockedSeconds() + 0.003);
    }

    @Test
    void secondPublisherOfAnSvIdIsNoMember() {
        Busbar bar = dying(Make.BY_ARRIVALS, 2);
        PipelineSettings settings = bar.settings();
        bar.units.add(MergingUnit.named("MU1").latency(1.1e-3).gain(1, -1).with(Fault.silence(-1, 1)));

        bar.start(settings, 2).finish(4).assertRidden();
        assertThat(bar.pipeline.status().streams().get(2).alarms()).contains(Alarm.NOT_A_MEMBER);
        assertThat(bar.status(1).alarms()).doesNotContain(Alarm.NOT_A_MEMBER);
    }

    /** Steps of a unit that has no clock stand in for a long outage. */
    @Test
    void countsThatStandFarApartLengthenNeitherTheHoldNorTheAge() {
        Busbar bar = new Busbar(Make.BY_BOTH, 2, 1);
        bar.units.get(0).with(Fault.clockLost(2, Fault.FOREVER, 5, 0));
        bar.units
                .get(1)
                .with(Fault.clockLost(2.5, Fault.FOREVER, -5, 0))
                .with(Fault.clockStepped(3, Fault.FOREVER, 0.45));
        bar.units.get(1).with(Fault.clockStepped(3.5, Fault.FOREVER, 0.45));

        bar.finish(6.5).assertRidden();
        assertThat(Math.abs(bar.status(1).fromBaseSeconds() - bar.status(0).fromBaseSeconds()))
                .isCloseTo(0.1, within(1e-3));
        assertThat(bar.pipeline.status().streams().stream().map(StreamStatus::holdSeconds))
                .allMatch(hold -> hold < 1e-3);
    }
}
