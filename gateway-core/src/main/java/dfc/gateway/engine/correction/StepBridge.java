package dfc.gateway.engine.correction;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Quality;

/**
 * Carries the output over the step with which a held unit returns to its clock. The holdover gives the instants on both
 * sides, so the samples before the step are interpolated, as they lie, onto the grid of those after it. The history is then
 * evenly spaced again. If the waveform does not bear those instants out, the samples are given up.
 */
final class StepBridge {
    /** With so many nodes on either side, the widest step costs about as much accuracy as a protection window does. */
    private static final int LEAST_SIDE = 4;

    /**
     * The largest jump that passes, as a share of the peak. A step two samples away shows 0.7 of its size, and the steepest
     * of three phases has 0.87 of the full slope. So a good sample stays within 0.1 %.
     */
    private static final double JUMP_OF_PEAK = 0.6e-3;

    /** So many times the upper quartile of noise are nearly six standard deviations. */
    private static final double NOISE_QUARTILES = 5;

    /** So many sampling periods may be left out in a step. Across more, the interpolation would magnify noise severalfold. */
    private static final double WIDEST_GAP = 2;

    private final IntactSamples intact = new IntactSamples();

    // The window's nodes: their instants in samples after the step, their values, and their weights.
    private final double[] instants = new double[Profile.MAX_TAPS];
    private final int[][] values = new int[Profile.MAX_TAPS][Limits.CHANNELS];
    private final double[] weights = new double[Profile.MAX_TAPS];
    private int side;

    /**
     * Settles the step, unless that takes more samples.
     *
     * @param needed the first sample that output will still read
     * @param complete a lost sample after this one may still come
     */
    void settle(SampleHistory samples, long needed, Profile profile, long complete) {
        int reach = Math.max(LEAST_SIDE, profile.ahead());
        long step = samples.step();
        long from = Math.min(needed, step - 1);
        long last = step + reach - 1;
        for (long index = Math.max(complete + 1, step); index <= last && samples.holds(index); index++) {
            if (samples.lost(index)) {
                return;
            }
        }
        if (samples.head() >= last) {
            boolean bridged = samples.lateBeforeStep() >= -WIDEST_GAP
                    && samples.lateBeforeStep() <= 1
                    && alike(samples, from - reach - 1, last)
                    && smooth(samples)
                    && rewrite(samples, from, reach);
            samples.settleStep(bridged ? from : step);
        }
    }

    /** Whether all these samples came, and no channel's quality changed among them. */
    private static boolean alike(SampleHistory samples, long first, long last) {
        boolean alike = samples.holds(first);
        for (long index = first; alike && index <= last; index++) {
            alike = !samples.lost(index);
            for (int c = 0; c < samples.channels(); c++) {
                alike &= ((samples.quality(index, c) ^ samples.quality(last, c)) & SampleHistory.WIRE_BITS) == 0;
            }
        }
        return alike;
    }

    /**
     * Whether the waveform bears the instants out. A unit may step before it says so, or say so and then slew. That leaves a
     * jump between the two sides, which their highest divided difference measures.
     */
    private boolean smooth(SampleHistory samples) {
        long step = samples.step();
        load(samples, LEAST_SIDE, -LEAST_SIDE);
        double jumpGain = 0;
        double squares = 0;
        for (int node = 0; node < 2 * side; node++) {
            weights[node] = 1 / distances(instants[node], node);
            jumpGain += node < side ? 0 : weights[node];
            squares += weights[node] * weights[node];
        }
        for (int c = 0; c < samples.channels(); c++) {
            if (Quality.isInvalid(samples.quality(step, c))) {
                continue;
            }
            double limit = JUMP_OF_PEAK * IntactSamples.peak(samples, step, c) * Math.abs(jumpGain);
            double excess = (Math.abs(weighted(c)) - limit) / Math.sqrt(squares) - GapBridge.ROUNDING_COUNTS;
            if (excess > 0 && excess > NOISE_QUARTILES * intact.noise(samples, step, c)) {
                return false;
            }
        }
        return true;
    }

    /** Works in place, since the window has read each sample before it is replaced. Fails on a result past 32 bits. */
    private boolean rewrite(SampleHistory samples, long from, int reach) {
        long step = samples.step();
        // Each new instant lies before the node whose number is higher by so much.
        int ahead = instant(samples, -1) > -1 ? 0 : Math.max(1, (int) Math.ceil(-samples.lateBeforeStep()));
        int first = Math.min(-reach, (int) (from - step) - reach + ahead);
        load(samples, reach, first);
        for (long index = from; index < step; index++) {
            for (int node = 0; node < 2 * side; node++) {
                weights[node] = distances((double) (index - step), node) / distances(instants[node], node);
            }
            for (int c = 0; c < samples.channels(); c++) {
                long value = Math.round(weighted(c));
                if (Datapath.overflowed(value) && !Quality.isInvalid(samples.quality(index, c))) {
                    return false;
                }
                samples.fill(index, c, Datapath.value(value), 0);
            }
            if (first < -reach) {
                push(samples, first++ + 2 * side);
            }
        }
        return true;
    }

    private void load(SampleHistory samples, int nodesOnEitherSide, int first) {
        side = nodesOnEitherSide;
        for (int node = first; node < first + 2 * side; node++) {
            push(samples, node);
        }
    }

    /** Moves the window on to this node. Node 0 is the first sample after the step. */
    private void push(SampleHistory samples, int node) {
        int last = 2 * side - 1;
        int[] row = values[0];
        System.arraycopy(values, 1, values, 0, last);
        System.arraycopy(instants, 1, instants, 0, last);
        values[last] = row;
        instants[last] = instant(samples, node);
        for (int c = 0; c < samples.channels(); c++) {
            row[c] = samples.value(samples.step() + place(samples, node), c);
        }
    }

    /** Two nodes that lie close together would magnify noise, so the last sample before a short step is left out. */
    private static int place(SampleHistory samples, int node) {
        return node < 0 && samples.lateBeforeStep() > 0.5 ? node - 1 : node;
    }

    private static double instant(SampleHistory samples, int node) {
        return place(samples, node) + (node < 0 ? samples.lateBeforeStep() : 0);
    }

    /** The product of an instant's distances from all nodes but one. */
    private double distances(double instant, int without) {
        double product = 1;
        for (int node = 0; node < 2 * side; node++) {
            product *= node == without ? 1 : instant - instants[node];
        }
        return product;
    }

    private double weighted(int channel) {
        double sum = 0;
        for (int node = 0; node < 2 * side; node++) {
            sum += weights[node] * values[node][channel];
        }
        return sum;
    }
}
