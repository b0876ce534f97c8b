package dfc.gateway.service.monitor.report;

import static dfc.gateway.engine.status.StreamState.HOLDOVER;
import static dfc.gateway.engine.status.StreamState.LOST;
import static dfc.gateway.engine.status.StreamState.SYNCHRONISED;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.Statuses;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static final StreamStatus STEADY = stream(SYNCHRONISED, 10, 0);

    @Test
    void aDayFitsAndStillShowsAnExcursionOfOneSecond() {
        ShiftHistory history = new ShiftHistory(1, Double.POSITIVE_INFINITY);
        for (int second = 0; second < 86_400; second++) {
            history.add(
                    second,
                    switch (second) {
                        case 1000 -> stream(HOLDOVER, 50, 3);
                        case 70_000 -> stream(LOST, Double.NaN, Double.NaN);
                        default -> STEADY;
                    });
        }

        ShiftHistory.Points points = history.points();
        assertThat(points.time())
                .hasSizeBetween(ShiftHistory.POINTS / 2, ShiftHistory.POINTS)
                .isSorted()
                .endsWith(86_399);
        assertThat(points.time()[0]).isLessThan(300);
        assertThat(Arrays.stream(points.high()).distinct()).containsExactly(10.0, 53.0);
        assertThat(points.low()).containsOnly(10);
        assertThat(points.state()).containsOnlyOnce(HOLDOVER, LOST);
    }

    @Test
    void atItsWidestTheOldestPointGoes() {
        ShiftHistory history = new ShiftHistory(1, 2);
        for (int second = 0; second < 10_000; second++) {
            history.add(second, STEADY);
        }

        assertThat(history.points().time()).endsWith(9999);
        assertThat(9999 - history.points().time()[0])
                .isBetween(2.0 * ShiftHistory.POINTS - 4, 2.0 * ShiftHistory.POINTS);
    }

    @Test
    void timeNeverRunsBackwardsInThePlot() {
        ShiftHistory history = new ShiftHistory(1, 8);
        List.of(100, 101, 99, 102).forEach(second -> history.add(second, STEADY));
        assertThat(history.points().time()).containsExactly(100, 101, 102);

        history.add(50, STEADY);
        assertThat(history.points().time()).containsExactly(50);
    }

    @Test
    void aStreamThatHasGoneTakesItsHistoryWithIt() {
        Details histories = new Details(() -> new ShiftHistory(1, 8));
        histories.add(Statuses.pipeline(0, List.of(STEADY)));
        assertThat(histories.of(0, null).history().shift()).containsExactly(10);

        histories.add(Statuses.pipeline(1_000_000_000, List.of()));
        assertThat(histories.of(0, null).history()).isNull();
    }

    private static StreamStatus stream(StreamState state, double shift, double uncertainty) {
        return Statuses.shifted(0, "MU01", state, shift, uncertainty);
    }
}
