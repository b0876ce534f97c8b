package dfc.gateway.cli.command;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.StationClock;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** What can happen to the station's clock, under its name on the command line, with its terms and their defaults. */
enum StationEvent {
    CLOCK_DIES("at=2s,for=forever,spread=1s,drift=10,flag=0"),
    SATELLITES_LOST("at=2s,for=forever,spread=1s,drift=0.05"),
    CLOCK_STEPS("at=2s,for=forever,spread=1s,by=400us"),
    NEW_GRANDMASTER("at=2s,for=forever,spread=1s,by=15us,slew=1s");

    private final String defaults;

    StationEvent(String defaults) {
        this.defaults = defaults;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The event as it would be written with every default spelled out. */
    String example() {
        return label() + ":" + defaults;
    }

    /**
     * Lets the event that the text names reach all units, as in {@code clock-dies:at=2s,for=5s}.
     *
     * @throws IllegalArgumentException with the quoted text, the cause and the way out
     */
    static void apply(String text, List<MergingUnit> units, SplittableRandom random) {
        String[] parts = text.split(":", 2);
        StationEvent named = Arrays.stream(values())
                .filter(event -> event.label().equals(parts[0]))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException('"' + parts[0]
                        + "\" is not an event of the station; write one of "
                        + Arrays.stream(values()).map(StationEvent::label).collect(Collectors.joining(", "))));
        FaultParameters terms = new FaultParameters(named.defaults, parts.length > 1 ? parts[1] : "");
        StationClock clock = new StationClock(units, terms.from(), terms.until(), span(terms, "spread"), random);
        switch (named) {
            case CLOCK_DIES -> clock.dies(FaultParameters.ppm(terms.get("drift")), span(terms, "flag"));
            case SATELLITES_LOST -> clock.losesSatellites(FaultParameters.ppm(terms.get("drift")));
            case CLOCK_STEPS -> clock.steps(FaultParameters.seconds(terms.get("by"), -1, 1));
            case NEW_GRANDMASTER ->
                clock.isReplaced(FaultParameters.seconds(terms.get("by"), -1, 1), span(terms, "slew"));
        }
    }

    private static double span(FaultParameters terms, String key) {
        return FaultParameters.seconds(terms.get(key), 0, FaultParameters.LONGEST_SECONDS);
    }
}
