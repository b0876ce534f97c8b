package dfc.gateway.engine.timing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.Tenure;
import java.util.Arrays;

/**
 * The mode {@code mdc}, the paper's: how late a cycle's last sample is ready is taken for the lag of that whole cycle,
 * which is held back until then.
 */
final class CycleTiming extends StreamTiming {
    private static final int KEPT_CYCLES = 8;
    /** Of the paper's error limit of 0.001, what a change of delay inside one window may take. */
    private static final double WINDOW_ERROR = 0.7e-3;

    private final Supervision supervision;
    private final boolean counter;
    /** By cycle; NaN where it is not known. */
    private final double[] delayNanos = new double[KEPT_CYCLES];

    private final int[] synch = new int[KEPT_CYCLES];
    private double toleranceNanos;
    private boolean running;
    /** The index of a sample with smpCnt 0. */
    private long origin;

    private long closedCycle;

    private double latestNanos;
    private double latencyNanos = Double.NaN;

    CycleTiming(Station station, Tenure tenure, Run run, Supervision supervision, boolean counter) {
        super(station, tenure, run);
        this.supervision = supervision;
        this.counter = counter;
    }

    @Override
    boolean continueAs(TimingMode mode) {
        return mode == TimingMode.MDC;
    }

    @Override
    void start() {
        toleranceNanos = WINDOW_ERROR / (2 * Math.PI * run.frequency) * 1e9;
        running = false;
    }

    @Override
    void observe(Arrival arrival) {
        latencyNanos = arrival.latencyNanos;
        long first = arrival.index - arrival.samples + 1;
        if (!running || cycle(first) - closedCycle > KEPT_CYCLES) {
            running = true;
            origin = arrival.index - arrival.smpCnt;
            closedCycle = cycle(first) - 1;
            Arrays.fill(delayNanos, Double.NaN);
            enter(StreamState.LEARNING, Cause.FIRST_FRAME, 0);
        }
        for (long end = lastIndex(closedCycle + 1); end <= arrival.index; end = lastIndex(closedCycle + 1)) {
            double delay = counter ? counted(arrival, end) : end >= first ? stamped(arrival) : Double.NaN;
            if (counter && Double.isNaN(delay) && arrival.index < lastIndex(closedCycle + 2)) {
                return; // The counter's reading may still be on the link.
            }
            close(arrival, delay - latencyNanos);
        }
    }

    private double stamped(Arrival arrival) {
        return CycleDelay.nanos(arrival.smpCnt, run.rate, arrival.stampNanos);
    }

    /** A reading belongs to this cycle if it lies within one period of it; else it is another cycle's. */
    private double counted(Arrival arrival, long end) {
        if (arrival.dataReadyNanos < 0) {
            return Double.NaN;
        }
        double delay = CycleDelay.nanos(Math.floorMod(end - origin, run.rate), run.rate, arrival.dataReadyNanos);
        return delay >= -run.periodNanos && delay < cycleNanos() - run.periodNanos ? delay : Double.NaN;
    }

    private void close(Arrival arrival, double delay) {
        double previous = delayNanos[slot(closedCycle)];
        int slot = slot(++closedCycle);
        synch[slot] = 0;
        if (!run.countsSeconds || (!counter && !station.lan(0).hostKnowsTime(arrival.hostSeconds))) {
            delayNanos[slot] = latestNanos;
            uncertaintyNanos = Double.NaN;
            enter(StreamState.FREE_RUNNING, run.countsSeconds ? Cause.HOST_DISTRUSTED : Cause.LATENCY_UNKNOWN, 0);
        } else if (Math.abs(delay) < cycleNanos()) {
            delayNanos[slot] = latestNanos = delay;
            // One arrival cannot tell a changed lag from a queue, so the whole change counts as uncertainty.
            double stamping = counter ? 0 : station.host.errorNanos + arrival.waitNanos + arrival.gridNanos;
            uncertaintyNanos = Math.abs(delay - previous) + stamping;
            synch[slot] = uncertaintyNanos <= Limits.CLAIM_NANOS ? tenure.reported.smpSynch() : 0;
            if (Double.isNaN(previous) && state() == StreamState.LEARNING) {
                return;
            }
            if (tenure.reported.smpSynch() == 0) {
                enter(StreamState.FREE_RUNNING, Cause.UNIT_UNSYNCHRONISED, 0);
            } else if (synch[slot] == 0) {
                enter(
                        StreamState.FREE_RUNNING,
                        counter ? Cause.UNCERTAIN : whyUncertain(arrival, arrival.waitNanos > 0),
                        0);
            } else {
                enter(StreamState.SYNCHRONISED, Cause.MEASURED, tenure.reported.smpSynch());
            }
        } else {
            delayNanos[slot] = uncertaintyNanos = Double.NaN;
            supervision.cyclesLost(1, Math.round(arrival.hostSeconds * 1e9));
            enter(StreamState.FREE_RUNNING, Cause.CYCLE_LOST, 0);
        }
    }

    private double cycleNanos() {
        return 1e9 / run.frequency;
    }

    private long cycle(long index) {
        return Math.floorDiv((index - origin) * run.frequency, run.rate);
    }

    private long lastIndex(long cycle) {
        return origin + Math.floorDiv((cycle + 1) * run.rate - 1, run.frequency);
    }

    private static int slot(long cycle) {
        return (int) cycle & (KEPT_CYCLES - 1);
    }

    private double delayAt(long index) {
        long cycle = cycle(index);
        return cycle > closedCycle - KEPT_CYCLES && cycle <= closedCycle ? delayNanos[slot(cycle)] : Double.NaN;
    }

    @Override
    public boolean corrects() {
        return true;
    }

    @Override
    public long releasedIndex() {
        return lastIndex(closedCycle);
    }

    @Override
    public double shiftNanos(long index) {
        double delay = delayAt(index);
        return Double.isNaN(delay) ? latestNanos : delay;
    }

    @Override
    public boolean holdsOver(long first, long last, double shiftNanos) {
        for (long cycle = cycle(first); cycle <= cycle(last); cycle++) {
            double delay = delayAt(lastIndex(cycle));
            if (Double.isNaN(delay) || Math.abs(delay - shiftNanos) > toleranceNanos) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int smpSynch(long index) {
        return Double.isNaN(delayAt(index)) ? 0 : synch[slot(cycle(index))];
    }

    @Override
    public boolean shiftIsClockError() {
        return false;
    }

    @Override
    double latestShiftNanos() {
        return latestNanos;
    }

    @Override
    void report(StreamFigures figures, double hostSeconds) {
        figures.set(Figure.LATENCY_NANOS, latencyNanos);
    }
}
