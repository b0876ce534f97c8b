package dfc.gateway.cli.command;

import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.service.monitor.report.Report;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.capture.PendingFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --report} flag and its file, which appears whole or not at all. Without the flag it does nothing. */
final class ReportFile implements Closeable {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write the status page as one file, for the commissioning record.")
    private @Nullable Path path;

    private @Nullable PendingFile file;
    private @Nullable Report report;

    boolean wanted() {
        return path != null;
    }

    /** Call it before the work, so that a wrong path fails at once. {@code others} are the command's other files. */
    ReportFile open(@Nullable Path... others) throws IOException {
        if (path != null) {
            if (Subcommand.same(path, Subcommand.STDOUT)) {
                throw new UsageException(path + ": the summary goes there; name another file for --report");
            }
            for (Path other : others) {
                if (Subcommand.same(path, other)) {
                    throw new UsageException(
                            path + ": the command reads or writes this already; name another file for --report");
                }
            }
            file = PendingFile.create(path);
        }
        return this;
    }

    /** Where the frames go instead of straight to the pipeline. */
    FrameSink watch(Pipeline pipeline) {
        if (file == null) {
            return pipeline;
        }
        Report watching = new Report(pipeline);
        report = watching;
        return (frame, stampNanos) -> {
            pipeline.accept(frame, stampNanos);
            watching.observe(stampNanos);
        };
    }

    void write(String title, List<Report.Text> texts, BackendStatus backend) throws IOException {
        if (file != null && report != null) {
            try {
                report.write(title, Main.version(), texts, backend, file.stream());
            } catch (IOException e) {
                throw file.explain(e);
            }
        }
    }

    void commit() throws IOException {
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
