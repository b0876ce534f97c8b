package dfc.gateway.command;

import dfc.gateway.demo.Demo;
import dfc.gateway.demo.Scenario;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "demo", description = "Correct six simulated merging units, and show before and after.")
final class DemoCommand extends Subcommand {
    @Override
    public Integer call() throws IOException {
        Scenario scenario = new Scenario();
        Demo demo = Demo.run(scenario, scenario.settings());
        out().print(demo.text());
        if (!demo.missed().isEmpty()) {
            throw new IOException("outside the limits: " + String.join(", ", demo.missed())
                    + "; this is a fault of the gateway, so please report it");
        }
        return Main.DONE;
    }
}
