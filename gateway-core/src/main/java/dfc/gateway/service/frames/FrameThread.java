package dfc.gateway.service.frames;

import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.host.Host;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The thread that runs the {@link FrameLoop}, and does nothing else. */
final class FrameThread implements AutoCloseable {
    private static final long STOP_MILLIS = 3000;
    private static final long DISCARD_MILLIS = 10;

    private final CompletableFuture<FrameLoop> started = new CompletableFuture<>();
    private final Semaphore gate = new Semaphore(0);
    private final Thread thread;
    private volatile boolean stopping;
    private volatile @Nullable Throwable failure;

    FrameThread(Configuration configuration, Backend backend, Interfaces interfaces) {
        thread = new Thread(() -> run(configuration, backend, interfaces), "frames");
        thread.setDaemon(true);
    }

    /** Starts the thread, and returns its loop, which waits for {@link #go}. */
    FrameLoop prepare() throws IOException, InterruptedException {
        thread.start();
        try {
            return started.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        }
    }

    /** Frames that come from now on are taken. Those that came while the service was starting are stale. */
    void go() {
        gate.release();
    }

    private void run(Configuration configuration, Backend backend, Interfaces interfaces) {
        try (FrameLoop loop = new FrameLoop(
                configuration.pipeline(), backend, interfaces, new LoopClock(), configuration.busyPoll())) {
            if (configuration.cpu() >= 0) {
                Host.pinThread(configuration.cpu());
            }
            if (configuration.priority() > 0) {
                Host.setRealtimePriority(configuration.priority());
            } else if (!configuration.busyPoll()) {
                Host.askForShortSlices();
            }
            started.complete(loop);
            do {
                loop.discardBacklog(); // or the kernel would count the frames of the warm-up's seconds as dropped
            } while (!gate.tryAcquire(DISCARD_MILLIS, TimeUnit.MILLISECONDS));
            loop.discardBacklog();
            while (!stopping) {
                loop.cycle();
            }
        } catch (IOException | InterruptedException | RuntimeException | Error e) {
            failure = e;
            started.completeExceptionally(e);
        }
    }

    /** What ended the thread, if anything did. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    @Override
    public void close() {
        stopping = true;
        gate.release();
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
