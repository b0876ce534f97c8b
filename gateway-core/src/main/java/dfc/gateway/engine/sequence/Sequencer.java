package dfc.gateway.engine.sequence;

import dfc.gateway.engine.sequence.LanProgress.Standing;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import org.jspecify.annotations.Nullable;

/**
 * Turns smpCnt, which wraps, into a running index, and gives each sample its {@link Place}. It follows a count that
 * jumps only once several frames agree and the old count has stopped, so that neither one bad frame nor a second
 * publisher can move a stream. Only a jump that a {@link StepWitness} bears out is followed at once.
 */
public final class Sequencer {
    /** A sample may come this long after its turn, and still be late or a duplicate. After that it is lost. */
    private static final long PATIENCE_NANOS = 100_000_000;
    /** Holds the patience at every common rate. */
    public static final int REMEMBERED = 2048;
    /** How much sooner and later than its count says a frame may come, for the gap before it to be plain loss. */
    private static final double EARLY_SECONDS = 0.005;

    private static final double LATE_SECONDS = 0.050;
    /** The same, as a share of the silence: more than any two clocks drift apart. */
    private static final double DRIFT = 1e-3;
    /** After a longer pause the count may have gone round, and the unit may have stopped sampling. */
    private static final double PAUSE_SECONDS = 0.5;
    /** A frame that is this much of a sample earlier than any before has skipped counts, and lost none. */
    private static final double SKIP_SAMPLES = 0.4;

    private static final int JUMP_FRAMES = 4;
    /** A unit that has just found its clock is expected to jump. */
    private static final int RESYNC_FRAMES = 2;
    /** Two counts that take turns this often are two publishers, and no stale duplicates. */
    private static final int RIVAL_TURNS = 256;
    /** A second publisher is reported for this long, so that a scrape cannot miss it. */
    private static final long RIVAL_NANOS = 1_000_000_000;

    private static final int GLOBAL = 2;
    private static final long NO_FIT = Long.MIN_VALUE;
    // What stands in seen for a sample that has not come. Anything higher is a fingerprint.
    private static final char AWAITED = 0;

    private static final char LOST = 1;

    private final SampleRate rate;
    private final int asdus;
    private final StreamFigures figures;
    private final char[] seen = new char[REMEMBERED];

    // The newest sample, and the index at which its count began.
    private long newest = -1;
    private int count;
    private int smpSynch;
    private long gmIdentity;
    private long arrivalNanos;
    private long start;

    private int awaited;
    private long awaitedFrom;
    /** The first missing sample before a frame that came too early. If they do not come late, the unit skipped them. */
    private long skippedFrom = NO_FIT;

    // The run of samples that have not fitted since the newest.
    private int misfits;
    private int misfitCount;
    private int fellFrom;
    private boolean rivalled;

    private int turns;
    private long turnNanos;
    private long disputedUntilNanos = Long.MIN_VALUE;
    private long rivalUntilNanos = Long.MIN_VALUE;

    private Standing standing = Standing.LEADING;

    public final StepSuspicion suspicion = new StepSuspicion();

    // The sample in hand.
    @SuppressWarnings("NullAway.Init") // it comes before the frame's first sample
    private SequencedFrame frame;

    private long index;
    private long missing;
    private boolean breaks;

    Sequencer(SampleRate rate, int asdus, StreamFigures figures) {
        this.rate = rate;
        this.asdus = asdus;
        this.figures = figures;
    }

    /** Says of which frame the samples that follow are, and over which LAN it came. */
    void over(SequencedFrame next, LanProgress lans, int lan, long nowNanos) {
        frame = next;
        standing = lans.standing(lan, start, nowNanos);
    }

    /**
     * Takes in one sample.
     *
     * @param hash of its values, which tells a duplicate from a rival
     * @param rest how many samples follow it in its frame
     */
    Place accept(int smpCnt, int synch, long identity, long hash, int rest, long nowNanos) {
        char fingerprint = (char) Math.max(LOST + 1, (int) ((hash * 0x9E3779B97F4A7C15L) >>> 48));
        double seconds = (nowNanos - arrivalNanos) * 1e-9;
        boolean foundClock = foundClock(synch, identity);
        boolean paused = paused(synch, seconds);
        breaks = foundClock || rivalled || paused || newest < 0;
        missing = 0;
        index = newest + 1;
        if (standing == Standing.BEHIND_A_JUMP) {
            return copy(smpCnt, fingerprint);
        }
        StepWitness asked = paused ? null : witness(smpCnt, foundClock);
        boolean follows = smpCnt == count + 1 && !paused && rate.mayReach(smpCnt);
        Place place = follows || newest < 0 ? Place.NEXT : place(smpCnt, synch, fingerprint, rest, nowNanos);
        place = followStep(place, asked, asdus - 1 - rest, smpCnt, foundClock);
        if (place == Place.STRAY || place == Place.RIVAL) {
            place = misfit(place, smpCnt, foundClock, nowNanos);
        } else if (place == Place.NEXT && rest == asdus - 1 && (rivalled || skippedFrom != NO_FIT)) {
            place = stepped(seconds);
        }
        if (place.newest()) {
            advance(place, smpCnt, fingerprint, rest == 0, nowNanos);
            smpSynch = synch;
            gmIdentity = identity;
        }
        return place;
    }

    /** A unit that takes up a clock may step to it, and then the samples before and after are not evenly spaced. */
    private boolean foundClock(int synch, long identity) {
        return synch != 0 && (synch != smpSynch || (identity != gmIdentity && synch != GLOBAL));
    }

    /** Nobody is asked while the count is in doubt, or about a second step in one frame. */
    private @Nullable StepWitness witness(int smpCnt, boolean foundClock) {
        StepWitness wanted = suspicion.witness(foundClock, smpCnt == count + 1, frame);
        boolean undisturbed = standing == Standing.LEADING && misfits == 0 && skippedFrom == NO_FIT;
        return wanted != null && undisturbed && frame.stepAt < 0 ? wanted : null;
    }

    /** Jumps at once to a step that is witnessed. A late copy from before the clock was lost also reports sync, but is no step. */
    private Place followStep(Place place, @Nullable StepWitness asked, int asdu, int smpCnt, boolean foundClock) {
        int step = smpCnt - count - 1;
        if (asked == null
                || place == Place.DUPLICATE
                || place == Place.LATE
                || !rate.wrapSeen()
                || !rate.mayReach(smpCnt)) {
            return place;
        }
        double late = asked.lateBeforeStep(frame, asdu, step, foundClock);
        if (Double.isNaN(late)) {
            return place;
        }
        frame.stepAt = asdu;
        frame.stepCounts = step + rate.modulus() * Math.round((late - step) / rate.modulus());
        frame.lateBeforeStep = late - (double) frame.stepCounts;
        frame.foundClock = foundClock;
        breaks = true;
        return place == Place.NEXT ? place : jump(true, 0);
    }

    /** A count from before a jump may fit by chance. So the sample is a stray, unless it is a duplicate of one from after it. */
    private Place copy(int smpCnt, char fingerprint) {
        index = newest - Math.floorMod(count - smpCnt, rate.modulus());
        boolean known = index >= Math.max(start, newest - patience()) && seen[slot(index)] == fingerprint;
        return known ? behind(fingerprint) : refuse(Place.STRAY);
    }

    private Place place(int smpCnt, int synch, char fingerprint, int rest, long nowNanos) {
        double seconds = (nowNanos - arrivalNanos) * 1e-9;
        boolean falls = smpCnt < count && smpCnt < JUMP_FRAMES * asdus && !paused(synch, seconds);
        if (falls && rate.expectsWrapAt(count + 1, seconds > LATE_SECONDS)) {
            return wrap(smpCnt);
        }
        long distance = rate.perSecond() == 0
                ? countedDistance(smpCnt, seconds)
                : timedDistance(smpCnt, synch, seconds, nowNanos);
        boolean skips = skips(distance, rest, seconds, nowNanos);
        boolean tooOld = distance <= -patience();
        if (falls && (skips || tooOld) && count >= patience() && rate.mayWrapAt(count + 1)) {
            return wrap(smpCnt);
        }
        if (tooOld || newest + distance < start) {
            return Place.STRAY;
        }
        index = newest + distance;
        skippedFrom = skips ? newest + 1 : NO_FIT;
        return distance <= 0 ? behind(fingerprint) : distance > 1 ? Place.GAP : Place.NEXT;
    }

    /** Whether the frame came so early that the samples before it were never taken. A LAN that overtakes is early too. */
    private boolean skips(long distance, int rest, double seconds, long nowNanos) {
        return distance > 1
                && rate.paced()
                && standing == Standing.LEADING
                && rate.earlySamples(newest + distance + rest, nowNanos)
                        > Math.max(SKIP_SAMPLES, distance - 2.0) + DRIFT * seconds * rate.perSecond();
    }

    /** Whether the unit may have stopped sampling. A shorter silence is a stall, a burst or a step of the host's clock. */
    private boolean paused(int synch, double seconds) {
        return seconds > (synch != smpSynch || (synch == 0 && rate.paced()) ? LATE_SECONDS : PAUSE_SECONDS);
    }

    private Place wrap(int smpCnt) {
        breaks |= !rate.wrappedAt(count + 1);
        index += smpCnt;
        return smpCnt == 0 ? Place.NEXT : Place.GAP;
    }

    /** How many samples this one lies after the newest, while there is no rate to hold the time against. */
    private long countedDistance(int smpCnt, double seconds) {
        int modulus = rate.modulus();
        int step = Math.floorMod(smpCnt - count + modulus / 2, modulus) - modulus / 2;
        boolean early = step > asdus + (seconds + EARLY_SECONDS) * SampleRate.HIGHEST_COMMON;
        return early || !rate.mayReach(smpCnt) || (seconds > PAUSE_SECONDS && step != 1) ? NO_FIT : step;
    }

    /** The same, with the time to say how often the count has gone round, and whether it fits at all. */
    private long timedDistance(int smpCnt, int synch, double seconds, long nowNanos) {
        int modulus = smpCnt < rate.modulus() ? rate.modulus() : SampleRate.FULL_COUNT;
        int step = smpCnt - count;
        double expected = seconds * rate.perSecond();
        long distance = step + modulus * Math.round((expected - step) / modulus);
        double slack = asdus + EARLY_SECONDS * rate.perSecond() + DRIFT * expected;
        boolean early =
                rate.earlySamples(newest + distance, nowNanos) > slack + (standing == Standing.BACK ? patience() : 0);
        boolean late = (distance > slack || synch != smpSynch)
                && distance < expected - slack - LATE_SECONDS * rate.perSecond();
        if (!rate.mayReach(smpCnt)) {
            return NO_FIT;
        }
        // If the count is in order and the time is not, it is the stamps that have moved.
        return !early && !late ? distance : Math.floorMod(step, modulus) == 1 && synch == smpSynch ? 1 : NO_FIT;
    }

    private Place behind(char fingerprint) {
        char before = seen[slot(index)];
        if (before == fingerprint) {
            figures.add(StreamCounter.SAMPLES_DUPLICATE, 1);
            return Place.DUPLICATE;
        }
        if (before != AWAITED) {
            return before == LOST ? Place.STRAY : Place.RIVAL;
        }
        missing = -1;
        awaited--;
        seen[slot(index)] = fingerprint;
        figures.add(StreamCounter.SAMPLES_REORDERED, 1);
        return Place.LATE;
    }

    private Place misfit(Place place, int smpCnt, boolean foundClock, long nowNanos) {
        if (standing != Standing.LEADING) {
            return refuse(place);
        }
        boolean repeated = smpCnt <= misfitCount && misfitCount - smpCnt < misfits; // As over the second LAN of PRP.
        if (!repeated) {
            misfits = smpCnt == misfitCount + 1 || smpCnt == 0 ? misfits + 1 : 1;
            misfitCount = smpCnt;
        }
        if (misfits == 1) {
            boolean atOnce = (nowNanos - arrivalNanos) * 1e-9 <= LATE_SECONDS;
            fellFrom = smpCnt == 0 && atOnce ? count + 1 : 0;
        }
        noteRivalry(place, nowNanos);
        int frames = foundClock ? RESYNC_FRAMES : JUMP_FRAMES;
        double frameNanos = asdus * 1e9 / Math.max(rate.perSecond(), SampleRate.HIGHEST_COMMON);
        boolean stopped = nowNanos - arrivalNanos >= (twoPublishers(nowNanos) ? PATIENCE_NANOS : frameNanos);
        if (repeated || misfits <= (frames - 1) * asdus || !(stopped || misfits > REMEMBERED)) {
            return refuse(place);
        }
        return jump(foundClock && rate.mayReach(smpCnt), fellFrom);
    }

    private Place jump(boolean keepsRate, int fallenFrom) {
        finish();
        start = index = newest + 1;
        skippedFrom = NO_FIT;
        misfits = 0;
        rate.jumped(keepsRate, fallenFrom);
        return Place.JUMP;
    }

    private Place refuse(Place place) {
        figures.add(place == Place.RIVAL ? StreamCounter.SAMPLES_RIVAL : StreamCounter.SAMPLES_STRAY, 1);
        return place;
    }

    /** Two samples with one count are a clock that stepped back, unless the two counts take turns. */
    private void noteRivalry(Place place, long nowNanos) {
        turns = nowNanos - turnNanos < PATIENCE_NANOS ? turns : 0;
        rivalled |= place == Place.RIVAL;
        disputedUntilNanos = place == Place.RIVAL && turns > 0 ? nowNanos + PATIENCE_NANOS : disputedUntilNanos;
        rivalUntilNanos = disputed(nowNanos) || turns >= RIVAL_TURNS ? nowNanos + RIVAL_NANOS : rivalUntilNanos;
    }

    /** Tells whether the frame before this one, which follows it, was a small step of the unit's clock. */
    private Place stepped(double seconds) {
        for (long hole = skippedFrom; skippedFrom != NO_FIT && hole < newest; hole++) {
            if (seen[slot(hole)] == AWAITED) {
                seen[slot(hole)] = LOST;
                missing--;
                awaited--;
            }
        }
        skippedFrom = NO_FIT;
        // After a step back, the count has stood still while its last values came again.
        if (rivalled && turns == 0 && seconds * rate.perSecond() > misfits + asdus / 2.0) {
            rate.jumped(true, 0);
            misfits = 0;
            return Place.JUMP;
        }
        return missing < 0 ? Place.JUMP : Place.NEXT;
    }

    private void advance(Place place, int smpCnt, char fingerprint, boolean endsFrame, long nowNanos) {
        if (misfits > 0) {
            turns++;
            turnNanos = nowNanos;
        }
        if (awaited > 0) {
            giveUp(index - patience());
        }
        if (place == Place.GAP) {
            leaveHoles();
        } else if (place == Place.JUMP) {
            breaks = true;
            figures.add(StreamCounter.RESTARTS, 1);
        }
        seen[slot(index)] = fingerprint;
        newest = index;
        count = smpCnt;
        arrivalNanos = nowNanos;
        misfits = 0;
        rivalled = false;
        rate.counted(smpCnt, place != Place.NEXT);
        if (endsFrame) {
            rate.arrived(newest, nowNanos);
        }
    }

    private void leaveHoles() {
        long from = Math.max(newest + 1, index - patience() + 1);
        for (long hole = Math.max(newest + 1, index - REMEMBERED); hole < index; hole++) {
            seen[slot(hole)] = hole < from ? LOST : AWAITED;
        }
        missing = index - newest - 1;
        figures.add(StreamCounter.SAMPLES_LOST, from - newest - 1);
        awaitedFrom = awaited == 0 ? from : awaitedFrom;
        awaited += (int) (index - from);
    }

    /** The samples up to this index that are still awaited are lost. */
    private void giveUp(long through) {
        for (; awaited > 0 && awaitedFrom <= Math.min(through, newest); awaitedFrom++) {
            if (seen[slot(awaitedFrom)] == AWAITED) {
                seen[slot(awaitedFrom)] = LOST;
                awaited--;
                figures.add(StreamCounter.SAMPLES_LOST, 1);
            }
        }
    }

    void tick(long nowNanos) {
        if (nowNanos - arrivalNanos > PATIENCE_NANOS) {
            finish();
        }
    }

    /** Waits for no more samples. */
    void finish() {
        giveUp(newest);
    }

    private int patience() {
        int perSecond = Math.max(rate.perSecond(), SampleRate.LOWEST_COMMON);
        return (int) Math.min(REMEMBERED, perSecond * PATIENCE_NANOS / 1_000_000_000);
    }

    private static int slot(long index) {
        return (int) index & (REMEMBERED - 1);
    }

    /** Of the sample that was last taken in, like the next two. */
    long index() {
        return index;
    }

    long missing() {
        return missing;
    }

    boolean breaks() {
        return breaks;
    }

    public SampleRate rate() {
        return rate;
    }

    /** The index of the newest sample. */
    public long newest() {
        return newest;
    }

    /** Of the newest sample, like the next. */
    public int smpSynch() {
        return smpSynch;
    }

    public long gmIdentity() {
        return gmIdentity;
    }

    /** The smpCnt that belongs to an index, or -1 if it lies across a wrap that has never been seen. */
    public int countAt(long at) {
        long unwrapped = count + at - newest;
        if (unwrapped >= 0 && unwrapped < rate.nextWrap(count)) {
            return (int) unwrapped;
        }
        return rate.wrapSeen() || (at >= start && at <= newest) ? Math.floorMod(unwrapped, rate.modulus()) : -1;
    }

    /** Whether samples keep coming twice with different values, so that none of them can be believed. */
    public boolean disputed(long nowNanos) {
        return nowNanos < disputedUntilNanos;
    }

    /** Whether a second publisher has lately sent from the very same address. */
    public boolean twoPublishers(long nowNanos) {
        return nowNanos < rivalUntilNanos;
    }
}
