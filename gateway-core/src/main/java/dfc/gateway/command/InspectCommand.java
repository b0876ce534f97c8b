package dfc.gateway.command;

import dfc.gateway.inspection.Inspection;
import dfc.gateway.inspection.InspectionText;
import dfc.gateway.inspection.Inspector;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Show a capture's streams, and what is wrong with them.")
final class InspectCommand extends Subcommand {
    @Parameters(paramLabel = "CAPTURE", description = "A pcap or pcapng file, gzipped or not.")
    private Path capture;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Inspection inspection = read(capture, new Inspector(), Double.POSITIVE_INFINITY, this::warn);
        out().print(json ? Json.pretty(inspection) + "\n" : InspectionText.of(inspection));
        return Main.DONE;
    }

    /** Inspects a capture's first {@code seconds}, and refuses one that has no stream. */
    static Inspection read(Path capture, Inspector inspector, double seconds, Consumer<String> warn)
            throws IOException {
        try (CaptureReader reader = CaptureReader.open(capture)) {
            try (Progress progress = new Progress("reading")) {
                while (inspector.seconds() < seconds && reader.poll(inspector) != FrameSource.END) {
                    progress.update(
                            reader.totalBytes() == 0 ? Double.NaN : (double) reader.bytesRead() / reader.totalBytes());
                }
            }
            reader.warnings().forEach(warn);
        }
        Inspection inspection = inspector.finish();
        if (inspection.streams().isEmpty()) {
            throw new IOException(capture + ": " + whyNoStream(inspection));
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
