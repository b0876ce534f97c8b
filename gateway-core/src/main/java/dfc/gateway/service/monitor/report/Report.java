package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.BackendStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Watches a pipeline work through a capture, in constant memory, and writes the status page of it as one file. */
public final class Report {
    /** Further streams have no waveforms. */
    private static final int PROBED_STREAMS = 64;

    private static final long SAMPLE_NANOS = 10_000_000;

    private final Pipeline pipeline;
    private final Details details = new Details(() -> new ShiftHistory(SAMPLE_NANOS / 1e9, Double.POSITIVE_INFINITY));
    private final Map<Integer, Probe> probes = new HashMap<>();
    private long sampledNanos;

    /** A passage of plain text, shown as the terminal shows it. One without lines is left out. */
    public record Text(String title, List<String> lines) {}

    private record Document(
            String title,
            String version,
            List<Text> texts,
            BackendStatus backend,
            PipelineStatus status,
            Map<Integer, Details.Detail> details) {}

    /** It takes the pipeline's tap, and must be used on the pipeline's thread. */
    public Report(Pipeline pipeline) {
        this.pipeline = pipeline;
        pipeline.tap(details);
    }

    /** To be called after each frame, with its stamp. */
    public void observe(long stampNanos) {
        if (Math.abs(stampNanos - sampledNanos) >= SAMPLE_NANOS) {
            sampledNanos = stampNanos;
            PipelineStatus status = pipeline.status();
            details.add(status);
            probe(status.streams());
        }
    }

    public void write(String title, String version, List<Text> texts, BackendStatus backend, OutputStream out)
            throws IOException {
        PipelineStatus status = pipeline.status();
        details.add(status);
        Map<Integer, Details.Detail> drawn = new HashMap<>();
        for (StreamStatus stream : status.streams()) {
            Probe probe = probes.get(stream.number());
            Waveforms waveforms = probe != null && probe.fits(stream) ? Waveforms.of(probe) : null;
            drawn.put(stream.number(), details.of(stream.number(), waveforms));
        }
        Page.write(new Document(title, version, texts, backend, status, drawn), out);
    }

    private void probe(List<StreamStatus> streams) {
        for (StreamStatus stream : streams) {
            Probe known = probes.get(stream.number());
            boolean wanted = known == null ? probes.size() < PROBED_STREAMS : !known.fits(stream);
            if (wanted && Probe.suits(stream)) {
                probes.put(stream.number(), Probe.on(stream, true));
                details.record(probes.values().stream());
            }
        }
    }
}
