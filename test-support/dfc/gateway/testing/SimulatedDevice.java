package dfc.gateway.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The Verilated accelerator, started by the command that the manual gives. */
public final class SimulatedDevice implements AutoCloseable {
    private final String kind;
    private final Path path;
    private Process process;
    private BufferedReader replies;
    private Writer commands;

    /** The kind is {@code uart} or {@code pcie}. */
    public SimulatedDevice(String kind, Path folder) {
        this.kind = kind;
        this.path = folder.resolve("fpga-" + kind);
        Verilog.build(kind + "_device");
        powerOn();
    }

    /** What to give {@code --backend}. */
    public String spec() {
        return kind + ":" + path;
    }

    public void powerOn() {
        try {
            process = new ProcessBuilder(
                            Verilog.MODULE.resolve("simulate-device").toString(), kind, path.toString())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        replies = process.inputReader();
        commands = process.outputWriter();
        assertEquals("ready: --backend " + spec(), reply());
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Gives one of the commands in docs/accelerator.md, and waits until it is done. */
    public void command(String line) {
        assertEquals("ok", ask(line), line);
    }

    /** The clocks since the device was switched on. */
    public long now() {
        return Long.parseLong(ask("now"));
    }

    private String ask(String line) {
        try {
            commands.append(line).append('\n').flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return reply();
    }

    private String reply() {
        return CompletableFuture.supplyAsync(() -> replies.lines().findFirst().orElse("the device has ended"))
                .orTimeout(5 * Machine.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    @Override
    public void close() {
        kill();
    }
}
