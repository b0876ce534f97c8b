package dfc.gateway.engine.timing.common;

import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.ClockName;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The time on which the members are published, and its name. It is planned in slots of 10 ms of its own second, a little
 * ahead of the earliest member, and a slot never changes once it is planned. So all members turn at the same sample, however
 * late their frames come.
 */
public final class TimeBase {
    static final int SLOTS = 100;

    /** A delay may hold samples back for so many slots. */
    static final int HELD_SLOTS = 15;

    /** A power of two, and no fewer than the slots. */
    private static final int KNOTS = 128;

    /** How late the keepers' clock is against the base, at the start of each slot. */
    private final double[] knots = new double[KNOTS];

    private final ClockFields[] names =
            Stream.generate(ClockFields::new).limit(SLOTS).toArray(ClockFields[]::new);

    /** The last slot that is planned. */
    private long planned;

    private ClockFields lastName = names[0];

    /** So many of the last slots bear that name, up to all. */
    private int namedAlike;

    private double endNanos;

    // The slot that was last read, or NaN, and its line. Each frame reads the base several times, and mostly in one
    // slot.
    private double readSlot = Double.NaN;
    private double readStartNanos;
    private double readRiseNanos;

    /** From this slot on, the base has been the keepers' clock, under one name. The least long stands for all that it remembers. */
    private long plainFrom;

    private double steppedNanos;

    static long slot(double baseSeconds) {
        return (long) Math.floor(baseSeconds * SLOTS);
    }

    static double seconds(long slot) {
        return slot * (1.0 / SLOTS);
    }

    private static int knot(long slot) {
        return (int) slot & (KNOTS - 1);
    }

    private static int at(long slot) {
        return Math.floorMod(slot, SLOTS);
    }

    /** Makes the whole of its memory, up to this slot, one stretch. */
    void reset(long slot, double lateNanos, ClockFields name) {
        planned = slot;
        lastName = names[at(slot)];
        namedAlike = SLOTS;
        plainFrom = lateNanos == 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        Arrays.fill(knots, lateNanos);
        changed();
        for (ClockFields each : names) {
            each.set(name);
        }
    }

    /** The same, as a step back by this much. */
    void step(long slot, double nanos, ClockFields name) {
        steppedNanos += nanos;
        reset(slot, endNanos() - nanos, name);
        plainFrom = Long.MAX_VALUE;
    }

    /** Adds a slot, at whose end the keepers are so late. */
    void plan(double lateNanos, ClockFields name) {
        boolean sameName = name.smpSynch == name().smpSynch && name.gmIdentity == name().gmIdentity;
        boolean same = sameName && lateNanos == 0 && endNanos() == 0;
        namedAlike = sameName && name.timeQuality == name().timeQuality ? Math.min(namedAlike + 1, SLOTS) : 1;
        planned++;
        plainFrom =
                !same ? Long.MAX_VALUE : plainFrom <= planned - SLOTS ? Long.MIN_VALUE : Math.min(plainFrom, planned);
        knots[knot(planned + 1)] = lateNanos;
        changed();
        lastName = names[at(planned)];
        lastName.set(name);
    }

    /** The keepers are others, whose clock was later by this much, and drifted so, at that time. The base stays as it is. */
    void add(double baseSeconds, double nanos, double nanosPerSecond) {
        for (long slot = planned + 2 - SLOTS; slot <= planned + 1; slot++) {
            knots[knot(slot)] += nanos + nanosPerSecond * (seconds(slot) - baseSeconds);
        }
        changed();
        plainFrom = nanos == 0 && nanosPerSecond == 0 ? plainFrom : Long.MAX_VALUE;
    }

    private void changed() {
        endNanos = knots[knot(planned + 1)];
        readSlot = Double.NaN;
    }

    long planned() {
        return planned;
    }

    /** Whether the plan reaches so many slots past the one in which this time lies. */
    boolean reaches(double baseSeconds, int leadSlots) {
        return baseSeconds * SLOTS < (double) (planned - leadSlots + 1);
    }

    /** At the end of the plan. */
    double endNanos() {
        return endNanos;
    }

    /** Of the last slot that is planned. */
    ClockFields name() {
        return lastName;
    }

    /** How late the keepers' clock is against the base. */
    public double lateNanos(double baseSeconds) {
        if (plainFrom == Long.MIN_VALUE) {
            return 0;
        }
        double slots = baseSeconds * SLOTS;
        if (!(slots >= readSlot && slots < readSlot + 1)) {
            long slot = Math.max(planned + 2 - SLOTS, Math.min(planned, (long) Math.floor(slots)));
            readSlot = (double) slot;
            readStartNanos = knots[knot(slot)];
            readRiseNanos = knots[knot(slot + 1)] - readStartNanos;
        }
        return readStartNanos + readRiseNanos * (slots - readSlot);
    }

    /** The same if the base had never stepped. */
    double unsteppedNanos(double baseSeconds) {
        return lateNanos(baseSeconds) + steppedNanos;
    }

    public ClockFields name(double baseSeconds) {
        return names[at(Math.min(planned, slot(baseSeconds)))];
    }

    /** The name of the published sample with this count. */
    public ClockFields name(int smpCnt, int rate) {
        return namedAlike == SLOTS ? lastName : names[smpCnt * SLOTS / rate % SLOTS];
    }

    /** Whether all samples that may still go out lie on this clock of the keepers', and bear its name. */
    public boolean plain(double baseSeconds, ClockName keepers) {
        return (plainFrom == Long.MIN_VALUE || plainFrom <= slot(baseSeconds) - HELD_SLOTS) && keepers.sameAs(name());
    }
}
