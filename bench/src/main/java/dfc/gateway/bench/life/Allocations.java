package dfc.gateway.bench.life;

import java.util.List;

/** Notes when the manual allows the frame path to allocate. */
final class Allocations {
    private Allocations() {}

    /** A new or reloaded stream allocates with its first frames over each LAN, whenever those come. */
    static void allow(Ledger ledger, List<Schedule.Action> actions, double seconds) {
        actions.stream()
                .filter(action -> action.kind() == Schedule.Kind.RELOAD)
                .forEach(action -> ledger.note(Mark.MAY_ALLOCATE, action.from(), action.from() + 0.05));
        for (int slot = 1; slot < ledger.size(); slot++) {
            double at = (slot + 0.5) * Ledger.SLOT_SECONDS;
            if (ledger.has(Mark.MAY_ALLOCATE, slot) && ledger.has(Mark.ABSENT, slot)) {
                ledger.note(Mark.MAY_ALLOCATE, at, at + Schedule.RESTART_SECONDS);
            }
        }
        for (Schedule.Action cut : actions) {
            if ((cut.kind() == Schedule.Kind.LAN_CUT || cut.kind() == Schedule.Kind.STALL)
                    && ledger.any(Mark.bits(Mark.MAY_ALLOCATE), cut.from(), cut.until())) {
                ledger.note(
                        Mark.MAY_ALLOCATE, cut.until(), heard(ledger, cut.until(), seconds) + Schedule.RESTART_SECONDS);
            }
        }
    }

    /** A stream that was new or reloaded while it was shed has its first output afterwards. */
    static void allowAfterShedding(Ledger ledger, Schedule.Action shedding, double seconds) {
        if (ledger.any(Mark.bits(Mark.MAY_ALLOCATE), shedding.from() - 0.2, shedding.until())) {
            double heard = heard(ledger, shedding.until(), seconds);
            ledger.note(Mark.MAY_ALLOCATE, heard - Ledger.SLOT_SECONDS, heard + 0.05);
        }
    }

    /** When the unit first sends, from that time on. */
    private static double heard(Ledger ledger, double from, double seconds) {
        double heard = from;
        while (heard < seconds && ledger.has(Mark.ABSENT, ledger.slot(heard))) {
            heard += Ledger.SLOT_SECONDS;
        }
        return heard;
    }
}
