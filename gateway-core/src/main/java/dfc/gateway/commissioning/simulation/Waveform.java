package dfc.gateway.commissioning.simulation;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a unit's sensors see, in 9-2LE counts. Channels come in groups of eight, IA IB IC IN VA VB VC VN, on a 132 kV
 * line that carries 800 A. VA rises through zero at time 0.
 */
final class Waveform {
    static final double LOAD_PEAK = 800 * Math.sqrt(2) * 1_000;

    private static final double VOLTAGE_PEAK = 132_000 * Math.sqrt(2.0 / 3) * 100;
    private static final double NEUTRAL_SHARE = 0.2;
    private static final int GROUP = 8;
    private static final int NEUTRAL = 3;
    private static final int FIRST_VOLTAGE = 4;
    private static final double[] DEGREES = {-20, -140, 100, 35, 0, -120, 120, 70};

    private final double hertz;
    private final @Nullable Site site;
    private final double[] gains;
    private final double[] delaySeconds;
    private final boolean oneDelay;
    private final int[] orders;
    private final double[] shares;
    private final Disturbance[] disturbances;
    // By harmonic and channel. With them, one sine and one cosine per harmonic serve all channels.
    private final double[][] sineParts;
    private final double[][] cosineParts;

    Waveform(MergingUnit unit) {
        int channels = unit.measuredChannels;
        int first = unit.firstMeasuredChannel();
        hertz = unit.hertz();
        site = unit.site;
        gains = new double[channels];
        delaySeconds = new double[channels];
        for (int channel = 0; channel < channels; channel++) {
            gains[channel] = unit.gains.getOrDefault(first + channel, 1.0);
            delaySeconds[channel] = unit.delaySeconds(first + channel);
        }
        oneDelay = Arrays.stream(delaySeconds).distinct().count() == 1;
        orders = unit.harmonics.keySet().stream().mapToInt(Integer::intValue).toArray();
        shares = unit.harmonics.entrySet().stream()
                .mapToDouble(Map.Entry::getValue)
                .toArray();
        disturbances = unit.disturbances.toArray(Disturbance[]::new);
        sineParts = new double[orders.length][channels];
        cosineParts = new double[orders.length][channels];
        for (int h = 0; h < orders.length; h++) {
            for (int channel = 0; channel < channels; channel++) {
                double radians = orders[h]
                        * (Math.toRadians(DEGREES[channel % GROUP]) - 2 * Math.PI * hertz * delaySeconds[channel]);
                sineParts[h][channel] = shares[h] * peak(channel) * Math.cos(radians);
                cosineParts[h][channel] = shares[h] * peak(channel) * Math.sin(radians);
            }
        }
    }

    /** The value on the power system, before any sensor's delay. */
    double truth(int channel, double seconds) {
        double radians = withinTurn(radians(channel, seconds));
        double value = 0;
        for (int h = 0; h < orders.length; h++) {
            value += shares[h] * Math.sin(orders[h] * radians);
        }
        double factor =
                site == null ? 1 : isVoltage(channel) ? site.at(seconds).voltageFactor : site.at(seconds).currentFactor;
        return disturbed(channel, seconds, value * factor * peak(channel));
    }

    /** What every sensor puts out at this instant: the truth, each by its own delay later. */
    void sense(double seconds, double[] values) {
        if (site != null && !oneDelay) {
            for (int channel = 0; channel < values.length; channel++) {
                values[channel] = truth(channel, seconds - delaySeconds[channel]);
            }
            return;
        }
        double cycles = hertz * seconds;
        double radians = 2 * Math.PI * (cycles - Math.rint(cycles));
        if (site == null) {
            compose(radians, 1, 0, GROUP, values);
        } else {
            radians += site.at(seconds - delaySeconds[0]).wanderRadians;
            compose(withinTurn(radians + site.currentRadians), site.currentFactor, 0, FIRST_VOLTAGE, values);
            compose(withinTurn(radians + site.voltageRadians), site.voltageFactor, FIRST_VOLTAGE, GROUP, values);
        }
        if (disturbances.length > 0) {
            for (int channel = 0; channel < values.length; channel++) {
                values[channel] = disturbed(channel, seconds - delaySeconds[channel], values[channel]);
            }
        }
    }

    /** Fills in the channels that have these places in their group. */
    private void compose(double radians, double factor, int from, int end, double[] values) {
        for (int h = 0; h < orders.length; h++) {
            double sine = factor * Math.sin(orders[h] * radians);
            double cosine = factor * Math.cos(orders[h] * radians);
            double[] sinePart = sineParts[h];
            double[] cosinePart = cosineParts[h];
            for (int channel = 0; channel < values.length; channel++) {
                if (channel % GROUP >= from && channel % GROUP < end) {
                    values[channel] =
                            (h == 0 ? 0 : values[channel]) + sinePart[channel] * sine + cosinePart[channel] * cosine;
                }
            }
        }
    }

    private double disturbed(int channel, double seconds, double steady) {
        double value = steady;
        for (Disturbance disturbance : disturbances) {
            value = disturbance.apply(this, channel, seconds, value);
        }
        return value;
    }

    /** The sine of a large angle is slow. */
    static double withinTurn(double radians) {
        return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
    }

    double hertz() {
        return hertz;
    }

    /** The phase of VA. */
    double radians(double seconds) {
        double steady = 2 * Math.PI * hertz * seconds;
        return site == null || Double.isInfinite(seconds) ? steady : steady + site.at(seconds).wanderRadians;
    }

    double radians(int channel, double seconds) {
        double turn = site == null
                ? 0
                : isVoltage(channel) ? site.at(seconds).voltageRadians : site.at(seconds).currentRadians;
        return radians(seconds) + turn + Math.toRadians(DEGREES[channel % GROUP]);
    }

    double gain(int channel) {
        return gains[channel];
    }

    /** Of the fundamental; negative if the channel is inverted. */
    double peak(int channel) {
        return gains[channel] * ratedPeak(channel);
    }

    /** The peak at a gain of 1. */
    double ratedPeak(int channel) {
        return (isVoltage(channel) ? VOLTAGE_PEAK : LOAD_PEAK)
                * (channel % FIRST_VOLTAGE == NEUTRAL ? NEUTRAL_SHARE : 1);
    }

    boolean isVoltage(int channel) {
        return channel % GROUP >= FIRST_VOLTAGE;
    }

    boolean isFaultedVoltage(int channel) {
        return channel % GROUP == FIRST_VOLTAGE;
    }

    boolean carriesEarthFault(int channel) {
        return channel % GROUP == 0 || channel % GROUP == NEUTRAL;
    }
}
