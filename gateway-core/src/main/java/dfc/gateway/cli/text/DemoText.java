package dfc.gateway.cli.text;

import static java.util.Locale.ROOT;

import dfc.gateway.commissioning.demo.BusbarDemo;
import dfc.gateway.commissioning.demo.Claims;
import dfc.gateway.commissioning.demo.Demo;
import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.demo.Scenario;
import dfc.gateway.commissioning.demo.Score;
import dfc.gateway.commissioning.demo.StationDemo;
import dfc.gateway.commissioning.simulation.MergingUnit;
import java.util.List;

/** The demo's outcome for the terminal. */
public final class DemoText {
    private final Demo demo;
    private final List<MergingUnit> units;
    private final List<Score> before;
    private final List<Score> after;

    private DemoText(Demo demo) {
        this.demo = demo;
        this.units = demo.units();
        this.before = demo.before();
        this.after = demo.after();
    }

    public static String of(Demo demo) {
        return new DemoText(demo).text();
    }

    public static String of(BusbarDemo demo) {
        Table table = new Table("held by", ">claimed", ">worst error");
        for (Claims claims : List.of(demo.byArrivals(), demo.byVoltage())) {
            table.row(
                    claims.equals(demo.byVoltage()) ? "the voltage of another bay too" : "its arrivals alone",
                    String.format(ROOT, "%.1f %%", claims.share() * 100),
                    String.format(ROOT, "%.2f us", claims.worstSeconds() * 1e6));
        }
        return String.format(
                ROOT,
                "\nFour units of one make share a busbar and a 100 Mbit/s link, where their frames queue. One loses\nits clock at %.0f s and drifts %.0f ppm. At %.0f s there is an earth fault.\n\n%s",
                BusbarDemo.LOSS_SECONDS,
                BusbarDemo.DRIFT_PPM,
                BusbarDemo.FAULT_SECONDS,
                table);
    }

    public static String of(StationDemo demo) {
        Table table = new Table("a differential relay on all four", ">blocked for", ">lapses", ">furthest apart");
        for (DifferentialRelay relay : List.of(demo.without(), demo.with())) {
            table.row(
                    relay.equals(demo.with()) ? "behind the gateway, with common-clock" : "without the gateway",
                    String.format(ROOT, "%.2f s", relay.blockedSeconds()),
                    relay.lapses(),
                    String.format(ROOT, "%.2f us", relay.worstSeconds() * 1e6));
        }
        return String.format(
                ROOT,
                "\nThe station's clock of those four dies at %.0f s and returns at %.0f s. Each unit notices at its own\nmoment, and drifts by up to %.0f ppm meanwhile.\n\n%s",
                StationDemo.DIES_SECONDS,
                StationDemo.RETURNS_SECONDS,
                StationDemo.MOST_PPM,
                table);
    }

    private String text() {
        String heading = String.format(
                ROOT,
                "Six simulated merging units on three lines, for %.0f s at %.2f Hz with harmonics. The gateway knows\n"
                        + "their sensors' delays. It does not know that %s, without its clock from %.0f s, drifts %.0f ppm.",
                Scenario.SECONDS,
                Scenario.HERTZ,
                units.get(units.size() - 1).svId(),
                Scenario.LOSS_SECONDS,
                Math.abs(Scenario.DRIFT_PPM));
        return heading + "\n\n" + accuracy() + "\n" + differential()
                + (demo.missed().isEmpty()
                        ? "\nAll six units are within the limits. Each figure is the worst of the run.\n"
                        : "");
    }

    private Table accuracy() {
        Table table = new Table(
                "unit",
                ">per cycle",
                "profile",
                ">delay",
                ">error before",
                ">after",
                ">phase before",
                ">after",
                ">good");
        for (int i = 0; i < units.size(); i++) {
            MergingUnit unit = units.get(i);
            table.row(
                    unit.svId(),
                    Math.round(unit.rate() / Math.rint(unit.hertz())),
                    Scenario.profile(unit).name().toLowerCase(ROOT),
                    String.format(ROOT, "%.0f us", unit.delaySeconds() * 1e6),
                    String.format(ROOT, "%.1f %%", before.get(i).error() * 100),
                    String.format(ROOT, "%.4f %%", after.get(i).error() * 100),
                    String.format(ROOT, "%.0f us", before.get(i).phaseSeconds() * 1e6),
                    String.format(ROOT, "%.3f us", after.get(i).phaseSeconds() * 1e6),
                    String.format(ROOT, "%.1f %%", after.get(i).goodShare() * 100));
        }
        return table.row(
                "limit",
                "",
                "",
                "",
                "",
                String.format(ROOT, "%.4f %%", Demo.ERROR_LIMIT * 100),
                "",
                String.format(ROOT, "%.3f us", Demo.PHASE_LIMIT_SECONDS * 1e6),
                String.format(ROOT, "%.1f %%", Demo.LEAST_GOOD_SHARE * 100));
    }

    private Table differential() {
        Table table = new Table(
                String.format(
                        ROOT,
                        "false differential current at %.0f A",
                        before.get(0).loadAmperes()),
                ">without the gateway",
                ">with it");
        for (int near = 0; near < units.size(); near += 2) {
            int far = near + 1;
            boolean alike = units.get(near).delaySeconds() == units.get(far).delaySeconds();
            table.row(
                    "line " + (near / 2 + 1) + (alike ? ": one end loses its clock" : ": the sensors' delays differ"),
                    String.format(ROOT, "%.1f A", before.get(near).differentialAmperes(before.get(far))),
                    String.format(ROOT, "%.3f A", after.get(near).differentialAmperes(after.get(far))));
        }
        return table;
    }
}
