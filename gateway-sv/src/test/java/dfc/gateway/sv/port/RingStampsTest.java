package dfc.gateway.sv.port;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.testing.Machine;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames laid out as the kernel would, read by a ring input with a simulated host clock. */
class RingStampsTest {
    private static final ByteBuf FRAME = new SvEncoder("MU01").encode();
    private static final int TP_STATUS_TS_RAW_HARDWARE = 1 << 31;
    private static final int SLOTS = 8192;
    private static final long SECOND = 1_000_000_000;
    private static final long TAI = 37 * SECOND;
    private static final long PERIOD = 250_000;
    private static final long WAKING = 30_000;

    private record Reading(long errorNanos, boolean byCard) {}

    private static final Reading EXACT = new Reading(0, true);
    private static final Reading WHEN_READ = new Reading(WAKING, false);

    private final ByteBuffer ring =
            ByteBuffer.allocateDirect(SLOTS * RingInput.SLOT_BYTES).order(ByteOrder.nativeOrder());
    private final Queue<Long> arrivals = new ArrayDeque<>();
    private long nowNanos = 1_800_000_000 * SECOND;
    private long clockReadings;
    private int slot;
    private RingInput input;

    @BeforeEach
    void openRing() {
        Machine.requireLinux();
        input = new RingInput(new Link("memory"), () -> {
            clockReadings++;
            return nowNanos;
        });
        input.rehearse(ring, -1);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 37, 19, -5})
    void wholeSecondsAreMeasuredOnTheFirstFrameAndTakenOff(long seconds) {
        assertThat(stream(1, seconds * SECOND)).containsOnly(WHEN_READ);
        assertThat(stream(1000, seconds * SECOND)).containsOnly(EXACT);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 4000, 6000})
    void framesThatWaitedInTheRingKeepTheirStampsEvenPastASecond(int waiting) {
        stream(2, TAI);
        for (int i = 0; i < waiting; i++) {
            arrive(TAI, true);
        }
        assertThat(read()).hasSize(waiting).containsOnly(EXACT);
        assertThat(stream(10, TAI)).containsOnly(EXACT);
    }

    @ParameterizedTest
    @ValueSource(longs = {2_000_000, -2_000_000, 20_000_000, TAI + 400_000_000, -1_799_999_000_300_000_000L})
    void aClockThatRunsFreeIsNeverBelievedEvenWhenWaitingMakesUpTheDifference(long aheadNanos) {
        for (int i = 0; i < 200; i++) {
            arrive(aheadNanos, true);
        }
        assertThat(read()).hasSize(200).noneMatch(Reading::byCard);
        assertThat(stream(1000, aheadNanos)).containsOnly(WHEN_READ);
    }

    @Test
    void aFrameWithASoftwareStampKeepsItAmongTheCardsOwn() {
        stream(2, TAI);
        arrive(TAI, true);
        arrive(0, false);
        arrive(TAI, true);
        assertThat(read()).containsExactly(EXACT, new Reading(0, false), EXACT);
    }

    @ParameterizedTest
    @ValueSource(longs = {38, 36, 0})
    void aLeapOfTheOffsetCostsOneFrameItsStamp(long seconds) {
        stream(10, TAI);
        assertThat(stream(3, seconds * SECOND)).containsExactly(WHEN_READ, EXACT, EXACT);
    }

    @Test
    void aLeapSecondOnTheHostCostsAtMostOneFrameItsStamp() {
        stream(10, TAI);
        nowNanos -= SECOND;
        read();
        assertThat(stream(3, TAI + SECOND)).containsExactly(WHEN_READ, EXACT, EXACT);
    }

    @ParameterizedTest
    @ValueSource(longs = {5_000_000, -5_000_000})
    void aClockThatIsSteppedIsDisbelievedFromTheFirstFrame(long stepNanos) {
        stream(10, TAI);
        assertThat(stream(10, TAI + stepNanos)).containsOnly(WHEN_READ);
    }

    @Test
    void softwareStampsNeverReadTheClock() {
        arrive(0, false);
        assertThat(read()).containsExactly(new Reading(0, false));
        assertThat(clockReadings).isZero();
    }

    @Test
    void onlyALastingDisagreementCallsTheClockAstrayAndAgreementClearsIt() {
        CardClock clock = new CardClock(() -> nowNanos);
        assertThat(astrayAfter(clock, 10, TAI)).isFalse();
        assertThat(astrayAfter(clock, 200, TAI - 5_000_000)).isFalse();
        assertThat(astrayAfter(clock, 400, TAI - 5_000_000)).isTrue();
        assertThat(astrayAfter(clock, 10, TAI + 900_000)).as("at the edge").isTrue();
        assertThat(astrayAfter(clock, 1, TAI)).isFalse();
    }

    private boolean astrayAfter(CardClock clock, int frames, long aheadNanos) {
        for (int i = 0; i < frames; i++) {
            nowNanos += PERIOD;
            clock.toHostNanos(nowNanos + aheadNanos);
            clock.caughtUp();
        }
        return clock.astray();
    }

    private List<Reading> stream(int frames, long aheadNanos) {
        List<Reading> readings = new ArrayList<>();
        for (int i = 0; i < frames; i++) {
            arrive(aheadNanos, true);
            readings.addAll(read());
        }
        return readings;
    }

    private void arrive(long aheadNanos, boolean byCard) {
        nowNanos += PERIOD;
        arrivals.add(nowNanos);
        int at = slot++ % SLOTS * RingInput.SLOT_BYTES;
        RingInput.deposit(ring, at, FRAME, nowNanos + aheadNanos);
        ring.putInt(at, ring.getInt(at) | (byCard ? TP_STATUS_TS_RAW_HARDWARE : 0));
    }

    private List<Reading> read() {
        nowNanos += WAKING;
        List<Reading> readings = new ArrayList<>();
        int frames;
        do {
            frames = input.poll(
                    (frame, stamp) -> readings.add(new Reading(stamp - arrivals.remove(), input.stampedByCard())),
                    false);
        } while (frames > 0);
        return readings;
    }
}
