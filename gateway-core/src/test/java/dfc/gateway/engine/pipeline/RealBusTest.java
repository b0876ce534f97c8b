package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.sv.codec.SvFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holdover on seeded random buses that queue. {@code -Ddfc.seeds=2000} runs more of them. */
class RealBusTest {
    private static final int[][] RATES = {{4000, 1}, {4800, 1}, {4800, 2}, {14_400, 6}};
    private static final double TENTH = 0.1;
    private static final Tally TALLY = new Tally();
    private static final DoubleAccumulator WORST = new DoubleAccumulator(Math::max, 0);

    private final List<MergingUnit> units = new ArrayList<>();
    private Network network;
    private RecorderClock host;
    private double lost;
    private double flagged;
    private double end;
    private String story;

    static LongStream seeds() {
        // In these three, the first measurements after a queue are some 2 us late.
        LongStream hard = LongStream.of(645, 1163, 1796);
        return LongStream.concat(
                        LongStream.range(Long.getLong("dfc.firstSeed", 0), Long.getLong("dfc.seeds", 40)), hard)
                .distinct();
    }

    @AfterAll
    static void enoughWasOwedAndClaimed() {
        System.out.printf("worst claim %.2f us off%n", WORST.get());
        TALLY.demandPerSeed(0.4, 2.0);
    }

    private void build(SplittableRandom random) {
        boolean oneMake = random.nextDouble() < 0.4;
        int[] rate = RATES[random.nextInt(RATES.length)];
        double latency = random.nextDouble(0.5e-3, 2e-3);
        for (int i = random.nextInt(2, 13); i > 0; i--) {
            rate = oneMake || random.nextDouble() < 0.7 ? rate : RATES[random.nextInt(RATES.length)];
            units.add(MergingUnit.named("MU" + units.size())
                    .rate(rate[0], rate[1])
                    .mains(49.9)
                    .latency(oneMake ? latency : random.nextDouble(0.5e-3, 2e-3))
                    .ownJitter(random.nextDouble(0.05e-6, 0.5e-6)));
        }
        List<Integer> links =
                List.of(List.of(100), List.of(1000), List.of(100, 1000)).get(random.nextInt(3));
        double mbps = units.stream()
                .mapToDouble(unit -> unit.rate() * (95 + 60.0 / unit.asdusPerFrame()) * 8e-6)
                .sum();
        network = new Network(
                mbps > 80 ? List.of(1000) : links,
                random.nextBoolean() ? 0 : random.nextDouble(0.15),
                random.nextDouble() < 0.25 ? random.nextInt(20, 80) * 1e-6 : 0);
        host = RecorderClock.drifting(random.nextDouble(-0.2, 0.2), random.nextDouble(-50, 50));
        double ppm = (random.nextBoolean() ? 0.1 : -0.1) * Math.pow(1000, random.nextDouble());
        lost = random.nextDouble(1.5, 2.5);
        flagged = lost + (random.nextBoolean() ? 0 : random.nextDouble(5));
        end = flagged + 4;
        units.get(0)
                .with(Fault.clockLost(
                        lost, 99, new Crystal(ppm, 0, random.nextDouble(0.1), random.nextLong()), flagged - lost));
        story = units.size() + (oneMake ? " of one make " : " units ")
                + units.get(0).rate() + "/" + units.get(0).asdusPerFrame() + " " + network + " " + ppm + " ppm from "
                + lost + ", flagged " + flagged;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noClaimIsWrongAndClaimsAreThereWhenFramesTravelAlone(long seed) {
        build(new SplittableRandom(seed));
        MergingUnit unit = units.get(0);
        InputPath path = new InputPath(0, Math.round(network.interruptSeconds() * 1e9));
        Lab lab = new Lab(PipelineSettings.DEFAULT.withPath(path), host, end, seed, units.toArray(MergingUnit[]::new))
                .over(network)
                .only(unit);
        boolean[][] clear = runAndFindClearTenths(lab);

        List<Output> held = lab.outputs(unit).stream()
                .filter(o -> o.seconds() > flagged + 0.002)
                .toList();
        for (Output output : Lab.claimed(held)) {
            if (output.good()
                    && output.error() > Lab.ROUNDING
                    && (output.micros() > output.uncertaintySeconds() * 1e6 || output.uncertaintySeconds() > 4e-6)) {
                throw new AssertionError(output.micros() + " us off: " + output + " with " + story);
            }
            WORST.accumulate(output.micros());
        }
        assertThat(held).as(story).hasSizeGreaterThan((int) (3.97 * unit.rate()));
        List<Output> owed = held.stream()
                .filter(o -> owed(clear, (int) (o.sentSeconds() / TENTH)))
                .toList();
        assertThat(Lab.claimed(owed).size())
                .as(
                        "%s: %s",
                        story,
                        lab.changes.stream()
                                .filter(c -> c.svId().equals("MU0"))
                                .map(c -> (float) lab.bus.seconds(c.stampNanos()) + " " + c.cause())
                                .toList())
                .isGreaterThanOrEqualTo((int) (0.98 * owed.size()));
        TALLY.add(unit.rate(), held.size(), owed.size(), Lab.claimed(held).size());
    }

    /** For each unit and tenth of a second, whether most of its frames came well after the frame before. */
    private boolean[][] runAndFindClearTenths(Lab lab) {
        int[][] score = new int[units.size()][(int) (end / TENTH) + 3];
        SvFrame view = new SvFrame();
        long[] last = {0};
        lab.bus.deliverAll((frame, stampNanos) -> {
            view.wrap(frame);
            double room = 1.1 * Math.max((frame.readableBytes() + 24) * 80, network.interruptSeconds() * 1e9 + 3000);
            score[view.appId() - 0x4000][(int) (lab.bus.seconds(stampNanos) / TENTH)] +=
                    stampNanos - last[0] > room ? 1 : -3;
            last[0] = stampNanos;
            lab.pipeline.accept(frame, stampNanos);
        });
        lab.finish();
        boolean[][] clear = new boolean[score.length][score[0].length];
        for (int i = 0; i < score.length * score[0].length; i++) {
            clear[i % score.length][i / score.length] = score[i % score.length][i / score.length] > 0;
        }
        return clear;
    }

    /** A claim is owed if the unit and one other were clear in the second before the loss, and in the last. */
    private boolean owed(boolean[][] clear, int tenth) {
        IntPredicate both = unit -> IntStream.concat(
                        IntStream.range(0, (int) (lost / TENTH)), IntStream.rangeClosed(tenth - 10, tenth + 1))
                .allMatch(at -> clear[unit][at]);
        return tenth * TENTH > flagged + 1
                && both.test(0)
                && IntStream.range(1, clear.length).anyMatch(both);
    }
}
