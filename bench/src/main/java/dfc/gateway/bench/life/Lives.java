package dfc.gateway.bench.life;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** Runs many lives, one on each core. With the arguments FIRST-SEED LIVES SECONDS, it runs those. */
public final class Lives {
    /** One in so many is long, and outlasts the gateway's longest memory. */
    private static final int LONG_EVERY = 8;

    private Lives() {}

    public static void main(String[] arguments) {
        double seconds = Double.parseDouble(arguments[2]);
        run(Long.parseLong(arguments[0]), Integer.parseInt(arguments[1]), seed -> seconds);
    }

    /** The benchmark: 24 hours in 320 lives. */
    public static void day() {
        run(1, 320, seed -> seed % LONG_EVERY == 0 ? 1110 : 150);
    }

    private static void run(long firstSeed, int lives, LongToDoubleFunction seconds) {
        Tally total = new Tally();
        AtomicLong next = new AtomicLong(firstSeed);
        AtomicLong failed = new AtomicLong();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (long seed = next.getAndIncrement(); seed < firstSeed + lives; seed = next.getAndIncrement()) {
                        Life life = new Life(seed, seconds.applyAsDouble(seed));
                        Finding finding = life.live();
                        total.add(life.tally);
                        if (finding != null) {
                            failed.incrementAndGet();
                            System.out.println(life.story(finding) + "\n");
                        }
                    }
                });
        System.out.println(lives + " lives, " + failed + " with a fault; " + total);
        if (failed.get() > 0) {
            throw new IllegalStateException(failed + " lives found a fault");
        }
    }
}
