package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.arrivals.Vouching;
import dfc.gateway.engine.timing.voltage.PhaseTrace;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rules out, frame by frame, that a held unit's clock has stepped. When one source steps, nothing may be claimed until it
 * is calm again, or until another has measured since and stayed steady: then it was a path, or switching in the yard.
 */
public final class StepWatch {
    /** A fault's first window may bend the angle before the next shows the magnitude. */
    private static final double FAULT_SECONDS = 0.025;

    /** Frames are late for a moment before that is doubted. */
    private static final double DOUBTED_SECONDS = 0.002;

    /** A track confirms a step no sooner than this after it. */
    private static final double CONFIRMED_SECONDS = 0.1;

    /** A LAN that has missed so many frames is not waited for. */
    private static final int SILENT_FRAMES = 4;

    /** The unit's own waveform, if that is watched. */
    @Nullable
    PhaseTrace trace;

    private LanSource[] lans = {};
    private VoltageLink[] links = {};
    private int linksDoubted;

    // Since when a step has not been ruled out, or NaN: after one of a voltage, and after the unit took another clock.
    private double voltageUnitSeconds = Double.NaN;
    private double changeUnitSeconds = Double.NaN;

    private long releasedIndex;
    private @Nullable Cause objection;

    void sources(LanSource[] newLans, VoltageLink[] newLinks) {
        linksDoubted = Arrays.equals(links, newLinks) ? linksDoubted : 0;
        lans = newLans;
        links = newLinks;
    }

    /** Nothing is watched, so nothing stands in the way. */
    public void stop() {
        voltageUnitSeconds = changeUnitSeconds = Double.NaN;
        linksDoubted = 0;
        objection = null;
    }

    public void start(Arrival arrival) {
        stop();
        for (LanSource lan : lans) {
            lan.vouching.start(arrival);
            lan.index = lan.provenIndex = arrival.index - arrival.samples;
            lan.steppedUnitSeconds = Double.NaN;
            lan.doubted = false;
        }
    }

    /** The unit names another clock, and may have stepped to it. */
    public void clockChanged(double unitSeconds) {
        changeUnitSeconds = unitSeconds;
    }

    /** Takes in the arrival that this LAN's track has just seen. {@code newest} is the stream's newest sample. */
    public void observe(LanSource from, Arrival arrival, long newest, double unitSeconds) {
        from.returning = from.returning && anotherMeasures(from, arrival);
        from.index = arrival.index;
        from.vouching.observe(arrival);
        from.provenIndex = from.calm() && from.vouching.proves(arrival) ? arrival.index : from.provenIndex;
        boolean doubted = from.track.doubtful() || from.view.stepped();
        if (doubted && !from.doubted && !from.returning && Double.isNaN(from.steppedUnitSeconds)) {
            from.steppedUnitSeconds =
                    from.track.unitSeconds() - (from.track.doubtful() ? DOUBTED_SECONDS : CONFIRMED_SECONDS);
            from.steppedIndex = arrival.index;
            from.stepsBefore = from.track.steps();
        }
        from.doubted = doubted && !from.returning;
        if (noStepOfTheClock(from, doubted)) {
            from.steppedUnitSeconds = Double.NaN;
        }
        boolean calm = false;
        for (LanSource lan : lans) {
            calm |= lan.calm();
            changeUnitSeconds =
                    lan.calm() && lan.track.followedSeconds() > changeUnitSeconds ? Double.NaN : changeUnitSeconds;
        }
        for (int i = 0; i < links.length; i++) {
            watch(links[i], 1 << i, calm, unitSeconds);
        }
        conclude(arrival, newest, calm);
    }

    /** The arrivals are as before, or the unit's waveform shows that only its path has changed. */
    private boolean noStepOfTheClock(LanSource lan, boolean doubted) {
        if (lan.calm() || (!doubted && lan.stepsBefore == lan.track.steps())) {
            return true;
        }
        double since = lan.steppedUnitSeconds;
        return trace != null && trace.rulesOut(lan.vouching.moveNanos(), since - FAULT_SECONDS, since);
    }

    private static boolean alive(LanSource lan, Arrival arrival) {
        return lan.track.silentSeconds(arrival.hostSeconds) < SILENT_FRAMES * lan.track.unitSeconds(arrival.samples);
    }

    private boolean anotherMeasures(LanSource from, Arrival arrival) {
        boolean measures = false;
        for (LanSource lan : lans) {
            measures |= !lan.equals(from) && lan.view.measuring && alive(lan, arrival);
        }
        for (VoltageLink link : links) {
            measures |= link.measuring;
        }
        return measures;
    }

    private void watch(VoltageLink link, int bit, boolean arrivalsCalm, double unitSeconds) {
        boolean doubted = link.inUse() && link.track.doubtful();
        voltageUnitSeconds = doubted && (linksDoubted & bit) == 0 ? unitSeconds : voltageUnitSeconds;
        linksDoubted = doubted ? linksDoubted | bit : linksDoubted & ~bit;
        boolean fault = link.disturbed() && unitSeconds - voltageUnitSeconds < FAULT_SECONDS;
        if (arrivalsCalm || fault || link.vouchesSince(voltageUnitSeconds)) {
            voltageUnitSeconds = Double.NaN;
        }
        changeUnitSeconds = link.vouchesSince(changeUnitSeconds) ? Double.NaN : changeUnitSeconds;
        for (LanSource lan : lans) {
            lan.steppedUnitSeconds = link.vouchesSince(lan.steppedUnitSeconds) ? Double.NaN : lan.steppedUnitSeconds;
        }
    }

    /** A LAN that has stepped is no objection for ten frames, if another is calm and may yet prove that the clock has not. */
    private void conclude(Arrival arrival, long newest, boolean calm) {
        long patience = (long) Vouching.LATE_FRAMES * arrival.samples;
        long proven = Long.MIN_VALUE;
        boolean watched = false;
        for (LanSource lan : lans) {
            proven = Math.max(proven, lan.provenIndex);
            watched |= lan.index == newest && lan.watches();
        }
        objection = !Double.isNaN(changeUnitSeconds)
                ? Cause.CLOCK_CHANGED
                : Double.isNaN(voltageUnitSeconds) ? null : Cause.VOLTAGE_STEPPED;
        long waiting = Long.MAX_VALUE;
        for (LanSource lan : lans) {
            // Samples wait for a LAN whose frames are late, and for the slower LAN if only that could see a step.
            boolean awaited = lan.vouching.vouchedIndex() < lan.index || (!watched && lan.calm());
            if (awaited && lan.watches() && alive(lan, arrival)) {
                waiting = Math.min(waiting, lan.vouching.vouchedIndex());
            }
            lan.steppedUnitSeconds = proven >= lan.steppedIndex ? Double.NaN : lan.steppedUnitSeconds;
            if (!Double.isNaN(lan.steppedUnitSeconds)) {
                objection = calm && newest - lan.steppedIndex < patience ? objection : Cause.ARRIVAL_STEPPED;
                waiting = Math.min(waiting, lan.steppedIndex - patience);
            }
        }
        releasedIndex = Math.max(proven, waiting);
    }

    /** Whether the unit's waveform has made this step since that time, while its arrivals did not bear that out. */
    public boolean passedOver(double stepNanos, double fromUnitSeconds) {
        return trace != null && trace.jumped(stepNanos, fromUnitSeconds);
    }

    /** The newest sample that may go out claimed. */
    public long releasedIndex() {
        return releasedIndex;
    }

    /** Why a step cannot be ruled out, or null. */
    @Nullable
    Cause objection() {
        return objection;
    }
}
