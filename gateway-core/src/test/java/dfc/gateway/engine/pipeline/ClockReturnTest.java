package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.UtcTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A held unit steps back onto its clock, and the relay must not notice. */
class ClockReturnTest {
    private static final double LOST = 1.2;
    private static final double BACK = 3.0137;

    private final MergingUnit unit = MergingUnit.named("MU").ownJitter(0.3e-6);
    private final MergingUnit peer = MergingUnit.named("PEER").latency(0.63e-3).ownJitter(0.3e-6);
    private StreamSettings settings = StreamSettings.DEFAULT;

    /** Steps of up to one and a half periods at 4000 Hz, either way. */
    static DoubleStream drifts() {
        return DoubleStream.of(-200, -110, -60, -5, 5, 60, 110, 200);
    }

    private PipelineSettings all() {
        return PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", settings));
    }

    private Lab lab(PipelineSettings all) {
        return new Lab(all, RecorderClock.drifting(0.2, 30), BACK + 0.2, 1, unit, peer).only(unit);
    }

    private Lab returning(double ppm, double at) {
        unit.with(Fault.clockLost(LOST, at, ppm, 0));
        return lab(all()).finish();
    }

    private List<Lab.Output> around(Lab lab) {
        assertThat(Lab.addsUp(lab.status(unit))).isTrue();
        return lab.between(unit, BACK - 0.1, BACK + 0.1);
    }

    private void assertUnnoticed(Lab lab, int rate, double micros) {
        assertThat(around(lab)).hasSize(rate / 5).allMatch(o -> o.good() && o.synch() == 2);
        assertThat(around(lab)).extracting(Lab.Output::smpCnt).doesNotHaveDuplicates();
        assertThat(Lab.worstMicros(around(lab))).isLessThan(micros);
    }

    private void assertNothingWrong(Lab lab, int mostMissing) {
        assertThat(Lab.worstMicros(Lab.claimed(around(lab)))).isLessThan(1);
        assertThat(lab.missing(unit, BACK - 0.1, BACK + 0.1)).isBetween(1L, (long) mostMissing);
    }

    @ParameterizedTest
    @MethodSource("drifts")
    void noSampleIsLostAndTheStreamIsThenForwardedAgain(double ppm) {
        Lab lab = returning(ppm, BACK);

        assertUnnoticed(lab, 4000, 1);
        assertThat(lab.between(unit, BACK + 0.002, 9))
                .allMatch(o -> o.error() < Lab.ROUNDING && o.sentSeconds() - o.seconds() < 1.01e-3);
        assertThat(around(lab)).allMatch(o -> o.sentSeconds() - o.seconds() < 1e-3 + 6.5 / 4000);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_LOST)).isZero();
    }

    /** Units that go by a pulse step at the second, where smpCnt wraps. */
    @ParameterizedTest
    @MethodSource("drifts")
    void stepMayCrossTheWrap(double ppm) {
        assertUnnoticed(returning(ppm, 3), 4000, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.02, 0.02})
    void stepMayBeLong(double slid) {
        settings = settings.withVoltageReferences(List.of(VoltageReference.of("PEER", null)));
        double ppm = Math.signum(slid) * 200;
        double back = LOST + Math.abs(slid) / 200e-6;
        unit.with(Fault.clockLost(LOST, back, ppm, 0));
        Lab lab = new Lab(all(), RecorderClock.TRUE, back + 0.2, 1, unit, peer)
                .only(unit)
                .finish();

        assertThat(lab.between(unit, back - 0.1, back + 0.1)).hasSize(800).allMatch(o -> o.good() && o.synch() == 2);
        assertThat(Lab.worstMicros(lab.between(unit, back - 0.1, back + 0.1))).isLessThan(1);
    }

    @ParameterizedTest
    @MethodSource("drifts")
    void delaysAndTheMeteringWindowChangeNothing(double ppm) {
        unit.delay(212e-6).channelDelay(5, -1.4e-3);
        settings = settings.withDelay(212_000, Map.of(5, -1_400_000L)).withProfile(Profile.METERING);

        assertUnnoticed(returning(ppm, BACK), 4000, 1);
    }

    @ParameterizedTest
    @CsvSource({"4000, 1, 4800, 2, -110", "4000, 1, 14400, 6, 60", "14400, 6, 4000, 1, 35", "12800, 8, 4800, 2, -50"})
    void convertedStreamLosesNothing(int rate, int asdus, int published, int publishedAsdus, double ppm) {
        unit.rate(rate, asdus).with(Fault.clockLost(LOST, BACK, ppm, 0));
        Lab lab = lab(Lab.converted(all(), published, publishedAsdus))
                .publishes(unit, published)
                .finish();

        assertUnnoticed(lab, published, 1.3);
    }

    /** The step falls on each ASDU in turn. It passes over no count, or over whole frames. */
    @ParameterizedTest
    @CsvSource({"4800, 2, 30", "4800, 2, -220", "14400, 6, -10", "14400, 6, 235", "12800, 8, 15"})
    void stepMayFallInsideAFrame(int rate, int asdus, double ppm) {
        for (int slot = 0; slot < asdus; slot++) {
            ClockReturnTest each = new ClockReturnTest();
            each.unit.rate(rate, asdus);
            each.assertUnnoticed(each.returning(ppm, BACK + (double) slot / rate), rate, 1);
        }
    }

    @Test
    void unitWhoseFramesThenBeginAtOtherCountsLosesNothing() {
        unit.rate(14_400, 6);

        assertUnnoticed(returning(80, BACK), 14_400, 1);
    }

    @Test
    void noiseHarmonicsAFaultAndAnUnusedChannelAreNoHindrance() {
        unit.harmonic(5, 0.04).harmonic(13, 0.01).voltageNoise(1e-3);
        unit.with(Fault.quality(0, 9, 7, Quality.INVALID)).with(Disturbance.faultCurrent(BACK - 0.03, 9, 10, 0.05));
        unit.with(Fault.clockLost(LOST, BACK, 50, 0));

        assertThat(around(lab(all()).timeOnly().finish()))
                .hasSize(800)
                .allMatch(o -> o.micros() < 1 && o.synch() == 2)
                .allMatch(o -> o.quality()[0] == Quality.GOOD && Quality.isInvalid(o.quality()[7]));
    }

    /** The frames stall so long before the return, and are still catching up as it comes, or have only just done so. */
    static List<Arguments> stalls() {
        List<Arguments> all = new ArrayList<>();
        for (double before : new double[] {-0.0005, 0, 0.001, 0.003, 0.01, 0.03}) {
            for (double late : new double[] {0.003, 0.02}) {
                all.add(Arguments.of(before, late, 0.15, 5, 0));
                all.add(Arguments.of(before, late, 0.4, -110, 37_000));
                all.add(Arguments.of(before, late, 0.9, 200, 37_000));
            }
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("stalls")
    void stallBesideTheStepCostsNoSample(double before, double late, double drain, double ppm, long delayNanos) {
        Fault stall = Fault.backlog(BACK - before, late, Fault.FOREVER, drain);
        peer.with(stall);
        unit.delay(delayNanos * 1e-9).with(stall);
        settings = settings.withDelay(delayNanos, Map.of());
        Lab lab = returning(ppm, BACK);

        assertThat(around(lab)).hasSize(800).allMatch(o -> o.good() && o.micros() < 1);
        assertThat(lab.between(unit, BACK + 0.001, 9)).allMatch(o -> o.synch() == 2);
    }

    /** One channel lies 1.4 ms in the past, and its window reaches three samples further back. */
    @Test
    void whatRestsOnSamplesFromALapseIsNotClaimed() {
        unit.channelDelay(5, -1.4e-3).with(Fault.pathChanged(BACK - 0.02, 9, 40e-6));
        settings = settings.withDelay(0, Map.of(5, -1_400_000L));
        Lab lab = returning(30, BACK);

        assertThat(around(lab)).hasSize(800).allMatch(o -> o.good() && o.micros() < 1);
        assertThat(lab.between(unit, BACK - 0.01, BACK + 0.0023)).allMatch(o -> o.synch() == 0);
        assertThat(lab.between(unit, BACK + 0.0023, 9)).allMatch(o -> o.synch() == 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-40e-6, 6e-6, 100e-6})
    void clockThatHasSteppedInALapseCostsSamplesAndMakesNoneWrong(double seconds) {
        unit.with(Fault.clockStepped(BACK - 0.02, BACK, seconds));

        assertNothingWrong(returning(30, BACK), 5);
    }

    /** Its late frames wait for one on time, and the first that comes reports the clock. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 8})
    void unitThatStepsBeforeItSaysSoCostsALapseAndNoWrongSample(int samples) {
        unit.with(Fault.clockLost(LOST, BACK, -30, 0)).with(Fault.clockNamed(BACK, BACK + samples / 4000.0, 0, 0));

        assertNothingWrong(lab(all()).finish(), samples + 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {-3, 2})
    void lostFrameBesideTheStepCostsALapseAndNoWrongSample(int sample) {
        unit.with(Fault.loss(BACK + sample / 4000.0, BACK + (sample + 1) / 4000.0, 1));

        assertNothingWrong(returning(30, BACK), 10);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-200, 200})
    void refrTmGoesOnEvenly(double ppm) {
        unit.optionalFields().with(Fault.clockLost(LOST, BACK, ppm, 0));
        List<Long> stamps = new ArrayList<>();
        SvFrame view = new SvFrame();
        try (Pipeline pipeline = new Pipeline(all(), new SoftwareBackend(), (frame, stampNanos) -> {
            view.wrap(frame);
            if (view.svId().equals("MU")) {
                stamps.add(UtcTime.epochNanos(view.asdu(0).refrTm()));
            }
        })) {
            Bus.of(BACK + 0.1, 1, unit, peer).deliverAll(pipeline);
        }

        for (int i = stamps.size() - 800; i < stamps.size(); i++) {
            assertThat(stamps.get(i) - stamps.get(i - 1)).isCloseTo(250_000, within(200L));
        }
    }
}
