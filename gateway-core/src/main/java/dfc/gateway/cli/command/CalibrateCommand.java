package dfc.gateway.cli.command;

import dfc.gateway.cli.text.CalibrationText;
import dfc.gateway.commissioning.calibration.Calibration;
import dfc.gateway.commissioning.calibration.Calibration.StreamDelay;
import dfc.gateway.commissioning.calibration.Calibrator;
import dfc.gateway.commissioning.inspection.Inspection;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.codec.WireText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "calibrate", description = "Measure each stream's delay against a reference stream.")
final class CalibrateCommand extends Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "CAPTURE",
            description = "A recording of 2 s or more, in one file or several; the first 30 s are used.")
    private List<Path> files;

    @Option(
            names = "--reference",
            required = true,
            paramLabel = "SVID",
            description = "A synchronised stream that sees the same quantities, on the same channels.")
    private String reference;

    @Option(names = "--json", description = "Print JSON instead of lines for the configuration file.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        CaptureFiles capture = new CaptureFiles(files);
        Inspection inspection =
                InspectCommand.read(capture, new Inspector(Calibrator.SECONDS), Calibrator.SECONDS, this::warn);
        if (inspection.uninspectedFrames() > 0) {
            warn(capture.name() + ": has more streams than fit in memory, so some are left out; filter the capture");
        }
        Calibration calibration;
        try {
            calibration = Calibrator.calibrate(inspection, reference);
        } catch (IllegalArgumentException e) {
            throw new UsageException(capture.name() + ": " + e.getMessage());
        }
        List<StreamDelay> others = calibration.streams().stream()
                .filter(stream -> !stream.svId().equals(reference))
                .toList();
        if (others.isEmpty()) {
            throw new IOException(
                    capture.name() + ": holds only the reference; record it together with the other streams");
        }
        out().print(json ? Json.pretty(calibration) + "\n" : CalibrationText.of(calibration));
        if (others.stream().noneMatch(StreamDelay::measured)) {
            StreamDelay first = others.get(0);
            throw new IOException(capture.name() + ": no stream could be calibrated; "
                    + WireText.printable(first.svId()) + ": " + Objects.requireNonNull(first.note()));
        }
        return Main.DONE;
    }
}
