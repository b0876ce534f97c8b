package dfc.gateway.cli.command;

import dfc.gateway.cli.text.DemoText;
import dfc.gateway.commissioning.demo.BusbarDemo;
import dfc.gateway.commissioning.demo.Demo;
import dfc.gateway.commissioning.demo.Scenario;
import dfc.gateway.commissioning.demo.StationDemo;
import dfc.gateway.service.monitor.LiveDemo;
import dfc.gateway.service.monitor.http.Monitor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Correct six simulated merging units, and show before and after.")
final class DemoCommand extends Subcommand {
    @Option(names = "--serve", description = "Then keep the units running, behind the status page.")
    private boolean serve;

    @Mixin
    private HttpOption http;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!serve) {
            if (http.given()) {
                throw new UsageException("--http serves nothing by itself; add --serve");
            }
            score();
            return Main.DONE;
        }
        try (Monitor monitor = Monitor.listen(http.address(null))) {
            score();
            out().println("\nThe status page is at http://" + HttpOption.reachable(monitor.address())
                    + "/ until Ctrl-C.");
            LiveDemo.serve(new Scenario(), monitor, Main.version());
        }
        return Main.DONE;
    }

    private void score() throws IOException {
        Scenario scenario = new Scenario();
        Demo demo = Demo.run(scenario, scenario.settings());
        out().print(DemoText.of(demo));
        BusbarDemo busbar = BusbarDemo.run();
        StationDemo station = StationDemo.run();
        out().print(DemoText.of(busbar, station));
        List<String> missed = new ArrayList<>(demo.missed());
        missed.addAll(busbar.withinLimits() ? List.of() : List.of("the unit on the busbar"));
        missed.addAll(station.withinLimits() ? List.of() : List.of("the common clock"));
        if (!missed.isEmpty()) {
            throw new IOException("outside the limits: " + String.join(", ", missed)
                    + "; this is a fault of the gateway, so please report it");
        }
    }
}
