package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.Publication;
import dfc.gateway.sv.codec.Quality;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Watches one term for what no quality bit shows: two good sources that differ, or a current in one that counts as zero. */
final class Plausibility {
    /** It looks at every so-manieth sample. That is no divisor of a cycle, so every phase of the wave gets its turn. */
    static final int EVERY = 7;

    /** Two protection transformers of class 5P may each be off by 1 % and one degree. */
    private static final double DIFFERENT_SHARE = 0.03;

    // Less is taken for noise, as root mean squares.
    private static final double LEAST_AMPERES = 10;
    private static final double LEAST_VOLTS = 100;
    private static final double LEAST_COUNTS = 10_000;

    private static final int WINDOWS_A_SECOND = 10;

    /** In a fault, transformers may saturate differently for a while. */
    private static final int CONVINCING_WINDOWS = 3;

    private final Term term;
    private final boolean zero;
    private final int windowLooks;
    private final List<Publication.Scale> scales;

    // By source and channel, the squares of how far it is off; by channel, those of what it should be.
    private final double[][] off;
    private final double[] level;

    /** By source: rises with each window in which it is off, and falls with each in which it is not. */
    private final int[] windows;

    private final boolean[] convinced;
    private int looks;

    /**
     * @param zero whether the term counts as zero
     * @param scales of its channels in the output
     */
    Plausibility(Term term, boolean zero, List<Publication.Scale> scales) {
        this.term = term;
        this.zero = zero;
        this.scales = scales;
        this.windowLooks = term.picks[0].source.rate / EVERY / WINDOWS_A_SECOND;
        this.off = new double[term.picks.length][scales.size()];
        this.level = new double[scales.size()];
        this.windows = new int[term.picks.length];
        this.convinced = new boolean[term.picks.length];
    }

    /** Looks at the sample with this count, which lies far enough back for every source to have it. */
    void look(int smpCnt, long timeNanos) {
        Pick used = term.used();
        Row ofUsed = zero ? null : good(used, smpCnt, timeNanos);
        for (int i = 0; (zero || ofUsed != null) && i < term.picks.length; i++) {
            Pick pick = term.picks[i];
            // A unit in maintenance may have no clock, and so any count.
            Row row = good(pick, zero ? pick.source.newestCount : smpCnt, timeNanos);
            if (row != null && (ofUsed == null || (!pick.source.outOfService && row.clock.sameAs(ofUsed.clock)))) {
                add(i, row, ofUsed);
            }
        }
        if (++looks == windowLooks) {
            close();
        }
    }

    private static @Nullable Row good(Pick pick, int smpCnt, long timeNanos) {
        Source source = pick.source;
        Row row = source.silent(timeNanos) ? null : source.before(source.ahead(source.newestCount, smpCnt));
        return pick.says(row) ? row : null;
    }

    private void add(int i, Row row, @Nullable Row ofUsed) {
        Pick pick = term.picks[i];
        for (int c = 0; c < level.length; c++) {
            long words = pick.pair(row, c) | (ofUsed == null ? 0 : term.used().pair(ofUsed, c));
            if ((words & (Quality.VALIDITY | Quality.TEST)) == 0) {
                double should = ofUsed == null ? 0 : term.used().value(ofUsed, c);
                double difference = pick.value(row, c) - should;
                off[i][c] += difference * difference;
                level[c] += pick.equals(term.used()) ? should * should : 0;
            }
        }
    }

    private void close() {
        for (int i = 0; i < off.length; i++) {
            boolean differs = false;
            for (int c = 0; c < level.length; c++) {
                differs |= off[i][c] > allowed(c);
                off[i][c] = 0;
            }
            windows[i] = Math.max(0, Math.min(CONVINCING_WINDOWS, windows[i] + (differs ? 1 : -1)));
            convinced[i] = windows[i] == CONVINCING_WINDOWS || (convinced[i] && windows[i] > 0);
        }
        Arrays.fill(level, 0);
        looks = 0;
    }

    /** A neutral is near zero, so each channel goes by the largest of its kind. */
    private double allowed(int channel) {
        Publication.Scale scale = scales.get(channel);
        double largest = 0;
        for (int c = 0; c < level.length; c++) {
            largest = scales.get(c).equals(scale) ? Math.max(largest, level[c]) : largest;
        }
        double least = scale.unit().isEmpty()
                ? LEAST_COUNTS
                : (scale.unit().equals("A") ? LEAST_AMPERES : LEAST_VOLTS) / scale.perCount();
        return Math.max(looks * least * least, DIFFERENT_SHARE * DIFFERENT_SHARE * largest);
    }

    boolean differs(int source) {
        return !zero && convinced[source];
    }

    boolean showsCurrent(int source) {
        return zero && convinced[source];
    }
}
