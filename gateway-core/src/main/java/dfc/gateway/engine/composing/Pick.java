package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.sv.codec.Quality;
import org.jspecify.annotations.Nullable;

/** One mention of a source: some of its channels, a factor, and how fit they have lately been. */
final class Pick {
    // What one channel adds to a sample's badness. A channel of each kind is worse than all channels of the kind
    // before.
    private static final int TEST = 1;
    private static final int DOUBTFUL = 1 << 8;
    private static final int INVALID = 1 << 16;

    static final int ABSENT = Integer.MAX_VALUE;

    final Input input;
    final Source source;
    final int[] channels;
    final double times;

    /** As of its newest sample. */
    SourceState state = SourceState.ABSENT;

    /** Why it was last given up. */
    SourceState earlier = SourceState.ABSENT;

    /** For how many samples in a row it has been no worse than the source in use. */
    long fitSamples;

    /** Of the latest sample that was taken from its term. */
    int badnessInUse;

    Pick(Input input, ComposedSettings.Source settings) {
        this.input = input;
        this.source = input.source;
        this.channels = settings.channels().stream().mapToInt(Integer::intValue).toArray();
        this.times = settings.times();
        input.picks.add(this);
    }

    long pair(Row row, int channel) {
        return source.pairs[row.at + channels[channel]];
    }

    /** In the counts of the output. */
    double value(Row row, int channel) {
        return times * (double) (pair(row, channel) >> Integer.SIZE);
    }

    /** 0 for a sample whose channels are all good, and not in test. */
    int badness(@Nullable Row row, boolean onClock) {
        if (row == null) {
            return ABSENT;
        }
        int badness = 0;
        for (int c = 0; (row.marked || !onClock) && c < channels.length; c++) {
            int word = (int) pair(row, c);
            badness += Quality.isInvalid(word)
                    ? INVALID
                    : !Quality.isGood(word) || !onClock ? DOUBTFUL : (word & Quality.TEST) != 0 ? TEST : 0;
        }
        return badness;
    }

    /** Whether any channel of the sample has a value. */
    boolean says(@Nullable Row row) {
        return badness(row, true) < INVALID * channels.length;
    }

    /** Why a sample is unfit, or that it is good. */
    SourceState judge(@Nullable Row row, boolean onClock) {
        int badness = badness(row, true);
        if (badness == ABSENT) {
            return SourceState.ABSENT;
        }
        for (int c = 0; badness >= INVALID && c < channels.length; c++) {
            if (channels[c] >= source.unitChannels) {
                return SourceState.NO_SUCH_CHANNEL;
            }
        }
        return !onClock
                ? SourceState.OTHER_CLOCK
                : badness >= DOUBTFUL ? SourceState.FLAGGED : badness > 0 ? SourceState.TEST : SourceState.GOOD;
    }

    /** Takes in its source's newest sample, which came in time. */
    void observe(boolean onClock) {
        state = judge(source.newest, onClock);
        boolean fit = state == SourceState.GOOD || (onClock && badness(source.newest, true) <= badnessInUse);
        fitSamples = !fit ? 0 : source.follows ? fitSamples + 1 : 1;
        // A unit that changes its clock first leaves a gap, and only then shows why.
        earlier = !fit && earlier == SourceState.ABSENT ? state : earlier;
    }

    /** Its term has passed it over for the next sample. */
    void giveUp() {
        fitSamples = 0;
        earlier = source.outOfService ? SourceState.OUT_OF_SERVICE : judge(input.row, input.onClock);
    }
}
