package dfc.gateway.engine.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.engine.sequence.Layout;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three phases and the neutral that a unit derives from them, with noise and harmonics as in a real network. */
class GapBridgeTest {
    private static final double PEAK = 1e6;
    private static final int NEUTRAL = 3;

    private final SplittableRandom random = new SplittableRandom(1);
    private double noise;
    private double harmonics;
    private IntToDoubleFunction fault = n -> 0;

    private double clean(int phase, int n) {
        double radians = n * Math.PI / 40 - phase * 2 * Math.PI / 3;
        return PEAK * (Math.sin(radians) + harmonics * (Math.sin(5 * radians) + Math.sin(11 * radians) / 3))
                + (phase == 0 ? fault.applyAsDouble(n) : 0);
    }

    private SampleHistory bridged(int gap, int run, int pardoned) {
        SampleHistory samples = new SampleHistory(new Layout(1, 32, 4, 1, -1, -1, false), 128);
        GapBridge bridge = new GapBridge();
        for (int n = 0; n < gap + run + 8; n++) {
            long[] pairs = new long[4];
            for (int phase = 0; phase < NEUTRAL; phase++) {
                pairs[phase] = Math.round(clean(phase, n) + noise * PEAK * random.nextGaussian()) << 32;
                pairs[NEUTRAL] += pairs[phase];
            }
            if (n >= gap && n < gap + run) {
                samples.appendLost();
            } else {
                samples.append(pairs, 0, 0, false);
                bridge.settle(samples, pardoned, samples.head());
            }
        }
        assertThat(samples.settled()).isEqualTo(samples.head());
        return samples;
    }

    private static int how(SampleHistory samples, int index, int channel) {
        return samples.quality(index, channel) & SampleHistory.FILL;
    }

    @ParameterizedTest
    @CsvSource({"1, 1, PARDONED", "3, 3, PARDONED", "2, 1, BRIDGED", "1, 0, BRIDGED"})
    void shortGapInASineIsFilledAndIsGoodOnlyIfTheUserAllows(int run, int pardoned, String how) {
        SampleHistory samples = bridged(150, run, pardoned);

        for (int n = 150; n < 150 + run; n++) {
            assertThat(how(samples, n, 0))
                    .isEqualTo(how.equals("BRIDGED") ? SampleHistory.BRIDGED : SampleHistory.PARDONED);
            assertThat((double) samples.value(n, 0)).isCloseTo(clean(0, n), within(3.0));
        }
    }

    @Test
    void longerGapIsNotFilled() {
        assertThat(how(bridged(150, 4, 3), 151, 0)).isEqualTo(SampleHistory.VOID);
    }

    @ParameterizedTest
    @CsvSource({"1e-3, 0", "0, 0.01", "5e-4, 0.01"})
    void usualNoiseAndHarmonicsPassOnThePhasesAndOnTheirNeutral(double noiseShare, double harmonicShare) {
        noise = noiseShare;
        harmonics = harmonicShare;
        for (int gap = 120; gap < 200; gap++) {
            SampleHistory samples = bridged(gap, 1, 1);

            assertThat(List.of(how(samples, gap, 0), how(samples, gap, NEUTRAL)))
                    .containsOnly(SampleHistory.PARDONED);
            assertThat((double) samples.value(gap, 0)).isCloseTo(clean(0, gap), within(5e-3 * PEAK));
        }
    }

    @Test
    void smallWaveOnADeadNeutralIsJudgedByThePhases() {
        fault = n -> n > 150 ? 200 : 0;

        assertThat(how(bridged(150, 1, 1), 150, NEUTRAL)).isEqualTo(SampleHistory.PARDONED);
    }

    @Test
    void faultThatBeginsInsideTheGapIsFlaggedOnANoisyChannelToo() {
        noise = 5e-4;
        harmonics = 0.01;
        for (int gap = 120; gap < 200; gap++) {
            double onset = gap + random.nextDouble(-1, 1);
            fault = n -> Math.max(0, n - onset) * PEAK / 4;
            SampleHistory samples = bridged(gap, 1, 1);

            assertThat(List.of(how(samples, gap, 0), how(samples, gap, NEUTRAL)))
                    .containsOnly(SampleHistory.SUSPECT);
            assertThat(how(samples, gap, 1)).isEqualTo(SampleHistory.PARDONED);
        }
    }
}
