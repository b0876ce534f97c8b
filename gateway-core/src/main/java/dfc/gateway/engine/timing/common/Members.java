package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Position;
import org.jspecify.annotations.Nullable;

/** The members that have come, in the order of the list. A set of them is a long, with a bit for each. */
final class Members {
    Member[] all = {};

    // Of the newest sample of any.
    double hostSeconds;
    double baseSeconds;

    long present() {
        long set = 0;
        for (Member member : all) {
            set |= member.present(hostSeconds) ? member.position.bit : 0;
        }
        return set;
    }

    long in(Membership role) {
        long set = 0;
        for (Member member : all) {
            set |= member.role() == role ? member.position.bit : 0;
        }
        return set;
    }

    /** Those that are present, and whose place is known just now. */
    long placed() {
        long set = 0;
        for (Member member : all) {
            set |= member.position.placed && member.present(hostSeconds) ? member.position.bit : 0;
        }
        return set;
    }

    /** Those whose word is this clock. */
    long naming(ClockName clock) {
        long set = 0;
        for (Member member : all) {
            set |= member.word.sameAs(clock) ? member.position.bit : 0;
        }
        return set;
    }

    static boolean has(long set, Member member) {
        return (set & member.position.bit) != 0;
    }

    /** Notes what each could be measured against just now. */
    void survey() {
        for (Member member : all) {
            member.held.offer(member.support, hostSeconds);
            if (member.support.members != 0 || member.support.outsider) {
                member.supportedHostSeconds = hostSeconds;
            }
        }
    }

    /** Those that a chain of measurements would tie to these keepers, and the keepers themselves. */
    long reach(long keepers, boolean withOutsiders) {
        long reached = keepers;
        for (long next = tiedTo(reached, withOutsiders); (next & ~reached) != 0; next = tiedTo(reached, false)) {
            reached |= next;
        }
        return reached;
    }

    private long tiedTo(long set, boolean withOutsiders) {
        long tied = 0;
        for (Member member : all) {
            boolean supported = (member.support.members & set) != 0 || (withOutsiders && member.support.outsider);
            tied |= supported && member.present(hostSeconds) ? member.position.bit : 0;
        }
        return tied;
    }

    /** Gives each its rank. A keeper is checked against the other keepers, or against all if there are none. */
    void rank() {
        long keepers = in(Membership.KEEPER);
        long placed = placed();
        for (Member member : all) {
            boolean company = Members.has(keepers, member) && (keepers & placed & ~member.position.bit) != 0;
            member.position.rank = Members.has(keepers, member) ? 0 : Position.UNREACHED;
            member.position.ranksBelow = company ? 1 : Position.UNREACHED;
        }
        long ranked = keepers;
        for (int rank = 1; ; rank++) {
            long next = tiedTo(ranked & placed, true) & ~ranked;
            if (next == 0) {
                return;
            }
            for (Member member : all) {
                if (has(next, member)) {
                    member.position.rank = member.position.ranksBelow = rank;
                }
            }
            ranked |= next;
        }
    }

    /** Of these, the one that would reach most if it alone kept the time, provided that it reaches those that are needed and more than so many. */
    @Nullable
    Member bestKeeper(long candidates, long needed, int moreThan) {
        Member best = null;
        int most = moreThan;
        for (int i = 0; i < all.length && most < all.length; i++) {
            Member member = all[i];
            long set = has(candidates, member) ? reach(member.position.bit, false) : 0;
            int reached = (needed & ~set) == 0 ? Long.bitCount(set) : 0;
            best = reached > most ? member : best;
            most = Math.max(most, reached);
        }
        return best;
    }
}
