package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.Entry;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One counter or gauge, and how to read it from a subject: the service or a stream. */
record Metric<T>(MetricMetadata metadata, boolean counter, BiConsumer<T, Series> reading) {
    private static final String COUNTER_SUFFIX = "_total";

    /** A name that ends in {@code _total} makes a counter. */
    static <T> Metric<T> series(String name, String description, BiConsumer<T, Series> reading) {
        boolean counter = name.endsWith(COUNTER_SUFFIX);
        String family = counter ? name.substring(0, name.length() - COUNTER_SUFFIX.length()) : name;
        return new Metric<>(new MetricMetadata(family, description), counter, reading);
    }

    /** The metric of an entry of the catalogue, if it has one. */
    static <T> Stream<Metric<T>> of(Entry entry, ToDoubleFunction<T> kept) {
        return Stream.ofNullable(entry.metric()).map(metric -> {
            String[] words = metric.series().split("[{=}]", -1);
            return series(
                    words[0],
                    metric.description(),
                    (subject, series) -> (words.length == 1 ? series : series.with(words[1], words[2]))
                            .set(entry.measure(kept.applyAsDouble(subject))));
        });
    }

    void read(Map<Labels, T> subjects, ObjDoubleConsumer<Labels> scrape) {
        subjects.forEach((labels, subject) -> reading.accept(subject, new Series(labels, scrape)));
    }
}
