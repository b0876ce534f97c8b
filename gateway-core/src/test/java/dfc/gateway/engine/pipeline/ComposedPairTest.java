package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.sv.codec.Quality;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A composed stream from two halves, over two LANs. Its sources are not published, so the halves hear only that. */
class ComposedPairTest {
    private static final String SUM =
            "{sum: [{sv-id: A, channels: [0, 1, 2, 3], times: 2}, {sv-id: B, channels: [0, 1, 2, 3], times: -1}]}";
    private static final String VOLTAGE = "{first-of: [{sv-id: C, channels: [4]}, {sv-id: A, channels: [4]}]}";

    private final MergingUnit first = MergingUnit.named("A").latency(0.8e-3).delay(100e-6);
    private final MergingUnit second = MergingUnit.named("B").latency(1.13e-3).delay(100e-6);
    private final MergingUnit third = MergingUnit.named("C").latency(0.96e-3).delay(100e-6);

    private Pair pair(String top) {
        Pair pair = new Pair(
                Diameter.settings(Diameter.line("other-streams: drop\ndelay: 100us\n" + top, 4000, 1, SUM, VOLTAGE)),
                1,
                first,
                second,
                third);
        pair.svId = "LINE";
        pair.a.start();
        pair.b.start();
        return pair;
    }

    private static void assertWhole(Pair pair, double from, double micros) {
        assertThat(pair.breaks(from)).isEmpty();
        assertThat(pair.from(from))
                .isNotEmpty()
                .filteredOn(sample -> !sample.good() || sample.smpSynch() == 0 || sample.micros() > micros)
                .isEmpty();
    }

    @Test
    void eitherHalfMayDieWhileASourceSwitches() {
        third.with(Fault.silence(1, 9));
        Pair pair = pair("").until(1.5);
        assertThat(pair.a.pipeline.status().composed().get(0).alarms()).containsExactly(Alarm.SOURCE_UNFIT);
        assertThat(pair.a.pipeline.status().composed().get(0).twinHeard()).isTrue();
        pair.a.kill();
        pair.until(2).a.start();
        pair.until(2.6).b.kill();

        assertWhole(pair.until(3), 0.3, 0.1);
    }

    @Test
    void halfThatHasLostATermLeavesTheStreamToTheOther() {
        Pair pair = pair("").until(1);
        pair.b.slowerNanos = 100_000;
        pair.a.hears = svId -> !svId.equals("B");
        pair.until(1.5).a.hears = svId -> true;

        assertWhole(pair.until(2), 0.3, 0.1);
        assertThat(pair.a.pipeline.status().composed().get(0).count(StreamCounter.SAMPLES_YIELDED))
                .isGreaterThan(1900);
    }

    @Test
    void termThatBothHaveLostIsFlaggedWithoutAGapOrALateFrame() {
        second.with(Fault.silence(1, 1.3));
        Pair pair = pair("").until(1.6);

        assertThat(pair.breaks(0.3)).isEmpty();
        assertThat(pair.from(0.3))
                .allMatch(sample -> (sample.seconds() - sample.smpCnt() / 4000.0) % 1 < 3e-3)
                .filteredOn(sample -> !sample.good())
                .hasSizeBetween(1200, 1215);
    }

    @Test
    void restartedHalfTakesUpTheHoldoverOfASource() {
        second.with(Fault.clockLost(3, 99, 30, 0));
        Pair pair = pair("").until(4);
        pair.a.start();
        pair.until(7).b.kill();

        assertWhole(pair.until(8), 0.3, 4);
    }

    /** Both halves must be on one base, or the relay would get samples of two times under one name. */
    @Test
    void restartedHalfTakesUpTheCommonClock() {
        first.with(Fault.clockLost(3, 99, 20, 0));
        second.with(Fault.clockLost(3.1, 99, -25, 0));
        third.with(Fault.clockLost(3.2, 99, 5, 0));
        Pair pair = pair("common-clock: [A, B, C]").until(6);
        pair.a.start();
        pair.until(10).b.kill();
        List<Pair.Sample> all = pair.until(11).from(0.3);

        assertWhole(pair, 0.3, Double.MAX_VALUE);
        assertThat(IntStream.range(1, all.size())
                        .mapToDouble(i ->
                                Math.abs(all.get(i).micros() - all.get(i - 1).micros()))
                        .max()
                        .orElseThrow())
                .isLessThan(4);
    }

    /** The spare is 20 µs off, which tells its samples from the main's. */
    @Test
    void relayNeverGetsMainAndSpareByTurns() {
        MergingUnit main = MergingUnit.named("M").jitter(20e-6).with(Fault.quality(2.5, 2.6, 0, Quality.INVALID));
        MergingUnit spare = MergingUnit.named("S").jitter(20e-6).delay(20e-6);
        Pair pair = new Pair(
                Diameter.settings(Diameter.line(
                        "other-streams: drop", 4000, 1, "{first-of: [{sv-id: M}, {sv-id: S}], return-after: 200ms}")),
                1,
                main,
                spare);
        pair.svId = "LINE";
        pair.a.start();
        pair.b.start();
        pair.until(1).a.hears = svId -> !svId.equals("M");
        pair.until(2).a.hears = svId -> true;
        pair.until(3.2);

        assertWhole(pair, 0.3, 21);
        assertThat(pair.from(0.3))
                .allMatch(sample -> (sample.seconds() - sample.smpCnt() / 4000.0) % 1 < 3e-3)
                .filteredOn(sample -> sample.micros() > 10)
                .hasSizeBetween(1195, 1210)
                .allMatch(sample -> sample.seconds() > 2.5 && sample.seconds() < 2.81);
    }
}
