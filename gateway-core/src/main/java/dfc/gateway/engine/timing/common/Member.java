package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.clock.Holdover;
import dfc.gateway.engine.timing.clock.Slew;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.engine.timing.measurement.Position;
import dfc.gateway.engine.timing.measurement.Support;
import dfc.gateway.engine.timing.measurement.Tenure;

/** One stream as a member of the common clock: its role, and where it stands. Its own timing measures it. */
public final class Member {
    /** A member within this of another keeps the same time, as far as the gateway can tell. */
    public static final double NEAR_NANOS = 1200;

    /** Members that are all within this of one clock are within the limit of a claim of each other. */
    public static final double BESIDE_NANOS = Limits.CLAIM_NANOS / 2.0;

    /** A member that has been silent for longer has no say. */
    static final double ABSENT_SECONDS = 0.1;

    final String svId;
    public final Tenure tenure;
    public final Position position;
    public final Holdover held;
    public final Slew applied;

    /** What the unit last said of a clock. */
    final ClockFields said;

    /** The clock that it reports, as far as the plan has taken that in. */
    final ClockName word = new ClockName();

    final Support support = new Support();

    // Of its newest sample.
    double hostSeconds = Double.NEGATIVE_INFINITY;
    double baseSeconds;

    /** When its stream last brought a frame, whether that could be timed or not. */
    public double heardHostSeconds;

    /** When it could last have been measured against any unit. */
    double supportedHostSeconds;

    /** When it last named another clock. */
    double namedBaseSeconds = Double.NEGATIVE_INFINITY;

    /** When it was last taken at its word with nothing to check that by. */
    double believedHostSeconds;

    /** When its clock last stepped under an unchanged name. */
    double steppedHostSeconds = Double.NEGATIVE_INFINITY;

    /** Whether it was unplaced because it may have taken the others' step unseen. */
    public boolean doubted;

    /** Since when its word has been ambiguous. */
    double waitsFromHostSeconds;

    /** Whether its own holdover is ready, or under way. */
    public boolean holdable;

    // For how many quarters of a second it has been beside the member that the base follows, and steady where it is.
    int nearQuarters;
    int steadyQuarters;
    double steadyNanos;

    /** So many words in a row from the other half of a pair have put it elsewhere. */
    int differingWords;

    private Membership role = Membership.UNPLACED;
    private boolean newRole;

    public Member(String svId, Tenure tenure, Holdover held, Slew applied, ClockFields said) {
        this.svId = svId;
        this.tenure = tenure;
        this.position = tenure.position;
        this.held = held;
        this.applied = applied;
        this.said = said;
    }

    public Membership role() {
        return role;
    }

    /** Says true once after each change of role. */
    public boolean takeNewRole() {
        boolean changed = newRole;
        newRole = false;
        return changed;
    }

    /** The unit names another clock, after its newest sample. */
    public void named() {
        namedBaseSeconds = baseSeconds;
    }

    /** Of its newest sample. */
    public double baseSeconds() {
        return baseSeconds;
    }

    boolean present(double nowHostSeconds) {
        return hostSeconds > nowHostSeconds - ABSENT_SECONDS;
    }

    double unitSeconds(double atBaseSeconds) {
        return position.unitSeconds + atBaseSeconds - baseSeconds;
    }

    /** Against the keepers. */
    public double lateNanos(double unitSeconds) {
        return role == Membership.MEASURED ? applied.nanosAt(unitSeconds) : 0;
    }

    double lateNanosAt(double atBaseSeconds) {
        return lateNanos(unitSeconds(atBaseSeconds));
    }

    /** Becomes a keeper. What it has learned stays. */
    void keep() {
        enter(Membership.KEEPER);
        tenure.on(Event.BELIEVED);
        held.steps().stop();
    }

    /** A keeper is measured from now on, starting from what its holdover has seen. */
    void measure() {
        double now = position.unitSeconds;
        enter(Membership.MEASURED);
        position.placed = held.uncertaintyNanos(now) <= Limits.CLAIM_NANOS;
        tenure.on(Event.CLOCK_LEFT);
        applied.start(now);
        applied.follow(now, held.estimate.offsetNanos(now), held.estimate.driftNanosPerSecond());
    }

    /** The other half of a pair has said where it stands. */
    public void takeUp() {
        enter(Membership.MEASURED);
        tenure.on(Event.CLOCK_LEFT);
    }

    /** A keeper stands at zero, unless its holdover is measuring something else. */
    public void pin() {
        if (!held.measuring) {
            held.estimate.start(position.unitSeconds, 0, 0, 0);
            held.boundNanos = 0;
        }
    }

    /** Forgets all that it has learned. */
    void unplace() {
        enter(Membership.UNPLACED);
        waitsFromHostSeconds = heardHostSeconds;
        tenure.on(Event.HOLDOVER_OVER);
        tenure.on(Event.CLOCK_LEFT);
        held.drop();
        held.steps().stop();
    }

    private void enter(Membership next) {
        role = next;
        newRole = true;
        position.lateness = next == Membership.MEASURED ? held : null;
        position.strayedNanos = 0;
        position.placed = next != Membership.UNPLACED;
        position.rank = next == Membership.KEEPER ? 0 : Position.UNREACHED;
        nearQuarters = steadyQuarters = differingWords = 0;
    }
}
