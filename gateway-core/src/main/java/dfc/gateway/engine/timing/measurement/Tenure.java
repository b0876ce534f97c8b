package dfc.gateway.engine.timing.measurement;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One unit under one confRev, rate and clock. All that is learned of a stream's time belongs to a tenure and ends with
 * it, as {@link Event} says. One instance serves a stream's tenures in turn, so that an event allocates nothing.
 */
public final class Tenure {
    /** A suspicion is renewed four times a second. */
    private static final double SUSPECT_SECONDS = 1;

    /** Something that is known only for as long as the tenure lasts. */
    public interface Learned {
        void forget();
    }

    /** Another stream's hold on a tenure as its reference. It sees when that service has ended. */
    public static final class Hold {
        private @Nullable Tenure tenure;
        private int term;

        public void take(@Nullable Tenure reference) {
            tenure = reference;
            term = reference == null ? 0 : reference.term;
        }

        public boolean ended() {
            return tenure == null || tenure.term != term;
        }

        /** The tenure last taken, even if it has ended since. */
        public @Nullable Tenure tenure() {
            return tenure;
        }
    }

    /** The clock under which all was learned. */
    public final ClockName clock = new ClockName();

    /** The clock that the unit's newest sample names. */
    public final ClockName reported = new ClockName();

    private final List<Learned> learned = new ArrayList<>();
    private int term;
    private boolean synchronised;
    private double suspectedHostSeconds = Double.NEGATIVE_INFINITY;

    public void add(Learned part) {
        learned.add(part);
    }

    public void remove(Learned part) {
        learned.remove(part);
    }

    /** If the event ends the tenure, the next begins at once, under the clock that the unit reports. */
    public void on(Event event) {
        if (event.ends == Event.Ends.NOTHING) {
            return;
        }
        term++;
        synchronised = false;
        if (event.ends == Event.Ends.TENURE) {
            clock.set(reported);
            synchronised = !clock.none();
            suspectedHostSeconds = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < learned.size(); i++) {
                learned.get(i).forget();
            }
        }
    }

    /** Begins a tenure under a clock that the unit has already left. */
    public void inherit(ClockName left) {
        on(Event.TWIN_HOLDS);
        clock.set(left);
        synchronised = false;
    }

    /** Whether the unit still has the tenure's clock. */
    public boolean synchronised() {
        return synchronised;
    }

    /** Whether it can be a reference for a unit that has, or had, the clock of this other tenure. */
    public boolean serves(Tenure other) {
        return synchronised && !equals(other) && clock.sameAs(other.clock);
    }

    /** Voltages and arrivals agree that the unit drifts, though it reports sync. */
    public void suspect(double hostSeconds) {
        suspectedHostSeconds = hostSeconds;
    }

    public boolean suspected(double hostSeconds) {
        return synchronised && hostSeconds - suspectedHostSeconds < SUSPECT_SECONDS;
    }
}
