package dfc.gateway.engine.sequence;

import static dfc.gateway.engine.sequence.Place.DUPLICATE;
import static dfc.gateway.engine.sequence.Place.GAP;
import static dfc.gateway.engine.sequence.Place.JUMP;
import static dfc.gateway.engine.sequence.Place.LATE;
import static dfc.gateway.engine.sequence.Place.NEXT;
import static dfc.gateway.engine.sequence.Place.RIVAL;
import static dfc.gateway.engine.sequence.Place.STRAY;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.RateState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SequencerTest {
    private final StreamFigures figures = new StreamFigures();
    private final BusPace bus = new BusPace();
    private final Sequencer sequencer = sequencer(figures);
    private final SampleRate rate = sequencer.rate();
    private double seconds;

    private Sequencer sequencer(StreamFigures its) {
        return new Sequencer(new SampleRate(new Layout(1, 8, 1, 1, -1, -1, false), bus, Cause.FIRST_FRAME), 1, its);
    }

    private Place take(int smpCnt, long values) {
        return sequencer.accept(smpCnt, 2, 0, values, 0, Math.round(seconds * 1e9));
    }

    /** Sends the samples from one number until another, at this pace and with a count that wraps there. */
    private List<Place> run(int from, int until, double perSecond, int wrap) {
        List<Place> places = new ArrayList<>();
        for (int n = from; n < until; n++) {
            seconds += 1 / perSecond;
            places.add(take(n % wrap, n));
        }
        return places;
    }

    @Test
    void eachSampleGetsItsPlaceAndItsIndex() {
        run(0, 500, 4000, 4000);
        seconds += 3 / 4000.0;

        assertThat(take(502, 502)).isEqualTo(GAP);
        assertThat(sequencer.missing()).isEqualTo(2);
        assertThat(take(500, 500)).isEqualTo(LATE);
        assertThat(sequencer.index()).isEqualTo(500);
        assertThat(take(500, 500)).isEqualTo(DUPLICATE);
        assertThat(take(499, -1)).isEqualTo(RIVAL);
        assertThat(take(2000, 0)).isEqualTo(STRAY);
        assertThat(run(503, 4600, 4000, 4000)).containsOnly(NEXT);
        assertThat(sequencer.newest()).isEqualTo(4599);
        assertThat(figures.get(StreamCounter.SAMPLES_LOST)).isEqualTo(1);
    }

    @Test
    void countThatJumpsIsFollowedOnceFourFramesAgree() {
        run(0, 500, 4000, 4000);

        assertThat(run(2000, 2005, 4000, 4000)).containsExactly(STRAY, STRAY, STRAY, JUMP, NEXT);
        assertThat(rate.state()).isEqualTo(RateState.UNKNOWN);
        assertThat(figures.get(StreamCounter.RESTARTS)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {4000, 4800, 5760, 12_800, 14_400, 15_360})
    void commonRateIsProvisionalByItsPaceAndConfirmedByItsWrap(int common) {
        run(0, 20, common, common);
        assertThat(rate.state()).isEqualTo(RateState.UNKNOWN);
        run(20, common / 20, common, common);
        assertThat(List.of(rate.state(), rate.usable())).containsExactly(RateState.PROVISIONAL, common);
        run(common / 20, common + 1, common, common);
        assertThat(List.of(rate.state(), rate.usable())).containsExactly(RateState.CONFIRMED, common);
    }

    @ParameterizedTest
    @ValueSource(ints = {2400, 3990, 4010, 4096, 5000, 12_500, 12_750, 15_000})
    void otherRateIsUnknownUntilItsWrap(int other) {
        run(0, other, other, other);
        assertThat(rate.usable()).isZero();
        assertThat(rate.whyUnknown()).isEqualTo(Cause.AWAITING_WRAP);

        assertThat(run(other, other * 11 / 10, other, other)).containsOnly(NEXT);
        assertThat(rate.usable()).isEqualTo(other);
    }

    @ParameterizedTest
    @ValueSource(ints = {4799, 4801})
    void rateThatNoPaceTellsFromACommonOneIsSettledByItsWraps(int close) {
        assertThat(run(0, 2 * close + 500, close, close)).containsOnly(NEXT);
        assertThat(List.of(rate.state(), rate.usable())).containsExactly(RateState.CONFIRMED, close);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.917, 1.083})
    void slewedHostNeverOverturnsARate(double slew) {
        run(0, 5000, 4000, 4000);
        for (int n = 5000; n < 15_000; n++) {
            assertThat(run(n, n + 1, 4000 * slew, 4000)).containsOnly(NEXT);
            assertThat(rate.usable()).isEqualTo(4000);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.1, 0.3, 0.7, 3.3})
    void pauseAtTheWrapIsNoBacklogThatCouldHideAFasterUnit(double pause) {
        run(0, 8000, 4000, 4000);
        seconds += pause;
        run(0, 400, 4800, 4800);

        assertThat(rate.usable()).isNotEqualTo(4000);
    }

    @Test
    void anotherStreamThatKeepsItsPaceShowsAChangeOfRateBeforeTheWrap() {
        Sequencer witness = sequencer(new StreamFigures());
        int witnessed = 0;
        for (int n = 0; n < 6000; n++) {
            run(n, n + 1, n < 5000 ? 4000 : 4200, 4000);
            for (; witnessed / 4800.0 < seconds; witnessed++) {
                witness.accept(witnessed % 4800, 2, 0, witnessed, 0, Math.round(witnessed / 4800.0 * 1e9));
            }
        }

        assertThat(rate.usable()).isZero();
        assertThat(witness.rate().usable()).isEqualTo(4800);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 3000, 65_000})
    void sixteenBitCountIsNoRestartAndLosesNothing(int first) {
        assertThat(run(first, first + 70_000, 4000, 65_536)).containsOnly(NEXT);
        assertThat(rate.usable()).isEqualTo(4000);
        assertThat(rate.countsSeconds()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 400, 1000})
    void burstsGiveTheirRateAtTheWrap(int size) {
        for (int n = 0; n < 12_000; n++) {
            seconds = (n - n % size) / 4000.0 + n % size * 10e-6;
            assertThat(take(n % 4000, n)).isEqualTo(NEXT);
            assertThat(rate.usable()).isIn(n < 4000 ? 0 : 4000, 4000);
        }
    }
}
