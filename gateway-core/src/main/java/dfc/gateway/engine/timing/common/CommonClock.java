package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps its members on one time. It has their seats, and plans the base as their frames come. {@link Keepers} says against
 * whom they are measured, {@link Belief} whose word counts, and {@link Steering} where the base goes.
 */
public final class CommonClock {
    /** A word counts for a slot if it is this much older, so that it has come from every member and to both halves of a pair. */
    private static final double WORD_SECONDS = 0.01 - 37e-6;

    public final TimeBase base = new TimeBase();

    private final Members members = new Members();
    private final Steering steering = new Steering(members, base);

    public final Keepers keepers = new Keepers(members, base, steering);
    private final Belief belief = new Belief(members, keepers, steering);
    public final Stepping stepping = new Stepping(members, keepers);
    public final Adoption adoption = new Adoption(members, keepers, steering, base);

    private List<String> svIds = List.of();
    private int leadSlots;

    /** When a member that is placed last came. */
    private double frontHostSeconds = Double.NEGATIVE_INFINITY;

    /** Those that could be kept on one time if all lost their clock now. */
    private long ridingThrough;

    public CommonClock(PipelineSettings settings) {
        configure(settings);
    }

    public void configure(PipelineSettings settings) {
        CommonClockSettings common = settings.commonClock();
        svIds = common.members();
        steering.ownName(common.smpSynch(), common.gmIdentity());
        long earliest = svIds.stream()
                .mapToLong(svId -> settings.of(svId).earliestDelayNanos())
                .reduce(0, Math::min);
        leadSlots = 1 + (int) Math.ceil(-earliest * 1e-9 * TimeBase.SLOTS);
        for (Member member : members.all) {
            if (!lists(member.svId) || !settings.of(member.svId).timing().followsUnit()) {
                leave(member);
            }
        }
        arrange(Stream.of(members.all));
    }

    private void arrange(Stream<Member> all) {
        members.all = all.sorted(Comparator.comparingInt(member -> svIds.indexOf(member.svId)))
                .toArray(Member[]::new);
        for (Member member : members.all) {
            member.position.bit = 1L << svIds.indexOf(member.svId);
        }
    }

    public boolean lists(String svId) {
        return svIds.contains(svId);
    }

    /** Whether a stream of a listed svID may join. Of two publishers, the first is the member until it falls silent. */
    public boolean hasRoomFor(String svId, double hostSeconds) {
        for (Member member : members.all) {
            if (member.svId.equals(svId) && hostSeconds - member.heardHostSeconds < Member.ABSENT_SECONDS) {
                return false;
            }
        }
        return true;
    }

    public void join(Member member, double hostSeconds) {
        Stream.of(members.all).filter(other -> other.svId.equals(member.svId)).forEach(this::leave);
        member.heardHostSeconds = hostSeconds;
        arrange(Stream.concat(Stream.of(members.all), Stream.of(member)));
    }

    public void leave(Member member) {
        if (member.position.member()) {
            keepers.unplace(member);
            members.all = Stream.of(members.all)
                    .filter(other -> !other.equals(member))
                    .toArray(Member[]::new);
            member.position.bit = 0;
            member.position.zeroNanos = 0;
            member.position.doubtsOutsiders = false;
        }
    }

    /** Takes in a member's newest sample, which lies so far into the unit's second. */
    public void advance(Member member, double hostSeconds, double unitSeconds, double labelSeconds) {
        // Whole seconds have passed only if both the host and the unit say so.
        double byHost = hostSeconds - frontHostSeconds;
        double byUnit = unitSeconds - member.position.unitSeconds;
        double expected = members.baseSeconds;
        if (byHost > Member.ABSENT_SECONDS && byUnit > Member.ABSENT_SECONDS) {
            expected += Math.min(byHost, byUnit);
        }
        // The end of the plan lies a few microseconds off the base at this sample, in which the base hardly moves.
        double seconds = labelSeconds + (member.lateNanos(unitSeconds) + base.endNanos()) * 1e-9;
        member.baseSeconds = seconds + Math.rint(expected - seconds);
        member.hostSeconds = members.hostSeconds = hostSeconds;
        member.position.unitSeconds = unitSeconds;
        if (member.role() != Membership.UNPLACED) {
            planAhead(member);
        }
    }

    private void planAhead(Member member) {
        double silence = members.hostSeconds - frontHostSeconds;
        for (int i = 0; silence > Member.ABSENT_SECONDS / 2 && i < members.all.length; i++) {
            // After a silence of all, those that were there get the time to come back.
            Member other = members.all[i];
            other.hostSeconds = other.present(frontHostSeconds) ? members.hostSeconds : other.hostSeconds;
        }
        frontHostSeconds = members.hostSeconds;
        if (member.baseSeconds > members.baseSeconds) {
            members.baseSeconds = member.baseSeconds;
        }
        if (!base.reaches(members.baseSeconds, -TimeBase.SLOTS)) {
            steering.adopt(TimeBase.slot(members.baseSeconds), base.endNanos(), base.name());
            if (!steering.bears(keepers.clock)) {
                steering.disown(); // In so long a silence, the keepers may have drifted from any other clock.
            }
        }
        while (!base.reaches(members.baseSeconds, leadSlots)) {
            plan();
        }
        member.position.zeroNanos = base.unsteppedNanos(member.baseSeconds);
    }

    private void plan() {
        double counted = TimeBase.seconds(base.planned() + 1 - leadSlots) - WORD_SECONDS;
        for (Member member : members.all) {
            if (member.namedBaseSeconds <= counted || member.namedBaseSeconds > counted + 1) {
                member.word.set(member.tenure.reported);
            }
        }
        boolean quarter = Math.floorMod(base.planned() + 1, Steering.QUARTER_SLOTS) == 0;
        if (adoption.underWay()) {
            keepers.reachAll(false);
            if (quarter) {
                steering.choose(keepers.clock);
            }
        } else {
            checkKeepers();
            if (quarter) {
                review();
            }
        }
        steering.plan();
    }

    private void checkKeepers() {
        long moved = keepers.dismissMoved(stepping.apart());
        for (int i = 0; moved != 0 && i < members.all.length; i++) {
            if (Members.has(moved, members.all[i])) {
                stepping.note(members.all[i], members.all[i].applied.nanos());
            }
        }
        keepers.checkReach();
        stepping.check();
    }

    private void review() {
        members.survey();
        belief.review();
        keepers.anchorLoneKeeper();
        Member best = members.bestKeeper(members.placed(), 0, 1);
        ridingThrough = best == null ? 0 : members.reach(best.position.bit, false);
        for (Member member : members.all) {
            ridingThrough &= member.holdable || member.equals(best) ? ridingThrough : ~member.position.bit;
        }
        ridingThrough = Long.bitCount(ridingThrough) > 1 ? ridingThrough : 0;
        double back = steering.stepIfFar() * 1e-9;
        members.baseSeconds -= back;
        for (Member member : members.all) {
            member.baseSeconds -= back;
            member.namedBaseSeconds -= back;
        }
    }

    /** An unplaced member is taken at its word if it names the keepers' clock, or one that more members have than are placed. */
    public void admit(Member member) {
        ClockName reported = member.tenure.reported;
        member.word.set(reported);
        if (stepping.ambiguous(member) || reported.none() || adoption.underWay()) {
            return;
        }
        if (!reported.sameAs(keepers.clock)) {
            if (!belief.outnumbers(member)) {
                return;
            }
            keepers.unplaceAll();
            members.baseSeconds = member.baseSeconds -= base.lateNanos(member.baseSeconds) * 1e-9;
            steering.found(TimeBase.slot(members.baseSeconds), member);
            keepers.keepBy(member);
            adoption.founded();
        }
        belief.believe(member);
        planAhead(member);
    }

    /** Whether the base bears this clock's name. */
    public boolean bears(ClockName name) {
        return steering.bears(name);
    }

    /** Whether a relay could take this unplaced member, under its own word, to be on the base. */
    public boolean mistakenForBase(Member member) {
        ClockName reported = member.tenure.reported;
        return adoption.underWay()
                || stepping.ambiguous(member)
                || steering.passesForOwn(reported)
                || (reported.sameAs(keepers.clock) && keepsNameOfSteppedKeepers(reported));
    }

    /** When the keepers step, the base stays where it was, and bears their clock's name until the plan has taken that in. */
    private boolean keepsNameOfSteppedKeepers(ClockName name) {
        return Math.abs(base.lateNanos(members.baseSeconds)) > Limits.CLAIM_NANOS
                && name.sameAs(base.name(members.baseSeconds - TimeBase.seconds(1)));
    }

    /** Whether this member could be kept on one time with others, if all lost their clock now. */
    public boolean ridesThrough(Member member) {
        return Members.has(ridingThrough, member);
    }

    /** Whether the base follows this member. */
    public boolean follows(Member member) {
        return steering.followed == null ? member.role() == Membership.KEEPER : member.equals(steering.followed);
    }

    /** Writes the figures of the base. */
    public void report(GatewayFigures figures, double hostSeconds) {
        boolean exists = hostSeconds - frontHostSeconds < Member.ABSENT_SECONDS && members.in(Membership.KEEPER) != 0;
        ClockFields name = base.name();
        BaseState state = svIds.isEmpty()
                ? BaseState.UNUSED
                : !exists || adoption.underWay() || name.smpSynch == 0
                        ? BaseState.NONE
                        : steering.own()
                                ? BaseState.OWN
                                : name.smpSynch == ClockName.GLOBAL ? BaseState.GLOBAL : BaseState.LOCAL;
        ClockName followed = steering.followed == null ? keepers.clock : steering.best;
        BaseSource source = !exists
                ? BaseSource.NOTHING
                : followed.none()
                        ? BaseSource.CRYSTAL
                        : followed.local() ? BaseSource.LOCAL_CLOCK : BaseSource.GLOBAL_CLOCK;
        figures.set(GatewayFigure.BASE, state.ordinal());
        figures.set(GatewayFigure.BASE_SMP_SYNCH, state.named() ? name.smpSynch : 0);
        figures.set(GatewayFigure.BASE_GM_IDENTITY, state.named() ? name.gmIdentity : 0);
        figures.set(GatewayFigure.BASE_FOLLOWS, source.ordinal());
        figures.set(GatewayFigure.BASE_TO_GO_NANOS, exists ? Math.round(steering.distanceNanos(steering.followed)) : 0);
    }
}
