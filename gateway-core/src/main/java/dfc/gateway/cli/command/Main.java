package dfc.gateway.cli.command;

import dfc.gateway.sv.codec.WireText;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code dfc-gateway} command. Results go to stdout; a failure is one line on stderr and an exit code. */
@Command(
        name = "dfc-gateway",
        description = "Measures and corrects the time shift of IEC 61850-9-2 sampled values.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        scope = ScopeType.INHERIT)
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int WRONG_USAGE = 2;

    private Main() {}

    /** In the order of {@code --help}. */
    private static List<Class<?>> commands() {
        return List.of(
                DemoCommand.class,
                InspectCommand.class,
                CalibrateCommand.class,
                SimulateCommand.class,
                InitCommand.class,
                CheckConfigCommand.class,
                IcdCommand.class,
                CorrectCommand.class,
                RunCommand.class,
                StatusCommand.class);
    }

    public static void main(String[] arguments) {
        // Looked up at each write, since run puts one in its place that never waits.
        OutputStream stderr = new OutputStream() {
            @Override
            public void write(int value) {
                System.err.write(value);
            }

            @Override
            public void write(byte[] bytes, int start, int length) {
                System.err.write(bytes, start, length);
            }
        };
        System.exit(run(writer(new FileOutputStream(FileDescriptor.out)), writer(stderr), arguments));
    }

    /** Runs one command, and returns its exit code. */
    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return run(commands(), out, err, arguments);
    }

    static int run(List<Class<?>> commands, PrintWriter out, PrintWriter err, String... arguments) {
        try {
            CommandLine line = commandLine(commands, arguments)
                    .setOut(out)
                    .setErr(err)
                    .setParameterExceptionHandler((e, ignored) -> report(e, err))
                    .setExecutionExceptionHandler((e, command, parsed) -> report(e, err));
            if (arguments.length == 0) {
                line.usage(err);
                return WRONG_USAGE;
            }
            int exitCode = line.execute(arguments);
            if (out.checkError() && exitCode == DONE) {
                err.println("stdout: cannot write the whole result; the disk is full or the pipe was closed");
                return FAILED;
            }
            return exitCode;
        } catch (RuntimeException | Error e) {
            return report(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** With every command. */
    static CommandLine commandLine() {
        return commandLine(commands());
    }

    private static CommandLine commandLine(List<Class<?>> commands, String... arguments) {
        // Reflection over every command's options would slow each start, so only the one that is named is built.
        List<Class<?>> named = commands.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? commands : named).forEach(line::addSubcommand);
        return line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static int report(Throwable thrown, PrintWriter err) {
        Failure failure = Failure.of(thrown);
        err.println(WireText.printable(failure.line()));
        return failure.exitCode();
    }

    /** UTF-8 whatever the locale: a service has none, and JSON and YAML require it. */
    private static PrintWriter writer(OutputStream stream) {
        return new PrintWriter(stream, true, StandardCharsets.UTF_8);
    }

    /** From the jar's manifest. */
    static String version() {
        return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"dfc-gateway " + version()};
        }
    }
}
