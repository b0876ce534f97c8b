package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.ArrivalTrack;
import dfc.gateway.engine.timing.arrivals.Move;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.voltage.PhaseTrace;
import dfc.gateway.engine.timing.voltage.Sample;

/**
 * Finds a step of a unit's clock at the sample with which it happens, and measures it over the next few. A changed path moves
 * the arrivals alone, and a fault or switching the waveform alone. Only the clock moves both, and by the same time. A unit
 * that names another clock may step too, and then either of the two gives the size.
 */
public final class StepFinder {
    /** The size rests on at least so many samples and frames. */
    private static final int SAMPLES = 4;

    private static final int FRAMES = 2;

    /** If frames queue, or nothing confirms the earliest, the size rests on the samples of so long. */
    private static final double WAVEFORM_NANOS = 1.4e6;

    /** A smaller step is left to the tracks. */
    public static final int LEAST_NANOS = 3000;

    /** Late frames are common, so noise must never pass for a step of the waveform. */
    private static final double NOISE_SIGMAS = 7;

    private static final double LEAST_SIGMA_NANOS = 200;

    /** A sample comes no sooner after the last than this part of a period. A copy of the last is no step. */
    private static final double SOONEST = 0.25;

    /** The waveform repeats itself, so it settles nothing about a frame that is much later than it says. */
    private static final double LATEST_NANOS = 5e6;

    public final PhaseTrace trace = new PhaseTrace();

    private final Move move = new Move();
    private final Move earliest = new Move();
    private double periodNanos;

    private boolean open;
    private boolean announced;
    private long index;
    private long counts;
    private double expected;
    private int frames;
    private int seen;
    private int matched;
    private double matchedSum;
    private double jitterNanos;

    /** Whether two frames have come equally early. Other traffic may hold up several in a row, but hardly by the same time. */
    private boolean confirmed;

    // By how much the clock has become later.
    private double nanos;
    private double sigmaNanos;

    public void start(int rate, int frequency) {
        periodNanos = 1e9 / rate;
        open = false;
        trace.start(rate, frequency);
    }

    /**
     * Tells whether the clock has stepped before this sample, which follows the newest. It takes nothing in.
     *
     * @param arrival of its frame
     * @param passedOver counts, or negative if they come again, give or take whole seconds
     * @param namesAnotherClock whether it is the first to
     * @param expectedNanos a step that other units on its clock have just taken, or NaN. The arrivals or the waveform alone can then show it
     */
    public boolean finds(
            ArrivalTrack track,
            Arrival arrival,
            Sample sample,
            int passedOver,
            boolean namesAnotherClock,
            double expectedNanos) {
        track.moved(arrival, arrival.offsetNanos(periodNanos), move);
        if (open || Double.isNaN(move.nanos)) {
            return false;
        }
        expected = expectedNanos;
        if (!namesAnotherClock && move.allows(0, 0)) {
            return passedOver == 0 && findsInQueue(sample);
        }
        trace.measureAt(arrival.index); // If this is no step of the clock, the trace must be able to say so at once.
        double guess = Arrival.withinSecond(passedOver * periodNanos + move.nanos) / periodNanos;
        double late = trace.lateSamples(sample, Math.abs(guess) * periodNanos < LATEST_NANOS ? guess : 0);
        double step = move.nanos + (late - guess) * periodNanos;
        double tolerance = DriftFilter.SIGMAS * trace.sigmaNanos(1);
        boolean shown = late > SOONEST - 1 && step <= move.mostNanos + tolerance && move.nanos - step < LATEST_NANOS;
        if (namesAnotherClock) {
            shown |= unmoved(step, 1, passedOver);
            nanos = shown ? step : move.nanos;
            return shown || (guess > -1 && guess * periodNanos < LATEST_NANOS);
        }
        nanos = Double.isNaN(late) ? expected : step;
        return Double.isNaN(late)
                ? move.allows(expected, LEAST_NANOS) && guess > SOONEST - 1
                : shown && bearsOut(move, step, tolerance, passedOver) && beyondNoise(step, 1);
    }

    /** The arrivals leave open whether the expected step has come, so the waveform alone must show it. */
    private boolean findsInQueue(Sample sample) {
        if (!move.allows(expected, LEAST_NANOS)) {
            return false;
        }
        nanos = trace.lateSamples(sample, 0) * periodNanos;
        return echoes(nanos, 1);
    }

    /** The frames may have waited as well. That is no doubt if waiting cannot explain most of the move, or the count. */
    private boolean bearsOut(Move seen, double stepNanos, double toleranceNanos, double passedOver) {
        return seen.allows(stepNanos, toleranceNanos)
                || Math.abs(Math.IEEEremainder(passedOver * periodNanos, 1e9)) > periodNanos / 2
                || seen.nanos < 0
                || stepNanos > seen.nanos / 2;
    }

    /** Whether count and waveform go on as before, which no step of the clock lets them. Early frames are then the path's or the host's. */
    private boolean unmoved(double stepNanos, int samples, long passedOver) {
        return passedOver == 0 && Math.abs(stepNanos) <= DriftFilter.SIGMAS * trace.sigmaNanos(samples);
    }

    /** Whether the waveform has made the very step that is expected. */
    private boolean echoes(double stepNanos, int samples) {
        double tolerance = DriftFilter.SIGMAS * trace.sigmaNanos(samples);
        return Math.abs(stepNanos - expected) <= tolerance + LEAST_NANOS / 2.0
                && Math.abs(stepNanos) > Math.max(LEAST_NANOS, tolerance);
    }

    private boolean beyondNoise(double stepNanos, int samples) {
        return Math.abs(stepNanos) > Math.max(LEAST_NANOS, NOISE_SIGMAS * trace.sigmaNanos(samples));
    }

    /** The step that was just found lies before the sample with this index. The counts say in which second it ends. */
    public void open(long firstIndex, long passedOver, double lateBeforeStep, boolean namesAnotherClock) {
        nanos = -(lateBeforeStep + (double) passedOver) * periodNanos;
        open = true;
        announced = namesAnotherClock;
        index = firstIndex;
        counts = passedOver;
        frames = seen = matched = 0;
        matchedSum = 0;
    }

    /** Takes in a new sample, whether a step is open or not. */
    public void add(Sample sample) {
        if (open && sample.index >= index) {
            double late = trace.lateSamples(sample, counts + nanos / periodNanos);
            seen++;
            matched += Double.isNaN(late) ? 0 : 1;
            matchedSum += Double.isNaN(late) ? 0 : (late - counts) * periodNanos;
        }
        trace.add(sample, open);
    }

    /** Takes in a frame from after the open step, and tells whether there are enough to {@link #close} it. */
    public boolean add(ArrivalTrack track, Arrival arrival) {
        track.moved(arrival, arrival.offsetNanos(periodNanos), move);
        double seconds = 1e9 * Math.rint((nanos - move.nanos) * 1e-9);
        double later = frames == 0 ? Double.NaN : move.nanos + seconds - earliest.nanos;
        confirmed = Math.abs(later) <= DriftFilter.SIGMAS * jitterNanos || (confirmed && later > 0);
        if (frames++ == 0 || move.nanos + seconds < earliest.nanos) {
            earliest.nanos = move.nanos + seconds;
            earliest.leastNanos = move.leastNanos + seconds;
            earliest.mostNanos = move.mostNanos + seconds;
            earliest.measured = move.measured;
        }
        jitterNanos = LEAST_SIGMA_NANOS + track.envelope.jitterNanos(frames);
        boolean checked = confirmed || (matched == seen && DriftFilter.SIGMAS * trace.sigmaNanos(seen) < LEAST_NANOS);
        return seen >= SAMPLES
                && frames >= FRAMES
                && ((earliest.measured && checked) || seen * periodNanos >= WAVEFORM_NANOS);
    }

    /** Settles the size, and tells whether it is known. It is zero if the first sample has misled. */
    public boolean close() {
        open = false;
        double byWaveform = matchedSum / matched;
        double waveformSigma = trace.sigmaNanos(Math.max(1, matched));
        double tolerance = DriftFilter.SIGMAS * waveformSigma;
        boolean shown = matched == seen
                && (byWaveform <= earliest.mostNanos + tolerance || unmoved(byWaveform, matched, counts));
        boolean foretold = !announced && !shown && earliest.allows(expected, LEAST_NANOS);
        if (!announced && !(shown ? agreed(byWaveform, tolerance) : foretold && !earliest.allows(0, 0))) {
            nanos = sigmaNanos = 0;
            return counts == 0;
        }
        trace.interrupt(index);
        if (shown) {
            double apart = earliest.nanos - byWaveform;
            double both = Math.hypot(waveformSigma, jitterNanos);
            boolean combined = earliest.measured && Math.abs(apart) <= DriftFilter.SIGMAS * both;
            nanos = byWaveform + (combined ? apart * waveformSigma * waveformSigma / (both * both) : 0);
            sigmaNanos = combined ? waveformSigma * jitterNanos / both : waveformSigma;
        } else {
            nanos = earliest.measured
                    ? earliest.nanos
                    : foretold ? expected : earliest.allows(0, 0) ? 0 : earliest.nanos;
            sigmaNanos =
                    earliest.measured ? jitterNanos : (earliest.mostNanos - earliest.leastNanos) / DriftFilter.SIGMAS;
        }
        return !Double.isNaN(nanos);
    }

    /** Whether two signs show the waveform's step: the arrivals beside it, or the other units. */
    private boolean agreed(double stepNanos, double toleranceNanos) {
        return bearsOut(earliest, stepNanos, toleranceNanos, (double) counts)
                && beyondNoise(stepNanos, matched)
                && (!earliest.allows(0, 0) || echoes(stepNanos, matched));
    }

    /** Takes a size that is known otherwise, and tells whether it is the one that was measured. */
    public boolean settleOn(double knownNanos, double toleranceNanos) {
        boolean same = Math.abs(knownNanos - nanos) <= toleranceNanos + 3 * sigmaNanos;
        if (same) {
            sigmaNanos =
                    Math.hypot(sigmaNanos, knownNanos - nanos); // Or the tracks would take the difference for drift.
            nanos = knownNanos;
        }
        return same;
    }

    public boolean open() {
        return open;
    }

    /** Whether the latest step turned out to be none. */
    public boolean dismissed() {
        return !announced && nanos == 0;
    }

    public boolean announced() {
        return announced;
    }

    /** Of the first sample after the latest step. */
    public long index() {
        return index;
    }

    /** By how much the clock has become later. */
    public double nanos() {
        return nanos;
    }

    public double sigmaNanos() {
        return sigmaNanos;
    }

    /** By what part of a sample those before the step lie after their places among the later ones. */
    public double lateBeforeStep() {
        return -nanos / periodNanos - counts;
    }
}
