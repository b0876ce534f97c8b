package dfc.gateway.bench.speed;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** What happens in a round of {@link Events}, and at the start of which scored second. */
enum Event {
    CLOCK_LOST(2, "a clock is lost"),
    CLOCK_BACK(5, "the clock returns"),
    LAN_LOST(8, "LAN A is lost"),
    LAN_BACK(11, "LAN A returns"),
    NEW_STREAM(14, "a new stream"),
    RELOAD(17, "a reload");

    static final int SCORED_SECONDS = 20;

    final int second;
    final String words;

    Event(int second, String words) {
        this.second = second;
        this.words = words;
    }

    static String[] probeArguments() {
        return Arrays.stream(values())
                .map(event -> event.name().toLowerCase(Locale.ROOT).replace('_', '-') + "=" + event.second)
                .toArray(String[]::new);
    }

    static IntStream quietSeconds() {
        return IntStream.range(0, SCORED_SECONDS)
                .filter(second -> Arrays.stream(values()).noneMatch(event -> event.second == second));
    }
}
