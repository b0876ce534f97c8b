package dfc.gateway.engine.timing;

import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Measurement;

/** The latest {@link Handover} from the other half of the pair, as a measurement in this half's own time. */
final class TwinsWord extends Measurement {
    /** A step of the unit's clock takes longer than this to pass for a steady track, so none can hide since the word. */
    private static final double FRESH_SECONDS = 0.05;

    /** The other half knows the drift at least this well, or it could not claim for long. */
    private static final double DRIFT_SIGMA_PPM = 3;

    final ClockName clock = new ClockName();

    // When the taking up began, and when the word was last heard.
    double firstUnitSeconds;
    double unitSeconds;

    private boolean unused;

    /** Takes it in, unless it is old. {@code smpCnt} is that of the sample at {@code now}. */
    boolean take(Handover twins, Run run, int smpCnt, double now) {
        double age = Arrival.withinSecond((smpCnt - twins.smpCnt) * run.periodNanos) * 1e-9;
        if (Math.abs(age) > FRESH_SECONDS) {
            return false;
        }
        clock.set(twins.clock.smpSynch, twins.clock.gmIdentity);
        unitSeconds = now - age;
        estimate.start(unitSeconds, twins.lateNanos, twins.sigmaNanos, DRIFT_SIGMA_PPM);
        estimate.turn(twins.driftNanosPerSecond);
        boundNanos = twins.boundNanos;
        unused = true;
        return true;
    }

    /** Says true once for each word, while that is fresh. */
    boolean use(double now) {
        boolean fresh = unused && now - unitSeconds <= FRESH_SECONDS;
        unused = false;
        return fresh;
    }
}
