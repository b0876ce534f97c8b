package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.ServiceStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The gateway's series as Micrometer's meters. All are set from one status, and one that it no longer has is removed. */
final class Meters {
    private record Name(Metric<?> metric, Tags labels) {}

    private final MeterRegistry registry;
    private final Map<Name, Double> values = new HashMap<>();
    private final Map<Name, Meter> meters = new HashMap<>();

    Meters(MeterRegistry registry) {
        this.registry = registry;
    }

    void show(ServiceStatus status, Map<Tags, StreamStatus> streams) {
        values.clear();
        read(Metrics.SERVICE, Tags.empty(), status);
        streams.forEach((labels, stream) -> read(Metrics.STREAM, labels, stream));
        status.pipeline()
                .composed()
                .forEach(output -> read(Metrics.COMPOSED, Tags.of("published_sv_id", output.svId()), output));
        meters.forEach((name, meter) -> {
            if (!values.containsKey(name)) {
                registry.remove(meter);
            }
        });
        meters.keySet().retainAll(values.keySet());
        values.keySet().forEach(name -> meters.computeIfAbsent(name, this::register));
    }

    /** A figure that is not known, NaN, is left out, since it would spoil every sum and maximum that it joined. */
    private <T> void read(List<Metric<T>> metrics, Tags labels, T subject) {
        for (Metric<T> metric : metrics) {
            metric.reading().accept(subject, (value, more) -> {
                if (!Double.isNaN(value)) {
                    values.put(new Name(metric, labels.and(more)), value);
                }
            });
        }
    }

    private Meter register(Name name) {
        // Micrometer adds the one suffix itself, and drops the other unless a dot marks it.
        String family = name.metric.name().replaceFirst("_total$", "").replaceFirst("_info$", ".info");
        ToDoubleFunction<Meters> value = all -> all.values.getOrDefault(name, Double.NaN);
        return name.metric.name().endsWith("_total")
                ? FunctionCounter.builder(family, this, value)
                        .tags(name.labels)
                        .description(name.metric.help())
                        .register(registry)
                : Gauge.builder(family, this, value)
                        .tags(name.labels)
                        .description(name.metric.help())
                        .register(registry);
    }
}
