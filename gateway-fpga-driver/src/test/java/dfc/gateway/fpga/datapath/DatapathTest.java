package dfc.gateway.fpga.datapath;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DatapathTest {
    private static final int ONE = 1 << Datapath.FRACTION_BITS;

    /** The limits are the table in docs/datapath.md. */
    @ParameterizedTest
    @CsvSource({
        "PROTECTION, 256, 1, 8e-9", "PROTECTION, 80, 1, 2.5e-8", "PROTECTION, 80, 5, 2.5e-5",
                "PROTECTION, 80, 13, 6.7e-3",
        "METERING, 256, 1, 8e-8", "METERING, 80, 1, 2.4e-7", "METERING, 80, 5, 9e-7", "METERING, 80, 13, 3.3e-6",
        "PAPER, 256, 1, 6.5e-5", "PAPER, 80, 1, 2.1e-4", "PAPER, 80, 5, 9.7e-4", "PAPER, 80, 13, 1.0e-3"
    })
    void errorOnASineIsAsTheManualStates(Profile profile, int perCycle, int harmonic, double limit) {
        double peak = 2e9;
        double step = 2 * Math.PI * harmonic / perCycle;
        History history = new History(1, 512);
        for (int i = -16; i < perCycle + 16; i++) {
            history.set(i, 0, (int) Math.round(peak * Math.sin(step * i)));
        }
        Datapath datapath = new Datapath(history, 0, 1, profile);
        long[] results = new long[perCycle];
        double worst = 0;
        for (int fraction = 0; fraction < ONE; fraction += 2147) {
            datapath.interpolate(0, fraction, perCycle, results, 0);
            for (int i = 0; i < perCycle; i++) {
                double truth = Math.sin(step * (i + (double) fraction / ONE));
                worst = Math.max(worst, Math.abs(results[i] / peak - truth));
            }
        }
        assertThat(worst).isLessThanOrEqualTo(limit);
    }

    /** The three profiles, and the ends of the range that studies may use. */
    @ParameterizedTest
    @CsvSource({"6, 2, 24", "16, 8, 24", "16, 8, 12", "2, 1, 1", "7, 3, 16", "20, 9, 20", "20, 11, 20"})
    void weightsSumToOneAndFollowLagrangesFormula(int taps, int ahead, int bits) {
        Weights weights = new Weights(taps, ahead, bits);
        double unit = 1 << bits;
        for (int fraction = ONE - 1; fraction >= 0; fraction -= 4099) {
            long[] actual = weights.at(fraction);
            assertThat(Arrays.stream(actual).sum()).isEqualTo(1L << bits);
            double x = taps - ahead - 1 + (double) fraction / ONE;
            double worst = 0;
            for (int i = 0; i < taps; i++) {
                double exact = 1;
                for (int m = 0; m < taps; m++) {
                    exact *= m == i ? 1 : (x - m) / (i - m);
                }
                worst = Math.max(worst, Math.abs(actual[i] - exact * unit));
            }
            // The largest weight collects the others' errors: their own rounding, and their partial products'.
            assertThat(worst).isLessThan(1.5 * taps);
        }
    }

    @ParameterizedTest
    @EnumSource
    void fractionZeroChangesNothing(Profile profile) {
        History history = noise(1, 64, new SplittableRandom(1));
        long[] results = new long[20];
        new Datapath(history, 0, 1, profile).interpolate(-9, 0, 20, results, 0);
        for (int i = 0; i < 20; i++) {
            assertThat(results[i]).isEqualTo(history.get(i - 9, 0));
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyShapeOfCallGivesThePlainSumAndTouchesNothingElse(Profile profile) {
        SplittableRandom random = new SplittableRandom(2);
        Weights weights = new Weights(profile);
        for (int round = 0; round < 300; round++) {
            int channels = random.nextBoolean() ? 1 << random.nextInt(4) : random.nextInt(1, 25);
            int first = random.nextBoolean() ? 0 : random.nextInt(channels);
            int width = random.nextBoolean() ? channels - first : random.nextInt(channels - first) + 1;
            int count = 1 + random.nextInt(random.nextBoolean() ? 8 : 490);
            long index = random.nextLong(-1L << 40, 1L << 40);
            int fraction = random.nextInt(ONE);
            History history = noise(channels, 512, random);
            long[] expected = new long[3 + count * channels];
            long[] w = weights.at(fraction);
            for (int s = 0; s < count; s++) {
                for (int c = first; c < first + width; c++) {
                    long sum = 1L << (profile.weightBits() - 1);
                    for (int k = 0; k < w.length; k++) {
                        sum += w[k] * history.get(index + s + k - profile.behind(), c);
                    }
                    expected[3 + s * channels + c] = sum >> profile.weightBits();
                }
            }
            long[] actual = new long[expected.length];
            new Datapath(history, first, width, profile).interpolate(index, fraction, count, actual, 3);
            assertThat(Arrays.mismatch(actual, expected)).as("round %d", round).isEqualTo(-1);
        }
    }

    @Test
    void overshootPastFullScaleSaturatesAndIsFlagged() {
        History history = new History(3, 16);
        for (int i = -8; i < 8; i++) {
            history.set(i, 0, i < 0 ? 0 : Integer.MAX_VALUE);
            history.set(i, 1, i < 0 ? 0 : Integer.MIN_VALUE);
            history.set(i, 2, Integer.MIN_VALUE);
        }
        long[] results = new long[3];
        new Datapath(history, 0, 3, Profile.PROTECTION).interpolate(0, ONE / 2, 1, results, 0);
        assertThat(Arrays.stream(results).mapToInt(Datapath::value))
                .containsExactly(Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE);
        assertThat(Arrays.stream(results).mapToObj(Datapath::overflowed)).containsExactly(true, true, false);
    }

    private static History noise(int channels, int capacity, SplittableRandom random) {
        History history = new History(channels, capacity);
        for (int i = 0; i < capacity * channels; i++) {
            history.set(i / channels, i % channels, random.nextInt());
        }
        return history;
    }
}
