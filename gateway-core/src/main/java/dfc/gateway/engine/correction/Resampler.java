package dfc.gateway.engine.correction;

import static dfc.gateway.fpga.datapath.Datapath.FRACTION_BITS;

import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.timing.StreamTiming;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.UtcTime;
import java.util.Arrays;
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
    private final @Nullable AliasFilter filter;
    private final int filterReach;

    /** So many more samples on either side count as nearest, since the filter spreads an output over its whole period. */
    private final int spread;

    private final History source;
    private final ChannelRun[] runs;
    private final long longestDelay;

    /** How far past its instant an output reads while nothing is measured. A whole sample needs no look-ahead. */
    private final long fixedReach;

    // For each sample of the planned frame: its instant after the label, the measured shift, and where that was read.
    private final long[] offsets;
    private final long[] shifts;
    private final long[] around;

    private long latestShift;
    private boolean measured;

    Resampler(SampleHistory samples, StreamSettings settings, int unitRate, int unitAsdus, Backend backend) {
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
        this.filterReach = converts ? AliasFilter.reach(unitRate, rate) : 0;
        this.filter = filterReach == 0 ? null : new AliasFilter(samples, unitRate, rate);
        this.spread = filterReach == 0 ? 0 : (unitRate - 1) / (2 * rate) + 1;
        this.source = filter == null ? samples.history() : filter.history();
        // The link carries every sample of the unit's one way, and every published one the other.
        this.runs = ChannelRun.of(source, settings, shiftPerNano, Math.max(unitRate, rate), backend);
        this.longestDelay =
                Arrays.stream(runs).mapToLong(run -> run.delay).max().orElseThrow();
        this.fixedReach = Arrays.stream(runs)
                .mapToLong(run -> (run.delay >> FRACTION_BITS) + (whole(run.delay) ? 0 : ahead))
                .max()
                .orElseThrow();
        this.offsets = new long[asdus];
        this.shifts = new long[asdus];
        this.around = new long[asdus];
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
    boolean plan(OutputGrid grid, StreamTiming timing, long ready) {
        follow(timing, ready);
        for (int s = asdus - 1; s >= 0; s--) {
            offsets[s] = grid.offset(s);
            around[s] = grid.label() + ((offsets[s] + longestDelay + latestShift) >> FRACTION_BITS);
            shifts[s] = measured ? Math.round(timing.shiftNanos(around[s]) * shiftPerNano) : 0;
            for (ChannelRun run : runs) {
                long shift = shift(run, s);
                if (grid.label() + (shift >> FRACTION_BITS) + (whole(shift) ? 0 : ahead) + filterReach > ready) {
                    return false;
                }
            }
        }
        latestShift = shifts[asdus - 1];
        return true;
    }

    /** The unit's sample at or before the planned frame's last instant. */
    long lastLabel(long label) {
        return label + (offsets[asdus - 1] >> FRACTION_BITS);
    }

    /** Works out the quality of the planned frame, and tells whether any of its windows is complete. */
    boolean judge(long label, StreamTiming timing, int[] quality) {
        int incomplete = WindowQuality.INCOMPLETE;
        for (ChannelRun run : runs) {
            for (int s = 0; s < asdus; s++) {
                incomplete &= judge(run, label, s, timing, quality);
            }
        }
        return incomplete == 0;
    }

    /** Returns 0 if any channel's window is complete. */
    private int judge(ChannelRun run, long label, int s, StreamTiming timing, int[] quality) {
        long shift = shift(run, s);
        long left = label + (shift >> FRACTION_BITS);
        boolean whole = whole(shift);
        long first = (whole ? left : left - behind) - filterReach;
        long last = (whole ? left : left + ahead) + filterReach;
        boolean present = first >= samples.oldest();
        boolean calm = present && first >= samples.usualFrom();
        boolean holds = !measured || timing.holdsOver(first, last, shifts[s] / shiftPerNano);
        if (calm && holds && filter == null) {
            samples.copyUsual(run.first, run.end, quality, s * samples.channels());
            return 0;
        }
        long right = whole ? left : left + 1;
        int incomplete = WindowQuality.INCOMPLETE;
        for (int c = run.first; c < run.end; c++) {
            int word = calm
                    ? samples.quality(left, c)
                    : WindowQuality.of(samples, c, first, left - spread, right + spread, last, invalid);
            if (!holds) {
                word = Quality.merge(word, WindowQuality.DOUBTFUL | WindowQuality.LOWERED);
            }
            boolean clipped = filter != null && present && !filter.fill(c, first + filterReach, last - filterReach);
            if (clipped && !Quality.isInvalid(word)) {
                word |= Quality.QUESTIONABLE | Quality.OVERFLOW | WindowQuality.LOWERED;
            }
            quality[s * samples.channels() + c] = word;
            incomplete &= word;
        }
        return incomplete;
    }

    /** Asks the backend for the planned frame's values. Samples in a row with one fraction go in one request. */
    void compute(long label, long[] results) {
        for (ChannelRun run : runs) {
            for (int s = 0, count; s < asdus; s += count) {
                long shift = shift(run, s);
                long left = label + (shift >> FRACTION_BITS);
                int offset = s * samples.channels();
                boolean present = left - (whole(shift) ? 0 : behind) - filterReach >= samples.oldest();
                count = 1;
                if (present && !whole(shift)) {
                    while (s + count < asdus && shift(run, s + count) == shift + count * ONE) {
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

    private long shift(ChannelRun run, int s) {
        return offsets[s] + run.delay + shifts[s];
    }

    private boolean whole(long shift) {
        return !measured && (shift & FRACTION_MASK) == 0;
    }

    int smpSynch(StreamTiming timing, int s) {
        return timing.smpSynch(around[s]);
    }

    /** It lies between the stamps of the unit's samples on either side, unless those do not move with each sample. */
    long refrTm(long label, int s) {
        long left = label + (offsets[s] >> FRACTION_BITS);
        long stamp = samples.refrTm(left, unitRate);
        if (!converts) {
            return stamp;
        }
        long nanos = UtcTime.epochNanos(stamp);
        long step = UtcTime.epochNanos(samples.refrTm(left + 1, unitRate)) - nanos;
        if (step <= 0 || step > 2e9 / unitRate) {
            return stamp;
        }
        return UtcTime.of(nanos + Math.round((offsets[s] & FRACTION_MASK) / shiftPerNano), UtcTime.timeQuality(stamp));
    }

    /** How many of the unit's samples the planned frame waited, after its last instant would have come from the unit. */
    double heldSamples(long label, StreamTiming timing) {
        long clockError = measured && timing.shiftIsClockError() ? latestShift : 0;
        long due = offsets[asdus - 1] + (converts ? clockError : clockError & ~FRACTION_MASK);
        return (double) (samples.head() - label) - due * (1.0 / ONE);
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
