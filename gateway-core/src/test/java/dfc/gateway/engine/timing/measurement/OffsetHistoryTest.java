package dfc.gateway.engine.timing.measurement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class OffsetHistoryTest {
    /** Twenty seconds, of which those from 8 to 14 were blind. */
    private static double slidNanos(DoubleUnaryOperator offset) {
        OffsetHistory history = new OffsetHistory();
        for (int step = 0; step <= 2000; step++) {
            history.advance(step * 0.01);
            if (step < 800 || step >= 1400) {
                history.add(step * 0.01, offset.applyAsDouble(step * 0.01), 0);
            }
        }
        OffsetHistory.Origin origin = new OffsetHistory.Origin();
        assertThat(history.findOrigin(null, offset.applyAsDouble(20), 300, origin))
                .isTrue();
        assertThat(origin.earlierNanos).isZero();
        return origin.slidNanos;
    }

    @Test
    void pathThatChangedInABlindSpellIsNoSlide() {
        assertThat(slidNanos(seconds -> seconds > 10 ? 154_000 : 0)).isCloseTo(0, within(10.0));
        assertThat(slidNanos(seconds -> seconds > 10 ? -6000 : 0)).isCloseTo(0, within(10.0));
    }

    @Test
    void slideThatBeganInABlindSpellIsOne() {
        assertThat(slidNanos(seconds -> 5000 * Math.max(0, seconds - 9))).isCloseTo(55_000, within(10.0));
    }

    @Test
    void oldestSlotHasAPointEvenWhenAGapPassesOutOfMemory() {
        OffsetHistory history = new OffsetHistory();
        for (int step = 0; step < 62_000; step++) {
            double seconds = step * 0.01;
            history.advance(seconds);
            if (seconds < 5 || seconds > 10) {
                history.add(seconds, 701, 0);
            }
            if (history.learned()) {
                assertThat(history.nanosAt(history.first())).isEqualTo(701);
            }
        }

        assertThat(history.first()).isBetween(78L, 80L);
    }
}
