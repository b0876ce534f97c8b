package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StreamDiscoveryTest {
    private static final PipelineSettings HALF_SAMPLE = Lab.all(Lab.delay(125e-6));

    private static SvEncoder oneChannel() {
        return new SvEncoder("MU").channels(1);
    }

    private static void assertCorrected(Wire wire, int modulus, int last) {
        assertThat(wire.published)
                .isNotEmpty()
                .allSatisfy(s -> assertThat(s.count()).isLessThan(modulus));
        Wire.Sample newest = wire.published.get(wire.published.size() - 1);
        assertThat(newest.count()).isEqualTo((last - 2) % modulus);
        assertThat(newest.value()).isCloseTo(Wire.sine(last - 2 + 125e3 / wire.periodNanos), within(2));
    }

    @Test
    void framesWinOverSmpRate() {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel().smpRate(256));
        wire.send(0, 300, n -> n, Wire::sine);

        assertCorrected(wire, 4000, 299);
        assertThat(wire.stream().alarms()).contains(Alarm.RATE_CONTRADICTED);
    }

    @ParameterizedTest
    @ValueSource(ints = {4001, 4800, 12_800})
    void statedRateThatThePaceContradictsPublishesNothingUntilTheWrapDecides(int stated) {
        Wire wire = new Wire(Lab.all(Lab.with(Lab.delay(125e-6), stated, 0, null)), oneChannel());
        wire.send(0, 4000, n -> n, Wire::sine);
        assertThat(wire.published).isEmpty();
        assertThat(wire.stream().cause()).isEqualTo(Cause.AWAITING_WRAP);
        assertThat(wire.stream().alarms()).contains(Alarm.RATE_CONTRADICTED);

        wire.send(4000, 4300, n -> n % 4000, Wire::sine);
        assertCorrected(wire, 4000, 4299);
        assertThat(wire.published).hasSize(300);
        assertThat(wire.stream().alarms()).contains(Alarm.RATE_CONTRADICTED);
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 256, 65_536})
    void countThatDoesNotWrapEachSecondIsFollowedButGivesNoSyncStatus(int modulus) {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel().smpSynch(2));
        wire.send(60_000, 66_000, n -> n % modulus, Wire::sine);

        assertCorrected(wire, modulus, 65_999);
        assertThat(wire.published).hasSizeGreaterThan(5200);
        assertThat(wire.stream().syncStatus()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"4000, 0", "4000, 1.04", "4000, 1.13", "4000, 1.24", "4800, 1.07", "4800, 1.3"})
    void replayAtAnotherPaceIsCorrectedByTheRateThatItsWrapShows(int rate, double slower) {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel());
        wire.periodNanos = Math.round(slower * 1e9 / rate);
        wire.send(0, 3 * rate, n -> n % rate, Wire::sine);

        assertThat(wire.published)
                .hasSizeGreaterThanOrEqualTo(2 * rate - 2)
                .allSatisfy(s -> assertThat(s.value()).isCloseTo(Wire.sine(s.count() + 125e-6 * rate), within(2)));
    }

    @ParameterizedTest
    @CsvSource({"0, 4000", "4000, 256"})
    void slowReplayWaitsForTheWrapUnlessItsRateIsStated(int stated, int dropped) {
        Wire wire = new Wire(Lab.all(Lab.with(Lab.delay(125e-6), stated, 0, null)), oneChannel());
        wire.periodNanos = 257_500;
        wire.send(0, 4200, n -> n % 4000, Wire::sine);

        assertThat(wire.published).hasSize(4200 - dropped);
        assertThat(wire.stream().count(StreamCounter.SAMPLES_LEARNING)).isEqualTo(dropped);
    }

    @Test
    void unusualRateIsFoundAtTheWrap() {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel());
        wire.periodNanos = 200_000;
        wire.send(0, 5400, n -> n % 5000, Wire::sine);

        assertCorrected(wire, 5000, 5399);
    }

    @Test
    void frameLostAtAWrapDuringLearningJoinsNoWrongSamples() {
        Wire wire = new Wire(Lab.all(Lab.delay(125e-6).withProfile(Profile.METERING)), oneChannel());
        wire.send(3875, 3999, n -> n, Wire::sine);
        wire.send(4000, 4200, n -> n % 4000, Wire::sine);

        assertThat(wire.published)
                .isNotEmpty()
                .allSatisfy(s -> assertThat(s.value()).isCloseTo(Wire.sine(s.count() + 0.5), within(2)));
    }

    @Test
    void foreignDatasetsAreForwardedUnchangedAndReported() {
        Wire odd = new Wire(HALF_SAMPLE, new SvEncoder("MU").data(new byte[18]));
        Wire floats = new Wire(HALF_SAMPLE, oneChannel());
        Wire noQuality = new Wire(HALF_SAMPLE, oneChannel());
        for (int n = 0; n < 300; n++) {
            odd.send(n, n, 0, 0);
            floats.send(n, n, Float.floatToIntBits(Wire.sine(n) / 1000f), 0);
            noQuality.send(n, n, Wire.sine(n), Wire.sine(n + 27));
        }

        assertThat(odd.published).hasSize(300);
        assertThat(floats.published)
                .last()
                .isEqualTo(new Wire.Sample("MU", 299, Float.floatToIntBits(Wire.sine(299) / 1000f), 0));
        assertThat(noQuality.published).last().isEqualTo(new Wire.Sample("MU", 299, Wire.sine(299), Wire.sine(326)));
        assertThat(List.of(odd, floats, noQuality))
                .allSatisfy(wire -> assertThat(wire.stream().alarms()).contains(Alarm.FOREIGN_DATASET));
    }

    @Test
    void fullScaleSineIsNotTakenForFloats() {
        for (int amplitude : new int[] {2147, 1300}) {
            Wire wire = new Wire(HALF_SAMPLE, oneChannel());
            wire.send(0, 300, n -> n, n -> Wire.sine(n) * amplitude);

            assertThat(wire.stream().alarms()).doesNotContain(Alarm.FOREIGN_DATASET);
        }
    }

    @Test
    void malformedFrameIsCountedByCauseAndAffectsNoOther() {
        Wire wire = new Wire(PipelineSettings.DEFAULT, oneChannel());
        wire.send(0, 10, n -> n, Wire::sine);
        ByteBuf cut = oneChannel().smpCnt(10).encode();
        wire.send(10, cut.writerIndex(30));
        wire.send(10, FrameBuffers.copyOf(new byte[60]));
        wire.send(10, 20, n -> n, Wire::sine);

        assertThat(wire.published).hasSize(20);
        assertThat(wire.pipeline.status().malformed()).containsEntry("cut-short", 1L);
        assertThat(wire.pipeline.status().discarded()).containsEntry(Discard.NOT_SV, 1L);
    }

    @Test
    void floodOfNewSvIdsIsCountedAndDisplacesNoStreamNorKeepsARealOneOut() {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel());
        for (int n = 0; n < 3000; n++) {
            wire.send(n, n, Wire.sine(n), 0);
            for (int i = 0; i < 5 && n > 200; i++) {
                wire.send(n, new SvEncoder("flood " + n + "/" + i).channels(8).encode());
            }
            if (n >= 2000) {
                wire.send(n, new SvEncoder("LATE").channels(1).smpCnt(n).encode());
            }
        }

        assertThat(wire.published).filteredOn(s -> s.svId().equals("MU")).hasSize(2872);
        assertThat(wire.published).filteredOn(s -> s.svId().equals("LATE")).hasSizeGreaterThan(800);
        assertThat(wire.pipeline.status().streams()).hasSize(2);
        assertThat(wire.pipeline.status().discarded().get(Discard.STREAM_LIMIT))
                .isGreaterThan(5L * 2799 - Limits.STREAMS - 5);
    }

    @Test
    void secondPublisherOfAnSvIdIsWithheldUntilTheFirstFallsSilent() {
        MergingUnit first = MergingUnit.named("MU").with(Fault.silence(1, 9));
        MergingUnit second = MergingUnit.named("MU").latency(1.1e-3).gain(0, -1);
        Lab lab = new Lab(PipelineSettings.DEFAULT, RecorderClock.TRUE, 3, 1, first, second).until(0.9);

        assertThat(lab.outputs(2)).isEmpty();
        assertThat(lab.worstError(first)).isLessThan(Lab.ROUNDING);
        assertThat(lab.status(1).alarms()).containsExactly(Alarm.SVID_CONFLICT);
        assertThat(lab.status(2).alarms()).containsExactly(Alarm.SVID_CONFLICT, Alarm.WITHHELD);
        assertThat(lab.finish().outputs(2)).hasSizeGreaterThan(2900);
        assertThat(lab.status(2).alarms()).isEmpty();
    }

    @Test
    void publishersThatCannotBeToldApartAtAllAreNeverMixed() {
        MergingUnit first = MergingUnit.named("MU").delay(125e-6).source(2);
        MergingUnit twin =
                MergingUnit.named("MU").source(2).gain(0, -1).latency(1.1e-3).with(Fault.silence(0, 0.3));
        Lab lab = Lab.run(HALF_SAMPLE, 2.2, first.with(Fault.loss(0.1, 9, 0.01)), twin);

        assertThat(lab.worstError(first)).isLessThan(Lab.ROUNDING);
        assertThat(lab.status(first).alarms()).contains(Alarm.SVID_CONFLICT);
    }

    @Test
    void twinsWithOneAddressAreWithheldEvenWhenOnlyForwarded() {
        MergingUnit first = MergingUnit.named("MU").source(2).jitter(3e-6);
        Lab lab = Lab.run(
                PipelineSettings.DEFAULT,
                0.5,
                first,
                MergingUnit.named("MU").source(2).gain(0, -1).jitter(3e-6));

        assertThat(lab.outputs(first)).hasSizeLessThanOrEqualTo(2);
        assertThat(lab.status(first).alarms()).contains(Alarm.SVID_CONFLICT);
    }

    @Test
    void publisherThatReturnsIsNotInterleavedWithItsSuccessor() {
        MergingUnit first = MergingUnit.named("MU").with(Fault.silence(0.45, 1.47));
        Lab lab = Lab.run(
                PipelineSettings.DEFAULT, 2.5, first, MergingUnit.named("MU").latency(1.1e-3));

        assertThat(lab.between(first, 1, 3)).isEmpty();
        assertThat(lab.outputs(2)).hasSizeGreaterThan(4000);
    }

    @Test
    void publishedNameNeverPassesToAnotherUnitWithTheSameSvId() {
        StreamSettings renamed = Lab.with(Lab.delay(125e-6), 0, 0, new Identity(null, 0x4101, null, null, null));
        PipelineSettings settings = PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", renamed));
        MergingUnit owner = MergingUnit.named("MU").with(Fault.silence(1.5, 3));
        Lab later = Lab.run(
                settings, 3.5, owner, MergingUnit.named("MU").appId(0x4007).with(Fault.silence(0, 1.2)));
        Lab together = Lab.run(settings, 3.5, owner, MergingUnit.named("MU").appId(0x4007));

        assertThat(later.outputs(2)).isEmpty();
        assertThat(later.missing(owner, 3.01, 3.4)).isZero();
        assertThat(together.status().framesPublished()).isZero();
        assertThat(together.status().streams())
                .hasSize(2)
                .allMatch(stream -> stream.alarms().contains(Alarm.WITHHELD));
    }

    @Test
    void changeToAnotherClockStartsTheWindowAgain() {
        Wire wire = new Wire(HALF_SAMPLE, oneChannel().smpSynch(2));
        wire.send(0, 300, n -> n, Wire::sine);
        SvFrame view = new SvFrame();
        for (int n = 300; n < 320; n++) {
            ByteBuf frame = oneChannel().smpSynch(1).smpCnt(n).encode();
            view.wrap(frame);
            view.asdu(0).setPair(0, Wire.sine(n + 0.4), 0);
            wire.send(n, frame);
        }

        assertThat(wire.published)
                .hasSize(187)
                .allSatisfy(s -> assertThat(s.value())
                        .isCloseTo(Wire.sine(s.count() + (s.count() < 300 ? 0.5 : 0.9)), within(2)));
    }

    @Test
    void simulatedStreamRunsBesideTheRealOne() {
        MergingUnit real = MergingUnit.named("MU").delay(125e-6).source(2);
        Lab lab = Lab.run(
                HALF_SAMPLE,
                0.5,
                real,
                MergingUnit.named("MU").source(2).gain(0, 2).latency(2e-3).simulated());

        assertThat(lab.worstError(real)).isLessThan(Lab.ROUNDING);
        assertThat(lab.outputs(2)).hasSameSizeAs(lab.outputs(1));
        assertThat(lab.status().streams()).extracting(StreamStatus::simulated).containsExactly(false, true);
        assertThat(lab.status().streams())
                .isNotEmpty()
                .allMatch(stream -> stream.alarms().isEmpty());
    }

    @Test
    void ownOutputThatComesBackIsNeverInput() {
        Wire wire = new Wire(Lab.all(Lab.delay(-1125e-6)), oneChannel());
        wire.pipeline.ownAddress(0x02_00_00_00_99_99L);
        for (int n = 0; n < 400; n++) {
            wire.send(n, n, Wire.sine(n), 0);
            if (!wire.frames.isEmpty()) {
                wire.send(n, FrameBuffers.copyOf(wire.frames.remove(0)));
            }
        }

        assertThat(wire.published).hasSize(272);
        assertThat(wire.pipeline.status().discarded()).containsEntry(Discard.OWN_OUTPUT, 272L);
    }

    @Test
    void streamsThatAreNotConfiguredCanBeDropped() {
        PipelineSettings settings = PipelineSettings.DEFAULT
                .withForwardOthers(false)
                .withStreams(Map.of("A", StreamSettings.DEFAULT, "ABSENT", StreamSettings.DEFAULT));
        Lab lab = Lab.run(settings, 0.1, MergingUnit.named("A"), MergingUnit.named("B"));

        assertThat(lab.status().framesPublished()).isEqualTo(400);
        assertThat(lab.status().discarded()).containsEntry(Discard.NOT_CONFIGURED, 400L);
        assertThat(lab.status().absentStreams()).containsExactly("ABSENT");
    }
}
