package dfc.gateway.engine.timing;

import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.StepFinder;
import dfc.gateway.engine.timing.common.CommonClock;
import dfc.gateway.engine.timing.common.Member;
import dfc.gateway.engine.timing.voltage.Sample;
import java.util.List;

/** Finds the steps of a member's clock, and takes all that was learned of the member along with each. */
final class MemberSteps extends ClockSteps {
    final StepFinder finder = new StepFinder();

    private final MemberTiming timing;
    private final Member member;
    private final CommonClock common;
    private final VoltageFeed voltages;

    MemberSteps(MemberTiming timing, Member member, CommonClock common, VoltageFeed voltages) {
        this.timing = timing;
        this.member = member;
        this.common = common;
        this.voltages = voltages;
        member.held.watch(finder.trace);
    }

    @Override
    void phases(List<Integer> phases, int channels) {
        finder.trace.channels(phases, channels);
    }

    @Override
    void add(Sample sample) {
        finder.add(sample);
    }

    /** smpCnt names no second, so the step is taken to be the one that leaves the unit within half a second of the base. */
    @Override
    double lateBefore(Arrival arrival, Sample sample, int passedOver, boolean foundClock) {
        double expected = common.stepping.expectedNanos(member);
        if (member.role() == Membership.UNPLACED
                || !finder.finds(timing.lan(arrival).track, arrival, sample, passedOver, foundClock, expected)) {
            return Double.NaN;
        }
        double late = -timing.latestShiftNanos();
        return (late - Arrival.withinSecond(late + finder.nanos())) / timing.run.periodNanos;
    }

    @Override
    boolean begin(long index, long counts, double lateBefore, boolean foundClock) {
        finder.open(index, counts, lateBefore, foundClock);
        timing.first = index;
        voltages.stepping(index, finder.nanos());
        return true;
    }

    /** Settles the size of the open step, and returns it; or NaN if it is not known. */
    double close() {
        if (!finder.close()) {
            return Double.NaN;
        }
        double at = timing.run.unitSeconds(finder.index());
        if (finder.dismissed()) {
            voltages.stepped(at, 0, 0);
            return 0;
        }
        boolean joins = member.tenure.reported.sameAs(common.keepers.clock)
                && finder.settleOn(-member.lateNanos(at), Member.NEAR_NANOS);
        double nanos = finder.nanos();
        member.held.step(at, nanos, finder.sigmaNanos());
        member.applied.subtract(at, -nanos, 0);
        voltages.stepped(at, nanos, finder.sigmaNanos());
        if (finder.announced()) {
            unsettle(at);
        }
        if (joins) {
            common.keepers.add(member);
        } else if (member.role() == Membership.KEEPER) {
            common.keepers.left(member, nanos, finder.sigmaNanos() < Member.NEAR_NANOS);
        }
        common.stepping.note(member, finder.announced() ? 0 : nanos);
        return nanos;
    }

    /** The unit's drift changes at this time. */
    void unsettle(double unitSeconds) {
        member.held.unsettle(unitSeconds);
        member.applied.unsettle(unitSeconds);
        voltages.unsettle(unitSeconds);
    }

    @Override
    public boolean shiftFollows() {
        return true;
    }

    @Override
    public boolean open() {
        return finder.open();
    }

    @Override
    public boolean dismissed() {
        return member.role() != Membership.UNPLACED && finder.dismissed();
    }

    @Override
    public double settledLateBefore(double foretold) {
        return member.role() == Membership.UNPLACED ? Double.NaN : finder.lateBeforeStep();
    }
}
