package dfc.gateway.service.link;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * Standard error for a service. A thread of its own writes the lines, so that a full pipe or a stalled journal holds up
 * nobody else. Lines that find the queue full are counted, and left out.
 */
public final class Stderr extends OutputStream {
    private static final int LINES = 4096;
    private static final long EXIT_NANOS = 1_000_000_000;

    private final BlockingQueue<byte[]> queue = new ArrayBlockingQueue<>(LINES);
    private final AtomicLong unwritten = new AtomicLong();
    private final AtomicLong lost = new AtomicLong();
    private final PrintStream target;

    Stderr(PrintStream target) {
        this.target = target;
        Thread writer = new Thread(this::run, "stderr");
        writer.setDaemon(true);
        writer.start();
    }

    /** Takes the place of {@code System.err}, which the log writes to. An exit waits a second at most for the last lines. */
    public static void neverWait() {
        Stderr stderr = new Stderr(System.err);
        System.setErr(new PrintStream(stderr, false, StandardCharsets.UTF_8));
        Runtime.getRuntime().addShutdownHook(new Thread(stderr::close));
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
        (queue.offer(Arrays.copyOfRange(bytes, start, start + length)) ? unwritten : lost).incrementAndGet();
    }

    private void run() {
        try {
            while (true) {
                target.writeBytes(queue.take());
                target.flush();
                if (queue.isEmpty() && lost.get() > 0) {
                    LoggerFactory.getLogger(Stderr.class)
                            .warn("{} lines were left out, since nothing read this log", lost.getAndSet(0));
                }
                unwritten.decrementAndGet();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        for (long start = System.nanoTime(); unwritten.get() > 0 && System.nanoTime() - start < EXIT_NANOS; ) {
            LockSupport.parkNanos(EXIT_NANOS / 1000);
        }
    }
}
