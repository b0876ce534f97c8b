package dfc.gateway.engine.timing.measurement;

/**
 * Follows an offset between two clocks, in nanoseconds over the unit's own seconds. It follows drift and never a step.
 * Measurements that leave the track are fitted by a line of their own. If that line lasts it takes over, as a change of
 * drift if the two can be joined, and else as a step.
 */
public class OffsetTrack {
    /** With {@link DriftFilter#SIGMAS}, this covers crystals within 100 ppm. */
    public static final double UNIT_DRIFT_SIGMA_PPM = 29;

    private static final double LINE_DRIFT_SIGMA_PPM = 100;
    private static final int LINE_MEASUREMENTS = 12;
    /** So many measurements give a line its drift. So many strays in a row are no accident. */
    private static final int TELLING = 3;

    /** A doubt passes after so many measurements without a new one. */
    private static final int CALM = 4;

    private static final double TURN_SIGMAS = 1.5;
    private static final double TURN_SIGMA_PPM = 8;

    private static final double LAG_MEASUREMENTS = 6;
    /** So many measurements in a row may be missing by chance. */
    private static final double FRESH = 5;

    public final DriftFilter filter = new DriftFilter();
    public final Scatter scatter = new Scatter();
    private final DriftFilter line = new DriftFilter();

    /** Whether a servo steers one of the clocks, so that the drift may turn at any time, and the track must turn with it. */
    public boolean steered;

    /** So many measurements in a row have lain well above the track, or if negative below it. */
    private int turning;

    private double freshSeconds;
    private boolean locked;
    private boolean followed;
    private boolean interrupted;
    private boolean displaced;
    private int steps;
    private double followedSeconds;
    private double unsettledSeconds;
    private double lastNanos;
    private double lastSeconds;
    private double lagNanos;
    private int strays;
    private int sinceBlind;
    private int doubts;

    /** How far beyond the gate the next measurement may lie, after a step whose size is not quite known. */
    private double slackNanos;

    private double steppedSeconds;

    private int lineMeasurements;
    private double lineFromSeconds;
    private boolean lineReachable;

    /** Begins anew, with measurements that come at this interval. */
    public final void start(double intervalSeconds) {
        freshSeconds = FRESH * intervalSeconds;
        scatter.clear();
        restart();
    }

    /** Forgets the offset, and keeps what is known of the scatter. */
    public void restart() {
        locked = followed = interrupted = displaced = false;
        strays = doubts = lineMeasurements = 0;
        slackNanos = 0;
        lastSeconds = unsettledSeconds = steppedSeconds = Double.NEGATIVE_INFINITY;
    }

    /**
     * Takes in a measurement, and tells whether it is a sign of a step.
     *
     * @param doubtfulness by what factor its variance passes that of the scatter
     * @param reachable whether the offset can have got there by drift, as far as the caller knows
     */
    public final boolean measure(double at, double nanos, double doubtfulness, boolean reachable) {
        if (at < steppedSeconds) {
            followedSeconds = locked && strays == 0 ? at : followedSeconds;
            return false; // It says nothing of that step's size.
        }
        learnScatter(at, nanos);
        double residual = nanos - filter.offsetNanos(at);
        double gate = scatter.gateNanos();
        double variance = doubtfulness * scatter.variance();
        // Measurements outside the gate count toward a new line, and those inside against it.
        double allowed = Math.hypot(gate, Math.min(gate, spreadNanos(at))) + slackNanos;
        boolean stray = !locked || !reachable || Math.abs(residual) > allowed;
        strays = stray ? Math.min(strays + 1, LINE_MEASUREMENTS) : Math.max(0, strays - 1);
        followed = strays == 0;
        if (followed) {
            follow(at, residual, variance);
            return false;
        }
        boolean suspicious = (strays >= TELLING && Math.abs(residual) > spreadNanos(at))
                || !reachable
                || Math.abs(residual) > scatter.outlierNanos(filter.variance(at));
        suspicious &= locked;
        extendLine(at, nanos, variance, reachable);
        return suspicious;
    }

    /** Says that a measurement is missing, and whether what is known instead agrees with the track. */
    public final void miss(boolean agrees) {
        followed = false;
        doubts = Math.max(0, doubts - 1);
        if (!agrees) {
            doubt();
        }
    }

    private void learnScatter(double at, double nanos) {
        boolean byLine = lineMeasurements >= TELLING;
        if ((locked || byLine) && at - lastSeconds < freshSeconds) {
            scatter.jumped(nanos - lastNanos - (byLine ? line : filter).driftNanosPerSecond() * (at - lastSeconds));
        }
        lastNanos = nanos;
        lastSeconds = at;
    }

    private void follow(double at, double residual, double variance) {
        sinceBlind = at - followedSeconds > freshSeconds ? 0 : Math.min(sinceBlind + 1, LINE_MEASUREMENTS);
        double usual = TURN_SIGMAS * Math.sqrt(scatter.variance() + filter.variance(at));
        turning = Math.abs(residual) < usual ? 0 : (residual * turning > 0 ? turning : 0) + (int) Math.signum(residual);
        if (steered && Math.abs(turning) >= TELLING) {
            filter.unsettle(TURN_SIGMA_PPM);
        }
        filter.update(at, residual, variance);
        if (followedSeconds < unsettledSeconds) {
            filter.unsettle(UNIT_DRIFT_SIGMA_PPM); // Only two measurements from after the change show the new drift.
        }
        lagNanos += slackNanos > 0 ? 0 : (residual - lagNanos) / LAG_MEASUREMENTS;
        slackNanos = 0;
        followedSeconds = at;
        lineMeasurements = 0;
        interrupted = displaced = false;
        doubts = Math.max(0, doubts - 1);
    }

    private void extendLine(double at, double nanos, double variance, boolean reachable) {
        double residual = nanos - line.offsetNanos(at);
        if (lineMeasurements == 0
                || Math.abs(residual) > scatter.gateNanos() + DriftFilter.SIGMAS * Math.sqrt(line.variance(at))) {
            line.start(at, nanos, Math.sqrt(variance), LINE_DRIFT_SIGMA_PPM);
            line.turn(filter.driftNanosPerSecond());
            lineMeasurements = 1;
            lineFromSeconds = at;
            lineReachable = reachable;
            return;
        }
        line.update(at, residual, variance);
        if (++lineMeasurements == LINE_MEASUREMENTS) {
            steps += locked && (interrupted || displaced || !lineReachable || !joins(at)) ? 1 : 0;
            interrupted = displaced = false;
            filter.start(at, 0, 0, 0);
            filter.add(line, at, 1);
            locked = true;
            followedSeconds = at;
            lagNanos = slackNanos = 0;
            strays = lineMeasurements = 0;
            sinceBlind = LINE_MEASUREMENTS;
        }
    }

    /** Whether a change of drift, at some time since the last measurement that was followed, leads to the line. */
    private boolean joins(double at) {
        double turn = line.driftNanosPerSecond() - filter.driftNanosPerSecond();
        boolean turned = Math.abs(turn) > 3 * Math.sqrt(line.driftVariance());
        double middle = (lineFromSeconds + at) / 2;
        double unseen = lineFromSeconds - followedSeconds;
        double apart = line.offsetNanos(middle) - filter.offsetNanos(middle);
        double turnedLate = turned ? turn * (middle - lineFromSeconds) : 0;
        double turnedEarly = turned ? turn * (middle - followedSeconds) : 0;
        double unsure = unseen * Math.sqrt(DriftFilter.WANDER * unseen / 12 + line.driftVariance());
        double slack = scatter.gateNanos() * (turned ? 1.5 : 0.5) + DriftFilter.SIGMAS * unsure;
        return apart > Math.min(turnedLate, turnedEarly) - slack && apart < Math.max(turnedLate, turnedEarly) + slack;
    }

    /** The unit has lost its clock or found it, so its drift may have changed between the last measurement and then. */
    public final void unsettle(double untilSeconds) {
        filter.unsettle(UNIT_DRIFT_SIGMA_PPM);
        unsettledSeconds = untilSeconds;
    }

    /** The same if it is known when. */
    public final void turnAt(double at) {
        filter.unsettleAt(at, UNIT_DRIFT_SIGMA_PPM);
    }

    /** A clock has made a step whose size is known to within that deviation, so the track goes along. */
    public void step(double at, double nanos, double sigmaNanos) {
        steppedSeconds = at;
        filter.coast(at);
        filter.step(nanos);
        filter.blur(sigmaNanos);
        slackNanos += DriftFilter.SIGMAS * sigmaNanos;
        lastSeconds = Double.NEGATIVE_INFINITY;
        lineMeasurements = 0;
    }

    /** Anything may have changed in a silence, so the offset must come back on the track, or it has stepped. */
    public final void interrupt() {
        interrupted = true;
    }

    /** The offset has jumped while it could not be measured. Unless it comes back on the track, its next line is a step. */
    public final void displace() {
        displaced = locked;
    }

    /** Whether it has not been back on the track since such a jump. */
    public final boolean displaced() {
        return displaced;
    }

    /** Whether it has not been back on the track since a silence. */
    public final boolean interrupted() {
        return interrupted;
    }

    public final void doubt() {
        doubts = locked ? CALM : 0;
    }

    /** How far the offset may be from the track. */
    public final double spreadNanos(double at) {
        return DriftFilter.SIGMAS * Math.sqrt(filter.variance(at));
    }

    /** Whether there is a track at all. */
    public final boolean locked() {
        return locked;
    }

    /** Whether the latest measurement was followed. */
    public final boolean followed() {
        return followed;
    }

    /** When the last one was that it followed. */
    public final double followedSeconds() {
        return followedSeconds;
    }

    /** Whether it rests on recent measurements. */
    public final boolean current(double at) {
        return locked && strays < TELLING && at - followedSeconds < freshSeconds;
    }

    /** Whether measurements have lately left the track. That may pass. */
    public final boolean doubtful() {
        return doubts > 0;
    }

    /** Whether its latest measurements are not being followed. */
    public final boolean straying() {
        return strays > 0;
    }

    /** How often it has stepped. */
    public final int steps() {
        return steps;
    }

    /** How far it has lately been behind its measurements. */
    public double lagNanos() {
        return Math.abs(lagNanos);
    }

    /** From 1 at the first measurement after a blind spell, down to 0 once it rests on enough of them. */
    public final double youth() {
        return 1 - (double) sinceBlind / LINE_MEASUREMENTS;
    }
}
