package dfc.gateway.commissioning.calibration;

import static dfc.gateway.commissioning.simulation.Fault.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.commissioning.calibration.Calibration.ChannelDelay;
import dfc.gateway.commissioning.calibration.Calibration.StreamDelay;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.sv.codec.Quality;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibratorTest {
    private static MergingUnit unit(String svId) {
        return MergingUnit.named(svId)
                .mains(49.83)
                .harmonic(3, 0.05)
                .harmonic(13, 0.02)
                .noise(1e-3)
                .jitter(3e-6);
    }

    /** Of the stream whose svID sorts first. */
    private static StreamDelay calibrate(long seed, RecorderClock host, MergingUnit... units) {
        Inspector inspector = new Inspector(Calibrator.SECONDS);
        new Bus(List.of(units), 2, seed, host, Bus.EPOCH_SECOND).deliverAll(inspector);
        return Calibrator.calibrate(inspector.finish(), "REF").streams().get(0);
    }

    private static StreamDelay calibrate(MergingUnit... units) {
        return calibrate(1, RecorderClock.TRUE, units);
    }

    @Test
    void twoNoisySecondsGiveHalfAMicrosecondAndTheIntervalsHoldTheTruthNineteenTimesInTwenty() {
        int runs = Integer.getInteger("calibration.runs", 100);
        SplittableRandom random = new SplittableRandom(1);
        int streamsCovered = 0;
        int channelsCovered = 0;
        double worstSeconds = 0;
        for (int seed = 0; seed < runs; seed++) {
            double hertz = random.nextDouble(47.5, 52.5);
            double delay = random.nextDouble(-3e-3, 3e-3);

            StreamDelay found = calibrate(
                    seed,
                    RecorderClock.TRUE,
                    unit("MU").mains(hertz).delay(delay),
                    unit("REF").mains(hertz));

            worstSeconds = Math.max(worstSeconds, Math.abs(found.delaySeconds() - delay));
            streamsCovered += Math.abs(found.delaySeconds() - delay) <= found.uncertaintySeconds() ? 1 : 0;
            for (ChannelDelay channel : found.channels()) {
                assertThat(channel.delaySeconds()).isCloseTo(delay, within(0.5e-6));
                channelsCovered += Math.abs(channel.delaySeconds() - delay) <= channel.uncertaintySeconds() ? 1 : 0;
            }
        }
        System.out.printf(
                "worst %.3f us; covered: streams %d of %d, channels %d of %d%n",
                worstSeconds * 1e6, streamsCovered, runs, channelsCovered, 8 * runs);
        assertThat(worstSeconds).isLessThan(0.5e-6);
        assertThat((double) streamsCovered / runs).isGreaterThan(0.89);
        // An interval that always holds is too wide to be of use.
        assertThat(channelsCovered / (8.0 * runs)).isBetween(0.925, 0.975);
    }

    @ParameterizedTest
    @CsvSource({"12800, 8, 4000, 1, 50", "4800, 2, 14400, 6, 60.3", "4000, 1, 5760, 1, 45.5", "15360, 8, 4800, 1, 60"})
    void ratesMayDifferAndTheRecordersClockMayBeHalfASecondOff(
            int rate, int asdus, int ownRate, int ownAsdus, double hertz) {
        StreamDelay found = calibrate(
                1,
                RecorderClock.drifting(0.4985, 40),
                unit("MU")
                        .rate(ownRate, ownAsdus)
                        .mains(hertz)
                        .noise(0)
                        .delay(212e-6)
                        .latency(2e-3),
                unit("REF")
                        .rate(rate, asdus)
                        .mains(hertz)
                        .noise(0)
                        .delay(-100e-6)
                        .latency(1e-3));

        assertThat(found.delaySeconds()).isCloseTo(312e-6, within(found.uncertaintySeconds()));
        assertThat(found.uncertaintySeconds()).isLessThan(0.02e-6);
    }

    @Test
    void channelsWithTheirOwnDelayOrPolarityOrNoSignalAreSetApart() {
        MergingUnit unit = unit("MU").delay(212e-6).gain(3, 0).gain(5, -1).gain(7, 0.01);
        List.of(0, 1, 2).forEach(channel -> unit.channelDelay(channel, 31e-6));

        StreamDelay found = calibrate(unit, unit("REF"));

        assertThat(found.delaySeconds()).isCloseTo(212e-6, within(0.2e-6));
        assertThat(found.channels().get(1).extraSeconds()).isCloseTo(31e-6, within(0.4e-6));
        assertThat(found.channels().get(3).note()).startsWith("too little signal");
        assertThat(found.channels().get(4).extraSeconds()).isZero();
        assertThat(found.channels().stream().filter(ChannelDelay::inverted))
                .containsExactly(found.channels().get(5));
        assertThat(found.channels().get(7).delaySeconds()).isNaN();
    }

    @Test
    void aChannelOnAnotherPhaseGetsNoDelay() {
        StreamDelay found = calibrate(unit("MU").channelDelay(1, 1 / 49.83 / 3), unit("REF"));

        assertThat(found.delaySeconds()).isCloseTo(0, within(0.2e-6));
        assertThat(found.channels().get(1).note()).contains("another phase");
    }

    @Test
    void rotatedPhasesAndAnotherClockComeWithACaution() {
        assertThat(calibrate(unit("MU").delay(1 / 49.83 / 3), unit("REF")).note())
                .contains("check that its phases");
        assertThat(calibrate(unit("MU").smpSynch(1), unit("REF")).note()).contains("another clock");
    }

    @Test
    void aFaultLossAndInvalidSamplesInTheRecordingDoNotMoveTheResult() {
        Disturbance fault = Disturbance.faultCurrent(0.73, 0.95, 20, 0.05);
        Disturbance dip = Disturbance.voltageStep(0.73, 0.95, 0.4);
        MergingUnit unit = unit("MU")
                .delay(1e-3)
                .with(Fault.loss(0, FOREVER, 0.01))
                .with(Fault.quality(1.3, 1.35, 0, Quality.INVALID))
                .with(Fault.clockLost(1.55, 1.85, 100, 0));

        StreamDelay found =
                calibrate(unit.with(fault).with(dip), unit("REF").with(fault).with(dip));

        assertThat(found.delaySeconds()).isCloseTo(1e-3, within(0.2e-6));
        assertThat(found.channels())
                .isNotEmpty()
                .allSatisfy(channel -> assertThat(channel.delaySeconds()).isCloseTo(1e-3, within(1e-6)));
    }

    @Test
    void aRatedDelayChannelIsSteppedOver() {
        StreamDelay found = calibrate(unit("MU").ratedDelayChannel().delay(50e-6), unit("REF"));

        assertThat(found.delaySeconds()).isCloseTo(50e-6, within(0.2e-6));
        assertThat(found.channels().stream().filter(channel -> channel.note() != null))
                .hasSize(1);
    }

    @Test
    void whatIsNotAConstantDelayIsRefusedWithTheReason() {
        Fault noClock = Fault.neverSynchronised(1e-3, 0);

        assertThat(calibrate(unit("MU").with(noClock), unit("REF")).note()).startsWith("is not synchronised");
        assertThat(calibrate(unit("MU"), unit("REF").with(noClock)).note())
                .startsWith("the reference is not synchronised");
        assertThat(calibrate(unit("MU"), unit("MU"), unit("REF")).note()).contains("more than one publisher");
        assertThat(calibrate(unit("MU").mains(49.84), unit("REF")).measured()).isFalse();
    }

    @Test
    void aSimulatedTwinIsPassedOver() {
        assertThat(calibrate(unit("MU").simulated().delay(1e-3), unit("MU"), unit("REF"))
                        .delaySeconds())
                .isCloseTo(0, within(0.2e-6));
    }
}
