package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.settings.VoltageReference.PiSection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holdover by voltage, with seeded random events in the yard. {@code -Ddfc.seeds=2000} runs more of them. */
class RandomYardTest {
    private static final double SECONDS = 7;
    private static final int[][] RATES = {{4000, 1}, {4800, 1}, {4800, 2}, {14_400, 6}};
    private static final Tally TALLY = new Tally();

    private final List<String> story = new ArrayList<>();
    private final List<MergingUnit> units = new ArrayList<>();
    private final List<VoltageReference> references = new ArrayList<>();
    private SplittableRandom random;
    /** Until then the claim is owed. */
    private double calmUntil = SECONDS - 0.05;

    @AfterAll
    static void enoughWasOwedAndClaimed() {
        TALLY.demandPerSeed(2.0, 3.3);
    }

    @ParameterizedTest
    @MethodSource("dfc.gateway.engine.pipeline.RealBusTest#seeds")
    void noClaimIsWrongAndTheClaimStandsWhileAReferenceIsOfUse(long seed) {
        random = new SplittableRandom(seed);
        build();
        MergingUnit held = units.get(0);
        double lost = note("lost", random.nextDouble(1.5, 2.5));
        double flagged = note("flagged", lost + (random.nextBoolean() ? 0 : random.nextDouble(2)));
        double ppm = note("ppm", (random.nextBoolean() ? 0.1 : -0.1) * Math.pow(1000, random.nextDouble()));
        held.with(Fault.clockLost(lost, 99, new Crystal(ppm, 0, random.nextDouble(0.1), seed), flagged - lost));
        for (int events = random.nextInt(3); events > 0; events--) {
            happen(random.nextDouble(flagged + 0.2, SECONDS));
        }
        Network network = new Network(
                List.of(random.nextBoolean() ? 100 : 1000), random.nextDouble(0.1), random.nextBoolean() ? 0 : 50e-6);
        PipelineSettings settings = Lab.at(
                50,
                PipelineSettings.DEFAULT
                        .withPath(new InputPath(0, Math.round(network.interruptSeconds() * 1e9)))
                        .withStreams(
                                StreamSettings.DEFAULT,
                                Map.of("MU0", StreamSettings.DEFAULT.withVoltageReferences(references))));
        Lab lab = new Lab(
                        settings,
                        RecorderClock.drifting(0.1, random.nextDouble(-50, 50)),
                        SECONDS,
                        seed,
                        units.toArray(MergingUnit[]::new))
                .over(network)
                .only(held)
                .timeOnly()
                .finish();
        story.add(network + " "
                + lab.changes.stream()
                        .filter(c -> c.svId().equals("MU0"))
                        .map(c -> (float) lab.bus.seconds(c.stampNanos()) + " " + c.cause())
                        .toList());

        for (Output output : Lab.claimed(lab.between(held, flagged + 0.002, SECONDS))) {
            if (output.good()
                    && output.error() > Lab.ROUNDING
                    && output.micros() > Math.min(4, output.uncertaintySeconds() * 1e6)) {
                throw new AssertionError(output.micros() + " us off: " + output + " with " + story);
            }
        }
        double owedFrom = flagged == lost ? flagged : flagged + 0.2;
        assertThat(Lab.claimed(lab.between(held, owedFrom, calmUntil)).size())
                .as("%s", story)
                .isGreaterThanOrEqualTo((int) (0.98 * (calmUntil - owedFrom) * held.rate()));
        List<Output> withoutClock = lab.between(held, flagged, SECONDS);
        TALLY.add(
                held.rate(),
                withoutClock.size(),
                lab.between(held, owedFrom, calmUntil).size(),
                Lab.claimed(withoutClock).size());
    }

    private void build() {
        boolean oneMake = random.nextBoolean();
        int[] rate = RATES[random.nextInt(RATES.length)];
        double hertz = random.nextDouble(49.8, 50.2);
        boolean line = random.nextDouble() < 0.4;
        double swing = note(
                line ? "line, swing" : "busbar, swing",
                random.nextDouble() < 0.7 ? random.nextDouble(0.03) : random.nextDouble(1));
        for (int i = random.nextInt(2, 6); i > 0; i--) {
            rate = oneMake ? rate : RATES[random.nextInt(RATES.length)];
            MergingUnit unit = MergingUnit.named("MU" + units.size())
                    .rate(rate[0], rate[1])
                    .mains(hertz)
                    .latency(oneMake ? 1e-3 : random.nextDouble(0.5e-3, 2e-3))
                    .ownJitter(0.2e-6)
                    .voltageNoise(random.nextDouble(4e-4));
            unit.site().wander(0.04).loadSwing(swing);
            units.add(unit);
        }
        story.add(units.size() + (oneMake ? " of one make" : " units"));
        if (line) {
            units.get(0).site().behindLine(3.6, 24, 170e-6);
            calmUntil = swing > 0.03 ? 0 : calmUntil;
        }
        for (int i = 1; i < Math.min(units.size(), random.nextInt(2, 4)); i++) {
            references.add(VoltageReference.of(
                    "MU" + i, line ? PiSection.of(3.6 * wrong(), 24 * wrong(), 170e-6 * wrong()) : null));
        }
        story.add(references.size() + " references");
    }

    private double wrong() {
        return 1 / random.nextDouble(0.95, 1.05);
    }

    private void happen(double at) {
        int kind = random.nextInt(6);
        MergingUnit unit = units.get(random.nextInt(2));
        double until = note(
                "event " + kind + " on " + unit.svId() + " at " + (float) at + " until",
                random.nextBoolean() ? 99 : at + random.nextDouble(0.05, 2));
        switch (kind) {
            case 0 ->
                unit.site()
                        .breakerOpen(
                                at,
                                until,
                                note("by", (random.nextBoolean() ? 0.1 : -0.1) * Math.pow(100, random.nextDouble())),
                                random.nextDouble(-0.05, 0.05));
            case 1 -> unit.site().dead(at, until);
            case 2 -> units.get(1).with(Fault.clockLost(at, until, random.nextDouble(-50, 50), 0));
            case 3 -> unit.with(Fault.pathChanged(at, until, random.nextDouble(20e-6, 300e-6)));
            default -> {
                double cleared = at + random.nextDouble(0.04, 0.15);
                double factor = random.nextDouble(0.8);
                units.forEach(each -> each.with(Disturbance.voltageDip(at, cleared, factor)));
            }
        }
        calmUntil = kind < 4 ? Math.min(calmUntil, at) : calmUntil;
    }

    private double note(String what, double value) {
        story.add(what + " " + (float) value);
        return value;
    }
}
