package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Membership;

/**
 * Follows a step of the keepers' clock under an unchanged name, which the units take one by one. Meanwhile that name may mean
 * either of two times. The gateway knows which for a member that it has watched since before. Any other is <em>doubted</em>, and
 * stays unplaced until all units must have followed.
 */
public final class Stepping {
    /** A unit follows its clock within about this time of the others. */
    private static final double FOLLOW_SECONDS = 2;

    /** A step is expected of the other members for this long. */
    private static final double EXPECTED_SECONDS = 10;

    /** Members that were believed within this time of each other came together. */
    private static final double TOGETHER_SECONDS = 0.5;

    private final Members members;
    private final Keepers keepers;

    /** Whether a member that names the keepers' clock stands apart from them, after a step or a slide. */
    private boolean apart;

    private double apartHostSeconds = Double.NEGATIVE_INFINITY;
    private boolean underWay;

    // Of the latest step: its size, and when the first member took it.
    private double nanos;
    private double beganHostSeconds = Double.NEGATIVE_INFINITY;

    Stepping(Members members, Keepers keepers) {
        this.members = members;
        this.keepers = keepers;
    }

    boolean apart() {
        return apart;
    }

    /** Whether an unplaced member must wait to be believed. It waits for a slide to end too, but not for long. */
    boolean ambiguous(Member member) {
        member.doubted &= members.hostSeconds - beganHostSeconds < FOLLOW_SECONDS;
        if (member.doubted && member.tenure.reported.sameAs(keepers.clock)) {
            return true;
        }
        // The keepers may have taken another clock since the last slot.
        if (!member.tenure.reported.sameAs(keepers.clock) || !(apart || anyApart())) {
            member.waitsFromHostSeconds = members.hostSeconds;
            return false;
        }
        return (underWay && members.hostSeconds - beganHostSeconds < EXPECTED_SECONDS)
                || members.hostSeconds - member.waitsFromHostSeconds < FOLLOW_SECONDS;
    }

    /** The step that other members have just taken, and that this one has not; or NaN. */
    public double expectedNanos(Member member) {
        return members.hostSeconds - beganHostSeconds < EXPECTED_SECONDS && awaited(member) ? nanos : Double.NaN;
    }

    private boolean awaited(Member member) {
        return member.steppedHostSeconds < beganHostSeconds
                && member.role() != Membership.UNPLACED
                && member.tenure.reported.sameAs(keepers.clock);
    }

    /** A member's clock has stepped by this much under an unchanged name. */
    public void note(Member member, double stepNanos) {
        if (Math.abs(stepNanos) <= Limits.CLAIM_NANOS || !member.tenure.reported.sameAs(keepers.clock)) {
            return;
        }
        boolean expected = Math.abs(stepNanos - expectedNanos(member)) < Math.abs(nanos) / 2;
        if (expected && !underWay && member.believedHostSeconds > beganHostSeconds) {
            keepers.unplace(member); // It was believed too soon, and only now has the others' time.
        } else if (!expected) {
            begin(member, stepNanos);
        }
        member.steppedHostSeconds = members.hostSeconds;
    }

    /** The first member is seen to step. Others are unplaced if their waveform has made this step unnoticed, or if they came too recently to tell. */
    private void begin(Member first, double stepNanos) {
        nanos = stepNanos;
        beganHostSeconds = members.hostSeconds;
        underWay = apart = true;
        double proven = Math.max(beganHostSeconds - FOLLOW_SECONDS, first.believedHostSeconds + TOGETHER_SECONDS);
        for (Member member : members.all) {
            if (member.equals(first) || !awaited(member)) {
                continue;
            }
            if (member.held.steps().passedOver(stepNanos, member.position.unitSeconds - FOLLOW_SECONDS)) {
                keepers.unplace(member);
            } else if (member.believedHostSeconds > proven) {
                doubt(member);
            }
        }
    }

    /** A keeper's arrivals have stepped, and no waveform shows whether its clock did. */
    public void noteUnexplained(Member member) {
        member.believedHostSeconds = members.hostSeconds;
        if (underWay) {
            doubt(member);
        }
    }

    private void doubt(Member member) {
        keepers.unplace(member);
        member.doubted = true;
    }

    private boolean anyApart() {
        for (Member member : members.all) {
            if (namesKeepersClock(member) && Math.abs(member.lateNanosAt(members.baseSeconds)) > Member.BESIDE_NANOS) {
                return true;
            }
        }
        return false;
    }

    private boolean namesKeepersClock(Member member) {
        return member.present(members.hostSeconds) && member.tenure.reported.sameAs(keepers.clock);
    }

    /** Once in each slot. */
    void check() {
        apart = anyApart();
        underWay &= apart;
        apartHostSeconds = apart ? members.hostSeconds : apartHostSeconds;
        for (Member member : members.all) {
            member.position.expectsStep = !Double.isNaN(expectedNanos(member));
            member.position.doubtsOutsiders = members.hostSeconds - apartHostSeconds < EXPECTED_SECONDS;
        }
    }
}
