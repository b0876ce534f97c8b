package dfc.gateway.service.link;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/** Durations in fixed buckets. One thread records, without allocation or lock; any thread reads. */
public final class LatencyHistogram {
    private static final long[] BOUNDS_NANOS = {
        2_000, 5_000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000, 1_000_000, 2_000_000, 5_000_000, 10_000_000
    };
    private static final int OVERFLOW = BOUNDS_NANOS.length;
    private static final int SUM_NANOS = OVERFLOW + 1;

    private final AtomicLongArray cells = new AtomicLongArray(SUM_NANOS + 1);

    /** The durations above the previous bucket's bound, up to and including this one's. The last is infinite. */
    public record Bucket(double boundSeconds, long count) {}

    public record Snapshot(List<Bucket> buckets, double sumSeconds) {}

    /** A negative duration, as after a step of the host's clock, counts as zero. */
    public void record(long nanos) {
        int bucket = 0;
        while (bucket < OVERFLOW && nanos > BOUNDS_NANOS[bucket]) {
            bucket++;
        }
        add(bucket, 1);
        add(SUM_NANOS, Math.max(nanos, 0));
    }

    /** Allocates nothing. */
    public void write(DataOutput out) throws IOException {
        for (int cell = 0; cell < cells.length(); cell++) {
            out.writeLong(cells.getOpaque(cell));
        }
    }

    public static Snapshot read(DataInput in) throws IOException {
        LatencyHistogram copy = new LatencyHistogram();
        for (int cell = 0; cell < copy.cells.length(); cell++) {
            copy.cells.setPlain(cell, in.readLong());
        }
        return copy.snapshot();
    }

    public Snapshot snapshot() {
        List<Bucket> buckets = new ArrayList<>(OVERFLOW + 1);
        for (int bucket = 0; bucket <= OVERFLOW; bucket++) {
            double bound = bucket == OVERFLOW ? Double.POSITIVE_INFINITY : BOUNDS_NANOS[bucket] / 1e9;
            buckets.add(new Bucket(bound, cells.getOpaque(bucket)));
        }
        return new Snapshot(buckets, cells.getOpaque(SUM_NANOS) / 1e9);
    }

    // There is one writer, so no atomic add is needed.
    private void add(int cell, long amount) {
        cells.setOpaque(cell, cells.getPlain(cell) + amount);
    }
}
