package dfc.gateway.service.monitor.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import java.util.function.ObjDoubleConsumer;

/** Where a metric puts one value, under the labels gathered so far. */
record Series(Labels labels, ObjDoubleConsumer<Labels> scrape) {
    Series with(String label, String value) {
        return new Series(labels.add(label, value), scrape);
    }

    /** A figure that is not known, NaN, is left out, since it would spoil every sum and maximum that it joined. */
    void set(double figure) {
        if (!Double.isNaN(figure)) {
            scrape.accept(labels, figure);
        }
    }

    void set(long count) {
        set((double) count);
    }

    void set(boolean flag) {
        set(flag ? 1 : 0);
    }
}
