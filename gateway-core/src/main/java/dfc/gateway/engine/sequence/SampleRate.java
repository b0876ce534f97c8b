package dfc.gateway.engine.sequence;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.RateState;
import java.util.Arrays;

/**
 * What the evidence says of a stream's rate, and of where its count wraps. The wrap of smpCnt or the user's word
 * confirms a rate. Pace gives only a provisional one, and alone never replaces a confirmed one: at most it holds the
 * stream back until the next wrap.
 */
public final class SampleRate {
    static final int FULL_COUNT = 1 << 16;
    static final int LOWEST_COMMON = 4000;
    public static final int HIGHEST_COMMON = 15_360;
    /** The rates of 9-2LE and IEC 61869-9. */
    private static final int[] COMMON = {LOWEST_COMMON, 4800, 5760, 12_800, 14_400, HIGHEST_COMMON};
    /** If the pace has fitted no rate by now, the user's word is taken, or else the stream waits for its wrap. */
    private static final long PATIENCE_NANOS = 60_000_000;
    /** One stretch at another pace may be a queue that grows. */
    private static final int CHANGED_STRETCHES = 2;

    private final Layout layout;
    private final BusPace bus;
    private final PaceMeter meter = new PaceMeter();
    private final PaceGuard guard = new PaceGuard();

    private RateState state = RateState.UNKNOWN;
    private Cause whyUnknown;
    private int rate;
    private int stated;
    /** The pace fits another common rate than the stated one, so only the wrap can decide. */
    private boolean statedInDoubt;

    /** Where the count last fell to 0, or 0. Until {@link #wrapSeen}, that may have been a restart or a loss. */
    private int wrap;

    private boolean wrapSeen;
    private int highestCount;
    private boolean seam;

    /** Whether frames have been seen to come at the rate. Those of a replay may not, and then pace says nothing. */
    private boolean paced;

    private boolean paceChanged;
    private int changedStretches;
    private long changedFromNanos;

    SampleRate(Layout layout, BusPace bus, Cause whyUnknown) {
        this.layout = layout;
        this.bus = bus;
        this.whyUnknown = whyUnknown;
    }

    /** Takes the user's word, or with 0 does without it. A rate that it agrees with stays as it is. */
    void state(int statedRate) {
        if (statedRate == stated) {
            return;
        }
        stated = statedRate;
        statedInDoubt = false;
        if (rate == 0 || (wrapSeen && wrap == rate)) {
            return;
        }
        if (stated == rate || (stated == 0 && paced)) {
            state = stated == rate ? RateState.CONFIRMED : RateState.PROVISIONAL;
        } else {
            forget(Cause.RECONFIGURED);
        }
    }

    /** Whether a fall to 0 after this many counts is a wrap, whatever the time says. */
    boolean expectsWrapAt(int at, boolean afterPause) {
        if (wrapSeen) {
            return at == wrap || (paceChanged && common(at));
        }
        boolean otherRate = (common(at) || at == stated) && !(paced && afterPause);
        return otherRate || at == rate || at == wrap || at == FULL_COUNT || common(50 * at) || common(60 * at);
    }

    /** Whether such a fall, which no loss explains, may be the first wrap of an unusual rate. */
    boolean mayWrapAt(int at) {
        return !wrapSeen && (!paced || PaceMeter.near(at, rate, PaceMeter.TOLERANCE));
    }

    /** Takes in that fall, and tells whether it is certain to be a wrap with no sample lost before it. */
    boolean wrappedAt(int at) {
        boolean again = at == wrap && PaceMeter.near(at, rate, PaceMeter.TOLERANCE);
        boolean isRate = at == rate || at == stated || common(at) || again;
        wrapSeen = isRate || at == wrap || at == FULL_COUNT;
        wrap = at;
        if (isRate && (at != rate || paceChanged)) {
            take(at, RateState.CONFIRMED, false);
        } else if (isRate) {
            state = RateState.CONFIRMED;
        } else if (!wrapSeen && rate != 0) {
            forget(Cause.AWAITING_WRAP);
        }
        return wrapSeen;
    }

    /** The count has jumped. A unit that only took up its clock keeps its rate; any other may have a new one. */
    void jumped(boolean keepsRate, int fellFrom) {
        meter.restart();
        guard.stop();
        if (!keepsRate) {
            wrap = fellFrom != 0 ? fellFrom : wrap;
            wrapSeen = statedInDoubt = false;
            highestCount = 0;
            forget(Cause.RESTARTED);
        }
    }

    /** Takes in the newest sample's count, and whether counts were passed over before it. */
    void counted(int smpCnt, boolean passedOver) {
        seam |= passedOver || smpCnt == 0;
        highestCount = Math.max(highestCount, smpCnt);
        wrap = smpCnt < wrap ? wrap : 0;
    }

    /** Takes in a frame by the index of its last sample. */
    void arrived(long index, long nowNanos) {
        boolean due = meter.add(index, nowNanos);
        if (rate == 0 && due) {
            learn();
        }
        if (rate != 0 && guard.changed(rate, index, nowNanos, seam && paced)) {
            doubt();
        } else if (rate != 0 && due) {
            watch();
            meter.nextStretch();
        }
        seam = false;
    }

    private void learn() {
        int usual = usualRate();
        boolean wrapMayBeRate = wrap >= Limits.LOWEST_RATE && wrap != FULL_COUNT;
        boolean patient = meter.elapsedNanos() < PATIENCE_NANOS;
        statedInDoubt |= stated != 0 && usual != 0 && usual != stated;
        whyUnknown = patient ? whyUnknown : Cause.AWAITING_WRAP;
        if (wrapMayBeRate && wrapRivals(usual)) {
            learnFromWrap(usual);
        } else if (statedInDoubt) {
            whyUnknown = Cause.AWAITING_WRAP;
        } else if (usual != 0) {
            wrap = wrap == usual && !wrapSeen ? 0 : wrap;
            take(usual, stated == 0 ? RateState.PROVISIONAL : RateState.CONFIRMED, true);
        } else if (stated != 0 && (meter.fits(stated) || !patient) && (!wrapMayBeRate || wrapSeen || wrap == stated)) {
            take(stated, RateState.CONFIRMED, meter.fits(stated));
        }
    }

    /** Whether the wrap suggests another rate, whose pace the frames keep. A wrap just short of the usual may be a lost frame. */
    private boolean wrapRivals(int usual) {
        boolean justShort = !wrapSeen && wrap < usual && PaceMeter.near(wrap, usual, PaceMeter.CLOCK_TOLERANCE);
        return wrap != usual && !justShort && (meter.fits(wrap) || (wrapSeen && meter.fitsOnAverage(wrap)));
    }

    private void learnFromWrap(int usual) {
        whyUnknown = Cause.AWAITING_WRAP;
        if (wrap > usual || wrapSeen) {
            // Had the last frame before the wrap been lost, the count would not be a whole number of samples a cycle.
            boolean certain = wrapSeen || wrap % 50 == 0 || wrap % 60 == 0;
            take(wrap, certain ? RateState.CONFIRMED : RateState.PROVISIONAL, meter.fits(wrap));
        }
    }

    /** The common rate, or else the one that smpRate declares, whose pace the frames keep; or 0. */
    private int usualRate() {
        for (int common : COMMON) {
            if (meter.fits(common)) {
                return common;
            }
        }
        int fifty = layout.declaredRate(50);
        return meter.fits(fifty) ? fifty : meter.fits(layout.declaredRate(60)) ? layout.declaredRate(60) : 0;
    }

    private void watch() {
        double change = meter.change(rate);
        if (change == 0) {
            paced = true;
            paceChanged = false;
            guard.settled();
            bus.keptFromNanos = Math.max(bus.keptFromNanos, meter.stretchFromNanos());
        }
        changedFromNanos = changedStretches == 0 ? meter.stretchFromNanos() : changedFromNanos;
        boolean changed = change > 0 || (change < 0 && !guard.lateSince(meter.stretchFromIndex()));
        changedStretches = changed ? Math.min(changedStretches + 1, CHANGED_STRETCHES) : 0;
        if (changedStretches < CHANGED_STRETCHES || !(paced || paceChanged)) {
            return;
        }
        boolean notTheHost = bus.keptFromNanos >= changedFromNanos; // Another stream has kept its pace.
        if (notTheHost && usualRate() != 0) {
            wrapSeen = false;
            forget(Cause.PACE_CHANGED);
        } else if (notTheHost || (paced && Math.abs(change) > PaceGuard.FASTEST_SLEW)) {
            doubt();
        }
    }

    private void doubt() {
        if (wrapSeen && wrap == rate) {
            paceChanged = true;
            paced = false;
            whyUnknown = Cause.PACE_CHANGED;
            meter.nextStretch();
        } else {
            forget(Cause.PACE_CHANGED);
        }
    }

    private void take(int newRate, RateState newState, boolean atItsPace) {
        rate = newRate;
        state = newState;
        paced = atItsPace;
        paceChanged = statedInDoubt = false;
        changedStretches = 0;
        guard.stop();
    }

    private void forget(Cause why) {
        take(0, RateState.UNKNOWN, false);
        whyUnknown = why;
        meter.restart();
    }

    private static boolean common(int rate) {
        return Arrays.binarySearch(COMMON, rate) >= 0;
    }

    /** Samples a second, or 0 while that is unknown. */
    public int perSecond() {
        return rate;
    }

    /** The rate, or 0 if no sample may be corrected by it just now. */
    public int usable() {
        return paceChanged ? 0 : rate;
    }

    public RateState state() {
        return state;
    }

    /** Why there is no usable rate. */
    public Cause whyUnknown() {
        return whyUnknown;
    }

    /** Where the count wraps, or is taken to. */
    public int modulus() {
        return wrapSeen ? wrap : highestCount < rate ? rate : FULL_COUNT;
    }

    /** Whether smpCnt starts again each second. If not, it says nothing of absolute time. */
    public boolean countsSeconds() {
        return modulus() == rate && (state == RateState.CONFIRMED || wrap != rate);
    }

    /** The newest sample that is not suspected of coming at another rate. */
    public long releasedIndex() {
        return guard.releasedIndex();
    }

    /** After how many counts it was last seen to fall to 0 with no jump, or 0. */
    public int wrap() {
        return wrap;
    }

    boolean mayReach(int smpCnt) {
        return !wrapSeen || smpCnt < wrap;
    }

    /** The first count after this one that may turn out to be 0. */
    int nextWrap(int smpCnt) {
        return smpCnt < wrap ? Math.min(wrap, modulus()) : modulus();
    }

    boolean wrapSeen() {
        return wrapSeen;
    }

    boolean paced() {
        return paced;
    }

    /** By how many samples a frame that ends with this index would be earlier than the earliest of late. */
    double earlySamples(long index, long nowNanos) {
        return guard.earlySamples(index, nowNanos);
    }

    boolean contradicted() {
        return statedInDoubt || (rate != 0 && (layout.contradicts(rate) || (stated != 0 && stated != rate)));
    }
}
