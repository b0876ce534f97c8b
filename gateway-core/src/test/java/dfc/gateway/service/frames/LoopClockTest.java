package dfc.gateway.service.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.sv.host.HostClock;
import org.junit.jupiter.api.Test;

class LoopClockTest {
    private static final long MILLISECOND = 1_000_000;

    private final HostClock host = new HostClock();
    private final LoopClock clock = new LoopClock();

    @Test
    void isNeverBehindTheHostNorAMillisecondAhead() {
        for (int i = 0; i < 100_000; i++) {
            long before = host.nowNanos();
            long now = clock.nowNanos();

            assertThat(now).isBetween(before, host.nowNanos() + MILLISECOND);
        }
    }

    @Test
    void runsOnFromWhereItWasLastSet() {
        long before = host.nowNanos();
        clock.set(9000 * MILLISECOND);
        clock.set(5000 * MILLISECOND);

        assertThat(clock.nowNanos() - 5000 * MILLISECOND)
                .isBetween(-MILLISECOND, host.nowNanos() - before + MILLISECOND);
    }
}
