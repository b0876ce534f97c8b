package dfc.gateway.demo;

import static java.util.Locale.ROOT;

import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.pipeline.Pipeline;
import dfc.gateway.settings.PipelineSettings;
import dfc.gateway.simulation.Bus;
import dfc.gateway.simulation.MergingUnit;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import dfc.gateway.text.Table;
import java.util.List;
import java.util.stream.IntStream;

/** One run of the {@link Scenario} through the pipeline, and how it came out. */
public final class Demo {
    /** The paper's limit for currents, as a fraction of the peak. */
    private static final double ERROR_LIMIT = 1e-3;
    /** Accuracy class 0.1 allows 5 minutes of arc: this, at 50 Hz. */
    private static final double PHASE_LIMIT_SECONDS = 4.6e-6;
    /** Learning the rate, and the step of a regained clock, cost some samples. Withholding more would be cheating. */
    private static final double LEAST_GOOD_SHARE = 0.99;

    private final List<MergingUnit> units;
    private final List<Score> before;
    private final List<Score> after;

    private Demo(List<MergingUnit> units) {
        this.units = units;
        this.before =
                units.stream().map(unit -> new Score(unit, Scenario.SECONDS)).toList();
        this.after =
                units.stream().map(unit -> new Score(unit, Scenario.SECONDS)).toList();
    }

    public static Demo run(Scenario scenario, PipelineSettings settings) {
        Demo demo = new Demo(scenario.units);
        Bus bus = scenario.bus(Scenario.SECONDS, Bus.EPOCH_SECOND);
        FrameSink sent = demo.scorer(bus, demo.before);
        try (Backend backend = new SoftwareBackend();
                Pipeline pipeline = new Pipeline(settings, backend, demo.scorer(bus, demo.after))) {
            bus.deliverAll((frame, stampNanos) -> {
                sent.accept(frame, stampNanos);
                pipeline.accept(frame, stampNanos);
            });
            pipeline.finish();
        }
        return demo;
    }

    private FrameSink scorer(Bus bus, List<Score> scores) {
        SvFrame frame = new SvFrame();
        List<String> svIds = units.stream().map(MergingUnit::svId).toList();
        return (bytes, stampNanos) -> {
            if (frame.wrap(bytes) == Verdict.OK) {
                int unit = svIds.indexOf(frame.svId());
                for (int i = 0; i < frame.asduCount(); i++) {
                    Asdu asdu = frame.asdu(i);
                    scores.get(unit)
                            .accept(
                                    asdu,
                                    bus.labelSeconds(
                                            asdu.smpCnt(), units.get(unit).rate(), stampNanos));
                }
            }
        };
    }

    /** The svIDs of the units that are outside a limit after correction. */
    public List<String> missed() {
        return IntStream.range(0, units.size())
                .filter(unit -> !withinLimits(after.get(unit)))
                .mapToObj(unit -> units.get(unit).svId())
                .toList();
    }

    private static boolean withinLimits(Score score) {
        return score.error() <= ERROR_LIMIT
                && score.phaseSeconds() <= PHASE_LIMIT_SECONDS
                && score.goodShare() >= LEAST_GOOD_SHARE;
    }

    public String text() {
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
                + (missed().isEmpty()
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
                String.format(ROOT, "%.4f %%", ERROR_LIMIT * 100),
                "",
                String.format(ROOT, "%.3f us", PHASE_LIMIT_SECONDS * 1e6),
                String.format(ROOT, "%.1f %%", LEAST_GOOD_SHARE * 100));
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
