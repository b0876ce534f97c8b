package dfc.gateway.service.link;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dfc.gateway.service.link.LatencyHistogram.Bucket;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;

class LatencyHistogramTest {
    private final LatencyHistogram histogram = new LatencyHistogram();

    @Test
    void aBucketIncludesItsBoundAndANegativeDurationCountsAsZero() {
        List.of(-7_000L, 2_000L, 2_001L, 10_000_000L, 10_000_001L).forEach(histogram::record);

        assertThat(histogram.snapshot().buckets())
                .filteredOn(bucket -> bucket.count() > 0)
                .containsExactly(
                        new Bucket(2e-6, 2),
                        new Bucket(5e-6, 1),
                        new Bucket(0.01, 1),
                        new Bucket(Double.POSITIVE_INFINITY, 1));
        assertThat(histogram.snapshot().sumSeconds()).isEqualTo(0.020004002);
    }

    @Test
    void recordingAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int durations = 100_000;
        histogram.record(0);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (long nanos = 0; nanos < durations; nanos++) {
            histogram.record(nanos * 200);
        }
        assertThat((threads.getCurrentThreadAllocatedBytes() - before) / durations)
                .isZero();
    }
}
