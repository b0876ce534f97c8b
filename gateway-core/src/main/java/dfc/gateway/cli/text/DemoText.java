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

    public static String of(BusbarDemo busbar, StationDemo station) {
        String one = String.format(ROOT, "one unit's clock is lost for %.0f s", BusbarDemo.HELD_SECONDS);
        String all = String.format(ROOT, "the station's clock dies for %.0f s", StationDemo.OUTAGE_SECONDS);
        Table table = new Table("event", "a differential relay", ">is blocked for", ">worst error");
        row(table, one, "by arrivals alone", busbar.byArrivals());
        row(table, "and there is an earth fault", "with a voltage reference", busbar.byVoltage());
        row(table, all, "without the gateway", station.without());
        row(table, "and then returns", "with common-clock", station.with());
        return "\nFour units of one make share a busbar and a 100 Mbit/s link, where their frames queue.\n" + table;
    }

    private static void row(Table table, String event, String relay, Claims claims) {
        row(table, event, relay, (1 - claims.share()) * BusbarDemo.HELD_SECONDS, claims.worstSeconds());
    }

    private static void row(Table table, String event, String relay, DifferentialRelay seen) {
        row(table, event, relay, seen.blockedSeconds(), seen.worstSeconds());
    }

    private static void row(Table table, String event, String relay, double blockedSeconds, double errorSeconds) {
        table.row(
                event,
                relay,
                String.format(ROOT, "%.2f s", blockedSeconds),
                String.format(ROOT, "%.2f us", errorSeconds * 1e6));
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
