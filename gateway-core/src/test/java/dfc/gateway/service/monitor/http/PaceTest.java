package dfc.gateway.service.monitor.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PaceTest {
    @Test
    void aBurstPassesAtOnceTheRestQueuesAndIdleTimeIsNotSavedUp() {
        Pace pace = new Pace(100, 3, -5);
        for (long now : new long[] {-5, 3_600_000_000_000L}) {
            assertThat(LongStream.range(0, 5).map(request -> pace.waitNanos(now)))
                    .containsExactly(0L, 0L, 0L, 10_000_000L, 20_000_000L);
        }
    }
}
