package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.Entry;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One gauge, or with {@code _total} in its name a counter, and how to read it from a subject: the service or a stream. */
record Metric<T>(String name, String help, BiConsumer<T, Series> reading) {
    /** Where a metric puts its values. Labels are names and values in turn. */
    interface Series {
        void set(double value, String... labels);

        default void set(boolean flag, String... labels) {
            set(flag ? 1 : 0, labels);
        }
    }

    /** The metric of an entry of the catalogue, if it has one. */
    static <T> Stream<Metric<T>> of(Entry entry, ToDoubleFunction<T> kept) {
        return Stream.ofNullable(entry.metric()).map(metric -> {
            String[] words = metric.series().split("[{=}]", -1);
            String[] label = Arrays.copyOfRange(words, 1, Math.max(1, words.length - 1));
            return new Metric<>(
                    words[0],
                    metric.description(),
                    (subject, series) -> series.set(entry.measure(kept.applyAsDouble(subject)), label));
        });
    }
}
