package dfc.gateway.commissioning.demo;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.backend.SoftwareBackend;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Four units of one make on one busbar and one 100 Mbit/s link. One loses its clock, and then an earth fault comes. */
public record BusbarDemo(Claims byArrivals, Claims byVoltage) {
    public static final double HELD_SECONDS = 4;
    public static final double LEAST_SHARE = 0.999;

    private static final double LOSS_SECONDS = 2;
    private static final double FAULT_SECONDS = 4.005;
    private static final double DRIFT_PPM = 3;
    private static final double SECONDS = LOSS_SECONDS + HELD_SECONDS;
    private static final double CLEARED_SECONDS = FAULT_SECONDS + 0.1;

    public static BusbarDemo run() {
        return new BusbarDemo(run(List.of()), run(List.of(VoltageReference.of("BAY2", null))));
    }

    private static Claims run(List<VoltageReference> references) {
        List<MergingUnit> units = units();
        units.forEach(unit -> unit.with(Disturbance.faultCurrent(FAULT_SECONDS, CLEARED_SECONDS, 10, 0.05))
                .with(Disturbance.voltageDip(FAULT_SECONDS, CLEARED_SECONDS, 0.4)));
        MergingUnit held =
                units.get(0).with(Fault.clockLost(LOSS_SECONDS, Fault.FOREVER, new Crystal(DRIFT_PPM, 0, 0.05, 1), 0));
        Bus bus = bus(units, SECONDS);
        Claims claims = new Claims(held, bus, LOSS_SECONDS, SECONDS - 0.01);
        PipelineSettings settings = PipelineSettings.DEFAULT.withStreams(
                StreamSettings.DEFAULT, Map.of(held.svId(), StreamSettings.DEFAULT.withVoltageReferences(references)));
        try (Pipeline pipeline = new Pipeline(settings, new SoftwareBackend(), claims)) {
            bus.deliverAll(pipeline);
        }
        return claims;
    }

    static List<MergingUnit> units() {
        return IntStream.rangeClosed(1, 4).mapToObj(bay -> unit("BAY" + bay)).toList();
    }

    static Bus bus(List<MergingUnit> units, double seconds) {
        return new Bus(units, seconds, 1, RecorderClock.drifting(0, 20), Bus.EPOCH_SECOND).over(Network.of(100));
    }

    private static MergingUnit unit(String svId) {
        MergingUnit unit =
                MergingUnit.named(svId).mains(Scenario.HERTZ).ownJitter(0.2e-6).voltageNoise(3e-4);
        unit.site().wander(0.04);
        return unit;
    }

    public boolean withinLimits() {
        return byVoltage.share() >= LEAST_SHARE
                && Math.max(byArrivals.worstSeconds(), byVoltage.worstSeconds()) <= Limits.CLAIM_NANOS / 1e9;
    }
}
