package dfc.gateway.service.monitor.report;

import dfc.gateway.commissioning.phasor.Phasor;
import dfc.gateway.commissioning.phasor.PhasorMeter;
import dfc.gateway.sv.codec.Quality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The same few cycles of a stream before and after correction, aligned by smpCnt, as a relay aligns them.
 *
 * @param hertz the measured frequency, or NaN
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; boxed numbers would be garbage.
record Waveforms(int firstSmpCnt, int rate, double hertz, List<Channel> channels) {
    private static final int MEASURED_CYCLES = 4;
    private static final int DRAWN_CYCLES = 2;

    record Channel(Side before, Side after) {}

    /**
     * One channel on one side of the gateway, in counts.
     *
     * @param values NaN where a sample is missing or invalid
     * @param rms of the fundamental; NaN unless every sample is there
     * @param radians the fundamental's phase, against the same instant for all; NaN also without a clear signal
     * @param quality every flag that any of the samples had, in words; empty without samples
     */
    record Side(double[] values, double rms, double radians, String quality) {}

    /** The latest cycles that both sides have reached, or null if no sample was recorded. */
    static @Nullable Waveforms of(Probe probe) {
        int rate = probe.rate();
        int last = trailing(probe.before().lastSmpCnt(), probe.after().lastSmpCnt(), rate);
        if (last < 0) {
            return null;
        }
        int length = Math.min(MEASURED_CYCLES * rate / probe.frequency() + 1, Probe.MOST_SAMPLES);
        int drawn = DRAWN_CYCLES * rate / probe.frequency() + 1;
        int first = Math.floorMod(last - length + 1, rate);
        List<Run> before = runs(probe, probe.before(), first, length);
        List<Run> after = runs(probe, probe.after(), first, length);
        double hertz = hertz(before, rate);
        PhasorMeter meter = new PhasorMeter(length, rate, Double.isNaN(hertz) ? probe.frequency() : hertz);
        List<Channel> channels = new ArrayList<>();
        for (int channel = 0; channel < probe.channels(); channel++) {
            channels.add(new Channel(
                    before.get(channel).side(meter, drawn), after.get(channel).side(meter, drawn)));
        }
        return new Waveforms(Math.floorMod(last - drawn + 1, rate), rate, hertz, channels);
    }

    /** Of two counts, the one that is behind the other; -1 stands for none. */
    private static int trailing(int one, int other, int rate) {
        if (one < 0 || other < 0) {
            return Math.max(one, other);
        }
        return Math.floorMod(other - one, rate) < rate / 2 ? one : other;
    }

    private static List<Run> runs(Probe probe, Trace trace, int first, int length) {
        int[] slots = trace.slots(first, length, probe.rate());
        List<Run> runs = new ArrayList<>();
        for (int channel = 0; channel < probe.channels(); channel++) {
            runs.add(Run.of(trace, slots, channel));
        }
        return runs;
    }

    /** Voltages follow currents in a dataset, and are the steadier, so the search starts at its end. */
    private static double hertz(List<Run> runs, int rate) {
        double hertz = Double.NaN;
        for (int channel = runs.size() - 1; channel >= 0 && Double.isNaN(hertz); channel--) {
            hertz = PhasorMeter.hertz(runs.get(channel).samples(), rate);
        }
        return hertz;
    }

    private record Run(double[] samples, String quality) {
        static Run of(Trace trace, int[] slots, int channel) {
            double[] samples = new double[slots.length];
            Arrays.fill(samples, Double.NaN);
            int flags = Quality.GOOD;
            boolean any = false;
            for (int position = 0; position < slots.length; position++) {
                if (slots[position] >= 0) {
                    int quality = trace.quality(slots[position], channel);
                    samples[position] = Quality.isInvalid(quality) ? Double.NaN : trace.value(slots[position], channel);
                    flags = Quality.merge(flags, quality);
                    any = true;
                }
            }
            return new Run(samples, any ? Quality.describe(flags) : "");
        }

        Side side(PhasorMeter meter, int drawn) {
            Phasor phasor = meter.measure(samples, 0);
            return new Side(
                    Arrays.copyOfRange(samples, samples.length - drawn, samples.length),
                    phasor.rms(),
                    phasor.hasSignal() ? phasor.radians() : Double.NaN,
                    quality);
        }
    }
}
