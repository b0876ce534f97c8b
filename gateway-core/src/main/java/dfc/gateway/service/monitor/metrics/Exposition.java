package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.LatencyHistogram;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.codec.WireText;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes scrapes through Micrometer's Prometheus registry, on one thread.
 *
 * <p>All are Micrometer's meters, set from one status, so a scrape shows one moment. Only the latency histogram comes through
 * a collector, since a meter cannot take buckets that were counted in another process.
 */
public final class Exposition implements AutoCloseable {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final Meters meters = new Meters(registry);
    private MetricSnapshots gateway = MetricSnapshots.of();

    public Exposition() {
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        collections.bindTo(registry);
        registry.getPrometheusRegistry().register((MultiCollector) () -> gateway);
    }

    public void write(ServiceStatus status, OutputStream out) throws IOException {
        meters.show(status, label(DetailedStreams.of(status.pipeline())));
        gateway = MetricSnapshots.of(latency(status.latency()));
        registry.scrape(out, CONTENT_TYPE);
    }

    /** Prometheus refuses a scrape that holds one series twice, so streams that look alike are numbered. */
    private static Map<Tags, StreamStatus> label(List<StreamStatus> streams) {
        Map<Tags, StreamStatus> labelled = new HashMap<>();
        for (StreamStatus stream : streams) {
            if (labelled.putIfAbsent(labels(stream, stream.source()), stream) != null) {
                labelled.put(labels(stream, stream.source() + "#" + stream.number()), stream);
            }
        }
        return labelled;
    }

    private static Tags labels(StreamStatus stream, String source) {
        String simulated = String.valueOf(stream.simulated());
        return Tags.of("simulated", simulated, "source", source, "sv_id", WireText.printable(stream.svId()));
    }

    private static MetricSnapshot latency(LatencyHistogram.Snapshot latency) {
        ClassicHistogramBuckets.Builder buckets = ClassicHistogramBuckets.builder();
        latency.buckets().forEach(bucket -> buckets.bucket(bucket.boundSeconds(), bucket.count()));
        return new HistogramSnapshot(
                Metrics.LATENCY,
                List.of(new HistogramDataPointSnapshot(
                        buckets.build(), latency.sumSeconds(), Labels.EMPTY, Exemplars.EMPTY, 0)));
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }
}
