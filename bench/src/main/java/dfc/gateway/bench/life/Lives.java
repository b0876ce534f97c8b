package dfc.gateway.bench.life;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** Runs many lives, one on each core. With the arguments FIRST-SEED LIVES SECONDS, it runs those, and with a fourth on a common clock. */
public final class Lives {
    /** One in so many is long, and outlasts the gateway's longest memory. */
    private static final int LONG_EVERY = 8;

    private Lives() {}

    public static void main(String[] arguments) {
        double seconds = Double.parseDouble(arguments[2]);
        run(Long.parseLong(arguments[0]), Integer.parseInt(arguments[1]), seed -> seconds, arguments.length > 3);
    }

    /** The benchmark: 24 hours in 320 lives. */
    public static void day() {
        run(1, 320, seed -> seed % LONG_EVERY == 0 ? 1110 : 150, false);
    }

    /** The benchmark of the common clock: 12 hours in 400 lives. */
    public static void onACommonClock() {
        run(1, 400, seed -> seed % (2 * LONG_EVERY) == 1 ? 828 : 60, true);
    }

    /** In one life of four on a common clock, no clock has any trouble. */
    static Substation.Role role(long seed) {
        return seed % 4 == 0 ? Substation.Role.CLOCKS_AGREE : Substation.Role.STATION_EVENTS;
    }

    private static void run(long firstSeed, int lives, LongToDoubleFunction seconds, boolean commonClock) {
        Tally total = new Tally();
        AtomicLong next = new AtomicLong(firstSeed);
        AtomicLong failed = new AtomicLong();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (long seed = next.getAndIncrement(); seed < firstSeed + lives; seed = next.getAndIncrement()) {
                        Life life = new Life(
                                seed,
                                seconds.applyAsDouble(seed),
                                commonClock ? role(seed) : Substation.Role.NO_COMMON_CLOCK);
                        Finding finding = life.live();
                        total.add(life.tally);
                        if (finding != null) {
                            failed.incrementAndGet();
                        }
                        Finding told = finding != null ? finding : life.tally.common.note;
                        if (told != null) {
                            System.out.println(life.story(told) + "\n");
                        }
                    }
                });
        System.out.println(lives + " lives, " + failed + " with a fault; "
                + (commonClock ? total.ofTheCommonClock() : total) + total.ofComposedStreams());
        if (failed.get() > 0) {
            throw new IllegalStateException(failed + " lives found a fault");
        }
    }
}
