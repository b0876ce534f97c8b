package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.measurement.DriftFilter;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.voltage.VoltageLink;

/** Holds a unit's word, that it stands at zero, against what its holdover measures. */
public final class WordCheck {
    /** So much noise is usual, and is allowed for in the limits. */
    private static final double USUAL_NOISE_NANOS = 2 * Holdover.LEAST_UNCERTAINTY_NANOS;

    private WordCheck() {}

    /**
     * How far the unit is shown to have moved, beyond what a small change of its path could feign; or 0. Switching turns a
     * voltage more often than such a clock is wrong, so voltages only confirm the arrivals, unless {@code voltageWillDo}.
     */
    public static double movedNanos(Holdover held, double unitSeconds, boolean voltageWillDo) {
        double moved = Double.POSITIVE_INFINITY;
        for (LanSource lan : held.lans) {
            if (lan.view.measuring) {
                double feigned = lan.track.scatter.widenedNanos() + lan.track.youth() * lan.track.scatter.gateNanos();
                moved = Math.min(moved, Math.max(0, shownNanos(lan.view, unitSeconds) - feigned));
            }
        }
        double turned = Double.NEGATIVE_INFINITY;
        for (VoltageLink link : held.links) {
            turned = link.measuring ? Math.max(turned, shownNanos(link, unitSeconds)) : turned;
        }
        if (moved == Double.POSITIVE_INFINITY) {
            return voltageWillDo && turned > 0 && !held.parted ? shownNanos(held, unitSeconds) : 0;
        }
        // A reference may have moved a part of the way too. Sources that have parted show only what each of them shows.
        return turned < 0 ? moved : Math.min(moved, held.parted ? turned : 2 * turned);
    }

    private static double shownNanos(Measurement source, double unitSeconds) {
        double noise = DriftFilter.SIGMAS * Math.sqrt(source.estimate.variance(unitSeconds));
        return Math.max(0, Math.abs(source.estimate.offsetNanos(unitSeconds)) - Math.max(0, noise - USUAL_NOISE_NANOS));
    }

    /** Whether its arrivals have stepped to where they would be if it stood at zero. */
    public static boolean steppedToZero(Holdover held, double hostSeconds) {
        boolean zero = false;
        for (LanSource lan : held.lans) {
            zero |= lan.view.stepped() && Math.abs(lan.view.lateAfterStep(hostSeconds)) <= Limits.CLAIM_NANOS;
        }
        return zero;
    }
}
