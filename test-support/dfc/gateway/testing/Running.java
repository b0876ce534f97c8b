package dfc.gateway.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process that a test started. Its output goes to files, so it never blocks on a pipe. Closing kills it and its children. */
public final class Running implements AutoCloseable {
    private final List<String> command;
    private final Path out;
    private final Path err;
    private final Process process;

    Running(ProcessBuilder builder) {
        command = List.copyOf(builder.command());
        try {
            out = Files.createTempFile("dfc-test", ".out");
            err = Files.createTempFile("dfc-test", ".err");
            process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean alive() {
        return process.isAlive();
    }

    /** Standard output so far. */
    public String out() {
        return read(out);
    }

    /** Standard error so far. */
    public String err() {
        return read(err);
    }

    /** Waits until the text appears on either output. */
    public void awaitOutput(String text) {
        Machine.await(() -> "\"" + text + "\" from " + this, () -> !alive() || (out() + err()).contains(text));
        assertTrue((out() + err()).contains(text), () -> "no \"" + text + "\" from " + this);
    }

    /** Sends a signal by its name, such as HUP. */
    public void signal(String name) {
        Machine.run("sh", "-c", "kill -" + name + " " + pid()).succeeded();
    }

    /** Sends SIGTERM, and waits. */
    public Outcome terminate() {
        process.destroy();
        return awaitExit();
    }

    public Outcome awaitExit() {
        Machine.await(() -> "the end of " + this, () -> !alive());
        return new Outcome(command, process.exitValue(), out(), err());
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
        try {
            Files.deleteIfExists(out);
            Files.deleteIfExists(err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return String.join(" ", command) + "\n" + out() + err();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
