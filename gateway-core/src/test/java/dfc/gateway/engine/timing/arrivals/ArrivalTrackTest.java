package dfc.gateway.engine.timing.arrivals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrivalTrackTest {
    private static final int RATE = 4000;

    private final ArrivalTrack track = new ArrivalTrack();
    private final Vouching vouching = new Vouching(track);
    private final Arrival arrival = new Arrival();
    private final SplittableRandom random = new SplittableRandom(1);

    ArrivalTrackTest() {
        track.start(RATE, 1);
        arrival.samples = 1;
        observe(1, seconds -> 0, 0);
    }

    /** Frames with 2 µs of jitter, at this offset in nanoseconds at each second. */
    private void observe(double seconds, DoubleUnaryOperator offset, double waitNanos) {
        for (long end = arrival.index + Math.round(seconds * RATE); arrival.index < end; ) {
            arrival.hostSeconds = (double) ++arrival.index / RATE;
            arrival.waitNanos = waitNanos;
            track.observe(arrival, offset.applyAsDouble(arrival.hostSeconds) + 2000 * random.nextExponential());
            vouching.observe(arrival);
        }
    }

    private double offsetNanos() {
        return track.filter.offsetNanos(track.unitSeconds());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 20, -100, 100})
    void driftThatBeginsUnannouncedIsFollowedAndIsNoStep(double ppm) {
        observe(1, seconds -> ppm * 1000 * (seconds - 1), 0);

        assertThat(track.steps()).isZero();
        assertThat(offsetNanos()).isCloseTo(ppm * 1000, within(300.0));
        assertThat(track.filter.driftNanosPerSecond() / 1000).isCloseTo(ppm, within(1.5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {3000, -3000, 300_000})
    void stepIsDoubtedAndNotFollowedUntilItIsCounted(double stepNanos) {
        observe(0.05, seconds -> stepNanos, 0);
        assertThat(track.doubtful()).isTrue();
        assertThat(offsetNanos()).isCloseTo(0, within(300.0));
        observe(0.1, seconds -> stepNanos, 0);

        assertThat(track.steps()).isEqualTo(1);
    }

    @Test
    void framesThatWaitedAreBoundsAndNoMeasurement() {
        observe(0.5, seconds -> 12_000, 13_000);
        assertThat(track.fresh(arrival.hostSeconds) || track.doubtful()).isFalse();
        assertThat(offsetNanos()).isCloseTo(0, within(500.0));

        observe(0.05, seconds -> 60_000, 13_000);
        assertThat(track.doubtful()).isTrue();
    }

    @Test
    void lateFrameIsReleasedOnlyOnceAFrameOnTimeVouchesForIt() {
        observe(1.0 / RATE, seconds -> -1000, 0);
        observe(3.0 / RATE, seconds -> 100_000, 0);
        assertThat(vouching.vouchedIndex()).isEqualTo(RATE + 1);
        observe(2.0 / RATE, seconds -> 0, 0);

        assertThat(vouching.vouchedIndex()).isEqualTo(RATE + 6);
    }
}
