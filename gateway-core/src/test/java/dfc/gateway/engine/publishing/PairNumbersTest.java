package dfc.gateway.engine.publishing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairNumbersTest {
    @ParameterizedTest
    @CsvSource({"4800, 65536, 2", "14400, 65536, 6", "4000, 8000, 1", "4000, 80, 1", "4800, 4800, 2"})
    void numbersGoUpByOneWhereverSmpCntWraps(int rate, int modulus, int asdus) {
        Counting counting = new Counting();
        counting.rate = rate;
        counting.modulus = modulus;
        counting.asdus = asdus;
        PairNumbers numbers = new PairNumbers();
        int[] sent = LongStream.range(0, 200_000)
                .mapToInt(frame -> {
                    long nanos = frame * asdus * 1_000_000_000 / rate;
                    return numbers.next(
                            counting,
                            (int) (frame * asdus % modulus),
                            1_800_000_000_000_000_000L + nanos,
                            nanos,
                            PairNumbers.NONE,
                            false);
                })
                .toArray();

        assertThat(IntStream.range(1, sent.length)
                        .map(i -> (char) (sent[i] - sent[i - 1]))
                        .distinct())
                .containsExactly(1);
    }
}
