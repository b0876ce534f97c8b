package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.StationClock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Draws what happens to the station's one clock in a life. Its events follow one another. A unit that has no clock does not
 * follow them, so its own loss of the clock spans a whole event or none. Every other kind of event falls among them.
 */
final class StationEvents {
    interface Outage {
        /** Tells whether it does happen. */
        boolean happen(Bay bay, double from, double until);
    }

    private final Substation station;
    private final SplittableRandom random;

    StationEvents(Substation station, SplittableRandom random) {
        this.station = station;
        this.random = random;
    }

    /** @param losesClock makes a unit do without its clock between two times, so that it misses an event */
    void draw(Map<Double, String> told, Outage losesClock) {
        for (double from = Schedule.LEARNING_SECONDS + pause(); from < station.seconds - 1; from += pause()) {
            double spread = Substation.logUniform(random, 0.01, 2);
            double until = from + spread + Substation.logUniform(random, 1, station.seconds / 2);
            Bay left = station.bays.get(random.nextInt(station.bays.size()));
            boolean misses = random.nextDouble() < 0.2 && losesClock.happen(left, from - 0.5, until + spread + 0.5);
            List<MergingUnit> units = station.bays.stream()
                    .filter(bay -> !misses || !bay.equals(left))
                    .map(bay -> bay.unit)
                    .toList();
            StationClock clock = new StationClock(units, from, until, spread, random);
            String turns = clock.turns().stream()
                    .map(turn -> String.format(Locale.ROOT, "%.3f-%.3f", turn.from(), turn.until()))
                    .collect(Collectors.joining(" "));
            told.put(from, "the station's clock " + happen(clock) + ": " + turns);
            for (Bay bay : station.bays) {
                bay.ledger.note(Mark.ADRIFT, from, until + spread);
            }
            from = until + spread + (misses ? 0.5 : 0);
        }
    }

    private double pause() {
        return Substation.logUniform(random, 1, station.seconds / 4);
    }

    private double signed(double least, double most) {
        return (random.nextBoolean() ? 1 : -1) * Substation.logUniform(random, least, most);
    }

    private String happen(StationClock clock) {
        switch (random.nextInt(5)) {
            case 0 -> {
                double ppm = signed(0.01, 2);
                clock.losesSatellites(ppm);
                return String.format(Locale.ROOT, "loses its satellites, and drifts %.2f ppm", ppm);
            }
            case 1 -> {
                double step = signed(150e-6, 0.2);
                clock.steps(step);
                return String.format(Locale.ROOT, "steps by %.0f us", step * 1e6);
            }
            case 2 -> {
                double slew = random.nextBoolean() ? 0 : random.nextDouble(1, 3);
                double apart = signed(2e-6, slew == 0 ? 0.01 : 20e-6);
                clock.isReplaced(apart, slew);
                return String.format(
                        Locale.ROOT, "is replaced by one %.0f us off, slewed in %.1f s", apart * 1e6, slew);
            }
            default -> {
                double ppm = Substation.logUniform(random, 1, 50);
                // A unit that goes on reporting sync keeps its last frequency, and so drifts little.
                double flag = ppm < 3 && random.nextBoolean() ? random.nextDouble(5) : 0;
                clock.dies(ppm, flag);
                return String.format(Locale.ROOT, "dies, up to %.1f ppm, flags after %.1f s", ppm, flag);
            }
        }
    }
}
