package dfc.gateway.engine.composing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.sv.codec.Quality;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adjacent channels of a composed stream, which are the sum of their terms. */
final class Part {
    private static final int MISSING = Quality.INVALID | ReadyFrame.LOWERED;
    private static final int OFF_CLOCK = Quality.QUESTIONABLE | Quality.INACCURATE | ReadyFrame.LOWERED;

    final int first;
    final Term[] terms;
    final Pick[] picks;

    /** Whether it adds up several streams, which then need a clock to be on one time. */
    final boolean needsClock;

    /** The terms that count. One that is out of service has its breaker open, and is zero in a sum. */
    private final Term[] counted;

    private final double[] sums;
    private final int[] quality;

    Part(int first, Term[] terms) {
        this.first = first;
        this.terms = terms;
        this.picks = Stream.of(terms).flatMap(term -> Stream.of(term.picks)).toArray(Pick[]::new);
        this.counted = Stream.of(terms)
                .filter(term -> terms.length == 1 || !term.outOfService())
                .toArray(Term[]::new);
        this.needsClock =
                Stream.of(counted).map(term -> term.picks[0].source).distinct().count() > 1;
        this.sums = new double[picks[0].channels.length];
        this.quality = new int[sums.length];
    }

    /** Whether this sample of that source could give the output its clock. */
    boolean canLead(Pick pick, @Nullable Row row) {
        return row != null && pick.says(row) && !(needsClock && row.clock.none());
    }

    /** Whether each term has a source whose latest sample was on this clock, or is the one whose clock it is. */
    boolean servedOn(ClockName clock, Input owner) {
        boolean served = true;
        for (Term term : counted) {
            boolean any = false;
            for (Pick pick : term.picks) {
                any |= pick.input.equals(owner) || (pick.input.awaited && pick.source.newest.clock.sameAs(clock));
            }
            served &= any;
        }
        return served;
    }

    /**
     * Writes its channels from the sources in use. Half a sum is a false fault current, so an invalid value is zero.
     *
     * @param seam whether no source is to count as on the clock
     */
    void compute(ComposedSample out, boolean seam, int invalid) {
        for (Term term : counted) {
            add(term.used(), seam);
        }
        for (int c = 0; c < sums.length; c++) {
            int word = quality[c];
            long value = (long) Math.rint(sums[c]);
            sums[c] = 0;
            quality[c] = 0;
            if (Quality.isInvalid(word)) {
                value = 0;
                word = (word & ~Quality.VALIDITY) | invalid;
            } else if (Datapath.overflowed(value)) {
                value = Datapath.value(value);
                word |= Limits.SATURATED | ReadyFrame.LOWERED;
            }
            out.set(first + c, (int) value, word);
        }
    }

    private void add(Pick pick, boolean seam) {
        Row row = pick.input.row;
        // A source that the user has taken out of service is no fault of the gateway's.
        int added = row == null
                ? (pick.source.outOfService ? Quality.INVALID : MISSING)
                : pick.input.onClock && !seam ? 0 : OFF_CLOCK;
        for (int c = 0; c < sums.length; c++) {
            long pair = row == null ? 0 : pick.pair(row, c);
            sums[c] += pick.times * (int) (pair >> Integer.SIZE);
            if (((int) pair | added) != 0) {
                quality[c] = Quality.merge(quality[c], Quality.merge((int) pair, added));
            }
        }
    }
}
