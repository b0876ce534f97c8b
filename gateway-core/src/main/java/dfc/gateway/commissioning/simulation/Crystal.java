package dfc.gateway.commissioning.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A unit's oscillator, once nothing steers it. */
public final class Crystal {
    private static final double SWING_RADIANS_PER_SECOND = 1;
    /** The walk is a sum of sines, so that it is a function of time alone. Their periods run from 3 s to a day. */
    private static final double SHORTEST_SECONDS = 3;

    private static final double PERIOD_RATIO = 7.7;
    private static final int SINES = 6;
    /** Sines of this many times the root of their period add up to a walk of 1 in a second. */
    private static final double PEAK_PER_ROOT_SECOND = 0.45;

    private final double driftPpm;
    private final double swingPpm;
    private final double[] radiansPerSecond;
    private final double[] peakPpm;
    private final double[] phases;
    // What the sines amount to at the start, which is taken off.
    private final double firstPpm;
    private final double firstMicros;

    /**
     * Describes one.
     *
     * @param driftPpm at first; positive if the clock runs slow
     * @param swingPpm the drift swings by this much, with a period of 6.3 s
     * @param walkPpm the drift also walks at random: by about this much in a second, and ten times as much in 100 s
     */
    public Crystal(double driftPpm, double swingPpm, double walkPpm, long seed) {
        this.driftPpm = driftPpm;
        this.swingPpm = swingPpm;
        double[] periods = DoubleStream.iterate(SHORTEST_SECONDS, period -> period * PERIOD_RATIO)
                .limit(walkPpm == 0 ? 0 : SINES)
                .toArray();
        this.radiansPerSecond =
                Arrays.stream(periods).map(period -> 2 * Math.PI / period).toArray();
        this.peakPpm = Arrays.stream(periods)
                .map(period -> walkPpm * PEAK_PER_ROOT_SECOND * Math.sqrt(period))
                .toArray();
        this.phases = new SplittableRandom(seed)
                .doubles(periods.length, 0, 2 * Math.PI)
                .toArray();
        this.firstPpm = IntStream.range(0, periods.length)
                .mapToDouble(i -> peakPpm[i] * Math.sin(phases[i]))
                .sum();
        this.firstMicros = IntStream.range(0, periods.length)
                .mapToDouble(i -> peakPpm[i] / radiansPerSecond[i] * Math.cos(phases[i]))
                .sum();
    }

    /** How late the clock is after running free for so long. */
    public double lateSeconds(double elapsed) {
        double micros = (driftPpm - firstPpm) * elapsed + firstMicros;
        if (swingPpm != 0) {
            micros += swingPpm * (1 - Math.cos(SWING_RADIANS_PER_SECOND * elapsed)) / SWING_RADIANS_PER_SECOND;
        }
        for (int i = 0; i < phases.length; i++) {
            micros -= peakPpm[i]
                    / radiansPerSecond[i]
                    * Math.cos(Waveform.withinTurn(phases[i] + radiansPerSecond[i] * elapsed));
        }
        return micros * 1e-6;
    }
}
