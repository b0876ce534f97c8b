package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.demo.StationDemo;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** 24 simulated hours without the station's clock: four units of one make on one 100 Mbit/s link, with voltage references. */
final class StationDay {
    private static final int HOURS = 24;
    private static final double[] PPM = {5, -6.5, 2, -0.7};

    private StationDay() {}

    static void run() {
        List<MergingUnit> units = new ArrayList<>();
        for (int i = 0; i < PPM.length; i++) {
            MergingUnit unit =
                    MergingUnit.named("MU" + i).mains(49.95).ownJitter(0.2e-6).voltageNoise(3e-4);
            unit.site().wander(0.04);
            units.add(unit.with(Fault.clockLost(3 + 0.4 * i, Fault.FOREVER, new Crystal(PPM[i], 0, 0.02, i + 1), 0)));
        }
        Bus bus = new Bus(units, Fault.FOREVER, 1, RecorderClock.drifting(0.1, -30), Bus.EPOCH_SECOND)
                .over(new Network(List.of(100), 0.05, 0));
        DifferentialRelay relay = new DifferentialRelay(units, bus::seconds, 1);
        try (Pipeline pipeline = new Pipeline(StationDemo.settings(units), new SoftwareBackend(), relay)) {
            for (int hour = 1; hour <= HOURS; hour++) {
                double hold = 0;
                for (int second = 1; second <= 3600; second++) {
                    bus.deliverUntil((hour - 1) * 3600.0 + second, pipeline);
                    hold = Math.max(
                            hold, figure(pipeline, StreamStatus::holdSeconds).getMax());
                }
                DoubleSummaryStatistics fromBase = figure(pipeline, StreamStatus::fromBaseSeconds);
                DoubleSummaryStatistics ages = relay.takeAges();
                say(
                        "hour %2d: %s; counts %.3f s apart; longest hold %.2f ms; age %.3f ms on average, and at most %.2f ms",
                        hour,
                        relay.finish(hour * 3600.0),
                        fromBase.getMax() - fromBase.getMin(),
                        hold * 1e3,
                        ages.getAverage() * 1e3,
                        ages.getMax() * 1e3);
            }
        }
    }

    private static DoubleSummaryStatistics figure(Pipeline pipeline, ToDoubleFunction<StreamStatus> figure) {
        return pipeline.status().streams().stream().mapToDouble(figure).summaryStatistics();
    }
}
