package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.timing.measurement.Event;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.ClockName;

/** Decides when a member that names a clock is taken at its word, and so becomes a keeper. */
public final class Belief {
    /** A measured member is believed again after so long beside the keepers. */
    private static final int NEAR_QUARTERS = 4;

    /**
     * The same after so long at a steady distance. A unit without a clock drifts, so it is then likelier that the gateway
     * learned the wrong place.
     */
    private static final int STEADY_QUARTERS = 120;

    /** The units follow a step of their clock within this time. */
    private static final double STEPPING_SECONDS = 5;

    /** Members that were believed within this time of each other came together. */
    private static final double TOGETHER_SECONDS = 0.5;

    private final Members members;
    private final Keepers keepers;
    private final Steering steering;

    /** Whether the keepers' clock has stepped for some members and not yet for others, so that its name says nothing. */
    private boolean stepping;

    /** Whether a member that names the keepers' clock stands apart from them. */
    private boolean apart;

    // Of that step: when the first member took it, and its size.
    private double steppedHostSeconds;
    private double stepNanos;

    Belief(Members members, Keepers keepers, Steering steering) {
        this.members = members;
        this.keepers = keepers;
        this.steering = steering;
    }

    /** Whether an unplaced member's word may mean either of two times. It waits for a slide to end, but not for long. */
    boolean ambiguous(Member member) {
        if (!member.tenure.reported.sameAs(keepers.clock) || !(stepping || apart)) {
            member.waitsFromHostSeconds = members.hostSeconds;
            return false;
        }
        return stepping || members.hostSeconds - member.waitsFromHostSeconds < STEPPING_SECONDS;
    }

    /** Takes an unplaced member at its word, with nothing to check that by. */
    void believe(Member member) {
        member.tenure.on(Event.CLOCK_TAKEN);
        keepers.add(member);
        member.unprovenHostSeconds = members.hostSeconds;
    }

    /** Whether the base should begin anew on this unplaced member's clock, since that serves more members. */
    boolean outnumbers(Member member) {
        long present = members.present();
        long unplaced = members.in(Membership.UNPLACED);
        int others = Long.bitCount(present & ~unplaced);
        int alike = Long.bitCount(present & unplaced & members.naming(member.word));
        boolean better = steering.best.none() || (steering.best.local() && !member.word.local());
        return others == 0 || (!steering.bears(member.word) && (alike > others || (alike == others && better)));
    }

    /** Four times a second: chooses whom the base follows, and makes them the keepers if they have a clock. */
    void review() {
        Member middle = steering.choose(keepers.clock);
        long beside = 0;
        for (Member member : members.all) {
            beside |= middle != null && beside(member, middle) ? member.position.bit : 0;
        }
        if (middle != null && steering.followed != null && !steering.best.none() && keepers.offer(middle, beside)) {
            steering.choose(keepers.clock);
        }
        for (Member member : members.all) {
            if (member.role() != Membership.MEASURED || !member.tenure.reported.sameAs(keepers.clock)) {
                continue;
            }
            if (steering.followed == null && Members.has(beside, member)) {
                keepers.add(member);
            } else if (member.steadyQuarters >= STEADY_QUARTERS) {
                keepers.unplace(member);
            }
        }
    }

    /** Notes how a member has moved in the last quarter, and tells whether it has long kept the time of this other. */
    private boolean beside(Member member, Member middle) {
        double late = member.lateNanosAt(members.baseSeconds);
        double wanted = steering.followed == null ? 0 : middle.lateNanosAt(members.baseSeconds);
        boolean placed = member.position.placed && member.present(members.hostSeconds);
        boolean near = placed && member.word.sameAs(steering.best) && Math.abs(late - wanted) <= Member.NEAR_NANOS;
        boolean steady = placed && Math.abs(late - member.steadyNanos) <= Member.NEAR_NANOS;
        member.nearQuarters = near ? member.nearQuarters + 1 : 0;
        member.steadyQuarters = steady && member.tenure.reported.sameAs(keepers.clock) ? member.steadyQuarters + 1 : 0;
        member.steadyNanos = steady ? member.steadyNanos : late;
        return member.nearQuarters >= NEAR_QUARTERS;
    }

    /**
     * A member's clock has stepped by this much under an unchanged name. The others will follow one by one. Meanwhile the word
     * of a unit that has come lately, or whose step nothing could show, may mean either time.
     */
    public void noteStep(Member stepped, double nanos) {
        if (Math.abs(nanos) <= 2 * Limits.CLAIM_NANOS || !stepped.tenure.reported.sameAs(keepers.clock)) {
            return;
        }
        steppedHostSeconds = stepping ? steppedHostSeconds : members.hostSeconds;
        stepNanos = stepping ? stepNanos : nanos;
        stepping = true;
        for (Member member : members.all) {
            if (member.role() == Membership.KEEPER
                    && member.unprovenHostSeconds > stepped.unprovenHostSeconds + TOGETHER_SECONDS
                    && members.hostSeconds - member.unprovenHostSeconds < STEPPING_SECONDS) {
                keepers.unplace(member);
            }
        }
    }

    /** A keeper's arrivals have stepped, and nothing shows whether its clock did. */
    public void noteUnexplained(Member member) {
        member.unprovenHostSeconds = members.hostSeconds;
        if (stepping) {
            keepers.unplace(member);
        }
    }

    /** The step that other members have just taken, and that this one is therefore expected to; or NaN. */
    public double expectedStepNanos(Member member) {
        return stepping && member.tenure.reported.sameAs(keepers.clock) ? stepNanos : Double.NaN;
    }

    /** Once in each slot. The step is over when none is apart any more, and any that cannot be measured has had the time to follow. */
    void checkStepping() {
        boolean awaited = false;
        apart = false;
        for (Member member : members.all) {
            if (member.role() != Membership.KEEPER
                    && member.present(members.hostSeconds)
                    && member.tenure.reported.sameAs(keepers.clock)) {
                awaited |= member.role() == Membership.UNPLACED;
                apart |= Math.abs(member.lateNanosAt(members.baseSeconds)) > Member.BESIDE_NANOS;
            }
        }
        stepping &= apart || (awaited && members.hostSeconds - steppedHostSeconds < STEPPING_SECONDS);
    }
}
