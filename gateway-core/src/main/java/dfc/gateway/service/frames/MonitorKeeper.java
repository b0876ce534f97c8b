package dfc.gateway.service.frames;

import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.Questions;
import io.netty.util.NetUtil;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the monitor process, answers it, and starts it again if it ends or hangs. Only this class's thread ever waits for it. */
final class MonitorKeeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorKeeper.class);
    private static final String MAIN_CLASS = "dfc.gateway.service.monitor.MonitorProcess";
    private static final long RESTART_NANOS = 1_000_000_000;
    private static final long LONGEST_RESTART_NANOS = 30 * RESTART_NANOS;

    /** It needs a second or two to start, and then asks four times a second. */
    private static final long HUNG_NANOS = 30_000_000_000L;

    /** So long after the start, the frames no longer wait to hear whether the monitor's address and interface will do. */
    private static final long FIRST_WORD_NANOS = 6_000_000_000L;

    /** It compiles little, to leave the cores to the frames, and its standard output is ours. */
    private static final List<String> JVM_OPTIONS = List.of(
            "-XX:+UseSerialGC",
            "-Xms16m",
            "-Xmx256m",
            "-Xmn8m",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-XX:+DisplayVMOutputToStderr",
            "-Xlog:disable",
            "-Xlog:all=warning:stderr",
            "-XX:+ExitOnOutOfMemoryError",
            "--enable-native-access=ALL-UNNAMED");

    private final Questions.Settings settings;
    private final Supervisor supervisor;
    private final OwnJars jars = new OwnJars();
    private final CompletableFuture<String> firstWord = new CompletableFuture<>();
    private final Thread thread = new Thread(this::run, "monitor-link");
    private final long startNanos = System.nanoTime();
    private volatile @Nullable Process process;
    private volatile boolean closed;
    private volatile boolean hung;
    private volatile long heardNanos;

    MonitorKeeper(Configuration configuration, Supervisor supervisor) throws IOException {
        InetSocketAddress http = configuration.http();
        this.settings = new Questions.Settings(
                http.getAddress().getHostAddress(),
                http.getPort(),
                configuration.port(),
                configuration.effectiveGoose());
        this.supervisor = supervisor;
        thread.setDaemon(true);
        thread.start();
    }

    /** Whether the first monitor has said that it cannot start. {@link #address} then throws why. */
    boolean refused() {
        return firstWord.isCompletedExceptionally();
    }

    /** The host and port of the status page. The exception's message is one line for the user. */
    String address() throws IOException, InterruptedException {
        try {
            return firstWord.get(startNanos + FIRST_WORD_NANOS - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            firstWord.cancel(false);
            return NetUtil.toSocketAddressString(settings.host(), settings.port());
        } catch (ExecutionException e) {
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }

    private void run() {
        Service.giveWay(); // The monitor inherits this thread's priority.
        for (long waitNanos = 0; !closed; ) {
            long began = System.nanoTime();
            String ended = session();
            boolean lasted = waitNanos == 0 || System.nanoTime() - began > LONGEST_RESTART_NANOS;
            waitNanos = lasted ? RESTART_NANOS : Math.min(2 * waitNanos, LONGEST_RESTART_NANOS);
            // A signal to the whole group of processes reaches the monitor too, so this process may be about to end.
            LockSupport.parkNanos(waitNanos);
            if (!closed) {
                LOG.error("{}; the frames go on, and the monitor is started again", ended);
                supervisor.figures.count(GatewayFigure.MONITOR_RESTARTS);
            }
        }
    }

    /** Runs one monitor, and tells why it ended. */
    private String session() {
        hung = false;
        heardNanos = System.nanoTime();
        Process child;
        try {
            process = child = spawn();
        } catch (IOException | RuntimeException e) {
            return "the monitor process cannot be started: " + e.getMessage();
        }
        try (DataInputStream in = new DataInputStream(child.getInputStream());
                DataOutputStream out = new DataOutputStream(child.getOutputStream())) {
            boolean started = in.readBoolean();
            String line = in.readUTF();
            if (!started) {
                firstWord.completeExceptionally(new IOException(line));
                return line;
            }
            firstWord.complete(line);
            supervisor.answers.serve(in, out, this::asked);
        } catch (IOException | RuntimeException e) {
            LOG.debug("the link to the monitor broke", e);
        } finally {
            child.destroyForcibly();
        }
        return hung ? "the monitor process has hung" : "the monitor process has ended";
    }

    private void asked() {
        heardNanos = System.nanoTime();
        supervisor.readings.take();
    }

    private Process spawn() throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(JVM_OPTIONS);
        Stream.of("java.io.tmpdir", "jna.tmpdir")
                .filter(key -> System.getProperty(key) != null)
                .forEach(key -> command.add("-D" + key + "=" + System.getProperty(key)));
        command.addAll(List.of("-cp", jars.classPath(), MAIN_CLASS, Json.compact(settings)));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().keySet().removeAll(List.of("NOTIFY_SOCKET", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        return builder.start();
    }

    /** Kills a monitor that does not ask, so that another is started. */
    void review() {
        Process child = process;
        if (child != null && System.nanoTime() - heardNanos > HUNG_NANOS) {
            hung = true;
            child.toHandle().destroyForcibly();
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        LockSupport.unpark(thread);
        Process child = process;
        if (child != null) {
            child.toHandle().destroyForcibly();
            child.onExit().join();
        }
        jars.close();
    }
}
