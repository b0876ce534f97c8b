package dfc.gateway.cli.command;

import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.Backends;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.sv.capture.CaptureWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "correct", description = "Corrects a capture, exactly as run would have done live.")
final class CorrectCommand extends Subcommand {
    private static final int LISTED_CHANGES = 1000;

    @Parameters(index = "0", paramLabel = "IN", description = "A pcap or pcapng file, compressed or not.")
    private Path in;

    @Parameters(index = "1", paramLabel = "OUT", description = "Written as pcap, or as pcapng if the name ends so.")
    private Path target;

    @Option(names = "--json", description = "Print the summary as JSON.")
    private boolean json;

    @Mixin
    private ReportFile reportFile;

    @Mixin
    private CorrectionOptions options;

    @Override
    public Integer call() throws IOException {
        Configuration configuration = options.configuration();
        if (same(target, in) || same(target, options.file())) {
            throw new UsageException(target + ": this is the command's own input; name another file for the output");
        }
        Correction result = correct(configuration);
        result.warnings().forEach(this::warn);
        PrintWriter summary = same(target, STDOUT) ? err() : out();
        summary.println(json ? Json.pretty(result) : result.text());
        return Main.DONE;
    }

    private Correction correct(Configuration configuration) throws IOException {
        List<StateChange> changes = new ArrayList<>();
        Consumer<StateChange> keep = change -> {
            if (changes.size() < LISTED_CHANGES) {
                changes.add(change);
            }
        };
        try (CaptureReader reader = CaptureReader.open(in);
                ReportFile report = reportFile.open(in, target, options.file());
                Backend backend = Backends.open(configuration.backend(), configuration.backendOptions(true));
                CaptureWriter writer = CaptureWriter.create(target);
                Pipeline pipeline = new Pipeline(configuration.pipeline(), backend, writer);
                Progress progress = new Progress("correcting")) {
            FrameSink sink = report.watch(pipeline);
            while (reader.poll(sink) != FrameSource.END) {
                pipeline.drainChanges(keep);
                progress.update((double) reader.bytesRead() / reader.totalBytes());
            }
            pipeline.finish();
            pipeline.drainChanges(keep);
            PipelineStatus status = pipeline.status();
            if (status.framesPublished() == 0) {
                Optional<String> obstacle = status.streams().isEmpty() ? reader.obstacle() : Optional.empty();
                throw new IOException(obstacle.orElse(in + ": " + Correction.whyNothing(status)));
            }
            Correction result = Correction.of(status, backend.status(), changes, reader.warnings());
            report.write("Correction of " + in.getFileName(), result.record(), backend.status());
            writer.commit();
            report.commit();
            return result;
        }
    }
}
