package dfc.gateway.accelerator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.timing.CycleDelay;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.BackendOptions;
import dfc.gateway.fpga.backend.Backends;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.fpga.link.CounterReading;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.SimulatedDevice;
import dfc.gateway.testing.Verilog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Verilog delay counter at its real 100 MHz, from its pins. */
class DelayCounterIT {
    private static final int CLOCK_HERTZ = 100_000_000;
    private static final long SECOND = CLOCK_HERTZ;
    private static final long TICK_NANOS = 10;

    /** The clocks that an edge needs to come through the synchroniser. */
    private static final long SETTLING = 8;

    private record Event(long tick, String pin) {}

    private record Reading(boolean syncStatus, boolean dataLost, long edgeNanos) {}

    @TempDir
    Path folder;

    private final List<Event> events = new ArrayList<>();
    private final TreeMap<Long, Reading> readings = new TreeMap<>();

    @ParameterizedTest
    @CsvSource({"50, 12800", "60, 15360"})
    void agreesWithTheSoftwareToTheTick(int mains, int rate) throws IOException {
        long origin = 777 + SECOND;
        events.addAll(List.of(new Event(777, "pps"), new Event(origin, "pps"), new Event(origin + SECOND, "pps")));
        SplittableRandom random = new SplittableRandom(mains);
        Map<Long, Integer> lastSamples = new TreeMap<>();
        for (int cycle = 1; cycle <= mains + 1; cycle++) {
            long checkpointNanos = cycle * SECOND * TICK_NANOS / mains;
            // Every other edge falls within two clocks of a checkpoint, and one on 1PPS itself.
            long offsetNanos = cycle % 2 == 0 ? random.nextInt(-20, 30) : random.nextInt(-70_000, 15_000_000);
            long readyNanos = checkpointNanos + (cycle == mains ? 0 : offsetNanos);
            lastSamples.put(readyNanos, (cycle * rate / mains - 1) % rate);
            events.add(new Event(origin + readyNanos / TICK_NANOS, "drdy"));
        }
        play(mains);

        lastSamples.forEach((readyNanos, smpCnt) -> {
            long counted = at(origin + readyNanos / TICK_NANOS).edgeNanos();
            assertThat(counted).as("the edge at %d ns", readyNanos).isNotNegative();
            assertThat(CycleDelay.nanos(smpCnt, rate, counted)).isEqualTo(CycleDelay.nanos(smpCnt, rate, readyNanos));
        });
    }

    @Test
    void dataLostRisesAWholePeriodAfterTheCheckpointAndFallsWithTheNextEdge() throws IOException {
        long period = SECOND / 50;
        events.addAll(List.of(
                new Event(100, "pps"),
                new Event(200, "drdy"),
                new Event(100 + 2 * period - 1, "drdy"),
                new Event(100 + 3 * period + 500, "drdy")));
        play(50);

        assertThat(readings.subMap(200 + SETTLING, 100 + 3 * period).values())
                .isNotEmpty()
                .noneMatch(Reading::dataLost);
        assertThat(at(100 + 3 * period).dataLost()).isTrue();
        assertThat(at(100 + 3 * period + 500).dataLost()).isFalse();
    }

    @Test
    void aCrystalsErrorIsTakenOutButAStepOrLossOf1ppsClearsSyncStatus() throws IOException {
        long second = SECOND + 8000;
        long stepped = 100 + 3 * second + 150;
        long back = stepped + second + 150;
        for (long tick : new long[] {100, 100 + second, 100 + 2 * second, stepped, back}) {
            events.add(new Event(tick, "pps"));
        }
        for (long tick = 100 + second / 100; tick < back + second + second / 50; tick += second / 50) {
            events.add(new Event(tick, "drdy"));
        }
        long lateInTheSecond = 100 + second / 100 + 149 * (second / 50);
        play(50);

        assertThat(readings.tailMap(second / 50).values()).isNotEmpty().noneMatch(Reading::dataLost);
        assertThat(readings.headMap(100 + 2 * second).values()).isNotEmpty().noneMatch(Reading::syncStatus);
        assertThat(at(100 + 2 * second)).isEqualTo(new Reading(true, false, Backend.NO_EDGE));
        assertThat(at(lateInTheSecond).edgeNanos()).isCloseTo(990_000_000, within(TICK_NANOS));
        assertThat(at(stepped)).isEqualTo(new Reading(false, false, Backend.NO_EDGE));
        assertThat(at(back + second).syncStatus()).isTrue();
        assertThat(at(back + SECOND + 10_001).syncStatus()).isFalse();
    }

    /** The network's latency and jitter are nowhere configured, so only the pins can have told the lag. */
    @Test
    void pinsLeadThroughMdcToTheSamplesThatExactArrivalStampsGive() throws IOException {
        int rate = 12_800;
        long[] lagNanos = {1_003_217, 1_003_217, 1_003_217, 40_337, 40_337, 40_337, 2_718_282, 2_718_282, 2_718_282};
        Recording stamped = new Recording();
        Configuration byStamps = ConfigurationFile.parse("stamps", "{profile: paper, timing: mdc, clock: host}");
        try (Pipeline pipeline = new Pipeline(byStamps.pipeline(), new SoftwareBackend(), stamped)) {
            Bus.of(0.02 * lagNanos.length, 1, lagging(rate, lagNanos)).deliverAll(pipeline);
            pipeline.finish();
        }

        Recording counted = new Recording();
        MergingUnit unit = lagging(rate, lagNanos).latency(700e-6).jitter(30e-6);
        try (SimulatedDevice device = new SimulatedDevice("pcie", folder);
                Backend backend =
                        Backends.open(device.spec(), new BackendOptions(true, Machine.PATIENCE, 1, 50, List.of()));
                Pipeline pipeline = new Pipeline(byCounter(device).pipeline(), backend, counted)) {
            long origin = device.now() + SECOND / 100 + SECOND;
            device.command("pps " + (origin - SECOND));
            device.command("pps " + origin);
            Bus bus = Bus.of(0.02 * lagNanos.length, 1, unit);
            for (int cycle = 0; cycle < lagNanos.length; cycle++) {
                long readyNanos = (256L * cycle + 255) * 78_125 + lagNanos[cycle];
                device.command("drdy " + (origin + readyNanos / TICK_NANOS));
                device.command("run " + (origin + readyNanos / TICK_NANOS + SETTLING));
                bus.deliverUntil(readyNanos * 1e-9 + 2e-3, pipeline);
            }
            pipeline.finish();

            assertThat(backend.status().computedOnDevice()).isGreaterThanOrEqualTo(counted.samples.size() / 8);
            assertThat(backend.status().fallbacks()).isZero();
        }

        assertThat(counted.samples).isEqualTo(stamped.samples);
        assertThat(counted.samples)
                .filteredOn(sample -> Quality.isGood(sample.qualities().get(0)))
                .hasSizeGreaterThan(256 * (lagNanos.length - 4))
                .allSatisfy(sample -> assertThat((double) sample.values().get(0))
                        .isCloseTo(unit.truth(0, (double) sample.smpCnt() / rate), within(1e-4 * unit.peak(0))));
    }

    private static Configuration byCounter(SimulatedDevice device) {
        return ConfigurationFile.parse("counter", """
                profile: paper
                backend: %s
                streams: [{sv-id: MU, timing: mdc, delay-counter: true}]
                """.formatted(device.spec()));
    }

    private static MergingUnit lagging(int rate, long[] lagNanos) {
        MergingUnit unit = MergingUnit.named("MU").rate(rate, 8).latency(0).jitter(0);
        for (int cycle = 0; cycle < lagNanos.length; cycle++) {
            // Half a sample early, so that no rounding moves a sample into the other cycle.
            double from = (256 * cycle - 0.5) / rate;
            unit = unit.with(Fault.lag(from, from + 0.02, lagNanos[cycle] * 1e-9));
        }
        return unit;
    }

    /** What the counter says once an event at this tick has taken effect. */
    private Reading at(long tick) {
        return readings.floorEntry(tick + SETTLING).getValue();
    }

    private void play(int mains) throws IOException {
        events.sort(Comparator.comparingLong(Event::tick));
        events.add(new Event(events.get(events.size() - 1).tick() + 100, "end"));
        Path script = Files.write(
                folder.resolve("events"),
                events.stream().map(event -> event.tick() + " " + event.pin()).toList());
        String bench = Verilog.build("counter_bench").toString();
        String out = Machine.run(bench, String.valueOf(mains), script.toString())
                .succeeded()
                .out();
        out.lines().map(line -> line.split(" ")).forEach(fields -> {
            int word = Integer.parseInt(fields[1]);
            readings.put(
                    Long.valueOf(fields[0]),
                    new Reading(
                            CounterReading.syncStatus(word),
                            CounterReading.dataLost(word),
                            CounterReading.edgeNanos(word, Integer.parseInt(fields[2]), CLOCK_HERTZ, mains)));
        });
    }
}
