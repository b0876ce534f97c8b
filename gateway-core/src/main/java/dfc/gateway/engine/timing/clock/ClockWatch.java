package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.arrivals.UnitArrivals;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import org.jspecify.annotations.Nullable;

/**
 * Watches a stream and its voltage reference while both report sync. If the angle moves and the arrivals move with it,
 * one of the two clocks is wrong, and a third unit's arrivals may tell which. It raises alarms, and moves nothing.
 */
public final class ClockWatch {
    /** The angle and the arrivals agree within this. */
    private static final double AGREE_NANOS = 2000;
    /** One of the two may notice a step before the other, so they must differ for this many looks. */
    private static final int DIFFERING_LOOKS = 3;

    public final VoltageLink link;

    private final Tenure.Hold ownHold = new Tenure.Hold();
    private final Tenure.Hold referenceHold = new Tenure.Hold();
    private final Tenure.Hold thirdHold = new Tenure.Hold();

    // How things stood when the watch began, on the LAN of these arrivals. They are null until it has.
    private @Nullable UnitArrivals based;
    private double angleNanos;
    private double sectionNanos;
    private double arrivalNanos;
    private @Nullable UnitArrivals third;
    private double thirdNanos;

    private int differing;
    private boolean disagree;

    public ClockWatch(VoltageLink link) {
        this.link = link;
    }

    private void clear() {
        based = third = null;
        disagree = false;
    }

    /** Looks at the link, beside the stream's arrivals over one LAN. It stays with a LAN for as long as that is heard. */
    public void look(UnitArrivals own, double hostSeconds) {
        if (ownHold.ended() || referenceHold.ended() || (based != null && !based.track.heard(hostSeconds))) {
            clear();
        }
        UnitArrivals reference = own.lan.arrivalsOf(link.served.tenure());
        if ((based == null || based.equals(own))
                && reference != null
                && reference.serves(own)
                && link.track.current(own.track.unitSeconds())
                && own.track.fresh(hostSeconds)
                && reference.track.fresh(hostSeconds)) {
            compare(own, reference, hostSeconds);
        }
    }

    private void compare(UnitArrivals own, UnitArrivals reference, double hostSeconds) {
        double angle = link.track.filter.offsetNanos(own.track.unitSeconds());
        double arrival = own.offsetNanos(hostSeconds) - reference.offsetNanos(hostSeconds);
        double moved = angle - angleNanos;
        double allowed = AGREE_NANOS + Math.abs(link.sectionErrorNanos() - sectionNanos);
        differing = based != null && Math.abs(moved - (arrival - arrivalNanos)) <= allowed ? 0 : differing + 1;
        if (based == null || differing >= DIFFERING_LOOKS) {
            // That was switching or a changed path, so the watch begins anew.
            clear();
            based = own;
            angleNanos = angle;
            sectionNanos = link.sectionErrorNanos();
            arrivalNanos = arrival;
            ownHold.take(own.tenure);
            referenceHold.take(reference.tenure);
        } else if (differing == 0) {
            disagree = Math.min(Math.abs(moved), Math.abs(arrival - arrivalNanos)) > Limits.CLAIM_NANOS;
            if (third == null || thirdHold.ended()) {
                chooseThird(own, reference, hostSeconds, Math.abs(moved) < AGREE_NANOS / 2);
            } else if (disagree && third.track.fresh(hostSeconds)) {
                double againstThird = own.offsetNanos(hostSeconds) - third.offsetNanos(hostSeconds) - thirdNanos;
                if (Math.abs(againstThird - moved) <= allowed) {
                    own.tenure.suspect(hostSeconds);
                } else if (Math.abs(againstThird) <= AGREE_NANOS) {
                    reference.tenure.suspect(hostSeconds);
                }
            }
        }
    }

    private void chooseThird(UnitArrivals own, UnitArrivals reference, double hostSeconds, boolean inTime) {
        third = null;
        for (int i = 0; inTime && third == null && i < own.lan.units.size(); i++) {
            UnitArrivals other = own.lan.units.get(i);
            if (!other.equals(reference) && other.serves(own) && other.track.fresh(hostSeconds)) {
                third = other;
                thirdHold.take(other.tenure);
                thirdNanos = own.offsetNanos(hostSeconds) - other.offsetNanos(hostSeconds);
            }
        }
    }

    public boolean disagree() {
        return disagree && !ownHold.ended() && !referenceHold.ended();
    }
}
