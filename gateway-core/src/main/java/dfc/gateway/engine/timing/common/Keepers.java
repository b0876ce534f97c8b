package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.clock.WordCheck;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Measurement;
import dfc.gateway.engine.timing.measurement.OffsetTrack;

/**
 * Decides who keeps the time. The keepers stand at zero, and each other member is in a holdover against them. While all
 * clocks agree, all members are keepers. A change of keepers moves nothing against the base.
 */
public final class Keepers {
    /** They change for a better reach only once they have fallen short for so many slots, which a fault does not make them. */
    private static final int SHORT_SLOTS = 10;

    /** A unit may slew to a new clock for this long. The new name is then a second witness beside a voltage. */
    private static final double SLEWING_SECONDS = 30;

    /** A unit may have slid for seconds before it says so. If nothing could check it for this long, it is not placed where it stood. */
    private static final double UNCHECKED_SECONDS = 1;

    /** Of keepers that have all moved against each other, one stays that has moved little more than the least. */
    private static final double LITTLE_MORE = 1.5;

    /** Their clock, which is none if a crystal serves. */
    public final ClockName clock = new ClockName();

    private final Members members;
    private final TimeBase base;
    private final Steering steering;
    private final Measurement zero = new Measurement() {};
    private int shortSlots;

    Keepers(Members members, TimeBase base, Steering steering) {
        this.members = members;
        this.base = base;
        this.steering = steering;
        zero.anchored = zero.measuring = true;
    }

    /** Those that are present. */
    long present() {
        return members.in(Membership.KEEPER) & members.present();
    }

    /** A member that names their clock, and stands beside them, is taken at its word. */
    public void add(Member member) {
        member.keep();
        clock.complete(member.tenure.reported);
        members.rank();
    }

    /** Their clock is the one that this keeper reports. */
    void keepBy(Member keeper) {
        clock.set(keeper.tenure.reported);
        for (Member member : members.all) {
            member.tenure.clock.set(clock);
        }
        members.rank();
    }

    /**
     * A keeper has left their clock, or stepped by this much. Its holdover has the step already.
     *
     * @param sure whether it is known where that leaves it against the old clock
     */
    public void left(Member member, double stepNanos, boolean sure) {
        if ((present() & ~member.position.bit) != 0) {
            member.measure();
            reachAll(true);
            if (member.role() == Membership.MEASURED
                    && members.hostSeconds - member.supportedHostSeconds > UNCHECKED_SECONDS) {
                member.held.boundNanos += Limits.CLAIM_NANOS;
                member.position.placed = false;
            }
            return;
        }
        if (!sure && replace()) {
            return;
        }
        for (Member other : members.all) {
            if (other.role() == Membership.KEEPER && !other.equals(member)) {
                other.measure();
            }
            // It is told against a clock whose drift may have changed.
            other.held.unsettleEstimate(other.unitSeconds(member.baseSeconds), OffsetTrack.UNIT_DRIFT_SIGMA_PPM);
        }
        if (stepNanos != 0) {
            subtract(member.baseSeconds, stepNanos, 0);
        }
        steering.followKeepers();
        member.keep();
        keepBy(member);
        if (members.placed() == member.position.bit
                && !clock.none()
                && Math.abs(base.endNanos()) <= Member.BESIDE_NANOS) {
            steering.nameAtOnce(
                    member); // No other member need turn with it, and those that wait for this clock can come.
        } else if (!sure) {
            steering.disown();
        }
    }

    /** A keeper may have stepped, and nothing shows by how much. It must not stay the zero of the others. */
    public void doubt(Member member) {
        if ((present() & ~member.position.bit) != 0) {
            member.measure();
            members.rank();
        } else if (!replace()) {
            unplace(member);
        }
    }

    /** All that was known of a member's place is gone. With the last keeper that nobody can replace, all is. */
    public void unplace(Member member) {
        boolean last = members.in(Membership.KEEPER) == member.position.bit;
        member.unplace();
        if (last && !replace()) {
            unplaceAll();
        }
    }

    void unplaceAll() {
        for (Member member : members.all) {
            if (member.role() != Membership.UNPLACED) {
                member.unplace();
            }
        }
        clock.set(0, 0);
    }

    /** Hands over to the measured member that reaches most, and tells whether there is one. */
    public boolean replace() {
        members.survey();
        Member next = members.bestKeeper(members.placed() & members.in(Membership.MEASURED), 0, 0);
        if (next != null) {
            handOver(next, next.position.bit);
        }
        return next != null;
    }

    /**
     * Has the keepers measured that are shown to have moved against the others, and tells which those are.
     *
     * @param troubled whether one has already, so that the rest are held to a closer limit
     */
    long dismissMoved(boolean troubled) {
        long keepers = present();
        long moved = 0;
        double least = Double.POSITIVE_INFINITY;
        for (Member member : members.all) {
            double nanos = Members.has(keepers, member) ? movedNanos(member) : 0;
            member.position.strayedNanos = Long.bitCount(keepers) > 1 ? nanos : 0;
            boolean sure = !member.held.parted && member.held.boundNanos < nanos;
            if (nanos > (troubled && sure ? Member.NEAR_NANOS : Member.BESIDE_NANOS)) {
                moved |= member.position.bit;
                least = Math.min(least, nanos);
            }
        }
        for (int i = 0; moved == keepers && i < members.all.length; i++) {
            Member member = members.all[i];
            moved &= movedNanos(member) <= LITTLE_MORE * least ? ~member.position.bit : moved;
        }
        for (int i = 0; moved != 0 && i < members.all.length; i++) {
            if (Members.has(moved, members.all[i])) {
                members.all[i].measure();
                members.all[i].position.moves++;
            }
        }
        return moved;
    }

    private static double movedNanos(Member member) {
        boolean slewing = member.baseSeconds - member.namedBaseSeconds < SLEWING_SECONDS;
        return WordCheck.movedNanos(member.held, member.position.unitSeconds, slewing);
    }

    /** Once in each slot. */
    void checkReach() {
        shortSlots = reachAll(shortSlots == SHORT_SLOTS) ? 0 : shortSlots % SHORT_SLOTS + 1;
    }

    /** Ranks the members, and tells whether the keepers reach them all. If not, it may make one that reaches more the keeper. No member that is believed is given up for that. */
    boolean reachAll(boolean mayChange) {
        long wanted = members.present() & ~members.in(Membership.UNPLACED);
        long reached = wanted;
        if (present() != wanted) {
            members.survey();
            reached = members.reach(present(), true);
        }
        Member better = reached == wanted || !mayChange
                ? null
                : members.bestKeeper(members.placed(), clock.none() ? 0 : present(), Long.bitCount(reached));
        if (better != null) {
            handOver(better, better.position.bit);
        }
        members.rank();
        return reached == wanted;
    }

    /** Makes these the keepers if they reach no fewer, and tells whether they do. */
    boolean offer(Member middle, long others) {
        long next = others | middle.position.bit;
        boolean asGood = Long.bitCount(members.reach(next, false)) >= Long.bitCount(members.reach(present(), true));
        if (asGood) {
            handOver(middle, next);
        }
        return asGood;
    }

    /** No history ties a lone keeper to the others, and it needs anchors on them for when it hands over. */
    void anchorLoneKeeper() {
        long keepers = present();
        for (Member member : members.all) {
            if (keepers == member.position.bit && (members.placed() & ~keepers) != 0) {
                zero.estimate.start(member.position.unitSeconds, 0, 0, 0);
                member.held.anchorOn(zero, members.hostSeconds, member.position.unitSeconds);
            }
        }
    }

    /** Makes these the keepers, and the clock of the one in their middle the zero. */
    private void handOver(Member middle, long keepers) {
        boolean measured = middle.role() == Membership.MEASURED;
        double nanos = middle.lateNanosAt(members.baseSeconds);
        double uncertainty = middle.position.uncertaintyNanos();
        double driftSigmaPpm = measured ? Math.sqrt(middle.held.estimate.driftVariance()) / 1000 : 0;
        for (Member member : members.all) {
            if (member.role() == Membership.KEEPER && !Members.has(keepers, member)) {
                member.measure();
            }
            member.held.boundNanos += member.held.measuring ? 0 : uncertainty;
            member.held.unsettleEstimate(member.unitSeconds(members.baseSeconds), driftSigmaPpm);
        }
        if (measured) {
            subtract(members.baseSeconds, nanos, middle.held.estimate.driftNanosPerSecond());
            for (Member member : members.all) {
                if (Members.has(keepers, member)) {
                    member.keep();
                }
            }
        }
        keepBy(middle);
    }

    /** A clock that was so late, and drifted so, at that time stands at zero from now on. */
    private void subtract(double baseSeconds, double nanos, double drift) {
        base.add(baseSeconds, nanos, drift);
        steering.followKeepers();
        for (Member member : members.all) {
            member.held.subtract(member.unitSeconds(baseSeconds), nanos, drift);
            member.applied.subtract(member.unitSeconds(baseSeconds), nanos, drift);
            member.position.zeroNanos = base.unsteppedNanos(member.baseSeconds);
            member.steadyQuarters = 0;
        }
    }
}
