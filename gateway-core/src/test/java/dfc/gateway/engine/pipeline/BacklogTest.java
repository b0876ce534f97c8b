package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StateChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are held up and then catch up keep another pace for a while, but their unit has not changed its rate. */
class BacklogTest {
    private static final double STALL = Double.POSITIVE_INFINITY;
    private static final double DELAY = 330e-6;
    private static final Fault CLOCK_LOST = Fault.clockLost(1.5, 99, 10, 0);
    private static final PipelineSettings DELAYED = Lab.all(Lab.delay(DELAY));

    private final MergingUnit unit = MergingUnit.named("MU").mains(49.9).ownJitter(0.3e-6);
    private final MergingUnit peer =
            MergingUnit.named("PEER").mains(49.9).latency(0.9e-3).ownJitter(0.3e-6);

    /** The frames catch up across the wrap at 3 s, or away from it, and with or without those of the other unit. */
    static List<Arguments> stalls() {
        List<Arguments> all = new ArrayList<>();
        for (double late : new double[] {0.002, 0.02, 0.1}) {
            for (double drain : new double[] {0.05, 0.15, 0.6}) {
                for (double at : new double[] {2.1, 3 - late / drain * 0.45}) {
                    all.add(Arguments.of(at, late, drain, true));
                    all.add(Arguments.of(at, late, drain, false));
                }
            }
        }
        return all;
    }

    private void holdUp(Fault backlog, boolean both) {
        unit.with(backlog);
        if (both) {
            peer.with(backlog);
        }
    }

    private Lab held(double seconds, boolean byVoltage) {
        StreamSettings settings = StreamSettings.DEFAULT.withVoltageReferences(
                byVoltage ? List.of(VoltageReference.of("PEER", null)) : List.of());
        return new Lab(
                        PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", settings)),
                        RecorderClock.TRUE,
                        seconds,
                        1,
                        unit,
                        peer)
                .only(unit)
                .timeOnly()
                .finish();
    }

    private void assertHeldAgain(Lab lab, double from) {
        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, from, from + 0.2)).hasSize(800).allMatch(o -> o.good() && o.synch() == 2);
    }

    @ParameterizedTest
    @MethodSource("stalls")
    void stallCostsACorrectedStreamNoSample(double at, double late, double drain, boolean both) {
        holdUp(Fault.backlog(at, late, STALL, drain), both);
        Lab lab = Lab.run(DELAYED, 4.5, unit.delay(DELAY), peer.delay(DELAY));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.1, 4.4)).isZero();
    }

    @ParameterizedTest
    @MethodSource("stalls")
    void holdoverOutlastsAStall(double at, double late, double drain, boolean both) {
        holdUp(Fault.backlog(at, late, STALL, drain), both);
        unit.with(CLOCK_LOST);
        double over = Math.rint(10 * (at + late / drain)) / 10;

        assertHeldAgain(held(over + 1.3, true), over + 1);
        assertHeldAgain(held(over + 1.3, false), over + 1);
    }

    @ParameterizedTest
    @CsvSource({"0.05, false", "0.15, true"})
    void stallInTheVeryFrameThatWrapsCannotBeToldFromANewRateUntilTheNextWrap(double drain, boolean both) {
        holdUp(Fault.backlog(2, 0.1, STALL, drain), both);
        Lab lab = Lab.run(DELAYED, 4.5, unit.delay(DELAY), peer.delay(DELAY));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 2, 3.01)).isPositive();
        assertThat(lab.missing(unit, 3.01, 4.4)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "2.1, 0.15, 0.15, false",
        "2.104, 0.15, 0.6, false",
        "2.108, 0.15, 0.95, false",
        "2.108, 0.04, 0.15, false",
        "2.1, 0.15, 0.15, true",
        "2.104, 0.15, 0.6, true",
        "2.108, 0.15, 0.95, true",
        "2.108, 0.04, 0.15, true"
    })
    void lateFramesAreNotComparedWithPunctualOnesByADriftingHost(double at, double late, double drain, boolean own) {
        (own ? unit : peer).with(Fault.backlog(at, late, STALL, drain));
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.drifting(0, 80), 4.5, 1, unit.with(CLOCK_LOST), peer)
                .only(unit)
                .timeOnly()
                .finish();

        assertHeldAgain(lab, 4.2);
    }

    /** Within the backlog only a voltage can carry the claim, and the manual gives that 40 ms to see a step. */
    @ParameterizedTest
    @CsvSource({"2.4, true, 0.04", "2.4, false, 0", "3.3, true, 0", "3.3, false, 0"})
    void backlogHidesNoStepOfTheClockWithinItOrAfterIt(double steppedAt, boolean byVoltage, double unseen) {
        holdUp(Fault.backlog(2.1, 0.1, STALL, 0.15), true);
        unit.with(CLOCK_LOST).with(Fault.clockStepped(steppedAt, 99, 30e-6));

        assertThat(Lab.claimed(held(4.5, byVoltage).outputs(unit)))
                .hasSizeGreaterThan(8000)
                .filteredOn(o -> o.micros() >= 4)
                .allMatch(o -> o.seconds() > steppedAt - 0.001 && o.seconds() < steppedAt - 0.001 + unseen);
    }

    @ParameterizedTest
    @CsvSource({"2.1, 0.2, true", "2.95, 0.2, true", "2.1, 0.05, false", "2.95, 0.5, false"})
    void queueThatGrowsLikeASlowerUnitSuspendsAHoldoverAndDoesNotEndIt(double at, double growth, boolean both) {
        holdUp(Fault.backlog(at, 0.04, growth, 0.3), both);
        unit.with(CLOCK_LOST);
        Lab lab = held(4.8, true);

        assertThat(lab.changes).extracting(StateChange::cause).contains(Cause.PACE_CHANGED);
        assertHeldAgain(lab, 4.5);
    }

    @ParameterizedTest
    @CsvSource({"4000, 4800, 1.9", "4800, 4000, 1.9", "4000, 4800, 1.93"})
    void changeOfRateJustAfterABacklogLetsNoWrongSampleOut(int rate, int newRate, double at) {
        unit.delay(DELAY).rate(rate, 1).with(Fault.backlog(at, 0.02, STALL, 0.3));
        unit.with(Fault.rateChanged(2, newRate, 1));
        Lab lab = new Lab(DELAYED, RecorderClock.TRUE, 3.2, 1, unit)
                .rateChanges(unit, 2, newRate)
                .finish();

        assertThat(lab.worstError(unit)).isLessThan(1e-3);
        assertThat(lab.between(unit, 3.05, 3.15)).hasSize(newRate / 10).allMatch(Output::good);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.02})
    void longerPathIsNoBacklogThatCouldHideAFasterUnit(double detour) {
        unit.delay(DELAY).with(Fault.pathChanged(1.5, 99, detour)).with(Fault.rateChanged(2, 4800, 1));
        Lab lab = new Lab(DELAYED, RecorderClock.TRUE, 3.2, 1, unit)
                .rateChanges(unit, 2 + detour, 4800)
                .finish();

        assertThat(lab.worstError(unit)).isLessThan(1e-3);
        assertThat(lab.between(unit, 3.05, 3.15)).hasSize(480).allMatch(Output::good);
    }
}
