package dfc.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A queue with one server, in simulated time. A frame that is dropped costs a twentieth of one that is handled. */
class OverloadTest {
    private static final long COST_NANOS = 4_000;

    private final Overload overload = new Overload();
    private long arrivalNanos;
    private long nowNanos;
    private long shed;
    private long longestWaitNanos;

    private void offer(double load, double seconds) {
        shed = longestWaitNanos = 0;
        for (long end = arrivalNanos + (long) (seconds * 1e9);
                arrivalNanos < end;
                arrivalNanos += (long) (COST_NANOS / load)) {
            boolean dropped = overload.shedding();
            nowNanos = Math.max(nowNanos, arrivalNanos) + (dropped ? COST_NANOS / 20 : COST_NANOS);
            shed += dropped ? 1 : 0;
            longestWaitNanos = Math.max(longestWaitNanos, dropped ? 0 : nowNanos - arrivalNanos);
            overload.waited(nowNanos - arrivalNanos, nowNanos);
        }
    }

    @Test
    void backlogOfOneStallIsWorkedOffWithoutLoss() {
        nowNanos = 200_000_000;
        offer(0.3, 2);

        assertThat(shed).isZero();
    }

    @Test
    void lastingOverloadIsShedSoThatLatencyStaysBoundedAndThenEnds() {
        offer(2, 1);
        offer(2, 2);
        assertThat(shed).isPositive();
        assertThat(longestWaitNanos).isLessThan(2_100_000);

        offer(0.3, 1.1);
        nowNanos += 50_000_000;
        offer(0.3, 1);
        assertThat(shed).isZero();
    }
}
