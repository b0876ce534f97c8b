package dfc.gateway.service.monitor.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The gateway's series as Micrometer's meters. All are set from one status, and one that it no longer has is removed. */
final class Meters {
    private record Name(String metric, Labels labels) {}

    private static final class Cell {
        double value;
        boolean current;

        @Nullable
        Meter meter;
    }

    private final MeterRegistry registry;
    private final Map<Name, Cell> cells = new HashMap<>();

    Meters(MeterRegistry registry) {
        this.registry = registry;
    }

    <T> void set(Metric<T> metric, Map<Labels, T> subjects) {
        metric.read(subjects, (labels, value) -> {
            Cell cell = cells.computeIfAbsent(
                    new Name(metric.metadata().getName(), labels), name -> register(metric, labels));
            cell.value = value;
            cell.current = true;
        });
    }

    private Cell register(Metric<?> metric, Labels labels) {
        Cell cell = new Cell();
        List<Tag> tags = labels.stream()
                .map(label -> Tag.of(label.getName(), label.getValue()))
                .toList();
        // Micrometer drops this suffix from a gauge's name, unless a dot marks it.
        String name = metric.metadata().getName().replaceFirst("_info$", ".info");
        String help = metric.metadata().getHelp();
        cell.meter = metric.counter()
                ? FunctionCounter.builder(name, cell, each -> each.value)
                        .tags(tags)
                        .description(help)
                        .register(registry)
                : Gauge.builder(name, cell, each -> each.value)
                        .tags(tags)
                        .description(help)
                        .register(registry);
        return cell;
    }

    /** Removes the series that have not been set since the last sweep. */
    void sweep() {
        cells.values().removeIf(cell -> {
            boolean gone = !cell.current;
            cell.current = false;
            if (gone && cell.meter != null) {
                registry.remove(cell.meter);
            }
            return gone;
        });
    }
}
