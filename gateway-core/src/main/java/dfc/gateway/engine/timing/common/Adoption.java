package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;

/**
 * Takes the base over from the other half of a pair: after a restart, and if the two have come to differ. Meanwhile this half
 * claims nothing, and so leaves the members to the other.
 */
public final class Adoption {
    /** It lasts so long, in which the steering comes to the other half's choice. */
    private static final double SECONDS = 1;

    /** The other half tells of each member ten times a second, for as long as it shifts or renames any. */
    public static final double QUIET_SECONDS = 0.25;

    private static final double AGREE_NANOS = 3000;

    /** The halves react to an event within a slot of each other, so they must differ for so many words in a row. */
    private static final int DIFFERING_WORDS = 3;

    /** Where the other half has one member, at one sample. */
    public static final class Word {
        final ClockFields name;
        public boolean keeper;
        public boolean fromLanA;

        /** How late that half's keepers are against its base. */
        public double keepersLateNanos;

        /** @param name that of the base, which the caller fills in */
        public Word(ClockFields name) {
            this.name = name;
        }
    }

    private final Members members;
    private final Keepers keepers;
    private final Steering steering;
    private final TimeBase base;
    private double foundedHostSeconds = Double.NEGATIVE_INFINITY;
    private double beganHostSeconds = Double.NEGATIVE_INFINITY;
    private double heardHostSeconds;

    Adoption(Members members, Keepers keepers, Steering steering, TimeBase base) {
        this.members = members;
        this.keepers = keepers;
        this.steering = steering;
        this.base = base;
    }

    /** The base has begun on a unit's word. */
    void founded() {
        foundedHostSeconds = members.hostSeconds;
    }

    public boolean underWay() {
        return members.hostSeconds - beganHostSeconds < SECONDS
                && members.hostSeconds - heardHostSeconds < QUIET_SECONDS;
    }

    /**
     * Takes in the other half's word on a member, and tells where that puts the member against the keepers here. It is NaN if
     * there is nothing to take up.
     *
     * @param lateNanos the member's lateness against that half's keepers
     */
    public double hear(Member member, Word word, double unitSeconds, double lateNanos, boolean takingUp) {
        double againstBase = lateNanos + word.keepersLateNanos;
        if (!underWay() && yields(member, word, unitSeconds, againstBase)) {
            keepers.unplaceAll();
            beganHostSeconds = members.hostSeconds;
            foundedHostSeconds = Double.NEGATIVE_INFINITY;
            heardHostSeconds = members.hostSeconds;
            double moved = (againstBase - member.lateNanos(unitSeconds) - base.lateNanos(member.baseSeconds)) * 1e-9;
            members.baseSeconds = member.baseSeconds += moved;
            steering.adopt(TimeBase.slot(members.baseSeconds), word.keepersLateNanos, word.name);
        }
        double at = member.baseSeconds + unitSeconds - member.position.unitSeconds;
        if (underWay()) {
            heardHostSeconds = members.hostSeconds;
            base.add(at, word.keepersLateNanos - base.lateNanos(at), 0);
            steering.rename(at, word.name);
            if (word.keeper && member.role() != Membership.KEEPER) {
                keepers.add(member);
                keepers.keepBy(member);
            }
            return word.keeper ? Double.NaN : lateNanos;
        }
        return takingUp || member.role() == Membership.UNPLACED ? againstBase - base.lateNanos(at) : Double.NaN;
    }

    /** A new half yields at once. Of two that differ later, B does, unless A has seen nothing to correct. */
    private boolean yields(Member member, Word word, double unitSeconds, double againstBase) {
        if (keepers.present() == 0) {
            return true;
        }
        double at = member.baseSeconds + unitSeconds - member.position.unitSeconds;
        ClockFields name = base.name(at);
        boolean differs = member.position.placed
                && (Math.abs(member.lateNanos(unitSeconds) + base.lateNanos(at) - againstBase) > AGREE_NANOS
                        || name.smpSynch != word.name.smpSynch
                        || (name.smpSynch != ClockName.GLOBAL && name.gmIdentity != word.name.gmIdentity));
        member.differingWords = differs ? member.differingWords + 1 : 0;
        return differs
                && (members.hostSeconds - foundedHostSeconds < SECONDS
                        || (member.differingWords >= DIFFERING_WORDS && (word.fromLanA || !tells())));
    }

    /** Whether the other half needs to hear of this one's base. */
    public boolean tells() {
        return !underWay() && (members.in(Membership.MEASURED) != 0 || !base.plain(members.baseSeconds, keepers.clock));
    }
}
