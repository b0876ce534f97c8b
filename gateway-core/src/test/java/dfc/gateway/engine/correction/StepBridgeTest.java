package dfc.gateway.engine.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfc.gateway.engine.sequence.Layout;
import dfc.gateway.fpga.datapath.Profile;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three phases at 80 samples a cycle. A unit's first sample after a step may come at once, or two periods after its last. */
class StepBridgeTest {
    private static final int PHASES = 3;
    private static final int NEEDED = 12;

    private final SplittableRandom random = new SplittableRandom(1);
    private Profile profile = Profile.PROTECTION;
    private double peak = 1e6;
    private double noise;
    private int order;
    private double harmonic;
    private int widestTenths = 10;

    private double truth(int phase, double at) {
        double radians = at * Math.PI / 40 - phase * 2 * Math.PI / 3;
        return peak * (Math.sin(radians) + harmonic * Math.sin(order * radians));
    }

    private SampleHistory settled(int step, double believedLate, IntToDoubleFunction trueLate) {
        SampleHistory samples = new SampleHistory(new Layout(1, 24, PHASES, 1, -1, -1, false), 128);
        StepBridge bridge = new StepBridge();
        for (int n = 0; n <= step || samples.uneven(); n++) {
            long[] pairs = new long[PHASES];
            for (int phase = 0; phase < PHASES; phase++) {
                double value = truth(phase, n + trueLate.applyAsDouble(n)) + noise * peak * random.nextGaussian();
                pairs[phase] = (long) (int) Math.rint(value) << 32;
            }
            if (n == step) {
                samples.stepNext(believedLate, true);
            }
            samples.append(pairs, 0, 0, false);
            if (samples.uneven()) {
                bridge.settle(samples, step - NEEDED, profile, n);
            }
        }
        return samples;
    }

    /** Over every size of step, and a cycle of instants. */
    private double worstError() {
        double worst = 0;
        for (int step = 160; step < 240; step++) {
            for (int tenths = -widestTenths; tenths <= 10; tenths++) {
                int at = step;
                double late = tenths / 10.0;
                SampleHistory samples = settled(step, late, n -> n < at ? late : 0);
                assertThat(samples.start()).as("%s at %s", late, step).isEqualTo(step - NEEDED);
                for (int n = step - NEEDED; n <= samples.head(); n++) {
                    for (int phase = 0; phase < PHASES; phase++) {
                        worst = Math.max(worst, Math.abs(samples.value(n, phase) - truth(phase, n)) / peak);
                    }
                }
            }
        }
        return worst;
    }

    @ParameterizedTest
    @CsvSource({
        "PROTECTION, 0, 0, 10, 2e-6",
        "PROTECTION, 5, 0.2, 10, 4e-6",
        "PROTECTION, 13, 0.005, 10, 7e-5",
        "PROTECTION, 13, 0.03, 5, 1.5e-4",
        "METERING, 13, 0.03, 5, 4e-6"
    })
    void samplesBeforeTheStepLandOnTheNewGrid(
            Profile chosen, int harmonicOrder, double share, int tenths, double limit) {
        widestTenths = tenths;
        profile = chosen;
        order = harmonicOrder;
        harmonic = share;

        assertThat(worstError()).isLessThan(limit);
    }

    @Test
    void widestStepWithStrongHarmonicsIsGivenUp() {
        order = 13;
        harmonic = 0.03;

        assertThat(settled(160, -1, n -> n < 160 ? -1 : 0).start()).isEqualTo(160);
    }

    @Test
    void noiseIsNeitherTakenForAJumpNorMagnified() {
        noise = 0.01;

        assertThat(worstError()).isLessThan(6 * noise);
    }

    /** A step of 4 us shows on a clean waveform, and one of 7.5 us on a real one. */
    @ParameterizedTest
    @ValueSource(ints = {-8, -4, -3, -2, -1, 1, 2, 3, 50})
    void unitThatStepsAtAnotherSampleThanItSaysIsFoundOut(int offset) {
        assertFoundOut(offset, 0.016);
        order = 13;
        harmonic = 0.003;
        noise = 2e-5;
        assertFoundOut(offset, 0.03);
    }

    private void assertFoundOut(int offset, double least) {
        for (int step = 160; step < 240; step++) {
            for (double late : new double[] {-1, -0.4, -least, least, 0.5}) {
                int at = step + offset;

                assertThat(settled(step, late, n -> n < at ? late : 0).start())
                        .as("%s at %s", late, step)
                        .isEqualTo(step);
            }
        }
    }

    @Test
    void errorOfTheHoldoverIsBorneUpToAboutTwoMicroseconds() {
        SampleHistory samples = settled(200, 0.307, n -> n < 200 ? 0.3 : 0);

        assertThat(samples.start()).isEqualTo(200 - NEEDED);
        assertThat((double) samples.value(195, 0)).isCloseTo(truth(0, 195), within(1e-3 * peak));
        assertThat(settled(200, 0.31, n -> n < 200 ? 0.3 : 0).start()).isEqualTo(200);
    }

    @Test
    void crestPastThirtyTwoBitsIsGivenUp() {
        peak = Integer.MAX_VALUE * 1.0005;

        assertThat(settled(182, 0.5, n -> n < 182 ? 0.5 : 0).start()).isEqualTo(182);
    }
}
