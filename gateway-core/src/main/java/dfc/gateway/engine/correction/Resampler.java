package dfc.gateway.engine.correction;

import static dfc.gateway.fpga.datapath.Datapath.FRACTION_BITS;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.timing.StreamTiming;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.UtcTime;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes the corrected samples: each is the input at its instant of the {@link OutputGrid} plus the shift, in one
 * interpolation. A stream that keeps its rate is resampled at a ratio of 1. Positions are in the unit's samples, as
 * fixed-point numbers with the datapath's fraction.
 */
final class Resampler implements AutoCloseable {
    private static final int FRACTION_MASK = (1 << FRACTION_BITS) - 1;
    private static final long ONE = 1 << FRACTION_BITS;

    final int unitRate;
    final int asdus;

    private final SampleHistory samples;
    private final boolean converts;
    private final int frameSpan;
    private final int ahead;
    private final int behind;
    private final int invalid;
    private final double shiftPerNano;
    private final double periodSeconds;
    private final @Nullable AliasFilter filter;
    private final int filterReach;

    /** So many more samples on either side count as nearest, since the filter spreads an output over its whole period. */
    private final int spread;

    private final History source;
    private final ChannelRun[] runs;
    private final long shortestDelay;
    private final long longestDelay;

    /** How far past its instant an output reads while nothing is measured. A whole sample needs no look-ahead. */
    private final long fixedReach;

    private long latestShift;
    private boolean measured;

    /** @param wanted the channels to work out, of which the stream must have one at least */
    Resampler(
            SampleHistory samples,
            IntPredicate wanted,
            StreamSettings settings,
            int unitRate,
            int unitAsdus,
            Backend backend) {
        Publication to = settings.publication();
        int rate = to.converts() ? to.rate() : unitRate;
        this.samples = samples;
        this.unitRate = unitRate;
        this.converts = to.converts();
        this.asdus = converts ? to.asdus() : unitAsdus;
        this.frameSpan = (unitRate * asdus - 1) / rate + 1;
        this.ahead = settings.profile().ahead();
        this.behind = settings.profile().behind();
        this.invalid = to.invalid(unitRate, asdus, samples.channels());
        this.shiftPerNano = unitRate * 1e-9 * ONE;
        this.periodSeconds = 1.0 / unitRate;
        this.filterReach = converts ? AliasFilter.reach(unitRate, rate) : 0;
        this.filter = filterReach == 0 ? null : new AliasFilter(samples, unitRate, rate);
        this.spread = filterReach == 0 ? 0 : (unitRate - 1) / (2 * rate) + 1;
        this.source = filter == null ? samples.history() : filter.history();
        // The link carries every sample of the unit's one way, and every published one the other.
        this.runs = ChannelRun.of(source, wanted, settings, shiftPerNano, Math.max(unitRate, rate), backend);
        this.shortestDelay =
                Arrays.stream(runs).mapToLong(run -> run.delay).min().orElseThrow();
        this.longestDelay =
                Arrays.stream(runs).mapToLong(run -> run.delay).max().orElseThrow();
        this.fixedReach = Arrays.stream(runs)
                .mapToLong(run -> (run.delay >> FRACTION_BITS) + (whole(run.delay) ? 0 : ahead))
                .max()
                .orElseThrow();
    }

    /** How many samples the history must hold beyond those for a correction alone. */
    static int extraSamples(int unitRate, Publication to) {
        return to.converts()
                ? 2 * AliasFilter.reach(unitRate, to.rate()) + (unitRate * to.asdus() - 1) / to.rate() + 1
                : 0;
    }

    /** The input sample that output at this label stands in for. */
    long position(long label) {
        return label + ((longestDelay + latestShift) >> FRACTION_BITS);
    }

    /** The first input sample that output from this label on reads. */
    long firstRead(long label) {
        return label + ((shortestDelay + latestShift) >> FRACTION_BITS) - behind - filterReach - (measured ? 1 : 0);
    }

    /** The unit's clock has stepped, so the shift has too, and samples that it has read are replaced. */
    void restart(StreamTiming timing, long newest) {
        measured = false;
        follow(timing, newest);
        if (filter != null) {
            filter.forget();
        }
    }

    /** The label of about the newest frame that the samples up to {@code ready} allow. At a ratio of 1 it is framed as the input is. */
    long newestLabel(StreamTiming timing, long ready) {
        measured = false;
        follow(timing, ready);
        if (converts) {
            return ready - position(0) - ahead - filterReach - frameSpan;
        }
        long first = ready - (measured ? position(0) + ahead : fixedReach) - asdus + 1;
        return first - Math.floorMod(first - samples.head() - 1, asdus);
    }

    /** A shift is read at the sample to which it leads, so the first must start from one that is nearly right. */
    private void follow(StreamTiming timing, long ready) {
        if (measured != timing.corrects()) {
            measured = !measured;
            latestShift = measured ? Math.round(timing.shiftNanos(ready) * shiftPerNano) : 0;
        }
        latestShift = measured ? latestShift : 0;
    }

    /** Finds the shifts of the grid's next frame, and tells whether its windows end by {@code ready}. */
    boolean plan(OutputGrid grid, StreamTiming timing, long ready, ReadyFrame out) {
        follow(timing, ready);
        out.label = grid.label();
        if (!measured && !converts && out.label + asdus - 1 + fixedReach > ready) {
            return false;
        }
        for (int s = asdus - 1; s >= 0; s--) {
            out.offsets[s] = grid.offset(s);
            out.around[s] = grid.label() + ((out.offsets[s] + longestDelay + latestShift) >> FRACTION_BITS);
            out.shifts[s] = measured ? Math.round(timing.shiftNanos(out.around[s]) * shiftPerNano) : 0;
            for (int r = 0; (measured || converts) && r < runs.length; r++) {
                long shift = shift(runs[r], out, s);
                if (grid.label() + (shift >> FRACTION_BITS) + (whole(shift) ? 0 : ahead) + filterReach > ready) {
                    return false;
                }
            }
        }
        latestShift = out.shifts[asdus - 1];
        return true;
    }

    /** The unit's sample at or before the planned frame's last instant. */
    long lastLabel(ReadyFrame out) {
        return out.label + (out.offsets[asdus - 1] >> FRACTION_BITS);
    }

    /** Works out the quality of the planned frame, and tells whether any of its windows is complete. */
    boolean judge(StreamTiming timing, ReadyFrame out) {
        int incomplete = WindowQuality.INCOMPLETE;
        for (ChannelRun run : runs) {
            for (int s = 0; s < asdus; s++) {
                incomplete &= judge(run, s, timing, out);
            }
        }
        return incomplete == 0;
    }

    /** Returns 0 if any channel's window is complete. */
    private int judge(ChannelRun run, int s, StreamTiming timing, ReadyFrame out) {
        long shift = shift(run, out, s);
        long left = out.label + (shift >> FRACTION_BITS);
        boolean whole = whole(shift);
        long first = (whole ? left : left - behind) - filterReach;
        long last = (whole ? left : left + ahead) + filterReach;
        boolean calm = first >= samples.oldest() && first >= samples.usualFrom();
        boolean holds = !measured || timing.holdsOver(first, last, out.shifts[s] / shiftPerNano);
        if (calm && holds && filter == null) {
            samples.copyUsual(run.first, run.end, out.quality, s * samples.channels());
            return 0;
        }
        int incomplete = WindowQuality.INCOMPLETE;
        for (int c = run.first; c < run.end; c++) {
            int word = quality(c, first, left, whole ? left : left + 1, last, holds);
            out.quality[s * samples.channels() + c] = word;
            incomplete &= word;
        }
        return incomplete;
    }

    /** Of one channel's value between {@code left} and {@code right}. It also runs the filter over the window. */
    private int quality(int c, long first, long left, long right, long last, boolean holds) {
        boolean present = first >= samples.oldest();
        int word = present && first >= samples.usualFrom()
                ? samples.quality(left, c)
                : WindowQuality.of(samples, c, first, left - spread, right + spread, last, invalid);
        if (!holds) {
            word = Quality.merge(word, WindowQuality.DOUBTFUL | WindowQuality.LOWERED);
        }
        boolean clipped = filter != null && present && !filter.fill(c, first + filterReach, last - filterReach);
        return clipped && !Quality.isInvalid(word) ? word | Limits.SATURATED | WindowQuality.LOWERED : word;
    }

    /** Asks the backend for the planned frame's values. Samples in a row with one fraction go in one request. */
    void compute(ReadyFrame out, long[] results) {
        for (ChannelRun run : runs) {
            for (int s = 0, count; s < asdus; s += count) {
                long shift = shift(run, out, s);
                long left = out.label + (shift >> FRACTION_BITS);
                int offset = s * samples.channels();
                boolean present = left - (whole(shift) ? 0 : behind) - filterReach >= samples.oldest();
                count = 1;
                if (present && !whole(shift)) {
                    while (s + count < asdus && shift(run, out, s + count) == shift + count * ONE) {
                        count++;
                    }
                    run.lane().submit(left, (int) shift & FRACTION_MASK, count, results, offset);
                } else {
                    copy(run, left, present || (!converts && samples.holds(left)), results, offset);
                }
            }
        }
    }

    private void copy(ChannelRun run, long index, boolean known, long[] results, int offset) {
        for (int c = run.first; c < run.end; c++) {
            results[offset + c] = known ? source.get(index, c) : 0;
        }
    }

    private long shift(ChannelRun run, ReadyFrame out, int s) {
        return out.offsets[s] + run.delay + out.shifts[s];
    }

    private boolean whole(long shift) {
        return !measured && (shift & FRACTION_MASK) == 0;
    }

    /** It lies between the stamps of the unit's samples on either side, unless those do not move with each sample. */
    long refrTm(ReadyFrame out, int s) {
        long left = out.label + (out.offsets[s] >> FRACTION_BITS);
        long stamp = samples.refrTm(left, unitRate);
        if (!converts) {
            return stamp;
        }
        long nanos = UtcTime.epochNanos(stamp);
        long step = UtcTime.epochNanos(samples.refrTm(left + 1, unitRate)) - nanos;
        if (step <= 0 || step > 2e9 / unitRate) {
            return stamp;
        }
        return UtcTime.of(
                nanos + Math.round((out.offsets[s] & FRACTION_MASK) / shiftPerNano), UtcTime.timeQuality(stamp));
    }

    /** How long the planned frame waited, after its last instant would have come from the unit. */
    double heldSeconds(StreamTiming timing, ReadyFrame out) {
        long clockError = measured && timing.shiftIsClockError() ? latestShift : 0;
        long due = out.offsets[asdus - 1] + (converts ? clockError : clockError & ~FRACTION_MASK);
        return ((double) (samples.head() - out.label) - due * (1.0 / ONE)) * periodSeconds;
    }

    boolean accelerated() {
        for (ChannelRun run : runs) {
            if (!run.accelerated()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        Arrays.stream(runs).forEach(ChannelRun::close);
    }
}
