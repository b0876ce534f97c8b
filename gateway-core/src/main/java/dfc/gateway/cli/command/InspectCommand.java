package dfc.gateway.cli.command;

import dfc.gateway.cli.text.InspectionText;
import dfc.gateway.commissioning.inspection.Inspection;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.monitor.report.Report;
import dfc.gateway.sv.FrameSink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Show a capture's streams, and what is wrong with them.")
final class InspectCommand extends Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "CAPTURE",
            description = "A pcap or pcapng file, compressed or not, or the several files of a ring buffer.")
    private List<Path> files;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Mixin
    private ReportFile reportFile;

    @Mixin
    private PathOptions options;

    @Override
    public Integer call() throws IOException {
        CaptureFiles capture = new CaptureFiles(files);
        Inspection inspection = reportFile.wanted()
                ? readAndReport(capture)
                : read(capture, new Inspector(0, options.path()), Double.POSITIVE_INFINITY, this::warn);
        out().print(json ? Json.pretty(inspection) + "\n" : InspectionText.of(inspection));
        return Main.DONE;
    }

    /** The page shows a gateway at work, so the frames also pass one that has been told nothing. */
    private Inspection readAndReport(CaptureFiles capture) throws IOException {
        try (ReportFile report = reportFile.open(files.toArray(Path[]::new));
                Backend backend = new SoftwareBackend();
                Pipeline pipeline = new Pipeline(
                        PipelineSettings.DEFAULT.withPath(options.path()), backend, (frame, stampNanos) -> {})) {
            Inspector inspector = new Inspector(0, options.path());
            FrameSink gateway = report.watch(pipeline);
            FrameSink both = (frame, stampNanos) -> {
                inspector.accept(frame, stampNanos);
                gateway.accept(frame, stampNanos);
            };
            Inspection inspection = read(capture, inspector, both, Double.POSITIVE_INFINITY, this::warn);
            List<Report.Text> texts = List.of(
                    new Report.Text("Warnings", capture.warnings()),
                    new Report.Text(
                            "The capture", InspectionText.of(inspection).lines().toList()));
            report.write(
                    "Inspection of " + capture.title() + ", and what a gateway with default settings makes of it",
                    texts,
                    backend.status());
            report.commit();
            return inspection;
        }
    }

    /** Inspects a capture's first {@code seconds}, and refuses one that has no stream. */
    static Inspection read(CaptureFiles capture, Inspector inspector, double seconds, Consumer<String> warn)
            throws IOException {
        return read(capture, inspector, inspector, seconds, warn);
    }

    private static Inspection read(
            CaptureFiles capture, Inspector inspector, FrameSink frames, double seconds, Consumer<String> warn)
            throws IOException {
        capture.read(frames, () -> inspector.seconds() < seconds);
        Inspection inspection = inspector.finish();
        if (inspection.streams().isEmpty() && capture.obstacle().isPresent()) {
            throw new IOException(capture.obstacle().get());
        }
        capture.warnings().forEach(warn);
        if (inspection.streams().isEmpty()) {
            throw new IOException(capture.name() + ": " + whyNoStream(inspection));
        }
        return inspection;
    }

    private static String whyNoStream(Inspection inspection) {
        if (inspection.malformedFrames().isEmpty()) {
            return "no sampled values among its " + inspection.frames()
                    + " frames; record on a port that carries EtherType 0x88BA, and its VLAN";
        }
        return "no well-formed sampled values: " + inspection.findings().get(0).text();
    }
}
