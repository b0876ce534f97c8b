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

        default void forgetHistory() {}
    }

    /** Another stream's hold on a tenure as its reference. It sees when that service has ended. */
    public static final class Hold {
        private @Nullable Tenure tenure;
        private @Nullable Tenure holder;
        private int term;
        private int tenures;

        public void take(@Nullable Tenure reference) {
            take(reference, null);
        }

        /** Between two members of a common clock, a hold lasts for as long as the tenure does. */
        public void take(@Nullable Tenure reference, @Nullable Tenure newHolder) {
            tenure = reference;
            holder = newHolder;
            term = reference == null ? 0 : reference.term;
            tenures = reference == null ? 0 : reference.tenures;
        }

        public boolean ended() {
            return tenure == null
                    || (tenure.term != term
                            && (tenure.tenures != tenures || holder == null || !tenure.fellowOf(holder)));
        }

        /** The tenure last taken, even if it has ended since. */
        public @Nullable Tenure tenure() {
            return tenure;
        }
    }

    /** The clock under which all was learned. A member of a common clock goes by that of the keepers. */
    public final ClockName clock = new ClockName();

    /** The clock that the unit's newest sample names. */
    public final ClockName reported = new ClockName();

    public final Position position = new Position();

    private final List<Learned> learned = new ArrayList<>();
    private int term;
    private int tenures;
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
        if (event.ends == Event.Ends.SERVICE) {
            return;
        }
        clock.set(reported);
        synchronised = !clock.none();
        suspectedHostSeconds = Double.NEGATIVE_INFINITY;
        tenures += event.ends == Event.Ends.TENURE ? 1 : 0;
        for (int i = 0; i < learned.size(); i++) {
            if (event.ends == Event.Ends.TENURE) {
                learned.get(i).forget();
            } else {
                learned.get(i).forgetHistory();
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

    /** Whether it is a member of the common clock whose unit is being steered to a clock, and may slew. */
    public boolean steered() {
        return position.member() && !reported.none();
    }

    /** Whether both are members of the common clock. */
    public boolean fellowOf(Tenure other) {
        return position.member() && other.position.member() && !equals(other);
    }

    /** Whether the other unit knows where this one stands, and so can take an anchor on it. */
    public boolean placedFor(Tenure other) {
        return fellowOf(other) ? position.placed : serves(other);
    }

    /** Whether the other unit may also go by this one just now. A keeper of the common clock is held against members alone. */
    public boolean leads(Tenure other) {
        return fellowOf(other)
                ? position.placed && position.rank < other.position.ranksBelow
                : serves(other) && !other.position.keeper() && !other.position.doubtsOutsiders;
    }

    /** Voltages and arrivals agree that the unit drifts, though it reports sync. */
    public void suspect(double hostSeconds) {
        suspectedHostSeconds = hostSeconds;
    }

    public boolean suspected(double hostSeconds) {
        return synchronised && hostSeconds - suspectedHostSeconds < SUSPECT_SECONDS;
    }
}
