package dfc.gateway.commissioning.simulation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What can happen to the one clock of a station. It reaches every unit, but each at a moment of its own. */
public final class StationClock {
    /** The gmIdentity of the clock that takes over. */
    public static final long SECOND_GRANDMASTER = MergingUnit.GRANDMASTER + 0x100;

    /** One unit's part in an event. It notices the event's beginning at {@code from}, and its end at {@code until}. */
    public record Turn(MergingUnit unit, double from, double until) {}

    private final List<Turn> turns;
    private final double from;
    private final SplittableRandom random;

    /** An event between these two true seconds. One unit notices each end at once, and the others within {@code spreadSeconds}. */
    public StationClock(
            List<MergingUnit> units, double from, double until, double spreadSeconds, SplittableRandom random) {
        int firstIn = random.nextInt(units.size());
        int firstOut = random.nextInt(units.size());
        double spread = Math.min(spreadSeconds, until - from);
        this.from = from;
        this.random = random;
        this.turns = IntStream.range(0, units.size())
                .mapToObj(i -> new Turn(
                        units.get(i),
                        from + (i == firstIn ? 0 : spread * random.nextDouble()),
                        until + (i == firstOut ? 0 : spread * random.nextDouble())))
                .toList();
    }

    public List<Turn> turns() {
        return turns;
    }

    /**
     * The clock dies, and each unit runs on its own crystal. At the end each steps back onto it.
     *
     * @param mostPpm the crystals err by up to this much, either way
     * @param flagSeconds a unit goes on reporting sync for so long
     */
    public StationClock dies(double mostPpm, double flagSeconds) {
        for (Turn turn : turns) {
            Crystal crystal = new Crystal(mostPpm * random.nextDouble(-1, 1), 0, 0.02, random.nextLong());
            turn.unit.with(Fault.clockLost(turn.from, turn.until, crystal, flagSeconds));
        }
        return this;
    }

    /** The clock loses its satellites, and drifts as a local one. At the end it has them again, and each unit steps back with it. */
    public StationClock losesSatellites(double driftPpm) {
        for (Turn turn : turns) {
            double seconds = Math.min(turn.until - from, 1e9);
            turn.unit
                    .with(Fault.clockSlewed(from, turn.until, driftPpm * 1e-6 * seconds, seconds))
                    .with(Fault.stationClockNamed(turn.from, turn.until, 1, MergingUnit.GRANDMASTER));
        }
        return this;
    }

    /** The clock steps, and at the end steps back. No unit's smpSynch tells. */
    public StationClock steps(double lateSeconds) {
        turns.forEach(turn -> turn.unit.with(Fault.clockStepped(turn.from, turn.until, lateSeconds)));
        return this;
    }

    /** A second grandmaster takes over, which is a local clock and so late. Each unit names it, and then slews or steps to it. */
    public StationClock isReplaced(double lateSeconds, double slewSeconds) {
        for (Turn turn : turns) {
            turn.unit
                    .with(
                            slewSeconds > 0
                                    ? Fault.clockSlewed(turn.from, turn.until, lateSeconds, slewSeconds)
                                    : Fault.clockStepped(turn.from, turn.until, lateSeconds))
                    .with(Fault.stationClockNamed(turn.from, turn.until, 1, SECOND_GRANDMASTER));
        }
        return this;
    }
}
