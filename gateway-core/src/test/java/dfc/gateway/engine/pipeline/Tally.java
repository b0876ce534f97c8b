package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Adds up the holdovers of a seeded test. In some seeds no claim is owed, so only the sum shows that the test demanded
 * anything.
 */
final class Tally {
    /** A few seeds, as when one is run again to find a fault, may rightly owe nothing. */
    private static final int FEWEST_SEEDS = 40;

    private int seeds;
    private double heldSeconds;
    private double owedSeconds;
    private double claimedSeconds;

    synchronized void add(int rate, int held, int owed, int claimed) {
        seeds++;
        heldSeconds += (double) held / rate;
        owedSeconds += (double) owed / rate;
        claimedSeconds += (double) claimed / rate;
    }

    synchronized void demandPerSeed(double leastOwedSeconds, double leastClaimedSeconds) {
        System.out.printf(
                "%d seeds: of %.0f s without a clock, %.1f s were owed and %.1f s claimed (%.1f %%)%n",
                seeds, heldSeconds, owedSeconds, claimedSeconds, 100 * claimedSeconds / heldSeconds);
        if (seeds >= FEWEST_SEEDS) {
            assertThat(owedSeconds).as("seconds owed in %d seeds", seeds).isGreaterThan(seeds * leastOwedSeconds);
            assertThat(claimedSeconds)
                    .as("seconds claimed in %d seeds", seeds)
                    .isGreaterThan(seeds * leastClaimedSeconds);
        }
    }
}
