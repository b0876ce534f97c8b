package dfc.gateway.timing;

import dfc.gateway.settings.StreamSettings;
import dfc.gateway.status.Cause;
import dfc.gateway.status.StreamState;

/**
 * One stream's timing. As it stands this is the mode {@code trust}, which takes smpCnt at its word; the other modes
 * build on it. The getters change nothing, since other threads call them too.
 */
public class StreamTiming {
    /** An uncertainty is this many standard deviations, plus the errors that are known as bounds. */
    static final double SIGMAS = 4;

    /** The most frames that timing may hold back, outside {@code mdc}. */
    public static final int HELD_FRAMES = ClockTracker.LATE_FRAMES;

    private StreamState state = StreamState.LEARNING;
    private Cause cause = Cause.FIRST_FRAME;
    private int smpSynch;
    int rate;
    double periodNanos;
    /** Whether smpCnt wraps once a second. If not, it says nothing of absolute time. */
    boolean countsSeconds;

    StreamTiming() {}

    public static StreamTiming of(StreamSettings settings, Clocks clocks) {
        return switch (settings.timing()) {
            case TRUST -> new StreamTiming();
            case AUTO -> new AutoTiming(clocks);
            case ARRIVAL -> new ArrivalTiming(clocks);
            case MDC -> new CycleTiming(clocks, settings.delayCounter());
        };
    }

    /** Begins a run of samples whose rate is known. Nothing measured before carries over. */
    public void start(int newRate, int samplesPerFrame, int frequency, boolean wrapsEachSecond) {
        rate = newRate;
        periodNanos = 1e9 / newRate;
        countsSeconds = wrapsEachSecond;
    }

    /** The stream has fallen silent or is starting anew: it is no reference for others. */
    public void pause() {}

    /** Ends the run that {@link #start} began. */
    public void stop() {
        pause();
    }

    public void observe(Arrival arrival) {
        if (arrival.smpSynch == 0) {
            enter(StreamState.FREE_RUNNING, Cause.UNIT_UNSYNCHRONISED, 0);
        } else {
            enter(StreamState.SYNCHRONISED, Cause.UNIT_SYNCHRONISED, arrival.smpSynch);
        }
    }

    final void enter(StreamState newState, Cause why, int publishedSynch) {
        state = newState;
        cause = why;
        smpSynch = publishedSynch;
    }

    public final StreamState state() {
        return state;
    }

    public final Cause cause() {
        return cause;
    }

    /** Whether timing has anything to change. If not, and no delay is set, frames are forwarded as they came. */
    public boolean corrects() {
        return false;
    }

    /** The newest sample from which output may be made. */
    public long releasedIndex() {
        return Long.MAX_VALUE;
    }

    /** The measured lag of the waveform around that released sample. */
    public double shiftNanos(long index) {
        return 0;
    }

    /** Whether that shift, applied to all samples from {@code first} to {@code last}, keeps within the error limit. */
    public boolean holdsOver(long first, long last, double shiftNanos) {
        return true;
    }

    /** The smpSynch of output that is made around that sample. */
    public int smpSynch(long index) {
        return smpSynch;
    }

    /** Whether the shift is the error of the unit's clock, which holds nothing back, and not a wait for samples. */
    public boolean shiftIsClockError() {
        return true;
    }

    /** How many cycles {@code mdc} has had no delay for. */
    public long cyclesLost() {
        return 0;
    }

    public double latestShiftNanos() {
        return 0;
    }

    public double uncertaintyNanos() {
        return state == StreamState.SYNCHRONISED ? 0 : Double.NaN;
    }

    public double driftPpm() {
        return Double.NaN;
    }

    public double latencyNanos() {
        return Double.NaN;
    }

    public double blindStepNanos() {
        return Double.NaN;
    }
}
