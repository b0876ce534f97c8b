package dfc.gateway.sv.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Running;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureWriterTest {
    private static final ByteBuf FRAME = FrameBuffers.copyOf(Captures.FRAME);
    private static final long FILE_BYTES = 24 + 16 + Captures.FRAME.length;

    @TempDir
    private Path folder;

    @Test
    void theOldFileStaysUntilCommitAndNothingElseIsLeft() throws IOException {
        Path file = Files.writeString(folder.resolve("out.pcap"), "old");

        try (CaptureWriter writer = CaptureWriter.create(file)) {
            writer.accept(FRAME, 1);
        }
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.pcap");

        write(file);
        assertThat(file).hasSize(FILE_BYTES);
        assertThat(folder.toFile().list()).containsExactly("out.pcap");
    }

    @Test
    void aSymbolicLinkIsWrittenThrough() throws IOException {
        Path real = Files.writeString(folder.resolve("real.pcap"), "old");
        Path link = Files.createSymbolicLink(folder.resolve("link.pcap"), real);

        write(link);

        assertThat(link).isSymbolicLink();
        assertThat(real).hasSize(FILE_BYTES);
    }

    @Test
    void aPipeIsWrittenAndNotReplaced() throws IOException {
        Machine.requireLinux();
        Path pipe = folder.resolve("pipe");
        Machine.run("mkfifo", pipe.toString()).succeeded();

        try (Running reader = Machine.start("wc", "-c", pipe.toString())) {
            write(pipe);
            assertThat(reader.awaitExit().out()).startsWith(FILE_BYTES + " ");
        }
        assertThat(Files.isRegularFile(pipe)).isFalse();
    }

    @Test
    void aFullDiskStopsTheJobInOneLine() throws IOException {
        Machine.requireLinux();
        String line = "/dev/full: cannot write: no space left on device";
        assertThatIOException().isThrownBy(() -> write(Path.of("/dev/full"))).withMessage(line);
        try (CaptureWriter writer = CaptureWriter.create(Path.of("/dev/full"))) {
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 10_000; i++) {
                            writer.accept(FRAME, i);
                        }
                    })
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessage(line);
        }
    }

    @Test
    void aPlaceThatCannotBeWrittenIsRefusedAtOnce() {
        Path nowhere = folder.resolve("missing/out.pcap");
        assertThatIOException()
                .isThrownBy(() -> CaptureWriter.create(nowhere))
                .withMessage(nowhere + ": cannot write: no such file or directory");
        assertThatIOException()
                .isThrownBy(() -> CaptureWriter.create(folder))
                .withMessage(folder + ": cannot write: is a directory");
    }

    @Test
    void aSignalLeavesNothing() {
        Machine.requireLinux();
        try (Running job = Machine.start(
                Machine.java(Interrupted.class, folder.resolve("out.pcap").toString()))) {
            job.awaitOutput("writing");
            assertThat(folder).isNotEmptyDirectory();
            job.terminate();
        }
        assertThat(folder).isEmptyDirectory();
    }

    /** Begins a capture, and waits for its end. */
    static final class Interrupted {
        public static void main(String[] arguments) throws Exception {
            CaptureWriter.create(Path.of(arguments[0])).accept(FRAME, 0);
            System.out.println("writing");
            Thread.sleep(Machine.PATIENCE.toMillis());
        }
    }

    private static void write(Path file) throws IOException {
        try (CaptureWriter writer = CaptureWriter.create(file)) {
            writer.accept(FRAME, 1);
            writer.commit();
        }
    }
}
