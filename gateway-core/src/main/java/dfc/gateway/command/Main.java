package dfc.gateway.command;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code dfc-gateway} command. */
@Command(name = "dfc-gateway", mixinStandardHelpOptions = true)
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main()).execute(arguments));
    }
}
