package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What was learned ends with its cause, and with nothing else. */
class TenureTest {
    private static final long OTHER_GRANDMASTER = MergingUnit.GRANDMASTER + 1;
    private static final List<VoltageReference> PEER = List.of(VoltageReference.of("PEER", null));

    private final MergingUnit unit = MergingUnit.named("MU").mains(49.9).ownJitter(0.3e-6);
    private final MergingUnit peer =
            MergingUnit.named("PEER").mains(49.9).latency(0.9e-3).ownJitter(0.3e-6);
    private final MergingUnit third =
            MergingUnit.named("THIRD").mains(49.9).latency(1.07e-3).ownJitter(0.3e-6);

    private static PipelineSettings naming(StreamSettings settings) {
        return PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", settings));
    }

    /** The frames of both queue, so that only the voltage can hold the unit. */
    private Lab byVoltage(double seconds) {
        peer.latency(unit.latencySeconds() - 2e-6);
        PipelineSettings settings = naming(StreamSettings.DEFAULT.withVoltageReferences(PEER));
        return new Lab(settings, RecorderClock.TRUE, seconds, 1, unit, peer)
                .over(Network.of(100))
                .timeOnly();
    }

    private void assertHeld(Lab lab, double from, double until, int smpSynch) {
        assertThat(lab.missing(unit, from, until)).isZero();
        assertThat(lab.between(unit, from, until)).isNotEmpty().allMatch(o -> o.synch() == smpSynch && o.micros() < 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void angleIsLearnedAnewWhenEitherUnitIsReconfigured(boolean own) {
        (own ? unit : peer).with(Fault.confRevChanged(4));
        unit.with(Fault.clockLost(6, 99, 0.5, 0));

        assertHeld(byVoltage(9).finish(), 4.2, 8.9, 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {47, 50, 52})
    void noisyVoltageHoldsWithoutALapseAtAnyFrequency(double hertz) {
        for (MergingUnit each : List.of(unit, peer)) {
            each.mains(hertz).voltageNoise(2e-3).harmonic(5, 0.02).harmonic(7, 0.01);
        }
        unit.with(Fault.clockLost(2, 99, 10, 0));
        Lab lab = byVoltage(40).only(unit).finish();

        assertThat(lab.between(unit, 2.2, 39.9)).hasSize(150_800).allMatch(o -> o.synch() == 2 && o.micros() < 2);
    }

    @Test
    void retiredBayKeepsNoNewerOneFromServing() {
        peer.with(Fault.silence(4, Fault.FOREVER));
        third.with(Fault.silence(0, 3));
        unit.with(Fault.clockLost(6, 99, 10, 0));
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.TRUE, 8, 1, unit, peer, third).until(5.9);

        assertThat(lab.status(unit).holdability()).isEqualTo(Holdability.READY);
        assertHeld(lab.finish(), 0.1, 7.9, 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 33})
    void pathThatChangedInAQueueIsNeverTakenForDrift(double lostAt) {
        // The unit travels alone, then right behind another, then by a longer path behind the third, and alone again
        // once that has gone.
        peer.latency(1.1e-3);
        third.latency(1.17e-3).with(Fault.silence(34, 99));
        unit.with(Fault.clockLost(lostAt, 99, -0.1, 0));
        MergingUnit ahead = MergingUnit.named("AHEAD").latency(0.998e-3).with(Fault.silence(0, 2.5));
        unit.with(Fault.pathChanged(25, 99, 172e-6));
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.TRUE, 37, 1, unit, peer, third, ahead)
                .over(Network.of(100))
                .only(unit)
                .timeOnly()
                .finish();

        assertThat(lab.missing(unit, 0.1, 36.9)).isZero();
        assertThat(Lab.claimed(lab.outputs(unit))).hasSizeGreaterThan(11_900).allMatch(o -> o.micros() < 4);
    }

    @Test
    void readyEndsWithinABlockOfTheLastReference() {
        peer.with(Fault.silence(3, Fault.FOREVER));
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.TRUE, 4, 1, unit, peer);

        assertThat(lab.until(2.99).status(unit).holdability()).isEqualTo(Holdability.READY);
        assertThat(lab.until(3.03).status(unit).holdability()).isEqualTo(Holdability.NO_REFERENCE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void referenceThatMovesToAnotherGrandmasterServesNoMore(double unnamedUntil) {
        unit.smpSynch(1).optionalFields().with(Fault.clockLost(2, 99, 3, 0));
        peer.smpSynch(1)
                .optionalFields()
                .with(Fault.clockNamed(0, unnamedUntil, 1, 0))
                .with(Fault.clockNamed(3, 99, 1, OTHER_GRANDMASTER))
                .with(Fault.clockLost(3, 99, new Crystal(20, 0, 0, 0), 99));
        Lab lab = Lab.run(PipelineSettings.DEFAULT, 5, unit, peer);

        assertHeld(lab, 0.1, 2.99, 1);
        assertThat(lab.between(unit, 3.02, 5)).hasSizeGreaterThan(7000).allMatch(o -> o.synch() == 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void sampleFromBeforeAStepToAnotherGrandmasterNeverBearsItsName(int asdu) {
        double back = 1.5 + asdu / 14_400.0;
        unit.rate(14_400, 6)
                .delay(64e-6)
                .smpSynch(1)
                .optionalFields()
                .with(Fault.clockNamed(0, back, 1, OTHER_GRANDMASTER))
                .with(Fault.clockStepped(0, back, -58e-6));
        Bus bus = Bus.of(1.6, 1, unit);
        List<Double> errors = new ArrayList<>();
        SvFrame view = new SvFrame();
        bus.deliverAll(new Pipeline(naming(Lab.delay(64e-6)), new SoftwareBackend(), (frame, stamp) -> {
            view.wrap(frame);
            IntStream.range(0, 6)
                    .mapToObj(view::asdu)
                    .filter(sample ->
                            sample.gmIdentity() == MergingUnit.GRANDMASTER && Quality.isGood(sample.quality(1)))
                    .forEach(sample -> errors.add(unit.timeErrorSeconds(
                            bus.labelSeconds(sample.smpCnt(), 14_400, stamp), sample.value(1), sample.value(2))));
        }));

        assertThat(errors).hasSizeGreaterThan(1400).allMatch(error -> error < 0.1e-6);
    }

    private void fallsToALocalClock(MergingUnit which, double at, long gmIdentity) {
        which.optionalFields()
                .with(Fault.clockNamed(at, 99, 1, gmIdentity))
                .with(Fault.clockLost(at, 99, new Crystal(20, 0, 0, 0), 99));
    }

    @Test
    void unitOnALocalClockOfItsOwnIsHeldUnderItsOldName() {
        fallsToALocalClock(unit, 2, OTHER_GRANDMASTER);
        List<Long> names = new ArrayList<>();
        SvFrame view = new SvFrame();
        Pipeline second = new Pipeline(PipelineSettings.DEFAULT, new SoftwareBackend(), (frame, stamp) -> {
            view.wrap(frame);
            names.add(
                    view.svId().equals("MU") && view.asdu(0).smpSynch() == 2
                            ? view.asdu(0).gmIdentity()
                            : null);
        });
        Bus.of(3, 1, unit, peer).deliverAll(second);
        Lab lab = Lab.run(PipelineSettings.DEFAULT, 8, unit, peer);

        assertHeld(lab, 2.03, 7.9, 2);
        assertThat(lab.status(unit).cause()).isEqualTo(Cause.LOCAL_CLOCK);
        assertThat(lab.status(unit).alarms()).containsExactly(Alarm.OTHER_CLOCK);
        assertThat(names.stream().filter(Objects::nonNull))
                .hasSizeGreaterThan(11_800)
                .containsOnly(MergingUnit.GRANDMASTER);
    }

    @Test
    void unitsThatShareALocalClockGoOutUnderIt() {
        fallsToALocalClock(unit, 2, OTHER_GRANDMASTER);
        fallsToALocalClock(third, 3, OTHER_GRANDMASTER);
        Lab lab = Lab.run(PipelineSettings.DEFAULT, 5, unit, peer, third);

        assertHeld(lab, 2.03, 2.99, 2);
        for (MergingUnit moved : List.of(unit, third)) {
            assertThat(lab.between(moved, 3.005, 4.9)).hasSize(7580).allMatch(o -> o.good() && o.synch() == 1);
            assertThat(lab.status(moved).alarms()).containsExactly(Alarm.OTHER_CLOCK);
        }
    }

    @Test
    void unitThatAppearsOnTheSameLocalClockEndsTheHoldover() {
        fallsToALocalClock(unit, 2, OTHER_GRANDMASTER);
        fallsToALocalClock(third.with(Fault.silence(0, 3)), 2, OTHER_GRANDMASTER);
        Lab lab = Lab.run(PipelineSettings.DEFAULT, 5, unit, peer, third);

        assertHeld(lab, 2.03, 2.99, 2);
        assertThat(lab.between(unit, 3.05, 4.9)).hasSize(7400).allMatch(o -> o.good() && o.synch() == 1);
    }

    @Test
    void unitThatStepsToALocalClockIsNeverClaimedUnderItsOldName() {
        fallsToALocalClock(unit, 2, OTHER_GRANDMASTER);
        unit.with(Fault.clockStepped(2, 99, 7e-6));
        Lab lab = byVoltage(6).finish();

        assertThat(lab.between(unit, 2.001, 6))
                .hasSizeGreaterThan(15_900)
                .allMatch(o -> o.synch() == 1 || o.micros() < 4);
    }

    @Test
    void reloadLateInAHoldoverShiftsNoSample() {
        unit.with(Fault.clockLost(2, 99, 100, 0));
        Lab lab = byVoltage(32).only(unit).until(31);
        lab.pipeline.reload(
                naming(StreamSettings.DEFAULT.withVoltageReferences(PEER).withHoldBudgetNanos(4_000_000)));

        // The shift is 2.9 ms by now, so one that is read at the label would be 0.29 us off.
        assertThat(lab.finish().missing(unit, 30.5, 31.5)).isZero();
        assertThat(lab.between(unit, 30.5, 31.5)).allMatch(o -> o.synch() == 2 && o.micros() < 0.15);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shedStreamStillServesAsTheReference(boolean voltage) {
        unit.with(Fault.clockLost(2, 99, 1, 0));
        Lab lab =
                voltage ? byVoltage(6) : new Lab(naming(StreamSettings.DEFAULT), RecorderClock.TRUE, 6, 1, unit, peer);
        lab.until(3).pipeline.shed(0.5);
        lab.until(5).pipeline.restore(1);

        assertHeld(lab.finish(), 0.1, 5.9, 2);
        assertThat(lab.count(peer, StreamCounter.SAMPLES_SHED)).isEqualTo(8000);
    }

    @Test
    void framesThatHaveWaitedTooLongAreCountedAndNeverPublished() {
        unit.delay(212e-6).with(Fault.clockLost(2, 99, 10, 0));
        Lab lab = new Lab(naming(Lab.delay(212e-6)), RecorderClock.TRUE, 7, 1, unit, peer);
        long[] now = {0};
        lab.pipeline.live(() -> now[0]);
        FrameSink host = (frame, stamp) -> {
            boolean stalled = stamp >= lab.bus.stampNanos(3) && stamp < lab.bus.stampNanos(4.2);
            now[0] = (stalled ? lab.bus.stampNanos(4.2) : stamp) + 20_000;
            lab.pipeline.accept(frame, stamp);
        };
        lab.bus.deliverUntil(2.9, host);
        assertThat(lab.status(unit).alarms()).isEmpty();
        lab.bus.deliverUntil(4.5, host);
        assertThat(lab.status().streams()).hasSize(2).allMatch(s -> s.alarms().contains(Alarm.AGE_OVER_LIMIT));
        lab.bus.deliverAll(host);

        assertThat(lab.finish().between(unit, 3, 4.097)).isEmpty();
        assertHeld(lab, 4.1, 6.9, 2);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_OLD)).isBetween(4400L, 4401L);
        assertThat(lab.status().streams())
                .hasSize(2)
                .allMatch(s -> Lab.addsUp(s) && s.alarms().isEmpty());
    }

    @Test
    void manualHasTheTableOfEvents() throws IOException {
        List<String> rows = Files.readAllLines(Path.of("../docs/holdover.md")).stream()
                .filter(line -> line.matches("\\|.*\\| (nothing|its service|its history|the tenure) \\|.*"))
                .map(line -> line.split("\\|")[2].strip().replaceAll(".* ", "").toUpperCase(Locale.ROOT))
                .toList();

        assertThat(rows)
                .isEqualTo(Arrays.stream(Event.values())
                        .map(event -> event.ends.name())
                        .toList());
    }
}
