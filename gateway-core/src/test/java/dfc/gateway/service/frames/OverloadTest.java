package dfc.gateway.service.frames;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A queue with one server and forty streams, in simulated time. A frame of a stream that is shed costs a tenth. */
class OverloadTest {
    private static final int STREAMS = 40;
    private static final long COST_NANOS = 4_000;

    private final Overload overload = new Overload();
    private long arrivalNanos;
    private long nowNanos;
    private int carried = STREAMS;
    private int fewestCarried = STREAMS;
    private long longestWaitNanos;

    private void offer(double load, double seconds) {
        longestWaitNanos = 0;
        long end = arrivalNanos + (long) (seconds * 1e9);
        for (int frame = 0; arrivalNanos < end; frame++, arrivalNanos += (long) (COST_NANOS / load)) {
            nowNanos = Math.max(nowNanos, arrivalNanos) + (frame % STREAMS < carried ? COST_NANOS : COST_NANOS / 10);
            longestWaitNanos = Math.max(longestWaitNanos, nowNanos - arrivalNanos);
            carried -= (int) Math.ceil(overload.waited(nowNanos - arrivalNanos, nowNanos) * carried);
            fewestCarried = Math.min(fewestCarried, carried);
            int due = overload.due(nowNanos);
            if (due > 0 && carried == STREAMS) {
                overload.over();
            }
            carried = Math.min(STREAMS, carried + due);
        }
    }

    @Test
    void backlogsOfStallsAreWorkedOffWithoutLoss() {
        for (int stall = 0; stall < 20; stall++) {
            nowNanos += stall == 0 ? 200_000_000 : 8_000_000;
            offer(0.7, 0.03);
        }
        assertThat(fewestCarried).isEqualTo(STREAMS);
    }

    @Test
    void coreThatIsSharedForAMomentCostsNoStream() {
        offer(1.5, 0.06);
        offer(0.7, 1);
        nowNanos += 100_000_000;
        offer(1, 0.3);
        offer(0.7, 1);

        assertThat(fewestCarried).isEqualTo(STREAMS);
    }

    @Test
    void slightOverloadIsShedInTheEnd() {
        offer(1.03, 0.8);
        offer(1.03, 0.5);

        assertThat(carried).isBetween(30, 38);
        assertThat(longestWaitNanos).isLessThan(1_000_000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.025, 0.03, 0.035, 0.04, 0.05, 0.1})
    void overloadShedsWhatItMustSoonAndTakesItBackAfterwards(double slightSeconds) {
        offer(1.1, slightSeconds);
        offer(2, 0.5);
        assertThat(longestWaitNanos).isLessThan(50_000_000);
        offer(2, 30);
        assertThat(fewestCarried).isBetween(12, 17);
        assertThat(longestWaitNanos).isLessThan(25_000_000);

        offer(0.3, 70);
        assertThat(carried).isEqualTo(STREAMS);
    }
}
