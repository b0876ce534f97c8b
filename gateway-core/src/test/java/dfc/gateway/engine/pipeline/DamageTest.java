package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvEncoder;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    private static final double DELAY = 330e-6;
    private static final double SAMPLE = 1 / 4000.0;
    private static final PipelineSettings DELAYED = Lab.all(Lab.delay(DELAY));

    private final MergingUnit unit = MergingUnit.named("MU").delay(DELAY).jitter(3e-6);

    private static Fault lose(double at, int samples) {
        return Fault.loss(at - SAMPLE / 2, at + (samples - 0.5) * SAMPLE, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void lostFrameIsNeverPublishedAsGoodAndItsNeighboursStayGood(int run) {
        Lab lab = Lab.run(DELAYED, 1.1, unit.with(lose(0.5, run)).with(lose(1 - SAMPLE, run)));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.between(unit, 0.1, 1.05)).hasSize(3800);
        assertThat(lab.outputs(unit))
                .filteredOn(o -> !o.good())
                .hasSize(2 * (run + 1))
                .allMatch(o -> o.quality()[0] == (Quality.QUESTIONABLE | Quality.INACCURATE));
        assertThat(lab.count(unit, StreamCounter.SAMPLES_LOST)).isEqualTo(2 * run);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_BRIDGED)).isEqualTo(2 * run);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_FLAGGED)).isEqualTo(2 * (run + 1));
    }

    @Test
    void bridgeLetsShortLossOutGoodButNotLongerLossOrInvalidInput() {
        unit.noise(1e-3)
                .with(lose(0.2, 2))
                .with(lose(0.4, 3))
                .with(Fault.quality(0.6 - SAMPLE / 2, 0.6 + SAMPLE / 2, 1, 2));
        Lab lab = Lab.run(Lab.all(Lab.with(Lab.delay(DELAY), 0, 2, null)), 0.8, unit);

        assertThat(lab.missing(unit, 0.1, 0.3)).isZero();
        assertThat(lab.missing(unit, 0.3, 0.5)).isEqualTo(4);
        assertThat(lab.between(unit, 0.5, 0.7))
                .filteredOn(o -> !o.good())
                .hasSize(2)
                .allMatch(o -> o.quality()[1] == 2 && o.quality()[0] == Quality.GOOD);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 20, 400, 4000, 8001})
    void afterALongerGapTheWindowStartsAgain(int run) {
        double end = 0.6 + run * SAMPLE;
        Lab lab = Lab.run(DELAYED, end + 0.1, unit.with(lose(0.5, run)));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.1, end)).isEqualTo(run + 5);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_LOST)).isEqualTo(run);
        assertThat(lab.count(unit, StreamCounter.RESTARTS)).isZero();
        assertThat(lab.status(unit).dataLost()).isEqualTo(run > 80);
    }

    @ParameterizedTest
    @CsvSource({"PROTECTION, 0", "PROTECTION, 3", "METERING, 0", "METERING, 3"})
    void faultThatBeginsNearAGapLeavesNoGoodSampleThatTheGapSpoiled(Profile profile, int bridge) {
        SplittableRandom random = new SplittableRandom(bridge);
        PipelineSettings settings = Lab.all(Lab.with(Lab.delay(125e-6).withProfile(profile), 0, bridge, null));
        int good = 0;
        for (int trial = 0; trial < 400; trial++) {
            int run = 1 + trial % 3;
            int gap = 200 + random.nextInt(80);
            int other = trial % 4 == 0 ? gap + random.nextInt(-12, 9) : gap;
            double onset = gap + random.nextDouble(-3, run + 3);
            double size = Math.pow(10, random.nextDouble(1.5, 6));
            int power = random.nextInt(3);
            IntUnaryOperator wave = n ->
                    Wire.sine(n) + (n > onset ? (int) (size * Math.pow(n - onset, power) / Math.pow(4, power)) : 0);
            Wire whole = new Wire(settings, new SvEncoder("MU").channels(1));
            Wire damaged = new Wire(settings, new SvEncoder("MU").channels(1));
            for (int n = 0; n < gap + 40; n++) {
                whole.send(n, n, wave.applyAsInt(n), 0);
                if ((n < gap || n >= gap + run) && n != other) {
                    damaged.send(n, n, wave.applyAsInt(n), 0);
                }
            }
            int first = whole.published.get(0).count();
            for (Wire.Sample sample : damaged.published) {
                if (Quality.isGood(sample.quality()) && Math.abs(sample.count() - gap) < 4) {
                    good++;
                    assertThat(sample.value())
                            .as("trial %d", trial)
                            .isCloseTo(
                                    whole.published.get(sample.count() - first).value(), within(1000));
                }
            }
        }
        assertThat(good).as("small disturbances leave samples good").isGreaterThan(300);
    }

    @Test
    void invalidChannelLeaksNeitherIntoItsNeighboursNorIntoOtherChannels() {
        Lab lab = Lab.run(DELAYED, 0.6, unit.with(Fault.quality(0.2, 0.4, 3, Quality.INVALID | Quality.FAILURE)));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.between(unit, 0.1, 0.55)).hasSize(1800).allMatch(o -> o.quality()[2] == Quality.GOOD);
        assertThat(lab.between(unit, 0.2, 0.399))
                .extracting(o -> o.quality()[3])
                .containsOnly(Quality.INVALID | Quality.FAILURE);
    }

    @Test
    void flagsCarryOverToEveryOutputThatTheSampleTouches() {
        int flags = Quality.QUESTIONABLE | Quality.TEST;
        Lab lab = Lab.run(DELAYED, 0.4, unit.with(Fault.quality(0.2 - SAMPLE / 2, 0.2 + SAMPLE / 2, 0, flags)));

        assertThat(lab.outputs(unit))
                .filteredOn(o -> o.quality()[0] != 0)
                .hasSize(6)
                .allMatch(o -> o.quality()[0] == flags);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20e-6, 5e-3, 40e-3})
    void duplicatesAreDroppedHoweverLate(double after) {
        Lab lab = Lab.run(DELAYED, 1.2, unit.with(Fault.duplicates(0, 1.1, 1, after)));

        assertThat(lab.missing(unit, 0.1, 1.15)).isZero();
        assertThat(lab.count(unit, StreamCounter.SAMPLES_DUPLICATE) + lab.count(unit, StreamCounter.SAMPLES_STRAY))
                .isCloseTo(4400L, within(1L));
    }

    @Test
    void overtakenFrameIsPutInItsPlace() {
        Lab lab = Lab.run(DELAYED, 1.2, unit.with(Fault.reordering(0.1, 1.1, 0.02, 300e-6)));

        assertThat(lab.missing(unit, 0.1, 1.15)).isZero();
        assertThat(lab.count(unit, StreamCounter.SAMPLES_REORDERED)).isGreaterThan(50);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_LOST)).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 5e-3, 20e-3})
    void burstsChangeNoSample(double period) {
        Lab lab = Lab.run(DELAYED, 1.6, unit.with(Fault.bursts(0, 9, period)));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.2, 1.5)).isZero();
    }

    @Test
    void oneFrameWithAWildCountOrLayoutMovesNothing() {
        Wire wire = new Wire(Lab.all(Lab.delay(125e-6)), new SvEncoder("MU").channels(1));
        wire.send(0, 300, n -> n, Wire::sine);
        wire.send(299, 1700, 5, 0);
        wire.send(299, new SvEncoder("MU").channels(2).smpCnt(300).encode());
        wire.send(300, 400, n -> n, Wire::sine);

        assertThat(wire.published).hasSize(272).allSatisfy(s -> {
            assertThat(s.quality()).isZero();
            assertThat(s.value()).isCloseTo(Wire.sine(s.count() + 0.5), within(2));
        });
        assertThat(wire.stream().counters()).containsEntry(StreamCounter.SAMPLES_STRAY, 2L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 100, 1500})
    void publishedCountNeverRunsBackwardsWhenTheUnitsDoes(int back) {
        for (double delay : new double[] {0, 125e-6}) {
            Wire wire = new Wire(Lab.all(Lab.delay(delay)), new SvEncoder("MU").channels(1));
            wire.send(0, 3900, n -> n < 2000 ? n : n - back, Wire::sine);

            assertThat(wire.published)
                    .extracting(Wire.Sample::count)
                    .isSorted()
                    .doesNotHaveDuplicates()
                    .contains(3890 - back);
            assertThat(wire.published)
                    .isNotEmpty()
                    .allSatisfy(s -> assertThat(s.value())
                            .isIn(near(s, s.count() + delay * 4000), near(s, s.count() + back + delay * 4000)));
        }
    }

    private static int near(Wire.Sample sample, double position) {
        return Math.abs(sample.value() - Wire.sine(position)) <= 2 ? sample.value() : Integer.MIN_VALUE;
    }

    @ParameterizedTest
    @ValueSource(doubles = {20e-6, 600e-6, 15e-3})
    void restartIsFollowedThoughEveryFrameComesTwice(double after) {
        Lab lab =
                Lab.run(DELAYED, 2, unit.with(Fault.duplicates(0, 9, 1, after)).with(Fault.restart(0.3, 0.9, 9)));

        assertThat(lab.outputs(unit)).filteredOn(o -> o.synch() == 0).hasSizeGreaterThan(3000);
    }

    @Test
    void queuesAndLossAreNotTakenForAChangeOfRate() {
        unit.jitter(40e-6).with(Fault.loss(0, 9, 0.02));
        for (int frame = 0; frame < 10; frame++) {
            unit.with(Fault.pathChanged(1 + frame * SAMPLE, 1.01, 20e-6));
        }

        assertThat(Lab.run(DELAYED, 8, unit).count(unit, StreamCounter.RESTARTS))
                .isZero();
    }

    @Test
    void newConfRevIsLearnedAgainWithinFiftyMilliseconds() {
        Lab lab = Lab.run(DELAYED, 1, unit.with(Fault.confRevChanged(0.5)));

        assertThat(lab.worstError(unit)).isLessThan(Lab.ROUNDING);
        assertThat(lab.missing(unit, 0.1, 0.9)).isBetween(1L, 200L);
        assertThat(lab.changes).extracting(StateChange::cause).contains(Cause.RECONFIGURED);
    }

    @ParameterizedTest
    @CsvSource({
        "4000, 1, 4800, 1, 1",
        "4800, 1, 4000, 1, 1",
        "4000, 1, 4800, 1, 1.5",
        "4800, 1, 5760, 1, 1.02",
        "12800, 8, 15360, 8, 1",
        "4000, 1, 12800, 8, 1"
    })
    void unannouncedChangeOfRateLetsNoWrongSampleOut(int rate, int asdus, int newRate, int newAsdus, double at) {
        unit.rate(rate, asdus).with(Fault.rateChanged(at, newRate, newAsdus));
        Lab lab = new Lab(DELAYED, RecorderClock.TRUE, 2.2, 1, unit)
                .rateChanges(unit, at, newRate)
                .finish();

        assertThat(lab.worstError(unit)).isLessThan(1e-3);
        assertThat(lab.status(unit).rate()).isEqualTo(newRate);
        assertThat(lab.between(unit, 2.05, 2.15)).hasSize(newRate / 10).allMatch(Output::good);
    }
}
