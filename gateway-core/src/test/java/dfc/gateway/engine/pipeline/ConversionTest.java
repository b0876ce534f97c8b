package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.UtcTime;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Streams that are published at another rate or in another shape, against the analytic truth. */
class ConversionTest {
    private static final int[][] SHAPES = {
        {4000, 1}, {4800, 1}, {4800, 2}, {5760, 1}, {12_800, 8}, {14_400, 6}, {15_360, 8}
    };
    private static final int[][] RATES = {{4000, 1}, {4800, 2}, {5760, 1}, {12_800, 8}, {14_400, 6}, {15_360, 8}};
    private static final double LIMIT = 2e-4;
    private static final double AMPLITUDE = 1e8;

    private static PipelineSettings settings(String stream, String publishAs) {
        return ConfigurationFile.parse(
                        "test", "streams: [{sv-id: MU, " + stream + ", publish-as: {" + publishAs + "}}]")
                .pipeline();
    }

    private static String shape(int[] to) {
        return "rate: " + to[0] + ", asdus: " + to[1];
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("dfc.seeds", SHAPES.length * SHAPES.length));
    }

    /** The seeds go through every pair of shapes in turn. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noGoodSampleIsWrongAndNoneThatIsOwedIsMissing(long seed) {
        int[] from = SHAPES[(int) (seed % SHAPES.length)];
        int[] to = SHAPES[(int) (seed / SHAPES.length % SHAPES.length)];
        SplittableRandom random = new SplittableRandom(seed);
        int delayMicros = random.nextInt(4) == 0 ? 0 : random.nextInt(-800, 1500);
        int ownMicros = random.nextBoolean() ? 0 : random.nextInt(-300, 300);
        MergingUnit unit = MergingUnit.named("MU")
                .rate(from[0], from[1])
                .mains(random.nextDouble(49.5, 50.5))
                .harmonic(5, 0.03)
                .delay(delayMicros * 1e-6)
                .channelDelay(2, ownMicros * 1e-6);
        double at = random.nextDouble(0.7, 1.05);
        for (int faults = 0; faults < 3; faults++) {
            unit.with(fault(random, at + random.nextDouble(0.05)));
        }
        String stream = "delay: %dus, channel-delays: {2: %dus}, profile: %s"
                .formatted(delayMicros, ownMicros, random.nextBoolean() ? "protection" : "metering");
        Lab lab = new Lab(settings(stream, shape(to)), RecorderClock.TRUE, 1.7, seed, unit).publishes(unit, to[0]);
        lab.until(0.4).pipeline.reload(settings(stream + ", bridge: " + random.nextInt(4), shape(to)));
        assertThat(lab.until(at + 0.06).status().streams()).hasSize(1).allMatch(Lab::addsUp);
        List<Output> outputs = lab.finish().outputs(unit);

        assertThat(lab.status().streams()).hasSize(1).allMatch(Lab::addsUp);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_PUBLISHED)).isEqualTo(outputs.size());
        for (int i = 0; i < outputs.size(); i++) {
            Output output = outputs.get(i);
            // Beside a bridged gap, the residual test allows 1e-3 of a phase, which is five times a neutral.
            double limit = output.seconds() > at - 0.01 && output.seconds() < at + 0.2 ? 5e-3 : LIMIT;
            assertThat(output.error() <= limit
                            && output.smpCnt() % to[1] == i % to[1]
                            && (i == 0 || output.seconds() > outputs.get(i - 1).seconds()))
                    .as("%s", output)
                    .isTrue();
        }
        assertThat(lab.between(unit, 0.1, 0.6)).hasSize(to[0] / 2).allMatch(Output::good);
        assertThat(lab.between(unit, 1.4, 1.65)).hasSize(to[0] / 4).allMatch(Output::good);
    }

    private static Fault fault(SplittableRandom random, double from) {
        double until = from + random.nextDouble(0.1);
        return switch (random.nextInt(6)) {
            case 0 -> Fault.bursts(from, until, random.nextDouble(5e-3));
            case 1 -> Fault.reordering(from, until, random.nextDouble(0.2), random.nextDouble(3e-3));
            case 2 -> Fault.duplicates(from, until, random.nextDouble(), random.nextDouble(20e-3));
            case 3 -> Fault.quality(from, from + random.nextDouble(2e-3), random.nextInt(8), random.nextInt(1, 4));
            case 4 -> Fault.loss(from, until, random.nextDouble(0.3));
            default -> Fault.silence(from, until);
        };
    }

    @ParameterizedTest
    @CsvSource({"4000,1,14400,6", "14400,6,4000,1", "4800,2,4000,1"})
    void holdoverKeepsItsClaimAtAnotherRate(int rate, int asdus, int toRate, int toAsdus) {
        MergingUnit unit =
                MergingUnit.named("MU").rate(rate, asdus).jitter(0.5e-6).with(Fault.clockLost(2, 3, 40, 0));
        PipelineSettings settings = ConfigurationFile.parse(
                        "test",
                        "{clock: host, streams: [{sv-id: MU, publish-as: {rate: %d, asdus: %d}}]}"
                                .formatted(toRate, toAsdus))
                .pipeline();
        Lab lab = new Lab(settings, RecorderClock.TRUE, 3.5, 1, unit)
                .publishes(unit, toRate)
                .finish();

        assertThat(lab.between(unit, 1.9, 2.9)).hasSize(toRate).allMatch(o -> o.good() && o.synch() == 2);
        assertThat(Lab.worstMicros(Lab.claimed(lab.outputs(unit)))).isLessThan(4);
        assertThat(lab.between(unit, 3.2, 3.45)).hasSize(toRate / 4);
        assertThat(lab.status().streams()).isNotEmpty().allMatch(Lab::addsUp);
    }

    /** What a stream of tones, one in each channel, comes out as. */
    private record Heard(List<double[]> rows, StreamStatus status) {
        /** The largest distance from the given signal. A row is the instant, and then the channels. */
        double distance(int channel, DoubleUnaryOperator signal) {
            return rows.stream()
                    .mapToDouble(row -> Math.abs(row[channel + 1] - signal.applyAsDouble(row[0])))
                    .max()
                    .orElseThrow();
        }
    }

    private static Heard hear(int[] from, int[] to, String profile, double... hertz) {
        List<double[]> rows = new ArrayList<>();
        SvFrame out = new SvFrame();
        Pipeline pipeline =
                new Pipeline(settings("profile: " + profile, shape(to)), new SoftwareBackend(), (frame, stamp) -> {
                    out.wrap(frame);
                    for (int s = 0; s < out.asduCount() && out.asdu(0).smpCnt() > to[0] / 10; s++) {
                        Asdu asdu = out.asdu(s);
                        rows.add(IntStream.range(-1, hertz.length)
                                .mapToDouble(c -> c < 0 ? (double) asdu.smpCnt() / to[0] : asdu.value(c) / AMPLITUDE)
                                .toArray());
                    }
                });
        ByteBuf frame =
                new SvEncoder("MU").asdus(from[1]).channels(hertz.length).encode();
        SvFrame in = new SvFrame();
        in.wrap(frame);
        for (int n = 0; n < from[0] / 5; n++) {
            Asdu asdu = in.asdu(n % from[1]);
            asdu.setSmpCnt(n);
            for (int c = 0; c < hertz.length; c++) {
                asdu.setPair(c, (int) Math.round(AMPLITUDE * tone(hertz[c]).applyAsDouble((double) n / from[0])), 0);
            }
            if (n % from[1] == from[1] - 1) {
                pipeline.accept(frame, Bus.EPOCH_SECOND * 1_000_000_000 + Math.round(n * 1e9 / from[0]) + 500_000);
            }
        }
        pipeline.finish();
        return new Heard(rows, pipeline.status().streams().get(0));
    }

    private static DoubleUnaryOperator tone(double hertz) {
        return seconds -> Math.sin(2 * Math.PI * hertz * seconds + 1);
    }

    @Test
    void whatWouldFoldBelowOneKilohertzLosesSixtyDecibels() {
        for (int[] from : List.of(new int[] {10_000, 4}, RATES[3], RATES[4], RATES[5])) {
            for (int[] to : List.of(RATES).subList(0, 3)) {
                double[] folding = IntStream.iterate(to[0] - 1000, f -> 2 * f <= from[0], f -> f + 40)
                        .filter(f -> (f + 1000) % to[0] <= 2000)
                        .asDoubleStream()
                        .toArray();
                Heard heard = hear(from, to, "protection, rate: " + from[0], folding);
                for (int c = 0; c < folding.length; c++) {
                    assertThat(heard.distance(c, seconds -> 0))
                            .as("%d to %d at %s", from[0], to[0], folding[c])
                            .isLessThan(1e-3);
                }
            }
        }
    }

    @Test
    void manualGivesTheMeasuredResponseAndHold() throws IOException {
        int[] orders = {1, 3, 5, 7, 9, 11, 13};
        double[] hertz = IntStream.of(orders)
                .boxed()
                .flatMap(order -> Stream.of(50.0 * order, 60.0 * order))
                .mapToDouble(f -> f)
                .toArray();
        StringBuilder table = new StringBuilder();
        for (int[] from : RATES) {
            for (int[] to : RATES) {
                if (from[0] == to[0]) {
                    continue;
                }
                Heard heard = hear(from, to, "protection", hertz);
                double[] errors = IntStream.range(0, hertz.length)
                        .mapToDouble(c -> heard.distance(c, tone(hertz[c])))
                        .toArray();
                assertThat(Math.max(errors[0], errors[1])).isLessThan(LIMIT / 4);
                assertThat(heard.status().holdSeconds()).isLessThan(2e-3);
                table.append("| %d/%d | %d/%d |".formatted(from[0], from[1], to[0], to[1]));
                for (int i = 0; i < orders.length; i++) {
                    table.append(String.format(
                            Locale.ROOT, " %.3f |", 100 * Math.max(errors[2 * i], errors[2 * i + 1])));
                }
                table.append(
                        String.format(Locale.ROOT, " %.2f |\n", heard.status().holdSeconds() * 1e3));
            }
        }
        Path made = Files.writeString(Path.of("target/conversions.md"), table);
        assertThat(Files.readString(Path.of("../docs/subscribing.md")).contains(table))
                .as("the table in subscribing.md is that of %s", made)
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"4000,1,4800,2", "14400,6,4000,1"})
    void conversionAllocatesNothing(int rate, int asdus, int toRate, int toAsdus) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Pipeline pipeline = new Pipeline(
                settings("delay: 212us", shape(new int[] {toRate, toAsdus}) + ", channels: [4, 0], omit: [dat-set]"),
                new SoftwareBackend(),
                (frame, stamp) -> {});
        long[] allocated = {0};
        Bus bus = Bus.of(
                4, 1, MergingUnit.named("MU").rate(rate, asdus).optionalFields().with(Fault.loss(1, 4, 0.01)));
        bus.deliverUntil(3, pipeline);
        bus.deliverAll((frame, stamp) -> {
            long before = threads.getCurrentThreadAllocatedBytes();
            pipeline.accept(frame, stamp);
            allocated[0] += threads.getCurrentThreadAllocatedBytes() - before;
        });

        assertThat(pipeline.status().streams().get(0).count(StreamCounter.SAMPLES_PUBLISHED))
                .isGreaterThan(7L * toRate / 2);
        assertThat(allocated[0])
                .as("bytes for thousands of frames; the JIT itself may take a few")
                .isLessThan(2000);
    }

    private static SvFrame last(Wire wire) {
        SvFrame frame = new SvFrame();
        frame.wrap(Unpooled.wrappedBuffer(wire.frames.get(wire.frames.size() - 1)));
        return frame;
    }

    @ParameterizedTest
    @CsvSource({
        "80,-1,4800,96,-1",
        "80,0,5760,5760,1",
        "4000,1,14400,14400,1",
        "4000,-1,4800,4800,-1",
        "77,-1,4800,4800,1"
    })
    void smpRateFollowsTheNewRate(int smpRate, int smpMod, int rate, int expectedRate, int expectedMod) {
        SvEncoder unit = new SvEncoder("MU").smpRate(smpRate);
        Wire wire =
                new Wire(settings("delay: 0us", "asdus: 2, rate: " + rate), smpMod < 0 ? unit : unit.smpMod(smpMod));
        wire.send(0, 600, n -> n, Wire::sine);

        assertThat(last(wire).asdu(1).smpRate()).isEqualTo(expectedRate);
        assertThat(last(wire).asdu(1).smpMod()).isEqualTo(expectedMod);
    }

    @Test
    void refrTmIsTheInstantOfTheNewCount() {
        SvEncoder unit = new SvEncoder("MU").refrTm(0);
        Wire wire = new Wire(settings("delay: 100us", "rate: 14400"), unit);
        long second = Bus.EPOCH_SECOND * 1_000_000_000;
        for (int n = 0; n < 600; n++) {
            wire.send(
                    n,
                    unit.smpCnt(n)
                            .refrTm(UtcTime.of(second + n * Wire.PERIOD_NANOS, 0x0A))
                            .encode());
        }

        for (int s = 0; s < 6; s++) {
            Asdu asdu = last(wire).asdu(s);
            assertThat(UtcTime.epochNanos(asdu.refrTm()) - second)
                    .isCloseTo(Math.round(asdu.smpCnt() * 1e9 / 14_400), within(100L));
            assertThat(UtcTime.timeQuality(asdu.refrTm())).isEqualTo(0x0A);
        }
    }

    @ParameterizedTest
    @CsvSource({"0us,''", "212us,''", "212us,'rate: 4000,'"})
    void eightOfTwentyFourChannelsGoOutInTheOrderAsked(String delay, String rate) {
        List<Integer> chosen = List.of(8, 9, 10, 11, 23, 5, 5, 0);
        MergingUnit unit = MergingUnit.named("MU")
                .rate(4800, 2)
                .channels(24)
                .optionalFields()
                .delay(delay.equals("0us") ? 0 : 212e-6);
        IntStream.range(0, 24).forEach(c -> unit.gain(c, 1 + c / 50.0));
        SvFrame out = new SvFrame();
        List<Double> errors = new ArrayList<>();
        Bus bus = Bus.of(0.3, 1, unit);
        bus.deliverAll(new Pipeline(
                settings(
                        "delay: " + delay,
                        rate + "conf-rev: 7, omit: [dat-set, refr-tm, smp-rate, gm-identity], channels: " + chosen),
                new SoftwareBackend(),
                (frame, stamp) -> {
                    out.wrap(frame);
                    Asdu asdu = out.asdu(out.asduCount() - 1);
                    assertThat(List.of(
                                    asdu.channels(),
                                    asdu.confRev(),
                                    asdu.hasRefrTm(),
                                    asdu.hasGmIdentity(),
                                    asdu.smpRate() > 0,
                                    asdu.datSet() == null))
                            .isEqualTo(List.of(8, 7L, false, false, false, true));
                    double seconds = bus.labelSeconds(asdu.smpCnt(), rate.isEmpty() ? 4800 : 4000, stamp);
                    for (int c = 0; c < 8; c++) {
                        int own = chosen.get(c);
                        errors.add(Math.abs(asdu.value(c) - unit.truth(own, seconds)) / unit.peak(own));
                    }
                }));

        assertThat(errors).hasSizeGreaterThan(4000).allMatch(error -> error < LIMIT);
    }

    @ParameterizedTest
    @CsvSource({
        "8,4000,'channels: [8]',NO_SUCH_CHANNEL",
        "24,4000,'rate: 12800',FRAME_TOO_LONG",
        "0,4000,'rate: 5760',NOT_CONVERTIBLE",
        "8,65536,'rate: 5760',NOT_CONVERTIBLE"
    })
    void whatCannotBeMadeIsWithheldWithItsReason(int channels, int wrap, String publishAs, Alarm reason) {
        Wire wire = new Wire(
                settings("delay: 0us", publishAs),
                channels == 0 ? new SvEncoder("MU").data(new byte[6]) : new SvEncoder("MU").channels(channels));
        wire.send(0, 1000, n -> (n + 5000) % wrap, Wire::sine);

        assertThat(wire.published).isEmpty();
        assertThat(wire.stream().alarms()).contains(reason);
        assertThat(wire.stream().count(StreamCounter.SAMPLES_WITHHELD)).isPositive();
        assertThat(wire.stream()).matches(Lab::addsUp);
    }

    @Test
    void overshootOfTheFilterPastThirtyTwoBitsIsNeverGood() {
        Wire wire = new Wire(settings("dataset: int32", "rate: 4000"), new SvEncoder("MU"));
        wire.periodNanos = 78_125;
        wire.send(0, 3200, n -> n, n -> n < 1600 ? 0 : Integer.MAX_VALUE);

        assertThat(wire.published)
                .anyMatch(s -> (s.quality() & Quality.OUT_OF_RANGE) != 0 && Quality.isQuestionable(s.quality()));
        assertThat(wire.published)
                .anyMatch(s -> s.count() >= 505)
                .allMatch(s -> s.count() < 505 || s.value() > 0.99 * Integer.MAX_VALUE);
        assertThat(wire.published.get(wire.published.size() - 1).quality()).isEqualTo(Quality.GOOD);
    }

    @ParameterizedTest
    @CsvSource({
        "8,'','vlan-id: 1',1",
        "4,'','vlan-id: 1',2",
        "8,'','rate: 5760',2",
        "9,'','channels: [0,1,2,3,4,5,6,7]',1",
        "8,', invalid-code: 2','vlan-id: 1',2",
        "4,', invalid-code: 1','rate: 5760',1"
    })
    void unitsInvalidCodeIsKeptAndOursFollowsTheShape(int channels, String key, String publishAs, int ours) {
        Wire wire = new Wire(
                settings("delay: 100us, channel-delays: {1: 4ms}" + key, publishAs),
                new SvEncoder("MU").channels(channels));
        int theirs = 3 - ours;
        for (int n = 0; n < 1000; n++) {
            if (n < 800 || n >= 804) {
                wire.send(n, n, Wire.sine(n), n >= 500 && n < 510 ? theirs : Quality.GOOD);
            }
        }
        int between = publishAs.contains("rate") ? 940 : 650;
        List<Wire.Sample> invalid = wire.published.stream()
                .filter(s -> Quality.isInvalid(s.quality()))
                .toList();

        assertThat(invalid)
                .filteredOn(s -> s.count() < between)
                .extracting(s -> s.quality() & Quality.VALIDITY)
                .containsOnly(theirs);
        // A frame with no complete window is not sent. The late channel has one while the first is in the gap.
        assertThat(invalid)
                .filteredOn(s -> s.count() > between)
                .extracting(s -> s.quality() & Quality.VALIDITY)
                .containsOnly(ours);
    }
}
