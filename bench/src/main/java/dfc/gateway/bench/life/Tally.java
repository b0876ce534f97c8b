package dfc.gateway.bench.life;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What lives have added up to. */
final class Tally {
    /** On what a claim was owed in a holdover. */
    enum Basis {
        VOLTAGE,
        ARRIVALS,
        NOT_OWED
    }

    long samples;
    long promises;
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
        samples += other.samples;
        promises += other.promises;
        seconds += other.seconds;
        longestSeconds = Math.max(longestSeconds, other.seconds);
        worstClaimSeconds = Math.max(worstClaimSeconds, other.worstClaimSeconds);
        for (int i = 0; i < lapses.length; i++) {
            heldSeconds[i] += other.heldSeconds[i];
            lapsedSeconds[i] += other.lapsedSeconds[i];
            lapses[i] += other.lapses[i];
        }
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
