package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.Disturbance;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.Expectation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What happens in one life. Each life has only some kinds of event, so that rare pairs meet more often.
 *
 * <p>It leaves out what the manual says that the gateway cannot see: a unit that slides while it reports sync is the only
 * one adrift, and nothing wipes a history meanwhile; two local clocks differ in gmIdentity; and a path changes by
 * more than a queue's length.
 */
final class Schedule {
    enum Kind {
        CLOCK_LOST,
        CLOCK_LOST_UNANNOUNCED,
        LOCAL_CLOCK,
        SECOND_GRANDMASTER,
        SILENCE,
        NEW_CONF_REV,
        NEW_RATE,
        REBOOT,
        NEW_BAY,
        RETIREMENT,
        STRANGER,
        PATH_CHANGE,
        BACKLOG,
        FAULT,
        LAN_CUT,
        LAN_LOSSY,
        HOST_STEP,
        SHEDDING,
        STALL,
        RELOAD
    }

    /** Something that is done to the gateway, its host or a LAN. */
    record Action(Kind kind, double from, double until, int lan, double amount) {}

    /** A stream that starts anew is published again within this time. */
    static final double RESTART_SECONDS = 0.15;

    /** Before this, and for so long after each renewal, the gateway is learning. */
    static final double LEARNING_SECONDS = 2.5;

    private static final int UNSETTLING = Mark.bits(Mark.ABSENT, Mark.ADRIFT, Mark.RENEWED, Mark.MOVED);

    private static final List<Kind> OF_THE_CLOCKS = List.of(
            Kind.CLOCK_LOST, Kind.CLOCK_LOST_UNANNOUNCED, Kind.LOCAL_CLOCK, Kind.SECOND_GRANDMASTER, Kind.REBOOT);

    final List<Action> actions = new ArrayList<>();
    final List<MergingUnit> strangers = new ArrayList<>();

    private final Substation station;
    private final SplittableRandom random;
    private final TreeMap<Double, String> told = new TreeMap<>();

    /** The times in which a unit slides unannounced, noted as {@code ADRIFT}. */
    private final Ledger slides;

    /** In most lives one unit has no trouble of its own, so that holdovers can last. */
    private final @Nullable Bay sound;

    private final Map<Double, Bay> revisions = new TreeMap<>();

    /** What can be noted only once all events are known. */
    private final List<Runnable> afterwards = new ArrayList<>();

    Schedule(Substation station, SplittableRandom random, List<String> story) {
        this.station = station;
        this.random = random;
        this.slides = new Ledger(station.seconds);
        this.sound = random.nextDouble() < 0.3
                ? null
                : station.bays.stream()
                        .flatMap(bay -> bay.voltageReferences.stream())
                        .findFirst()
                        .orElse(station.bays.get(0));
        List<Kind> kinds = new ArrayList<>(List.of(Kind.CLOCK_LOST, Kind.CLOCK_LOST));
        Arrays.stream(Kind.values()).filter(kind -> random.nextDouble() < 0.4).forEach(kinds::add);
        if (station.role == Substation.Role.CLOCKS_AGREE) {
            kinds.removeAll(OF_THE_CLOCKS);
            kinds.addAll(List.of(Kind.PATH_CHANGE, Kind.FAULT));
        } else if (station.role == Substation.Role.STATION_EVENTS) {
            new StationEvents(station, random.split()).draw(told, this::missEvent);
        }
        double apart = Substation.logUniform(random, 0.8, station.seconds / 12);
        station.bays.forEach(bay -> renew(bay, 0));
        for (int left = (int) (station.seconds / apart); left > 0; left--) {
            happen(kinds.get(random.nextInt(kinds.size())), random.nextDouble(1, station.seconds - 1));
        }
        afterwards.forEach(Runnable::run);
        actions.sort(Comparator.comparingDouble(Action::from));
        revisions.forEach(this::refuseUntilReload);
        station.bays.forEach(bay -> Allocations.allow(bay.ledger, actions, station.seconds));
        station.bays.forEach(bay -> bay.drifts.sort(Comparator.comparingDouble(Bay.Drift::from)));
        told.forEach((at, what) -> story.add(String.format(Locale.ROOT, "%8.3f s: %s", at, what)));
    }

    Set<Bay> reconfigured() {
        return Set.copyOf(revisions.values());
    }

    private void happen(Kind kind, double at) {
        List<Bay> exposed =
                station.bays.stream().filter(each -> !each.equals(sound)).toList();
        Bay bay = exposed.get(random.nextInt(exposed.size()));
        switch (kind) {
            case CLOCK_LOST, CLOCK_LOST_UNANNOUNCED, LOCAL_CLOCK -> loseClock(kind, bay, at);
            case SECOND_GRANDMASTER -> secondGrandmaster(at);
            case SILENCE -> silence(bay, at, at + length(0.002, station.seconds / 10));
            case NEW_CONF_REV, NEW_RATE -> reconfigure(kind, bay, at);
            case REBOOT -> reboot(bay, at);
            case NEW_BAY -> silence(bay, -1, at / 2);
            case RETIREMENT -> silence(bay, at, Fault.FOREVER);
            case STRANGER -> stranger(bay, at);
            case PATH_CHANGE -> changePath(bay, at);
            case BACKLOG -> holdUp(bay, at);
            case FAULT -> fault(at);
            case LAN_CUT, LAN_LOSSY -> damageLan(kind, at);
            case HOST_STEP -> stepHost(at);
            case SHEDDING -> act(kind, at, at + length(0.2, 5), 0, random.nextDouble(0.1, 1));
            case STALL -> stall(at, at + length(0.005, 2.5));
            case RELOAD -> act(kind, at, at, 0, 0);
        }
    }

    private double length(double least, double most) {
        return Substation.logUniform(random, least, most);
    }

    private double signed(double least, double most) {
        return (random.nextBoolean() ? 1 : -1) * length(least, most);
    }

    private boolean sliding(double from, double until) {
        return slides.any(Mark.bits(Mark.ADRIFT), from, until);
    }

    /** Whether the unit is free for another event of its own. */
    private boolean free(Bay bay, double from, double until, Mark... marks) {
        return !sliding(from, until) && !bay.ledger.any(Mark.bits(marks), from - 0.3, until + 0.3);
    }

    private void tell(double at, double until, String what) {
        String end = until == at ? "" : String.format(Locale.ROOT, ", until %.3f s", until);
        told.merge(at, what + end, (a, b) -> a + "; " + b);
    }

    private void loseClock(Kind kind, Bay bay, double at) {
        double flagged = at + (kind == Kind.CLOCK_LOST_UNANNOUNCED ? length(0.5, station.seconds / 6) : 0);
        double until = flagged + length(random.nextBoolean() ? 1 : station.seconds / 10, station.seconds);
        boolean local = kind == Kind.LOCAL_CLOCK;
        boolean confusable = local
                && !station.namesGrandmaster
                && station.bays.stream()
                        .flatMap(each -> each.drifts.stream())
                        .anyMatch(its ->
                                its.flagged() < its.silenced() && its.from() < until + 2 && its.until() > at - 2);
        if (confusable || !free(bay, at, until, Mark.ADRIFT)) {
            return;
        }
        if (flagged > at) {
            if (station.bays.stream()
                    .anyMatch(each -> each.ledger.any(UNSETTLING, at - LEARNING_SECONDS, flagged + 1))) {
                return;
            }
            slides.note(Mark.ADRIFT, at - LEARNING_SECONDS, flagged + 1);
        }
        double ppm = signed(0.1, 50);
        double silenced = !local ? flagged : random.nextBoolean() ? until : random.nextDouble(flagged, until);
        Crystal crystal = new Crystal(ppm, 0, random.nextDouble(0.1), random.nextLong());
        drift(
                bay,
                new Bay.Drift(at, flagged, silenced, until, 0, crystal, 1, MergingUnit.GRANDMASTER + 1 + bay.number));
        tell(
                at,
                until,
                String.format(Locale.ROOT, "%s %s at %.2f ppm, smpSynch 0 from %.3f s", bay, kind, ppm, silenced));
    }

    private boolean missEvent(Bay bay, double from, double until) {
        boolean free = free(bay, from, until, Mark.ADRIFT);
        if (free) {
            double ppm = signed(0.1, 50);
            drift(bay, new Bay.Drift(from, from, from, until, 0, new Crystal(ppm, 0, 0.02, random.nextLong()), 1, 0));
            tell(from, until, String.format(Locale.ROOT, "%s %s at %.2f ppm", bay, Kind.CLOCK_LOST, ppm));
        }
        return free;
    }

    private void drift(Bay bay, Bay.Drift drift) {
        bay.drifts.add(drift);
        bay.unit
                .with(Fault.clockNamed(drift.flagged(), drift.silenced(), drift.smpSynch(), drift.gmIdentity()))
                .with(Fault.clockLost(drift.from(), drift.until(), drift.crystal(), drift.silenced() - drift.from()))
                .with(Fault.clockStepped(drift.from(), drift.until(), drift.stepSeconds()));
        bay.ledger.note(Mark.ADRIFT, drift.from(), drift.until());
        // A unit that takes up a clock may step, so no window reaches across that.
        double step = Math.abs(drift.lateSeconds(drift.until()));
        bay.ledger.note(Mark.RENEWED, drift.until());
        if (station.role != Substation.Role.NO_COMMON_CLOCK) {
            return;
        }
        bay.ledger.note(Mark.EXCUSED, drift.until() - 0.01, drift.until() + step + 0.03);
        if (drift.silenced() > drift.flagged()) {
            bay.ledger.note(Mark.EXCUSED, drift.flagged() - 0.01, drift.flagged() + 0.03);
        }
    }

    private void secondGrandmaster(double at) {
        double until = at + length(2, station.seconds / 2);
        List<Bay> moved = station.bays.stream()
                .filter(bay -> random.nextBoolean() && free(bay, at, until, Mark.ADRIFT))
                .toList();
        if (moved.size() < 2 || !station.namesGrandmaster) {
            return;
        }
        Crystal crystal = new Crystal(signed(0.1, 10), 0, 0, 0);
        double step = random.nextBoolean() ? 0 : signed(10e-6, 100e-6);
        long gmIdentity = random.nextLong();
        double[] moves = random.doubles(moved.size(), at, at + 1).sorted().toArray();
        for (int i = 0; i < moves.length; i++) {
            Bay bay = moved.get(i);
            double apart = step == 0 ? 0 : step + crystal.lateSeconds(moves[i] - at);
            drift(bay, new Bay.Drift(moves[i], moves[i], until, until, apart, crystal, 1, gmIdentity));
            bay.ledger.note(Mark.ON_SECOND_CLOCK, Math.max(moves[1], moves[i]) + 0.03, until - 0.02);
            if (station.role == Substation.Role.NO_COMMON_CLOCK) {
                bay.ledger.note(Mark.EXCUSED, moves[1], moves[1] + 0.03);
            }
            tell(
                    moves[i],
                    until,
                    String.format(Locale.ROOT, "%s on a second grandmaster, %.0f us off", bay, apart * 1e6));
        }
    }

    private void silence(Bay bay, double from, double until) {
        // Two units always stay, so that there is a station.
        long others = station.bays.stream()
                .filter(other -> !other.equals(bay) && !other.ledger.any(Mark.bits(Mark.ABSENT), from, until))
                .count();
        if (sliding(from, until) || (until - from > station.seconds / 10 && others < 2)) {
            return;
        }
        bay.unit.with(Fault.silence(from, until));
        absent(bay, from, until);
        if (from < 0) {
            renew(bay, until);
        }
        tell(from, until, bay + " silent");
    }

    private void absent(Bay bay, double from, double until) {
        bay.ledger.note(Mark.ABSENT, from, until);
        bay.ledger.note(Mark.EXCUSED, from - 0.02, until + RESTART_SECONDS);
    }

    private void renew(Bay bay, double at) {
        bay.ledger.note(Mark.RENEWED, at);
        bay.ledger.note(Mark.EXCUSED, at - 0.02, at + RESTART_SECONDS);
        bay.ledger.note(Mark.MAY_ALLOCATE, at - 0.02, at + RESTART_SECONDS);
    }

    private void reconfigure(Kind kind, Bay bay, double at) {
        double resumed = at + (kind == Kind.NEW_CONF_REV && random.nextBoolean() ? 0 : length(0.6, 3));
        if (!free(bay, at, resumed, Mark.RENEWED, Mark.ABSENT)) {
            return;
        }
        bay.unit.with(Fault.silence(at, resumed)).with(Fault.confRevChanged(at));
        absent(bay, at, resumed);
        renew(bay, resumed);
        bay.ledger.note(Mark.MAY_ALLOCATE, at, resumed); // The simulated unit does.
        revisions.put(at, bay);
        tell(at, resumed, bay + " reconfigured");
        if (kind == Kind.NEW_RATE && bay.rates.get(bay.rates.size() - 1).from() < at) {
            int[] rate = Substation.RATES[random.nextInt(Substation.RATES.length)];
            bay.unit.with(Fault.rateChanged((at + resumed) / 2, rate[0], rate[1]));
            bay.rates.add(new Bay.Rate((at + resumed) / 2, rate[0]));
            tell(at, at, "to " + rate[0] + "/" + rate[1]);
        }
    }

    /** A copy that hides confRev is bound to the first that was seen, until a reload. */
    private void refuseUntilReload(double at, Bay bay) {
        double reload = actions.stream()
                .filter(action -> action.kind == Kind.RELOAD && action.from > at)
                .mapToDouble(Action::from)
                .findFirst()
                .orElse(Fault.FOREVER);
        double bound = actions.stream()
                .filter(action -> action.kind == Kind.RELOAD && action.from <= at)
                .mapToDouble(Action::from)
                .max()
                .orElse(0);
        if (bay.hidesConfRev()) {
            if (at - bound > 0.1 && !bay.ledger.any(Mark.bits(Mark.ABSENT), bound, bound + 0.1)) {
                bay.ledger.note(Mark.FORBIDDEN, at + 0.04, reload - 0.02);
            }
            absent(bay, at, reload);
            renew(bay, reload);
        }
    }

    private void reboot(Bay bay, double at) {
        double silent = length(0.6, 3);
        double locked = at + silent + length(0.5, 5);
        if (free(bay, at, locked + 1, Mark.ADRIFT, Mark.RENEWED, Mark.ABSENT)) {
            bay.unit.with(Fault.restart(at, silent, locked - at - silent));
            absent(bay, at, at + silent);
            bay.ledger.note(Mark.ADRIFT, at, locked);
            bay.ledger.note(Mark.RENEWED, locked);
            // The published count never runs backwards, so it waits for a step back of up to half a second.
            bay.ledger.note(Mark.EXCUSED, locked - 0.02, locked + 0.5 + RESTART_SECONDS);
            tell(at, locked, bay + " reboots, and has no clock");
        }
    }

    /** Another unit sends under the svID, with its sensors the wrong way round. */
    private void stranger(Bay bay, double at) {
        double until = at + length(0.5, 5);
        if (bay.settings.expect().source() != Expectation.ANY && strangers.size() < 3 && !sliding(at, until)) {
            MergingUnit stranger =
                    MergingUnit.named(bay.unit.svId()).gain(1, -1).gain(2, -1);
            strangers.add(stranger.mains(station.hertz)
                    .smpSynch(station.smpSynch)
                    .with(Fault.silence(-1, at))
                    .with(Fault.silence(until, Fault.FOREVER)));
            bay.ledger.note(Mark.MAY_ALLOCATE, at, until);
            tell(at, until, "a stranger sends as " + bay);
            if (random.nextBoolean()) {
                silence(bay, at - 1.5, until);
            }
        }
    }

    private void changePath(Bay bay, double at) {
        if (free(bay, at, at, Mark.MOVED)) {
            double longer =
                    (bay.ledger.any(Mark.bits(Mark.MOVED), 0, station.seconds) ? 1 : -1) * length(150e-6, 400e-6);
            bay.unit.with(Fault.pathChanged(at, Fault.FOREVER, longer));
            bay.ledger.note(Mark.MOVED, at);
            tell(at, at, String.format(Locale.ROOT, "%s takes %.0f us longer", bay, longer * 1e6));
        }
    }

    private void holdUp(Bay bay, double at) {
        double late = length(0.001, 0.15);
        double growth = random.nextBoolean() ? Fault.FOREVER : length(0.05, 2);
        double drain = length(0.05, 0.9);
        double until = at + late / growth + late / drain;
        if (free(bay, at, until + late, Mark.MOVED, Mark.ABSENT, Mark.RENEWED)) {
            bay.unit.with(Fault.backlog(at, late, growth, drain));
            bay.ledger.note(Mark.MOVED, at, until);
            afterwards.add(() -> {
                // A queue that grows, or begins in a gap, cannot be told from a new rate until the pace is back.
                if (growth != Fault.FOREVER || bay.ledger.any(Mark.bits(Mark.ABSENT), at, until)) {
                    absent(bay, at, until);
                } else if (late > 0.045) { // It is a silence, in which a unit without a clock may stop sampling.
                    bay.ledger.note(Mark.ABSENT, at, at + late);
                    bay.ledger.note(Mark.EXCUSED, at - 0.02, at + late + 0.02);
                }
            });
            tell(at, until, String.format(Locale.ROOT, "%s is up to %.0f ms late", bay, late * 1e3));
        }
    }

    private void fault(double at) {
        double cleared = at + random.nextDouble(0.04, 0.15);
        double factor = random.nextDouble(0.8);
        // Each costs every later sample a little.
        if (told.values().stream().filter(what -> what.startsWith("a fault")).count() < 6) {
            for (Bay bay : station.bays) {
                bay.unit.with(Disturbance.voltageDip(at, cleared, factor));
                bay.ledger.note(Mark.FAULTED, at, cleared);
            }
            tell(at, cleared, "a fault");
        }
    }

    private void damageLan(Kind kind, double at) {
        double until = at + length(0.01, station.seconds / 4);
        int lan = random.nextInt(station.lanSeconds.length);
        double amount = kind == Kind.LAN_LOSSY ? length(1e-4, 0.05) : random.nextBoolean() ? 0 : signed(3e-6, 100e-6);
        boolean other = actions.stream()
                .anyMatch(each -> (each.kind == Kind.LAN_CUT || each.kind == Kind.LAN_LOSSY)
                        && each.from < until + 0.1
                        && each.until > at - 0.1);
        if (station.lanSeconds.length == 2 && !other && !sliding(at, until) && act(kind, at, until, lan, amount)) {
            for (Bay bay : station.bays) {
                bay.ledger.note(Mark.LOSSY, at, kind == Kind.LAN_CUT ? at : until);
                if (kind == Kind.LAN_CUT) {
                    bay.ledger.note(Mark.LAN_CHANGED, at);
                    bay.ledger.note(Mark.LAN_CHANGED, until);
                }
            }
        }
    }

    private void stepHost(double at) {
        if (!sliding(at, at) && act(Kind.HOST_STEP, at, at, 0, signed(20e-6, 0.02))) {
            station.bays.forEach(bay -> bay.ledger.note(Mark.MOVED, at));
        }
    }

    private void stall(double at, double until) {
        if (sliding(at, until) || !act(Kind.STALL, at, until, 0, 0)) {
            return;
        }
        for (Bay bay : station.bays) {
            if (until - at > 0.095) {
                bay.ledger.note(Mark.EXCUSED, at - 0.01, until - 0.08);
            }
            if (until - at > station.ringSeconds) {
                absent(bay, at + station.ringSeconds, until);
            }
        }
    }

    /** Two actions of one kind never overlap. */
    private boolean act(Kind kind, double at, double until, int lan, double amount) {
        if (actions.stream().anyMatch(each -> each.kind == kind && each.from < until + 0.3 && each.until > at - 0.3)) {
            return false;
        }
        actions.add(new Action(kind, at, until, lan, amount));
        String onLan = kind == Kind.LAN_CUT || kind == Kind.LAN_LOSSY ? " on LAN " + "AB".charAt(lan) : "";
        tell(at, until, kind + onLan + (amount == 0 ? "" : String.format(Locale.ROOT, " %.3g", amount)));
        return true;
    }
}
