package dfc.gateway.engine.status;

import dfc.gateway.sv.codec.MacAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the catalogue: how a figure is shown. The JSON and the metrics are made from these, so a new figure needs
 * only its constant in {@link Figure}, {@link StreamCounter} or {@link GatewayFigure}, and the code that measures it.
 *
 * @param field its place in the JSON, such as {@code ports/kernelDrops}; or null if it has none of its own
 * @param shown from the number that is kept to the value that users see
 * @param metric null if it has none
 */
public record Entry(
        @Nullable String field,
        DoubleFunction<Object> shown,
        @Nullable Metric metric) {
    /** A figure that only goes into others. */
    static final Entry INTERNAL = whole(null);

    /**
     * How Prometheus gets it.
     *
     * @param series the metric's name, and any label as in {@code dfc_reloads_total{result=failed}}
     * @param value from the value that is shown to that of the series
     */
    public record Metric(String series, String description, DoubleUnaryOperator value) {}

    static Entry whole(@Nullable String field) {
        return new Entry(field, kept -> (long) kept, null);
    }

    static Entry real(String field) {
        return new Entry(field, kept -> kept, null);
    }

    /** Kept in nanoseconds. */
    static Entry seconds(String field) {
        return new Entry(field, kept -> kept / 1e9, null);
    }

    /** Kept as 0 or 1. */
    static Entry flag(String field) {
        return new Entry(field, kept -> kept != 0, null);
    }

    /** Kept as its ordinal. */
    static Entry word(String field, Described[] words) {
        return new Entry(field, kept -> words[(int) kept], null);
    }

    static Entry address(String field) {
        return new Entry(field, kept -> MacAddress.format((long) kept), null);
    }

    Entry metric(String series, String description) {
        return metric(series, description, value -> value);
    }

    Entry metric(String series, String description, DoubleUnaryOperator value) {
        return new Entry(field, shown, new Metric(series, description, value));
    }

    /** The value of its series, or NaN if there is none. */
    public double measure(double kept) {
        double value = shown.apply(kept) instanceof Number number ? number.doubleValue() : kept;
        return metric == null ? Double.NaN : metric.value.applyAsDouble(value);
    }

    /** Puts the figure at its place in a document of nested maps. */
    public void show(double kept, Map<String, Object> document) {
        if (field != null) {
            put(document, field, shown.apply(kept));
        }
    }

    @SuppressWarnings("unchecked")
    public static void put(Map<String, Object> document, String place, Object value) {
        int slash = place.indexOf('/');
        if (slash < 0) {
            document.put(place, value);
        } else {
            Object inner = document.computeIfAbsent(place.substring(0, slash), absent -> new LinkedHashMap<>());
            put((Map<String, Object>) inner, place.substring(slash + 1), value);
        }
    }
}
