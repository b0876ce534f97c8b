package dfc.gateway.sv;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import dfc.gateway.sv.capture.CaptureFuzzer;
import dfc.gateway.sv.capture.Captures;
import dfc.gateway.sv.codec.FrameFuzzer;
import dfc.gateway.sv.codec.Frames;
import dfc.gateway.testing.Machine;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Short seeded runs of Jazzer. {@code -Dfuzz.scale=100 -Dfuzz.seed=0} makes them longer and random; findings go to target/. */
class FuzzIT {
    private static final int SCALE = Integer.getInteger("fuzz.scale", 1);

    @TempDir
    private Path corpus;

    @Test
    void noFrameBreaksTheCodec() throws Exception {
        fuzz(
                FrameFuzzer.class,
                100_000,
                Frames.varied(40).stream().map(ByteBufUtil::getBytes).toList());
    }

    @Test
    void noFileBreaksTheCaptureReader() throws Exception {
        fuzz(CaptureFuzzer.class, 30_000, Captures.forms().values());
    }

    private void fuzz(Class<?> target, long runs, Collection<byte[]> seeds) throws IOException, InterruptedException {
        int number = 0;
        for (byte[] seed : seeds) {
            Files.write(corpus.resolve("seed" + number++), seed);
        }
        Path log = Path.of("target", target.getSimpleName() + ".log");
        ProcessBuilder jazzer = Machine.java(
                Jazzer.class,
                "--target_class=" + target.getName(),
                "--instrumentation_includes=dfc.gateway.sv.**",
                "-seed=" + Integer.getInteger("fuzz.seed", 1),
                "-runs=" + runs * SCALE,
                "-timeout=60",
                corpus.toString());

        // Not through Machine.run, whose patience a long run would outlast. The count and the timeout above bound it.
        int exitCode = jazzer.directory(log.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();

        assertThat(Files.readString(log)).contains("Done " + runs * SCALE + " runs");
        assertThat(exitCode).isZero();
    }
}
