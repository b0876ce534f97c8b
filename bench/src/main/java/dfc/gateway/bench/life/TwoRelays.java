package dfc.gateway.bench.life;

import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.sv.codec.Ethernet;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Two differential relays that take the members: one behind the gateway, and one in a station without it. The gateway must
 * not put two members of one name further apart than two units of one name are, nor name a clock that the base is not on. Where the first relay
 * is worse off, that is counted.
 */
final class TwoRelays implements Judge {
    private static final double CLAIM_SECONDS = 4e-6;

    /** After a step the relay may be misled for 2 ms, which touches up to three of its windows. */
    private static final int STEP_WINDOWS = 3;

    /** The two relays' windows end at other moments. */
    private static final double BLUR_SECONDS = 0.005;

    /** What one relay saw, by slots of the ledger. */
    private final class Seen implements DifferentialRelay.Listener {
        final double[][] late;
        final long[][] names;
        final double[] blocked = new double[20_000];
        int lapses;

        // By slot: how many windows misled it, and the worst pair.
        final int[] misled;
        final double[] apart;
        final int[] pairs;
        double misledSeconds;

        Seen(int streams) {
            int slots = station.bays.get(0).ledger.size();
            late = new double[streams][slots];
            names = new long[streams][slots];
            misled = new int[slots];
            apart = new double[slots];
            pairs = new int[slots];
        }

        @Override
        public void blocked(double from, double until) {
            lapses = Math.min(lapses, blocked.length / 2 - 1);
            blocked[2 * lapses] = from;
            blocked[2 * lapses++ + 1] = until;
        }

        @Override
        public void misled(double seconds, int stream, int other, double apartSeconds) {
            int slot = slot(seconds);
            misled[slot] += seconds - misledSeconds > 0.8 / DifferentialRelay.WINDOWS ? 1 : 0;
            misledSeconds = seconds - misledSeconds > 0.8 / DifferentialRelay.WINDOWS ? seconds : misledSeconds;
            pairs[slot] = apartSeconds > apart[slot] ? stream * Byte.MAX_VALUE + other : pairs[slot];
            apart[slot] = Math.max(apart[slot], apartSeconds);
        }

        @Override
        public void named(double seconds, int stream, int smpSynch, long gmIdentity, double lateSeconds) {
            late[stream][slot(seconds)] = lateSeconds;
            names[stream][slot(seconds)] = name(smpSynch, gmIdentity);
        }
    }

    private final Substation station;
    private final List<Bay> bays;
    private final List<String> story;
    private final DifferentialRelay behind;
    private final DifferentialRelay direct;

    /** Takes the guest too, to learn what all units say and where they stand. */
    private final DifferentialRelay listener;

    private final Seen units;
    private final Seen with;
    private final Seen without;
    private final long[] ownNames = new long[2];

    TwoRelays(Substation station, Host host, List<String> story) {
        this.station = station;
        this.story = story;
        this.bays =
                station.bays.stream().filter(bay -> !bay.equals(station.guest)).toList();
        List<MergingUnit> members = bays.stream().map(bay -> bay.unit).toList();
        units = new Seen(station.bays.size());
        listener = new DifferentialRelay(
                        station.bays.stream().map(bay -> bay.unit).toList(), Host::seconds, 0.5)
                .rates((stream, seconds) -> station.bays.get(stream).rate(seconds))
                .tell(units);
        with = new Seen(bays.size());
        without = new Seen(bays.size());
        behind = new DifferentialRelay(members, stampNanos -> host.arrivalSeconds, 0.5)
                .rates((stream, seconds) -> bays.get(stream).publishedRate(seconds))
                .tell(with);
        direct = new DifferentialRelay(members, Host::seconds, 0.5)
                .rates((stream, seconds) -> bays.get(stream).rate(seconds))
                .tell(without);
        Arrays.setAll(
                ownNames,
                edition -> name(
                        1,
                        station.namesGrandmaster
                                ? station.settings(edition, true).commonClock().gmIdentity()
                                : 0));
    }

    private static long name(int smpSynch, long gmIdentity) {
        return gmIdentity * 256 + smpSynch;
    }

    private int slot(double seconds) {
        return station.bays.get(0).ledger.slot(seconds);
    }

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        behind.accept(frame, stampNanos);
    }

    /** A relay that is bound to its units takes no stranger's frames. */
    @Override
    public void sent(ByteBuf frame, long trueNanos) {
        if (frame.getUnsignedByte(Ethernet.TYPE_AT - 1) <= station.bays.size()) {
            direct.accept(frame, trueNanos);
            listener.accept(frame, trueNanos);
        }
    }

    @Override
    public void finish(Tally tally) {
        behind.finish(station.seconds);
        direct.finish(station.seconds);
        double[] ours = blocked(with, behind.misledSeconds());
        double[] theirs = blocked(without, unitsApartSeconds());
        tally.common.add(ours, theirs);
        boolean longer = ours[0] > theirs[0] + BLUR_SECONDS * theirs[1];
        double extra = firstExtraLapse();
        tally.common.longerLives = longer ? 1 : 0;
        tally.common.longerOrMisledLives = longer && ours[0] + ours[2] > theirs[0] + theirs[2] ? 1 : 0;
        tally.common.oftenerLives = ours[1] > theirs[1] ? 1 : 0;
        tally.common.otherTimeLives = Double.isNaN(extra) ? 0 : 1;
        if (!Double.isNaN(extra)) {
            story.add("blocked " + lapses(with) + "\nwithout the gateway " + lapses(without));
            tally.common.note = new Finding(
                    Finding.Kind.WORSE_OFF,
                    "the relay",
                    extra,
                    Arrays.toString(ours) + " against " + Arrays.toString(theirs));
        }
        for (int slot = 0; slot < with.misled.length - 1; slot++) {
            checkNames(slot);
            checkApart(slot, tally);
        }
    }

    /** For how long and how often a relay was blocked, but for the times in which a stream is not owed for another reason; and for how long it was misled. */
    private double[] blocked(Seen seen, double misledSeconds) {
        double[] total = {0, 0, misledSeconds};
        for (int i = 0; i < seen.lapses; i++) {
            double seconds = owedSeconds(seen, i);
            total[0] += seconds;
            total[1] += seconds > 0 ? 1 : 0;
        }
        return total;
    }

    private double owedSeconds(Seen seen, int lapse) {
        return owedSeconds(seen.blocked[2 * lapse], seen.blocked[2 * lapse + 1]);
    }

    private double owedSeconds(double from, double until) {
        double seconds = 0;
        for (int slot = slot(from); slot <= slot(until); slot++) {
            int at = slot;
            if (bays.stream().noneMatch(bay -> bay.ledger.has(Mark.EXCUSED, at))) {
                seconds +=
                        Math.min(until, (slot + 1) * Ledger.SLOT_SECONDS) - Math.max(from, slot * Ledger.SLOT_SECONDS);
            }
        }
        return seconds;
    }

    /** When the relay behind the gateway was first blocked while the other was not, or NaN. */
    private double firstExtraLapse() {
        for (int i = 0; i < with.lapses; i++) {
            double from = with.blocked[2 * i];
            for (int j = 0; j < without.lapses; j++) {
                if (without.blocked[2 * j] - BLUR_SECONDS <= from) {
                    from = Math.max(from, without.blocked[2 * j + 1] + BLUR_SECONDS);
                }
            }
            if (from < with.blocked[2 * i + 1] && owedSeconds(from, with.blocked[2 * i + 1]) > 0) {
                return from;
            }
        }
        return Double.NaN;
    }

    private String lapses(Seen seen) {
        return IntStream.range(0, seen.lapses)
                .filter(i -> owedSeconds(seen, i) > 0)
                .limit(12)
                .mapToObj(i -> String.format(Locale.ROOT, "%.3f-%.3f", seen.blocked[2 * i], seen.blocked[2 * i + 1]))
                .collect(Collectors.joining(" "));
    }

    /** How late a unit was, by its own frames. */
    private double unitLate(int stream, int slot) {
        return units.late[stream][slot] + station.bays.get(stream).unit.delaySeconds();
    }

    private double apart(double late, double other) {
        return DifferentialRelay.apart(late - other, station.hertz);
    }

    /** A member bears a clock's name only near a unit that has lately reported it. Members that are apart are judged below. */
    private void checkNames(int slot) {
        for (int stream = 0; stream < bays.size(); stream++) {
            long name = with.names[stream][slot];
            boolean borne = name == 0
                    || name == ownNames[0]
                    || name == ownNames[1]
                    || with.misled[slot] + with.misled[slot + 1] > 0;
            for (int at = Math.max(0, slot - 12); !borne && at <= slot + 1; at++) {
                for (int unit = 0; unit < station.bays.size(); unit++) {
                    borne |= units.names[unit][at] == name
                            && apart(unitLate(unit, at), with.late[stream][slot]) <= CLAIM_SECONDS;
                }
            }
            if (!borne) {
                throw new Finding(
                        Finding.Kind.WRONG_NAME,
                        bays.get(stream),
                        slot * Ledger.SLOT_SECONDS,
                        String.format(Locale.ROOT, "%x on a time %.1f us late", name, with.late[stream][slot] * 1e6));
            }
        }
    }

    private void checkApart(int slot, Tally tally) {
        if (with.misled[slot] == 0) {
            return;
        }
        int one = with.pairs[slot] / Byte.MAX_VALUE;
        int other = with.pairs[slot] % Byte.MAX_VALUE;
        int windows = (slot > 0 ? with.misled[slot - 1] : 0) + with.misled[slot] + with.misled[slot + 1];
        String what = String.format(Locale.ROOT, "%.1f us from %s", with.apart[slot] * 1e6, bays.get(other));
        if (windows <= STEP_WINDOWS && bays.stream().anyMatch(bay -> stepped(bay, slot))) {
            return;
        }
        if (apart(with.apart[slot], 0) > unitsApart(slot - 3, slot + 1) + CLAIM_SECONDS / 2) {
            throw new Finding(Finding.Kind.MEMBERS_APART, bays.get(one), slot * Ledger.SLOT_SECONDS, what);
        }
        tally.common.unseenLives = 1;
        tally.common.unseenSeconds += (double) with.misled[slot] / DifferentialRelay.WINDOWS;
        if (tally.common.note == null) {
            tally.common.note = new Finding(Finding.Kind.UNSEEN, bays.get(one), slot * Ledger.SLOT_SECONDS, what);
        }
    }

    /** For how long the clocks alone would mislead a relay. The sensors' delays come on top. */
    private double unitsApartSeconds() {
        return Ledger.SLOT_SECONDS
                * IntStream.range(0, with.misled.length)
                        .filter(slot -> unitsApart(slot, slot) > CLAIM_SECONDS)
                        .count();
    }

    /** The furthest that two units of one name were apart in these slots. */
    private double unitsApart(int first, int last) {
        double furthest = 0;
        for (int at = Math.max(0, first); at <= last; at++) {
            for (int one = 0; one < station.bays.size(); one++) {
                for (int other = 0; other < one; other++) {
                    boolean alike = units.names[one][at] != 0 && units.names[one][at] == units.names[other][at];
                    furthest = Math.max(furthest, alike ? Math.abs(unitLate(one, at) - unitLate(other, at)) : 0);
                }
            }
        }
        return furthest;
    }

    private static boolean stepped(Bay bay, int slot) {
        double at = slot * Ledger.SLOT_SECONDS;
        return Math.abs(bay.unit.lateSeconds(at + 0.01) - bay.unit.lateSeconds(at - 0.01)) > CLAIM_SECONDS / 2;
    }
}
