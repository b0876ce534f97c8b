package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.Vouching;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import org.jspecify.annotations.Nullable;

/** One stream's timing, in one of the modes. What is public here, the correction asks. */
public abstract class StreamTiming {
    /** The most frames that timing may hold back, outside {@code mdc}. */
    public static final int HELD_FRAMES = Vouching.LATE_FRAMES;

    private static final ClockSteps NO_STEPS = new ClockSteps();

    final Station station;
    final Tenure tenure;
    final Run run;

    /** Of the shift that was last measured, or NaN if there is none. */
    double uncertaintyNanos = Double.NaN;

    /** Set when the shift has jumped so far that output cannot go on where it was. */
    boolean jumped;

    private StreamState state = StreamState.LEARNING;
    private Cause cause = Cause.FIRST_FRAME;
    private int smpSynch;

    StreamTiming(Station station, Tenure tenure, Run run) {
        this.station = station;
        this.tenure = tenure;
        this.run = run;
    }

    /** Whether timing has anything to change. If not, and no delay is set, frames are forwarded as they came. */
    public abstract boolean corrects();

    /** The newest sample from which output may be made. */
    public abstract long releasedIndex();

    /** The measured lag of the waveform around that released sample. */
    public abstract double shiftNanos(long index);

    /** Whether that shift, applied to all samples from {@code first} to {@code last}, keeps within the error limit. */
    public boolean holdsOver(long first, long last, double shiftNanos) {
        return true;
    }

    /** The smpSynch of output that is made around that sample. */
    public int smpSynch(long index) {
        return smpSynch;
    }

    /** The name of the common clock at the published sample with this count, or null if the stream does not bear it. */
    public @Nullable ClockFields name(int smpCnt, int rate) {
        return null;
    }

    /** Whether it is a member of the common clock, and goes out under another name than the rest. */
    public boolean offTheBase() {
        return false;
    }

    public ClockSteps steps() {
        return NO_STEPS;
    }

    /** Whether the shift is the error of the unit's clock, which holds nothing back, and not a wait for samples. */
    public boolean shiftIsClockError() {
        return true;
    }

    /** Goes on in this mode and keeps what it has measured, or says that it cannot. */
    abstract boolean continueAs(TimingMode mode);

    /** A run of samples begins, and with it a tenure. */
    abstract void start();

    /** Something that the mode does not see has ended the tenure. */
    void tenureEnded() {}

    /** A frame has come, which may or may not be timed. */
    void heard(double hostSeconds) {}

    /** The unit names another clock, in the frame that is observed next. */
    void clockChanged(Arrival arrival) {
        tenure.on(Event.CLOCK_TAKEN);
    }

    /** Takes in a frame that brought new samples. */
    abstract void observe(Arrival arrival);

    /** Takes in a frame whose samples have come over the other LAN before. One stated latency cannot hold for both. */
    void observeCopy(Arrival arrival) {}

    /** The lateness that is applied, against the clock that its references have. */
    double lateAgainstReferences() {
        return -latestShiftNanos();
    }

    /** Fills in how it holds the unit, and tells whether it does. */
    boolean describe(Handover own) {
        return false;
    }

    /** The other half of the pair holds the unit. Tells whether that is of use. */
    boolean offer(Handover twins) {
        return false;
    }

    /** The stream has fallen silent. */
    void pause() {}

    /** Gives it the stream's voltage references, if the mode has a use for them. */
    void links(VoltageLink[] links) {}

    /** The stream is forgotten, or gets another mode. */
    void close() {}

    abstract double latestShiftNanos();

    /** Writes the figures and alarms that only the mode knows. It is asked while the stream is neither learning nor lost. */
    abstract void report(StreamFigures figures, double hostSeconds);

    /** Writes its part in the common clock. It is asked in every state. */
    void reportMembership(StreamFigures figures) {
        figures.set(Figure.MEMBERSHIP, Membership.NONE.ordinal());
        figures.set(Figure.FOLLOWED, false);
        figures.set(Figure.RIDES_THROUGH, false);
    }

    ClaimBasis basis() {
        return ClaimBasis.ARRIVALS;
    }

    /** Whether the unit has gone over to a local clock, while others keep the one that it had. */
    boolean onOtherClock() {
        return false;
    }

    Holdability holdability() {
        return Holdability.NOT_APPLICABLE;
    }

    final void enter(StreamState newState, Cause why, int publishedSynch) {
        state = newState;
        cause = why;
        smpSynch = publishedSynch;
    }

    final boolean claimable() {
        return uncertaintyNanos <= (state == StreamState.FREE_RUNNING ? Limits.RECLAIM_NANOS : Limits.CLAIM_NANOS);
    }

    /** Why the uncertainty is too large. */
    static Cause whyUncertain(Arrival arrival, boolean blind) {
        return arrival.gridNanos > Limits.RECLAIM_NANOS ? Cause.COARSE_STAMPS : blind ? Cause.QUEUED : Cause.UNCERTAIN;
    }

    final StreamState state() {
        return state;
    }

    final Cause cause() {
        return cause;
    }
}
