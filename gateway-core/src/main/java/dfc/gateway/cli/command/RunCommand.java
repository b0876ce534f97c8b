package dfc.gateway.cli.command;

import dfc.gateway.service.frames.Service;
import dfc.gateway.sv.host.Host;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Corrects live streams, from one interface to another, until it is stopped.")
final class RunCommand extends Subcommand {
    @Mixin
    private LiveOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        // It does not heal, so it gets the exit code that systemd does not retry.
        if (System.getProperty("os.name").equals("Linux") && !Host.isLinux()) {
            throw new UsageException("run needs a 64-bit Linux and a 64-bit Java, and this Java is 32-bit;"
                    + " the commands on files work without");
        }
        new Service(Main.version(), options::configuration).run();
        return Main.DONE;
    }
}
