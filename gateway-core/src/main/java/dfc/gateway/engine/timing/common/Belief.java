package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.Event;

/** Decides when a member that names a clock is taken at its word, and so becomes a keeper. */
final class Belief {
    /** A measured member is believed again after so long beside the keepers. */
    private static final int NEAR_QUARTERS = 4;

    /**
     * The same after so long at a steady distance. A unit without a clock drifts, so it is then likelier that the gateway
     * learned the wrong place.
     */
    private static final int STEADY_QUARTERS = 120;

    /** A member that seems nearer than this to the others may yet be right, since so small a step of theirs can go unseen. */
    private static final double UNSEEN_NANOS = 12_000;

    /** It must then be steadier, but only until the others would have followed a step. */
    private static final int STILL_QUARTERS = 12;

    private static final double STILL_NANOS = Member.NEAR_NANOS / 3;

    private final Members members;
    private final Keepers keepers;
    private final Steering steering;

    Belief(Members members, Keepers keepers, Steering steering) {
        this.members = members;
        this.keepers = keepers;
        this.steering = steering;
    }

    /** Takes an unplaced member at its word, with nothing to check that by. */
    void believe(Member member) {
        member.tenure.on(Event.CLOCK_TAKEN);
        keepers.add(member);
        member.believedHostSeconds = members.hostSeconds;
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
            } else if (member.steadyQuarters >= (disproved(member) ? STEADY_QUARTERS : STILL_QUARTERS)) {
                keepers.unplace(member);
                believe(member);
            }
        }
    }

    private static boolean disproved(Member member) {
        return Math.abs(member.steadyNanos) > UNSEEN_NANOS;
    }

    /** Notes how a member has moved in the last quarter, and tells whether it has long kept the time of this other. */
    private boolean beside(Member member, Member middle) {
        double late = member.lateNanosAt(members.baseSeconds);
        double wanted = steering.followed == null ? 0 : middle.lateNanosAt(members.baseSeconds);
        boolean placed = member.position.placed && member.present(members.hostSeconds);
        boolean near = placed && member.word.sameAs(steering.best) && Math.abs(late - wanted) <= Member.NEAR_NANOS;
        boolean steady =
                placed && Math.abs(late - member.steadyNanos) <= (disproved(member) ? Member.NEAR_NANOS : STILL_NANOS);
        member.nearQuarters = near ? member.nearQuarters + 1 : 0;
        member.steadyQuarters = steady && member.tenure.reported.sameAs(keepers.clock) ? member.steadyQuarters + 1 : 0;
        member.steadyNanos = steady ? member.steadyNanos : late;
        return member.nearQuarters >= NEAR_QUARTERS;
    }
}
