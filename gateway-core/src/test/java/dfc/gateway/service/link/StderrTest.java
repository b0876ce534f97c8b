package dfc.gateway.service.link;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StderrTest {
    @Test
    void linesPastTheQueueAreLeftOutAndTheRestKeepTheirOrder() {
        Semaphore reader = new Semaphore(0);
        ByteArrayOutputStream read = new ByteArrayOutputStream() {
            @Override
            public void write(byte[] bytes, int start, int length) {
                reader.acquireUninterruptibly();
                super.write(bytes, start, length);
            }
        };
        PrintStream log = new PrintStream(new Stderr(new PrintStream(read)), false, StandardCharsets.UTF_8);
        IntStream.range(0, 10_000).forEach(line -> log.print(line + "\n"));

        reader.release(Integer.MAX_VALUE);
        Machine.await("the queued lines", () -> read.toString().lines().count() >= 4096);
        assertThat(read.toString().lines().map(Integer::valueOf).toList())
                .startsWith(0, 1, 2)
                .isSorted()
                .hasSizeBetween(4096, 4097);
    }
}
