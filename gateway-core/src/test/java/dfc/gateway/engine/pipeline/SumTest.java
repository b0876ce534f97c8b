package dfc.gateway.engine.pipeline;

import static dfc.gateway.engine.pipeline.Diameter.CURRENTS;
import static dfc.gateway.engine.pipeline.Diameter.VOLTAGES;
import static dfc.gateway.engine.pipeline.Diameter.line;
import static dfc.gateway.engine.pipeline.Diameter.oldest;
import static dfc.gateway.engine.pipeline.Diameter.unit;
import static dfc.gateway.engine.pipeline.Diameter.worstError;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Diameter.Sample;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A breaker-and-a-half line, through which six times the line's current passes. */
class SumTest {
    private static final String SUM =
            "{sum: [{sv-id: CB1, " + CURRENTS + "}, {sv-id: CB2, " + CURRENTS + ", times: -0.5}]}";
    private static final String VOLTAGE = "{sv-id: VT, " + VOLTAGES + "}";
    private static final String STREAMS =
            "streams: [{sv-id: CB1, delay: 212us}, {sv-id: CB2, delay: 31us%s}, {sv-id: VT, delay: 480us}]";

    /** Seven times the rounding of one stream. */
    private static final double RIGHT = 1e-4;

    private final MergingUnit first = unit("CB1", 7).delay(212e-6).latency(800e-6);
    private final MergingUnit second = unit("CB2", 12).delay(31e-6).latency(930e-6);
    private final MergingUnit voltage = unit("VT", 1).delay(480e-6).latency(1060e-6);

    private static String yaml(String top, String ofSecond) {
        return line(top + "\n" + STREAMS.formatted(ofSecond), 4000, 1, SUM, VOLTAGE);
    }

    private Diameter diameter(String top) {
        return new Diameter(yaml(top, ""), first, second, voltage);
    }

    @ParameterizedTest
    @CsvSource({
        "4000, 1, 4000, 1",
        "4800, 2, 4000, 1",
        "14400, 6, 4800, 2",
        "12800, 8, 5760, 1",
        "4000, 1, 14400, 6",
        "15360, 8, 12800, 8"
    })
    void sumIsTheLinesCurrentAtAnyRates(int unitRate, int unitAsdus, int rate, int asdus) {
        second.rate(unitRate, unitAsdus);
        Diameter line =
                new Diameter(line(STREAMS.formatted(""), rate, asdus, SUM, VOLTAGE), first, second, voltage).until(2.2);

        // The filter before a lower rate has a ripple of its own, which the current through the diameter magnifies.
        assertThat(worstError(line.whole(0.1, 2.1))).isLessThan(unitRate > 2 * rate ? 3e-3 : RIGHT);
        assertThat(line.samples).allMatch(sample -> sample.good() && sample.smpSynch() == 2);
        assertThat(oldest(line.samples)).isLessThan(3e-3);
        assertThat(line.status().alarms()).isEmpty();
        assertThat(line.status().count(StreamCounter.LAPSES)).isZero();
        assertThat(line.pipeline.status().streams()).allMatch(Lab::addsUp);
    }

    @Test
    void sourceIsPublishedItselfOnlyIfAskedAndThenWithTheSameBits() {
        List<Long> sums = new ArrayList<>();
        for (String yaml : List.of(STREAMS.formatted(", publish: false"), yaml("", ", publish: false"))) {
            CRC32C sum = new CRC32C();
            SvFrame view = new SvFrame();
            first.with(Fault.loss(0.3, 0.6, 0.02));
            Bus.of(1.2, 1, first, second, voltage)
                    .deliverAll(new Pipeline(Diameter.settings(yaml), new SoftwareBackend(), (frame, stamp) -> {
                        view.wrap(frame);
                        assertThat(view.svId()).isNotEqualTo("CB2");
                        sum.update(view.svId().equals("LINE") ? new byte[0] : ByteBufUtil.getBytes(frame));
                    }));
            sums.add(sum.getValue());
        }
        assertThat(sums.get(1)).isEqualTo(sums.get(0)).isNotZero();

        Diameter unnamed = new Diameter(line("other-streams: drop", 4000, 1, VOLTAGE), first, voltage).until(0.3);
        assertThat(unnamed.published).containsExactly("LINE");
        assertThat(unnamed.status("VT").publishedSvId()).isNull();
        assertThat(Lab.addsUp(unnamed.status("VT"))).isTrue();
    }

    @Test
    void missingTermMakesTheSumInvalidWhileTheVoltagesGoOnInTime() {
        second.with(Fault.silence(1.2, 1.7));
        Diameter line = diameter("").until(1.6);
        assertThat(line.status().alarms()).containsExactly(Alarm.PART_FLAGGED);
        assertThat(line.states()).containsExactly(SourceState.GOOD, SourceState.ABSENT, SourceState.GOOD);
        line.until(3);

        assertThat(line.all(1.2, 1.7))
                .allMatch(sample -> Quality.isInvalid(sample.quality()[0])
                        && sample.values()[0] == 0
                        && sample.flagged(0, 4)
                        && sample.good(4, 8));
        assertThat(oldest(line.all(1, 2))).isLessThan(3e-3);
        assertThat(oldest(line.all(1.21, 1.69)))
                .as("it is not waited for again")
                .isLessThan(2.1e-3);
        line.whole(1.71, 2.9);
        assertThat(worstError(line.samples)).isLessThan(RIGHT);
        assertThat(line.status().count(StreamCounter.LAPSES)).isOne();
        assertThat(line.status().alarms()).isEmpty();
    }

    @Test
    void deadlinePassesThoughNoOtherFrameArrives() {
        first.with(Fault.silence(1, 9));
        second.with(Fault.silence(0.9995, 9));
        voltage.with(Fault.silence(1, 9));
        Diameter line = diameter("").until(2);
        int before = line.samples.size();
        long deadline = line.pipeline.deadlineNanos();

        line.pipeline.expire(deadline - 1);
        assertThat(line.samples).hasSize(before);
        line.pipeline.expire(line.bus.stampNanos(1.003));

        assertThat(line.samples.subList(before, line.samples.size()))
                .isNotEmpty()
                .allMatch(sample -> sample.flagged(0, 4) && sample.age() < 3e-3);
        assertThat(line.pipeline.deadlineNanos()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void deadlineEndsWithTheSampleThatWaited() {
        Diameter line = diameter("").until(1);

        for (int sample = 1; sample <= 20; sample++) {
            long before = line.pipeline.deadlineNanos();
            line.until(1 + sample / 4000.0);

            assertThat(line.pipeline.deadlineNanos() - before).isBetween(150_000L, 350_000L);
        }
    }

    @Test
    void delayThatAllSourcesShareFlagsOnlyTheSamplesThatWereUnderWay() {
        Stream.of(first, second, voltage).forEach(unit -> unit.with(Fault.backlog(1, 0.008, Fault.FOREVER, 0.5)));

        Diameter line = diameter("").until(1.6);

        line.whole(0.1, 0.999);
        line.whole(1, 1.5);
        assertThat(worstError(line.all(0.1, 1.5))).isLessThan(RIGHT);
    }

    @Test
    void termThatJittersWithinRelayWaitIsWaitedFor() {
        second.with(Fault.pathChanged(1, 1.01, 1.1e-3));

        assertThat(oldest(diameter("").until(1.6).whole(0.1, 1.5))).isBetween(2.3e-3, 3e-3);
    }

    @Test
    void sourceThatIsAlwaysTooLateIsFlaggedAndHoldsNothingUp() {
        voltage.latency(5e-3);
        Diameter line = diameter("").until(1.6);

        assertThat(line.all(0.2, 1.5))
                .allMatch(sample -> sample.good(0, 4) && sample.flagged(4, 8) && sample.age() < 2e-3);
        assertThat(line.states()).endsWith(SourceState.LATE);
        assertThat(diameter("relay-wait: 7ms").until(1.6).whole(0.2, 1.5)).allMatch(sample -> sample.error() < RIGHT);
    }

    @Test
    void streamWhoseSourcesAreAllTooLateGoesOutWholeWithAnAlarm() {
        Diameter line = diameter("latency: 1ms\nrelay-wait: 1ms").until(1.6);

        line.whole(0.2, 1.5);
        assertThat(line.status().alarms()).containsExactly(Alarm.AGE_OVER_LIMIT);
    }

    @Test
    void termAdriftFlagsTheSumAloneAndAHoldoverKeepsItGood() {
        second.with(Fault.clockLost(3, 9, 40, 0));
        Diameter trusting = diameter("timing: trust").until(4);
        assertThat(trusting.all(3.001, 3.9))
                .allMatch(sample -> sample.flagged(0, 4) && sample.good(4, 8) && sample.smpSynch() == 2);
        assertThat(worstError(trusting.samples)).isLessThan(RIGHT);
        assertThat(trusting.states()).containsExactly(SourceState.GOOD, SourceState.OTHER_CLOCK, SourceState.GOOD);

        // A claim of 4 µs, on six times the line's current.
        assertThat(worstError(diameter("").until(5).whole(0.1, 4.9))).isLessThan(6 * 4e-6 * 2 * Math.PI * 50);
    }

    @Test
    void unitsOnTwoLocalClocksMakeNoGoodSum() {
        first.optionalFields().with(Fault.clockNamed(0, 9, 1, 11));
        second.optionalFields().with(Fault.clockNamed(0, 9, 1, 12));
        voltage.with(Fault.clockNamed(0, 9, 1, 0));
        Diameter line = new Diameter(
                        yaml("timing: trust", "").replace("asdus: 1", "gm-identity: true"), first, second, voltage)
                .until(0.6);

        assertThat(line.all(0.2, 0.5))
                .allMatch(sample -> sample.flagged(0, 4)
                        && sample.good(4, 8)
                        && sample.smpSynch() == 1
                        && sample.gmIdentity() == 11);
    }

    /** The truth is then the first unit's time, which the voltages show. */
    @Test
    void deadStationClockLeavesTheSumGoodOnlyWithACommonClock() {
        first.with(Fault.clockLost(3, 99, 12, 0));
        second.with(Fault.clockLost(3.3, 99, -20, 0));
        voltage.with(Fault.clockLost(3.6, 99, 31, 0));
        Diameter with = diameter("common-clock: [CB1, CB2, VT]").until(12);
        Diameter without = diameter("").until(12);

        List<Sample> kept = with.whole(0.1, 11.9);
        assertThat(kept.get(kept.size() - 1).smpSynch()).isOne();
        for (Sample sample : kept) {
            double seconds = sample.seconds() + lateByVoltage(sample);
            assertThat(Math.abs(sample.values()[1] - Diameter.TRUTH.truth(1, seconds)) / Diameter.TRUTH.peak(1))
                    .as("at %s s", sample.seconds())
                    .isLessThan(6 * 1e-6 * 2 * Math.PI * 50);
        }
        assertThat(without.between(4, 12)).hasSizeGreaterThan(31_000).allMatch(sample -> sample.flagged(0, 4));
    }

    private static double lateByVoltage(Sample sample) {
        double b = sample.values()[5];
        double c = sample.values()[6];
        double radians = Math.atan2(-(b + c), (c - b) / Math.sqrt(3));
        return Math.IEEEremainder(radians / (2 * Math.PI * 50) - sample.seconds(), 0.02);
    }

    @Test
    void firstPartLeadsEvenWithoutAClockAndItsOwnChannelsStayGood() {
        first.with(Fault.restart(1, 0.3, 9));
        Diameter line = new Diameter(
                        line("timing: trust", 4000, 1, "{sv-id: CB1, " + CURRENTS + "}", VOLTAGE), first, voltage)
                .until(3);

        assertThat(line.all(1.01, 1.29))
                .allMatch(sample -> sample.flagged(0, 4) && sample.good(4, 8) && sample.smpSynch() == 2);
        assertThat(line.samples.subList(line.samples.size() - 2000, line.samples.size()))
                .allMatch(sample -> sample.good(0, 4) && sample.flagged(4, 8) && sample.smpSynch() == 0);
    }

    @Test
    void termThatRestartsWithAnotherCountDoesNotTakeTheVoltagesAway() {
        first.with(Fault.restart(1, 0.3, 9));
        second.with(Fault.silence(1, 9));

        assertThat(diameter("").until(3).all(1.01, 2.9))
                .allMatch(sample -> sample.flagged(0, 4) && sample.good(4, 8) && sample.error() < RIGHT);
    }

    @Test
    void flagsOfATermCarryOverToItsChannelAlone() {
        second.with(Fault.quality(0.3, 0.4, 0, Quality.TEST))
                .with(Fault.quality(0.3, 0.4, 1, Quality.QUESTIONABLE | Quality.OLD_DATA))
                .with(Fault.quality(0.3, 0.4, 2, 2));
        first.with(Fault.quality(0.3, 0.4, 2, Quality.QUESTIONABLE));

        assertThat(diameter("").until(0.5).all(0.31, 0.39))
                .allSatisfy(sample -> assertThat(sample.quality())
                        .containsExactly(
                                Quality.TEST, Quality.QUESTIONABLE | Quality.OLD_DATA, Quality.INVALID, 0, 0, 0, 0, 0));
    }

    @Test
    void valuePast32BitsIsLimitedAndOutOfRange() {
        Diameter line =
                new Diameter(line("", 4000, 1, "{sv-id: VT, channels: [VA], times: 300}"), unit("VT", 1)).until(0.5);

        for (Sample sample : line.all(0.2, 0.4)) {
            double exact = 300 * Math.rint(Diameter.TRUTH.truth(4, sample.seconds()));
            assertThat(sample.values()[0]).isEqualTo((int) exact);
            assertThat(sample.quality()[0])
                    .isEqualTo(Math.abs(exact) > Integer.MAX_VALUE ? Quality.QUESTIONABLE | Quality.OUT_OF_RANGE : 0);
        }
        assertThat(line.status().count(StreamCounter.SAMPLES_SATURATED)).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", expect: {conf-rev: 1}"})
    void sourceWhoseConfRevChangesIsNotUsedAgain(String expect) {
        second.with(Fault.confRevChanged(1));
        Diameter line = new Diameter(yaml("", expect), first, second, voltage).until(2);

        assertThat(line.all(1, 1.9)).allMatch(sample -> sample.flagged(0, 4) && sample.good(4, 8));
        assertThat(line.states()).contains(SourceState.UNEXPECTED);
    }

    @Test
    void simulatedTwinNeverEntersTheSumAndIsToldFromTheUnit() {
        second.with(Fault.silence(1, 9));
        Diameter line = new Diameter(
                        yaml("", ""),
                        first,
                        second,
                        voltage,
                        unit("CB2", 40).simulated().latency(0.5e-3))
                .until(1.6);

        assertThat(worstError(line.whole(0.1, 0.99))).isLessThan(RIGHT);
        assertThat(line.all(1, 1.5)).allMatch(sample -> sample.flagged(0, 4));
        assertThat(line.states()).contains(SourceState.ONLY_SIMULATED);
        assertThat(line.changes)
                .extracting(StateChange::line)
                .anyMatch(text -> text.startsWith("CB2 (simulated): learning"))
                .anyMatch(text -> text.startsWith("CB2: synchronised -> lost"));
    }

    @Test
    void secondUnitUnderASourcesSvIdIsNotUsed() {
        MergingUnit stranger = unit("CB2", -3).appId(0x4055).latency(0.5e-3).with(Fault.silence(-1, 1.5));

        assertThat(worstError(new Diameter(yaml("", ""), first, second, voltage, stranger)
                        .until(2.6)
                        .whole(0.1, 2.5)))
                .isLessThan(RIGHT);
    }

    @Test
    void sourceThatLacksAChannelIsInvalidThere() {
        Diameter line = new Diameter(line("", 4000, 1, "{sv-id: VT, channels: [0, 9]}"), unit("VT", 1)).until(0.5);

        assertThat(line.all(0.2, 0.4)).allMatch(sample -> sample.good(0, 1) && Quality.isInvalid(sample.quality()[1]));
        assertThat(line.status().alarms()).contains(Alarm.NO_SUCH_CHANNEL);
    }

    @Test
    void termOutOfServiceCountsAsZeroAndNeitherReloadLosesASample() {
        MergingUnit whole = unit("CB1", 1).delay(212e-6).latency(800e-6);
        MergingUnit open = unit("CB2", 0).latency(1.3e-3).with(Fault.restart(1.2, 0.3, 0.5));
        Diameter line = new Diameter(yaml("", ""), whole, open, voltage)
                .until(1)
                .reload(yaml("", ", out-of-service: true"))
                .until(1.45);
        assertThat(line.states()).containsExactly(SourceState.GOOD, SourceState.OUT_OF_SERVICE, SourceState.GOOD);
        assertThat(line.pipeline.status().outOfService()).containsExactly("CB2");
        assertThat(line.status("CB2").alarms()).isEmpty();
        assertThat(line.status().alarms()).isEmpty();
        line.until(3).reload(yaml("", "")).until(3.6);

        assertThat(worstError(line.whole(0.1, 3.5))).isLessThan(RIGHT);
        assertThat(line.changes)
                .filteredOn(change -> change.svId().equals("CB2"))
                .allMatch(change -> change.to() == StreamState.SYNCHRONISED);
    }

    @Test
    void currentInATermOutOfServiceIsToldUnlessItIsATest() {
        IntStream.range(0, 4).forEach(c -> second.with(Fault.quality(1, 9, c, Quality.TEST)));
        Diameter line = new Diameter(yaml("", ", out-of-service: true"), first, second, voltage).until(0.9);
        assertThat(line.status().alarms()).containsExactly(Alarm.CURRENT_OUT_OF_SERVICE);
        assertThat(line.states()).contains(SourceState.SHOWS_CURRENT);

        assertThat(line.until(1.6).status().alarms()).isEmpty();
        assertThat(line.whole(1.1, 1.5)).allMatch(sample -> sample.quality()[0] == 0);
    }

    @ParameterizedTest
    @CsvSource({"false, HOLDOVER, USABLE", "true, FREE_RUNNING, OUT_OF_SERVICE"})
    void streamOutOfServiceIsNoReference(boolean out, StreamState state, ReferenceState reference) {
        String streams =
                "streams: [{sv-id: CB1, voltage-references: [{sv-id: CB2}]}, {sv-id: CB2, out-of-service: %s}]";
        String part = "{sv-id: CB1, " + CURRENTS + "}";
        Diameter line = new Diameter(
                        line(streams.formatted(false), 4000, 1, part), first.with(Fault.clockLost(4, 9, 20, 0)), second)
                .until(3)
                .reload(line(streams.formatted(out), 4000, 1, part))
                .until(6.5);

        assertThat(line.status("CB1").state()).isEqualTo(state);
        assertThat(line.status("CB1").voltageReferences().get(0).state()).isEqualTo(reference);
        assertThat(line.status("CB1").alarms()).isEmpty();
    }

    @Test
    void reloadThatAddsAnotherOutputLosesNoSample() {
        String more = yaml("relay-wait: 40ms", "")
                .replace(
                        "composed: [",
                        "composed: [{publish-as: {sv-id: MORE, appid: 0x4202, mac: 01-0C-CD-04-02-02, rate: 4000}, parts: [{sv-id: VT}, {sv-id: CB2}]}, ");
        Diameter line = diameter("")
                .until(0.5)
                .reload(more)
                .until(1)
                .reload(yaml("", ""))
                .until(1.6);

        assertThat(worstError(line.whole(0.1, 1.5))).isLessThan(RIGHT);
        assertThat(line.published).contains("MORE");
        assertThat(line.pipeline.status().composed()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.01, -0.005, -0.0025, 0.005})
    void termWhoseClockStepsFarUnderItsOldNameIsMissing(double lateSeconds) {
        first.with(Fault.clockStepped(1, 9, lateSeconds));
        Diameter line = diameter("").until(2.1);

        assertThat(line.all(1.001, 2)).allMatch(sample -> sample.flagged(0, 4) && sample.good(4, 8));
        assertThat(worstError(line.samples)).isLessThan(RIGHT);
    }

    @Test
    void namesOfTheLightEditionAreNotGivenToAnotherDataset() {
        String rest = "streams: [{sv-id: B, publish-as: {channels: [IA]}}]";
        Diameter line = new Diameter(
                        line(rest, 4000, 1, "{sv-id: VT, channels: [IA]}", "{sv-id: CB1, channels: [IB]}"),
                        voltage.ratedDelayChannel(),
                        first,
                        unit("B", 1).ratedDelayChannel())
                .until(0.6);

        assertThat(line.all(0.2, 0.5)).allMatch(sample -> sample.flagged(0, 1) && sample.good(1, 2));
        assertThat(line.states()).startsWith(SourceState.NO_SUCH_CHANNEL);
        assertThat(line.published).containsOnly("LINE", "VT", "CB1");
        assertThat(line.status("B").alarms()).contains(Alarm.NO_SUCH_CHANNEL);
    }

    @Test
    void sourceThatIsShedIsNotCalledAbsent() {
        Diameter line = diameter("").until(0.5);
        line.pipeline.shed(0.1);

        assertThat(line.until(0.7).states()).containsOnlyOnce(SourceState.NOT_CORRECTED);
    }
}
