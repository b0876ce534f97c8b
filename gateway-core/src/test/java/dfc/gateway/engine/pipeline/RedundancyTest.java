package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.SvEncoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two LANs in, one half of a pair out, overload, and the samples' age. */
class RedundancyTest {
    private record Frame(long stampNanos, boolean lanB, ByteBuf bytes) {}

    private final MergingUnit unit = MergingUnit.named("MU").delay(212e-6).ownJitter(0.3e-6);
    private final MergingUnit peer = MergingUnit.named("PEER").latency(0.9e-3).ownJitter(0.3e-6);

    /** LAN B takes longer for the unit, and less long for the peer. One of the LANs is cut for a while. */
    private Lab overTwoLans(PipelineSettings settings, double skew, boolean cutB, double from, double until) {
        return overTwoLans(
                settings,
                5,
                (lanB, seconds) -> lanB == cutB && seconds > from && seconds < until ? Double.NaN : lanB ? skew : 0);
    }

    /** What a LAN adds to the unit's latency at a time, or NaN while it is cut. */
    private interface Detour {
        double seconds(boolean lanB, double at);
    }

    private Lab overTwoLans(PipelineSettings settings, double seconds, Detour detour) {
        Lab lab = new Lab(settings, RecorderClock.drifting(0, 30), seconds, 1, unit, peer);
        List<Frame> frames = new ArrayList<>();
        lab.bus.deliverAll((frame, stampNanos) -> {
            ByteBuf copy = FrameBuffers.copyOf(ByteBufUtil.getBytes(frame));
            for (boolean lanB : new boolean[] {false, true}) {
                double extra = detour.seconds(lanB, lab.bus.seconds(stampNanos));
                if (!Double.isNaN(extra)) {
                    frames.add(new Frame(
                            stampNanos + Math.round(frame.getByte(5) == 0 ? extra * 1e9 : lanB ? -20_000 : 0),
                            lanB,
                            copy));
                }
            }
        });
        frames.sort(Comparator.comparingLong(Frame::stampNanos));
        frames.forEach(frame -> lab.pipeline.accept(frame.bytes, frame.lanB ? 1 : 0, frame.stampNanos));
        return lab.finish();
    }

    /** The faster LAN also loses the second frame after the step, which the slower brings. */
    @ParameterizedTest
    @ValueSource(doubles = {-200, -30, 30, 200})
    void returnToTheClockOverTwoLansLosesNothing(double ppm) {
        unit.with(Fault.clockLost(1.5, 3.5, ppm, 0));
        Lab lab = overTwoLans(
                Lab.all(Lab.delay(212e-6)),
                3.7,
                (lanB, at) -> lanB ? 2.07e-3 : Math.abs(at - 3.5015) < 1e-4 ? Double.NaN : 0);

        assertThat(lab.count(unit, StreamCounter.SAMPLES_REORDERED)).isOne();
        assertThat(lab.between(unit, 3.4, 3.6)).hasSize(800).allMatch(o -> o.good() && o.synch() == 2);
        assertThat(Lab.worstMicros(lab.between(unit, 3.4, 3.6))).isLessThan(1);
    }

    private static PipelineSettings naming(StreamSettings settings) {
        return PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", settings));
    }

    @ParameterizedTest
    @CsvSource({
        "40e-6, false, 3, 9",
        "40e-6, true, 3, 9",
        "560e-6, false, 2.5, 3.5",
        "40e-6, false, 1.5, 2.5",
        "-30e-6, true, 2.5, 9"
    })
    void losingEitherLanLosesNoSampleAndEndsNoHoldover(double skew, boolean cutB, double from, double until) {
        unit.with(Fault.clockLost(2, 9, 10, 0));
        Lab lab = overTwoLans(naming(Lab.delay(212e-6)), skew, cutB, from, until);

        assertThat(lab.missing(unit, 0.1, 4.9)).isZero();
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(19000).allMatch(o -> o.synch() == 2 && o.micros() < 1);
        assertThat(lab.status(unit).alarms().contains(Alarm.ONE_LAN)).isEqualTo(until > 5);
        assertThat(lab.status().streams()).isNotEmpty().allMatch(Lab::addsUp);
    }

    @ParameterizedTest
    @CsvSource({"2, 20e-6", "2, 8e-6", "2, -15e-6", "2, 0", "3.5, 6e-6", "3.5, -5e-6", "3.5, 0"})
    void lanThatReturnsByAnotherPathTakesTheHoldoverUpFromTheOther(double cutAt, double longer) {
        unit.with(Fault.clockLost(3, 99, 10, 0));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6)),
                9,
                (lanB, at) -> lanB ? at < cutAt ? 0 : at < 6 ? Double.NaN : longer : at < 7 ? 0 : Double.NaN);

        assertThat(lab.missing(unit, 0.1, 8.9)).isZero();
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(35000).allMatch(o -> o.synch() == 2 && o.micros() < 1.5);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 4.5, 20e-6",
        "2, 4.5, 8e-6",
        "2, 4.5, -15e-6",
        "2.95, 3.05, 6e-6",
        "3.5, 7, 6e-6",
        "3.5, 7, -5e-6",
        "1.5, 2.9, 9e-6"
    })
    void pathThatChangesInASilenceIsNeverTakenForDrift(double from, double until, double longer) {
        unit.with(Fault.clockLost(3, 99, 10, 0));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6)),
                9,
                (lanB, at) -> lanB ? Double.NaN : at < from ? 0 : at < until ? Double.NaN : longer);

        assertThat(lab.missing(unit, until + 0.1, 8.9)).isZero();
        assertThat(Lab.claimed(lab.outputs(unit))).hasSizeGreaterThan(5000).allMatch(o -> o.micros() < 4);
    }

    @ParameterizedTest
    @CsvSource({
        "2e-3, 4000, 1, 212e-6",
        "2e-3, 4000, 1, 0",
        "6e-3, 4000, 1, 212e-6",
        "6e-3, 4800, 2, 0",
        "9.5e-3, 14400, 6, 212e-6"
    })
    void fasterLanIsTakenBackWithoutLoss(double skew, int rate, int asdus, double delay) {
        unit.rate(rate, asdus).delay(delay);
        Lab lab = overTwoLans(naming(Lab.delay(delay)), skew, false, 2.2, 3.1);

        assertThat(lab.missing(unit, 0.1, 4.9)).isZero();
        assertThat(lab.between(unit, 0.1, 4.9)).allMatch(o -> o.synch() == 2 && o.micros() < 0.1);
        assertThat(lab.between(unit, 3.2, 4.9)).allMatch(o -> o.sentSeconds() - o.seconds() < 2.5e-3);
        assertThat(lab.status(unit).alarms()).isEqualTo(skew > 3e-3 ? Set.of(Alarm.HOLD_OVER_BUDGET) : Set.of());
        assertThat(lab.count(unit, StreamCounter.SAMPLES_STRAY) + lab.count(unit, StreamCounter.SAMPLES_LOST))
                .isZero();
    }

    @Test
    void lanThatIsFasterByMoreThanTheLimitIsTakenBackAndItsCostIsCounted() {
        Lab lab = overTwoLans(naming(Lab.delay(212e-6)), 30e-3, false, 2.2, 3.1);

        assertThat(lab.missing(unit, 0.1, 4.9)).isBetween(120L, 130L);
        assertThat(lab.count(unit, StreamCounter.SAMPLES_LATE)).isBetween(119L, 121L);
        assertThat(lab.between(unit, 3.2, 4.9)).hasSize(6800).allMatch(o -> o.sentSeconds() - o.seconds() < 2.5e-3);
        assertThat(lab.status().streams()).hasSize(2).allMatch(Lab::addsUp);
    }

    @ParameterizedTest
    @CsvSource({"40e-6, -30", "3e-3, -30", "1e-3, -900", "3e-3, 900"})
    void copiesOverTheSlowerLanNeitherDisputeNorUndoAStepOfTheUnit(double skew, double ppm) {
        unit.rate(4800, 2).with(Fault.clockLost(0.3, 4.3001, ppm, 0));
        Lab lab = overTwoLans(naming(Lab.delay(212e-6)), skew, false, 9, 9);

        assertThat(lab.missing(unit, 4.31, 4.9)).isZero();
        assertThat(lab.between(unit, 4.31, 4.9)).allMatch(o -> o.synch() == 2 && o.micros() < 0.1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.99, 2.5})
    void lanThatReturnsCarriesAHoldoverByVoltageOn(double cutAt) {
        unit.latency(0.902e-3).with(Fault.clockLost(2, 99, 0.5, 0));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6).withVoltageReferences(List.of(VoltageReference.of("PEER", null)))),
                9,
                (lanB, at) -> lanB ? at < cutAt || at > 6 ? -20e-6 : Double.NaN : at < 6.1 ? 0 : Double.NaN);

        assertThat(lab.missing(unit, 0.1, 8.9)).isZero();
        assertThat(lab.between(unit, 0.1, 8.9)).allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    /** On LAN A the frames queue, so nothing but the voltage, which takes a cycle, could rule a step of the clock out. */
    @ParameterizedTest
    @CsvSource({"0.03, 30e-6", "0.03, -12e-6", "0.1, 100e-6", "0.3, 6e-6"})
    void lanThatReturnsByAnotherPathInterruptsNoHoldoverByVoltage(double cutFor, double longer) {
        unit.latency(0.912e-3).with(Fault.clockLost(2, 99, 0.5, 0));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6).withVoltageReferences(List.of(VoltageReference.of("PEER", null)))),
                5,
                (lanB, at) -> !lanB ? 0 : at < 3 ? 20e-6 : at < 3 + cutFor ? Double.NaN : 20e-6 + longer);

        assertThat(lab.between(unit, 2, 4.9)).hasSize(11_600).allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @ParameterizedTest
    @CsvSource({"2e-3, 3.03, 9", "6e-3, 3.03, 9", "6e-3, 3.5, 9", "0.2e-3, 3.003, 3.004"})
    void stepOfTheClockIsNotClaimedWhileTheFasterLanReturns(double skew, double stepAt, double secondCut) {
        unit.with(Fault.clockLost(2, 99, 10, 0)).with(Fault.clockStepped(stepAt, 99, 40e-6));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6)),
                5,
                (lanB, at) -> lanB ? at < secondCut ? skew : Double.NaN : at < 2.5 ? 0 : at < 3 ? Double.NaN : -20e-6);

        assertThat(Lab.claimed(lab.outputs(unit)))
                .hasSizeGreaterThan(11_800)
                .allMatch(o -> !o.good() || o.micros() < 4);
    }

    @Test
    void forwardedStreamKeepsAGapThatBothLansHave() {
        unit.delay(0).with(Fault.loss(1, 1.00025, 1));
        Lab lab = overTwoLans(naming(StreamSettings.DEFAULT), 0.4e-3, false, 9, 9);

        assertThat(lab.between(unit, 0.1, 4.9)).hasSize(19_199).allMatch(o -> o.good() && o.micros() < 0.1);
    }

    @Test
    void deadLanKeepsNoHoldoverGoing() {
        unit.with(Fault.clockLost(1.5, 99, 10, 0));
        peer.with(Fault.clockLost(4, 99, 1, 0));
        Lab lab = overTwoLans(naming(Lab.delay(212e-6)), 40e-6, true, 2, 9);

        assertThat(lab.status(unit).cause()).isEqualTo(Cause.NO_REFERENCE);
        assertThat(lab.status(unit).shiftSeconds()).isCloseTo(212e-6 - 25e-6, within(1e-6));
    }

    @Test
    void crossedCablesRaiseAnAlarm() {
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.TRUE, 0.2, 1, unit, peer);
        lab.bus.deliverAll((frame, stampNanos) -> {
            ByteBuf copy = FrameBuffers.allocate().writeBytes(ByteBufUtil.getBytes(frame));
            Prp.appendTrailer(copy, 0, frame.getByte(5) == 0);
            lab.pipeline.accept(copy, 0, stampNanos);
        });

        assertThat(lab.finish().status(unit).alarms()).containsExactly(Alarm.WRONG_LAN);
        assertThat(lab.status(peer).alarms()).isEmpty();
    }

    @Test
    void voltageReferenceServesOverEitherLan() {
        unit.latency(0.902e-3).with(Fault.clockLost(2, 9, 1, 0));
        Lab lab = overTwoLans(
                naming(Lab.delay(212e-6).withVoltageReferences(List.of(VoltageReference.of("PEER", null)))),
                -20e-6,
                false,
                3,
                9);

        assertThat(lab.missing(unit, 0.1, 4.9)).isZero();
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(19000).allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    private Wire half(PrpLan lan, double delay, long hostErrorNanos, int from, int until) {
        Wire wire = new Wire(
                Lab.all(Lab.delay(delay)).withPrpLan(lan),
                new SvEncoder("MU").channels(1).smpSynch(2));
        wire.hostErrorNanos = hostErrorNanos;
        wire.send(from, until, n -> n % 4000, Wire::sine);
        return wire;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 212e-6})
    void twoHalvesSendTheSameFramesUnderTheSameAddressAndNumbers(double delay) {
        Wire a = half(PrpLan.A, delay, -140_000_000, 0, 70_000);
        Wire b = half(PrpLan.B, delay, 150_000_000, 3000, 70_000);
        int skipped = a.frames.size() - b.frames.size();

        assertThat(b.frames).hasSizeGreaterThan(66_800);
        for (int i = 1; i < b.frames.size(); i++) {
            ByteBuffer ofB = ByteBuffer.wrap(b.frames.get(i).clone());
            int number = ofB.capacity() - 6;
            assertThat(ofB.getShort(number))
                    .isEqualTo((short) (ByteBuffer.wrap(b.frames.get(i - 1)).getShort(number) + 1));
            assertThat(ofB.put(number + 2, (byte) (ofB.get(number + 2) - 0x10)).array())
                    .isEqualTo(a.frames.get(skipped + i));
        }
        assertThat(a.stream().alarms()).doesNotContain(Alarm.PRP_NUMBERING);

        a.send(70_000, FrameBuffers.copyOf(b.frames.get(0)));
        assertThat(a.pipeline.status().discarded()).containsEntry(Discard.OWN_OUTPUT, 1L);
    }

    @ParameterizedTest
    @CsvSource({"4800, 2", "14400, 6", "12800, 8"})
    void convertedFramesAreNumberedAtThePublishedRate(int rate, int asdus) {
        Wire wire = new Wire(
                Lab.converted(Lab.all(Lab.delay(212e-6)), rate, asdus).withPrpLan(PrpLan.A),
                new SvEncoder("MU").channels(1).smpSynch(2));
        wire.send(0, 10_000, n -> n % 4000, Wire::sine);

        assertThat(wire.frames).hasSizeGreaterThan(2 * rate / asdus);
        for (int i = 1; i < wire.frames.size(); i++) {
            int number = wire.frames.get(i).length - 6;
            assertThat(ByteBuffer.wrap(wire.frames.get(i)).getShort(number))
                    .isEqualTo((short) (ByteBuffer.wrap(wire.frames.get(i - 1)).getShort(number) + 1));
        }
        assertThat(wire.stream().alarms()).doesNotContain(Alarm.PRP_NUMBERING);
    }

    private static int[] numbers(Wire wire) {
        return wire.frames.stream()
                .mapToInt(frame -> ByteBuffer.wrap(frame).getChar(frame.length - 6))
                .toArray();
    }

    @Test
    void countThatWrapsEachCycleNeverRepeatsANumberWhileARelayRemembersIt() {
        Wire wire = new Wire(
                Lab.all(Lab.delay(212e-6)).withPrpLan(PrpLan.A),
                new SvEncoder("MU").channels(1).smpSynch(2));
        wire.send(0, 8000, n -> n % 80, Wire::sine);

        assertThat(numbers(wire)).hasSizeGreaterThan(7500).doesNotHaveDuplicates();
        assertThat(wire.stream().alarms()).contains(Alarm.PRP_NUMBERING);
    }

    @Test
    void jitterAtTheHalfSecondDoesNotThrowTheNumbersAbout() {
        Wire wire = half(PrpLan.A, 0, 498_000_000, 0, 1000);
        for (int n = 1000; n < 5000; n++) {
            wire.hostErrorNanos = 498_000_000 + 500 * n + n % 2 * 20_000;
            wire.send(n, n + 1, k -> k % 4000, Wire::sine);
        }

        int[] numbers = numbers(wire);
        assertThat(IntStream.range(1, numbers.length).map(i -> (char) (numbers[i] - numbers[i - 1])))
                .containsOnly(1);
    }

    @Test
    void hostThatIsTooFarOffToNumberFramesSaysSo() {
        assertThat(half(PrpLan.A, 0, 450_000_000, 0, 1000).stream().alarms()).contains(Alarm.PRP_NUMBERING);
    }

    @Test
    void overloadShedsUnnamedStreamsFirstAndTheRestLoseNothing() {
        MergingUnit early = MergingUnit.named("EARLY").latency(0.5e-3);
        Lab lab = new Lab(naming(Lab.delay(212e-6)), RecorderClock.TRUE, 2, 1, early, peer, unit).until(0.5);
        lab.pipeline.shed(0.3);
        assertThat(lab.until(0.8).status().streams())
                .filteredOn(stream -> stream.alarms().contains(Alarm.SHED))
                .extracting(StreamStatus::svId)
                .containsExactly("PEER");
        assertThat(lab.status(peer).cause()).isEqualTo(Cause.SHED);
        lab.pipeline.shed(1);
        lab.until(1).pipeline.restore(2);
        lab.finish();

        assertThat(lab.missing(unit, 0.1, 1.9)).isZero();
        assertThat(lab.between(early, 0.81, 0.99)).isEmpty();
        assertThat(lab.missing(peer, 1.01, 1.9)).isZero();
        assertThat(lab.count(peer, StreamCounter.SAMPLES_SHED)).isEqualTo(2000);
        assertThat(lab.status().streams())
                .isNotEmpty()
                .allMatch(stream -> Lab.addsUp(stream) && stream.count(StreamCounter.SAMPLES_LOST) == 0);
    }

    @Test
    void overloadKeepsAVoltageReferenceBeforeAnOlderUnnamedStream() {
        StreamSettings held = Lab.delay(212e-6).withVoltageReferences(List.of(VoltageReference.of("PEER", null)));
        Lab lab = new Lab(
                naming(held),
                RecorderClock.TRUE,
                1,
                1,
                MergingUnit.named("EARLY").latency(0.5e-3),
                peer,
                unit);
        lab.until(0.5).pipeline.shed(0.3);

        assertThat(lab.finish().status().streams())
                .filteredOn(stream -> stream.alarms().contains(Alarm.SHED))
                .extracting(StreamStatus::svId)
                .containsExactly("EARLY");
    }

    @Test
    void ageHoldsTheUnitsLatencyWhereThatIsKnown() {
        unit.latency(1.7e-3).rate(4800, 2);
        StreamSettings delayed = Lab.delay(1e-3);
        StreamStatus unknown = Lab.run(naming(delayed), 1, unit).status(unit);
        StreamStatus measured =
                Lab.run(naming(delayed).withClock(ClockSource.HOST), 1, unit).status(unit);
        StreamStatus stated = Lab.run(naming(delayed.withTiming(TimingMode.AUTO, Latency.stated(1_700_000))), 1, unit)
                .status(unit);

        assertThat(unknown.ageSeconds()).isNaN();
        assertThat(unknown.alarms()).isEmpty();
        assertThat(List.of(measured, stated)).allSatisfy(stream -> {
            // The delay of 4.8 samples and the window end 6 samples on, and the frame's older sample waits one more.
            assertThat(stream.ageSeconds()).isCloseTo(1.7e-3 + 7 / 4800.0, within(1e-6));
            assertThat(stream.alarms()).containsExactly(Alarm.AGE_OVER_LIMIT);
        });
    }
}
