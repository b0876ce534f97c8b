package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;
import org.jspecify.annotations.Nullable;

/**
 * Plans the base: which members it follows, how it slews to them, and which name it bears. So that the halves of a pair
 * choose alike, it turns toward other members only at a quarter of its second, and takes a better name only at a whole one.
 */
final class Steering {
    static final int QUARTER_SLOTS = TimeBase.SLOTS / 4;

    /** 200 ppm, which is 0.01 Hz. */
    private static final double SLEW_NANOS = 2000;

    /** Toward a crystal there is no hurry, and its own error comes on top. */
    private static final double CRYSTAL_SLEW_NANOS = 500;

    /** A longer way would take over 10 s. The base steps to a clock that is further off, and keeps its distance from a crystal. */
    private static final double STEP_NANOS = 2_000_000;

    // How near the base must be to a member that reports a clock. The rest of a claim's limit is left for the other
    // members.
    private static final double KEEP_NAME_NANOS = 3000;
    private static final double TAKE_NAME_NANOS = 2000;

    /** ClockNotSynchronized, and no accuracy stated. */
    private static final int OWN_TIME_QUALITY = 0x3F;

    private static final ClockFields NO_NAME = new ClockFields();

    private final Members members;
    private final TimeBase base;
    private final Member[] sorted = new Member[Limits.MEMBERS];
    private final ClockFields ownName = new ClockFields();
    private final ClockFields next = new ClockFields();

    /** The clock of the members that it follows, which may be none. */
    final ClockName best = new ClockName();

    /** The one in their middle, or null if the keepers are. */
    @Nullable
    Member followed;

    private boolean slews;
    private boolean own;

    /** The last slot that bore the gateway's own name. */
    private long ownSlot = Long.MIN_VALUE;

    /** After a step, no sample up to this slot may bear a name: another member may have published its count before the step. */
    private long namelessUntil = Long.MIN_VALUE;

    Steering(Members members, TimeBase base) {
        this.members = members;
        this.base = base;
    }

    void ownName(int smpSynch, long gmIdentity) {
        ownName.set(smpSynch, gmIdentity, OWN_TIME_QUALITY);
    }

    /** Whether the base is a local clock of the gateway's own. */
    boolean own() {
        return own;
    }

    /** The base begins anew, on this member's clock. */
    void found(long slot, Member first) {
        describe(first);
        base.reset(slot, 0, next);
        best.set(first.word);
        own = false;
        namelessUntil = Long.MIN_VALUE;
        followKeepers();
    }

    /** Nothing bears the name out any more, so it falls at once. */
    void disown() {
        adopt(base.planned(), base.endNanos(), ownName);
    }

    void nameAtOnce(Member keeper) {
        keeper.word.set(keeper.tenure.reported);
        adopt(base.planned(), base.endNanos(), describe(keeper));
    }

    /** The base goes on from here, whatever it was before. */
    void adopt(long slot, double lateNanos, ClockFields name) {
        base.reset(slot, lateNanos, name);
        own = name.smpSynch == ownName.smpSynch && name.gmIdentity == ownName.gmIdentity;
    }

    /** The other half's base bore this name at that time. */
    void rename(double baseSeconds, ClockFields name) {
        if (base.name(baseSeconds).smpSynch != name.smpSynch || base.name(baseSeconds).gmIdentity != name.gmIdentity) {
            adopt(base.planned(), base.endNanos(), name);
        }
    }

    /** Whether this name looks like the gateway's own, while samples that bear that may still go out. */
    boolean passesForOwn(ClockName name) {
        return (own || base.planned() - TimeBase.HELD_SLOTS <= ownSlot) && name.sameAs(ownName);
    }

    /** Whether the base bears this clock's name. */
    boolean bears(ClockName name) {
        return !own && name.sameAs(base.name());
    }

    /** Keeps the keepers' pace until it has chosen again. */
    void followKeepers() {
        followed = null;
        slews = false;
    }

    /** Chooses whom to follow, and returns the member in their middle. */
    @Nullable
    Member choose(ClockName keepers) {
        long placed = members.placed();
        long chosen = best(placed, keepers);
        double at = TimeBase.seconds(base.planned() + 1);
        int count = 0;
        for (Member member : members.all) {
            if (Members.has(chosen, member)) {
                int place = count++;
                for (; place > 0 && sorted[place - 1].lateNanosAt(at) > member.lateNanosAt(at); place--) {
                    sorted[place] = sorted[place - 1];
                }
                sorted[place] = member;
            }
        }
        followKeepers();
        if (count == 0) {
            return null;
        }
        Member lower = sorted[(count - 1) / 2];
        Member upper = sorted[count / 2];
        Member middle = Math.abs(distanceNanos(upper)) < Math.abs(distanceNanos(lower)) ? upper : lower;
        boolean kept = middle.role() == Membership.KEEPER
                || (best.sameAs(keepers) && Math.abs(middle.lateNanosAt(at)) <= Member.NEAR_NANOS);
        followed = kept ? null : middle;
        slews = true;
        return middle;
    }

    /** Finds the best clock among these members, and tells which have it: global before local, and the local one that most have. */
    private long best(long placed, ClockName keepers) {
        long chosen = placed;
        int highest = 0;
        best.set(0, 0);
        for (Member member : members.all) {
            long same = Members.has(placed, member) ? members.naming(member.word) & placed : 0;
            int score = 2 * Long.bitCount(same) + (member.word.sameAs(keepers) ? 1 : 0);
            score += member.word.smpSynch() == ClockName.GLOBAL ? 4 * Limits.MEMBERS : 0;
            if (same != 0 && score > highest) {
                highest = score;
                chosen = same;
                best.set(member.word);
            }
        }
        return chosen;
    }

    /** How late a member, or with null the keepers, is against the base at the end of the plan. */
    double distanceNanos(@Nullable Member member) {
        return base.endNanos() + (member == null ? 0 : member.lateNanosAt(TimeBase.seconds(base.planned() + 1)));
    }

    /** Steps to the clock that it follows if that is too far to slew, and tells by how much it went back. */
    double stepIfFar() {
        double distance = distanceNanos(followed);
        if (!slews || best.none() || Math.abs(distance) <= STEP_NANOS) {
            return 0;
        }
        long slot = base.planned() - Math.round(distance * 1e-9 * TimeBase.SLOTS);
        namelessUntil = Math.max(slot, base.planned()) + 1;
        base.step(slot, distance, NO_NAME);
        own = false;
        return distance;
    }

    void plan() {
        ownSlot = own ? base.planned() : Math.min(ownSlot, base.planned());
        long slot = base.planned() + 1;
        if (followed != null
                && !(followed.position.placed && followed.present(members.hostSeconds) && stillHasBest(followed))) {
            followKeepers();
        }
        double distance = distanceNanos(followed);
        double pace = !slews || (best.none() && Math.abs(distance) > STEP_NANOS)
                ? 0
                : best.none() ? CRYSTAL_SLEW_NANOS : SLEW_NANOS;
        double left = Math.abs(distance) <= pace ? 0 : distance - Math.copySign(pace, distance);
        double lateNanos = left - (followed == null ? 0 : followed.lateNanosAt(TimeBase.seconds(slot + 1)));
        base.plan(lateNanos, slot <= namelessUntil ? NO_NAME : name(slot, lateNanos));
    }

    private boolean stillHasBest(Member member) {
        return best.none() ? member.tenure.reported.none() : member.tenure.reported.sameAs(best);
    }

    /** The base keeps a clock's name while a member bears that out. When it loses one, it takes the best that it may. */
    private ClockFields name(long slot, double lateNanos) {
        boolean whole = Math.floorMod(slot, TimeBase.SLOTS) == 0;
        Member bearer = null;
        int highest = 0;
        for (Member member : members.all) {
            if (member.position.placed && member.present(members.hostSeconds) && !member.word.none()) {
                double late = member.lateNanosAt(TimeBase.seconds(slot + 1));
                double off = Math.max(Math.abs(base.endNanos() + late), Math.abs(lateNanos + late))
                        + member.position.uncertaintyNanos();
                boolean present = !own && member.word.sameAs(base.name());
                int score = score(member, present, whole);
                boolean bears = present
                        ? off <= KEEP_NAME_NANOS
                        : off <= TAKE_NAME_NANOS && member.word.sameAs(member.tenure.reported);
                if (bears && score > highest) {
                    highest = score;
                    bearer = member;
                }
            }
        }
        own = bearer == null || (own && !whole);
        return bearer == null || own ? ownName : describe(bearer);
    }

    /** Of members that are alike, one that sends a gmIdentity can give the others one. */
    private int score(Member member, boolean present, boolean whole) {
        boolean wanted = member.word.sameAs(best);
        return ((whole ? wanted : present) ? 8 : 0)
                + ((whole ? present : wanted) ? 4 : 0)
                + (member.said.gmIdentity != 0 ? 2 : 1);
    }

    private ClockFields describe(Member bearer) {
        long gmIdentity = bearer.word.local() ? bearer.word.gmIdentity() : bearer.said.gmIdentity;
        next.set(bearer.word.smpSynch(), gmIdentity, bearer.said.timeQuality);
        return next;
    }
}
