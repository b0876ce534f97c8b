package dfc.gateway.commissioning.demo;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import java.util.List;
import java.util.stream.IntStream;

/** One run of the {@link Scenario} through the pipeline, and how it came out. */
public final class Demo {
    /** The paper's limit for currents, as a fraction of the peak. */
    public static final double ERROR_LIMIT = 1e-3;
    /** Accuracy class 0.1 allows 5 minutes of arc: this, at 50 Hz. */
    public static final double PHASE_LIMIT_SECONDS = 4.6e-6;
    /** Learning the rate costs some samples. Withholding more would be cheating. */
    public static final double LEAST_GOOD_SHARE = 0.99;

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

    public List<MergingUnit> units() {
        return units;
    }

    /** Each unit's samples as it sent them. */
    public List<Score> before() {
        return before;
    }

    /** The same as the gateway published them. */
    public List<Score> after() {
        return after;
    }
}
