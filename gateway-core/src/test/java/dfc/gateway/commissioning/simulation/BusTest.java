package dfc.gateway.commissioning.simulation;

import static dfc.gateway.commissioning.simulation.Fault.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BusTest {
    private record Sample(
            long source, int appId, double arrival, double label, int synch, long confRev, List<Long> pairs) {
        int value(int channel) {
            return (int) (pairs.get(channel) >> Integer.SIZE);
        }
    }

    private static List<Sample> record(Bus bus, int rate) {
        List<Sample> samples = new ArrayList<>();
        SvFrame frame = new SvFrame();
        bus.deliverAll((bytes, stampNanos) -> {
            assertThat(frame.wrap(bytes)).isEqualTo(Verdict.OK);
            for (int i = 0; i < frame.asduCount(); i++) {
                Asdu asdu = frame.asdu(i);
                samples.add(new Sample(
                        frame.source(),
                        frame.appId(),
                        (stampNanos - Bus.EPOCH_SECOND * 1_000_000_000) / 1e9,
                        bus.labelSeconds(asdu.smpCnt(), rate, stampNanos),
                        asdu.smpSynch(),
                        asdu.confRev(),
                        IntStream.range(0, asdu.channels()).mapToObj(asdu::pair).toList()));
            }
        });
        return samples;
    }

    private static List<Sample> record(double seconds, MergingUnit unit) {
        return record(Bus.of(seconds, 1, unit), unit.rate());
    }

    private static MergingUnit unit(Fault fault) {
        return MergingUnit.named("MU01").with(fault);
    }

    /** The steps of smpCnt other than 1. */
    private static List<Long> jumps(List<Sample> samples) {
        return IntStream.range(1, samples.size())
                .mapToObj(i -> Math.round((samples.get(i).label - samples.get(i - 1).label) * 4000))
                .filter(step -> step != 1)
                .toList();
    }

    @Test
    void everySampleIsTheTruthOfItsChannelsDelayEarlier() {
        MergingUnit unit = MergingUnit.named("MU01")
                .rate(4800, 2)
                .mains(59.9)
                .harmonic(5, 0.04)
                .delay(300e-6)
                .channelDelay(2, 31e-6)
                .gain(3, -1)
                .ratedDelayChannel()
                .optionalFields()
                .with(Disturbance.faultCurrent(0.3, 0.4, 20, 0.05))
                .with(Disturbance.voltageStep(0.3001, 0.4001, 0.5));

        List<Sample> samples = record(1.5, unit);

        assertThat(samples).hasSize(7200);
        for (Sample sample : samples) {
            assertThat(sample.value(0)).isEqualTo(1000);
            for (int channel = 1; channel < 9; channel++) {
                double truth = unit.truth(channel, sample.label - unit.delaySeconds(channel));
                assertThat(sample.value(channel) - truth).isBetween(-0.51, 0.51);
            }
        }
        assertThat(samples.get(1).arrival).isCloseTo(1 / 4800.0 + 1e-3, within(1e-9));
    }

    @Test
    void truthIsTheStatedPowerSystem() {
        MergingUnit unit = MergingUnit.named("MU01").with(Disturbance.faultCurrent(0.1, 0.2, 10, 0.05));

        assertThat(unit.truth(4, 0.005)).isCloseTo(10_777_755, within(1.0));
        assertThat(unit.peak(0)).isCloseTo(1_131_371, within(1.0));
        assertThat(unit.truth(0, 0.1 + 1e-9)).isCloseTo(unit.truth(0, 0.1 - 1e-9), within(10.0));
        // Half a cycle after inception at a voltage zero, the offset adds to the alternating peak.
        double faultPart = (unit.truth(0, 0.11) - unit.truth(0, 0.01)) / unit.peak(0);
        assertThat(faultPart).isCloseTo(10 * Math.sin(Math.toRadians(85)) * (1 + Math.exp(-0.2)), within(1e-6));
        assertThat(unit.truth(0, 1.01)).isCloseTo(unit.truth(0, 0.01), within(1.0));
    }

    @Test
    void aSeedFixesEveryByteAndStampAndFramesComeInArrivalOrder() {
        MergingUnit[] units = {
            unit(Fault.reordering(0, 1, 0.1, 1e-3)).noise(1e-3).jitter(3e-6),
            unit(Fault.duplicates(0, 1, 0.1, 4e-4)).jitter(3e-6)
        };
        List<Sample> samples = record(Bus.of(0.2, 7, units), 4000);

        assertThat(samples).isEqualTo(record(Bus.of(0.2, 7, units), 4000));
        assertThat(samples).isNotEqualTo(record(Bus.of(0.2, 8, units), 4000));
        assertThat(samples).extracting(Sample::arrival).isNotEmpty().isSorted();
        assertThat(samples).extracting(Sample::appId).containsOnly(0x4000);
        List<Sample> first = samples.stream().filter(s -> s.source % 2 == 1).toList();
        assertThat(first).hasSize(800).doesNotHaveDuplicates();
        assertThat(jumps(first)).anyMatch(step -> step < 0);
        assertThat(samples.size() - 1600).isBetween(50, 110);
    }

    @Test
    void aLostClockShowsInWaveformAndArrivalAndStepsWhenRegained() {
        MergingUnit slow = unit(Fault.clockLost(0.5, 1.5, 500, 0));
        List<Sample> samples = record(2, slow);

        Sample late = samples.get(4000);
        assertThat(late.synch).isZero();
        assertThat(late.arrival - late.label).isCloseTo(1e-3 + 250e-6, within(2e-7));
        assertThat(slow.shiftSeconds(1)).isCloseTo(-250e-6, within(1e-9));
        assertThat(late.value(4) - slow.truth(4, late.arrival - 1e-3)).isBetween(-6.0, 6.0);
        assertThat(jumps(samples)).containsExactly(3L);
        assertThat(jumps(record(2, unit(Fault.clockLost(0.5, 1.5, -500, 0))))).containsExactly(-1L);
    }

    @Test
    void aRepeatedFaultStartsAfreshEachTime() {
        MergingUnit unit = unit(Fault.clockLost(3, 11, 50, 0).every(20));

        assertThat(unit.lateSeconds(15)).isZero();
        assertThat(unit.lateSeconds(45)).isCloseTo(100e-6, within(1e-12));
    }

    @Test
    void aRestartedUnitCountsFromZeroUntilItHasItsClock() {
        List<Sample> samples = record(1, unit(Fault.restart(0.1, 0.2, 0.25)));

        assertThat(samples.get(400).arrival).isCloseTo(0.301, within(1e-9));
        assertThat(samples.get(400).label).isZero();
        assertThat(samples.stream().filter(sample -> sample.synch == 0)).hasSize(1000);
    }

    @Test
    void damageHitsExactlyItsStretchOfTime() {
        List<Sample> samples = record(
                0.5,
                unit(Fault.loss(0.1, 0.1 + 3 / 4000.0, 1))
                        .with(Fault.quality(0.2, 0.201, 1, Quality.INVALID))
                        .with(Fault.confRevChanged(0.3))
                        .with(Fault.pathChanged(0.4, FOREVER, 3e-4)));

        assertThat(jumps(samples)).containsExactly(4L);
        assertThat(samples.stream().filter(s -> s.value(1) == Integer.MAX_VALUE))
                .hasSize(4);
        assertThat(samples.stream().filter(s -> s.confRev == 2)).hasSize(800);
        assertThat(samples.stream().filter(s -> s.arrival - s.label > 1.29e-3)).hasSize(400);
    }

    @Test
    void rateChangesAndBurstsShowInArrivals() {
        assertThat(record(2, unit(Fault.rateChanged(1, 4800, 2)))).hasSize(8800);
        assertThat(record(0.1, unit(Fault.bursts(0, 1, 0.005))))
                .hasSizeGreaterThan(350)
                .allMatch(sample -> Math.abs(Math.IEEEremainder(sample.arrival, 0.005)) < 25e-6);
    }

    @Test
    void theHostsClockMovesStampsButNotLabels() {
        RecorderClock host = RecorderClock.drifting(100.7, 50).stepped(0.5, 0.01);
        Sample last = record(new Bus(List.of(MergingUnit.named("MU01")), 1, 1, host, Bus.EPOCH_SECOND), 4000)
                .get(3999);

        assertThat(last.label).isEqualTo(3999 / 4000.0);
        assertThat(last.arrival).isCloseTo(1.00075 * (1 + 50e-6) + 100.71, within(2e-9));
    }

    @Test
    void thePapersSignalLagsAnewEachCycle() {
        MergingUnit unit = MergingUnit.named("MU01").paperSignal(1);
        List<Sample> samples = record(4, unit);

        double[] lags = IntStream.range(0, 200)
                .mapToObj(cycle -> samples.get(256 * cycle + 255))
                .mapToDouble(sample -> sample.arrival - sample.label)
                .toArray();
        double square = 0;
        for (int cycle = 0; cycle < lags.length; cycle++) {
            Sample sample = samples.get(256 * cycle + 45);
            assertThat(sample.value(4) - unit.truth(4, sample.label - lags[cycle]))
                    .isBetween(-5.0, 5.0);
            square += Math.pow(lags[cycle] - 1e-3, 2) / lags.length;
        }
        assertThat(Math.sqrt(square)).isCloseTo(100e-6, within(15e-6));
        assertThat(unit.truth(4, 0.0025) / unit.peak(4)).isCloseTo(Math.sqrt(0.5) + 0.05, within(1e-9));
    }
}
