package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.timing.arrivals.ArrivalTrack;
import dfc.gateway.engine.timing.arrivals.CommonView;
import dfc.gateway.engine.timing.arrivals.UnitArrivals;
import dfc.gateway.engine.timing.arrivals.Vouching;
import org.jspecify.annotations.Nullable;

/** One LAN's part in a holdover. The two LANs of PRP differ in latency, so each measures by itself. */
public final class LanSource {
    public final UnitArrivals arrivals;
    public final ArrivalTrack track;
    final CommonView view;
    public final Vouching vouching;

    /** Of its newest sample, and of the newest that proved to be on time. */
    public long index;

    long provenIndex;

    /** Why the view has no anchor, or null. */
    @Nullable
    Cause refusal;

    /** Whether it is back from a silence that the other LAN carried, and has not been checked against the other sources. */
    boolean returning;

    double relearnedHostSeconds;

    /** Whether its last block went unchecked. */
    boolean skipped;

    // A step of its arrivals that may be the unit's clock: when that was noticed, or NaN, and what stood before.
    double steppedUnitSeconds = Double.NaN;
    long steppedIndex;
    int stepsBefore;
    boolean doubted;

    public LanSource(UnitArrivals arrivals) {
        this.arrivals = arrivals;
        this.track = arrivals.track;
        this.view = new CommonView(arrivals);
        this.vouching = new Vouching(track);
    }

    /** Whether it knows when its frames are due, and so would notice a late one. */
    boolean watches() {
        return track.locked() && !returning;
    }

    /** Whether it measures, and shows no sign of a step. */
    boolean calm() {
        return view.measuring && !track.doubtful() && !track.straying();
    }

    /** What it says of the stream's holdability, once its view has tried to find an anchor. */
    public Holdability outlook() {
        if (arrivals.hindrance() != Holdability.READY || view.measuring) {
            return arrivals.hindrance();
        }
        if (refusal == Cause.HOST_DISTRUSTED) {
            return Holdability.HOST_DISTRUSTED;
        }
        if (refusal == Cause.LATENCY_UNKNOWN && arrivals.history.learned()) {
            return Holdability.SLIDING;
        }
        boolean unserved = refusal == Cause.NO_REFERENCE || (refusal == null && !arrivals.byHost());
        return unserved ? Holdability.NO_REFERENCE : Holdability.LEARNING;
    }
}
