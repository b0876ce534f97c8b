package dfc.gateway.bench.life;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What lives have added up to. */
final class Tally {
    /** On what a claim was owed in a holdover. */
    enum Basis {
        VOLTAGE,
        ARRIVALS,
        NOT_OWED
    }

    /** Of the lives with events of the station's clock. */
    static final class Common {
        long lives;
        long longerLives;
        long longerOrMisledLives;
        long oftenerLives;
        long otherTimeLives;
        long unseenLives;
        double unseenSeconds;

        // Behind the gateway and without it: the seconds for which the relay was blocked, its lapses, and the seconds
        // for which it was misled.
        final double[] with = new double[3];
        final double[] without = new double[3];

        /** The first thing in one life that is counted here. */
        @Nullable
        Finding note;

        void add(double[] ours, double[] theirs) {
            lives++;
            Arrays.setAll(with, i -> with[i] + ours[i]);
            Arrays.setAll(without, i -> without[i] + theirs[i]);
        }
    }

    final Common common = new Common();

    /** Frames that were the same with the key as without. */
    long alikeFrames;

    /** How often a few of them left later. */
    long waits;

    long samples;
    long promises;

    // Of composed streams: the good samples of their parts, and for how long they were owed.
    long composedSamples;
    double composedOwedSeconds;

    double seconds;
    double longestSeconds;
    double worstClaimSeconds;

    // By basis.
    final double[] heldSeconds = new double[Basis.values().length];
    final double[] lapsedSeconds = new double[heldSeconds.length];
    final long[] lapses = new long[heldSeconds.length];

    /** The lapses of claims that were owed, by the cause that the gateway gave. */
    final Map<String, Integer> causes = new TreeMap<>();

    /** Takes in one slot in which a unit had no clock. */
    void held(Basis basis, boolean lapsed, boolean lapseBegins) {
        heldSeconds[basis.ordinal()] += Ledger.SLOT_SECONDS;
        lapsedSeconds[basis.ordinal()] += lapsed ? Ledger.SLOT_SECONDS : 0;
        lapses[basis.ordinal()] += lapseBegins ? 1 : 0;
    }

    synchronized void add(Tally other) {
        other.causes.forEach((cause, count) -> causes.merge(cause, count, Integer::sum));
        if (other.common.lives > 0) {
            common.add(other.common.with, other.common.without);
        }
        common.longerLives += other.common.longerLives;
        common.longerOrMisledLives += other.common.longerOrMisledLives;
        common.oftenerLives += other.common.oftenerLives;
        common.otherTimeLives += other.common.otherTimeLives;
        common.unseenLives += other.common.unseenLives;
        common.unseenSeconds += other.common.unseenSeconds;
        alikeFrames += other.alikeFrames;
        waits += other.waits;
        samples += other.samples;
        promises += other.promises;
        composedSamples += other.composedSamples;
        composedOwedSeconds += other.composedOwedSeconds;
        seconds += other.seconds;
        longestSeconds = Math.max(longestSeconds, other.seconds);
        worstClaimSeconds = Math.max(worstClaimSeconds, other.worstClaimSeconds);
        for (int i = 0; i < lapses.length; i++) {
            heldSeconds[i] += other.heldSeconds[i];
            lapsedSeconds[i] += other.lapsedSeconds[i];
            lapses[i] += other.lapses[i];
        }
    }

    String ofComposedStreams() {
        return String.format(
                Locale.ROOT,
                "%n  in composed streams: %,d good samples of parts, which were owed for %.2f h",
                composedSamples,
                composedOwedSeconds / 3600);
    }

    String ofTheCommonClock() {
        return String.format(
                Locale.ROOT,
                "%.2f h; %,d frames were the same as without the key, and a few left later %d times%n"
                        + "  in %d lives with events of the station's clock, the relay was blocked for %.0f s in %.0f lapses, and without the gateway for %.0f s in %.0f%n"
                        + "  it was blocked longer in %d lives, more often in %d, and at a time when it would not have been in %d%n"
                        + "  it was misled for %.1f s, and without the gateway for %.1f s; counting that, it lost more time in %d lives%n"
                        + "  it was misled by units that were apart themselves in %d lives, for %.1f s",
                seconds / 3600,
                alikeFrames,
                waits,
                common.lives,
                common.with[0],
                common.with[1],
                common.without[0],
                common.without[1],
                common.longerLives,
                common.oftenerLives,
                common.otherTimeLives,
                common.with[2],
                common.without[2],
                common.longerOrMisledLives,
                common.unseenLives,
                common.unseenSeconds);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%.2f h, the longest life %.1f min; %,d good samples; worst claim %.2f us; ready kept %d times",
                seconds / 3600,
                longestSeconds / 60,
                samples,
                worstClaimSeconds * 1e6,
                promises));
        for (Basis basis : Basis.values()) {
            double hours = heldSeconds[basis.ordinal()] / 3600;
            text.append(String.format(
                    Locale.ROOT,
                    "%n  without a clock, %s: %.2f h, %.4f %% claimed, %d lapses, %.1f an hour",
                    basis,
                    hours,
                    100 - 100 * lapsedSeconds[basis.ordinal()] / heldSeconds[basis.ordinal()],
                    lapses[basis.ordinal()],
                    lapses[basis.ordinal()] / hours));
        }
        return text + "\n  owed claims lapsed for " + causes;
    }
}
