package dfc.gateway.engine.timing.voltage;

import java.util.List;
import java.util.stream.Stream;

/**
 * The positive-sequence phasors of one stream's voltages and currents, over a nominal cycle and anew each half cycle.
 * The windows lie on the instants at which the samples were really taken, and cut samples in two at their edges. So
 * streams of any rate cover the same stretch of the waveform, and whatever leaks into one leaks into the other.
 */
public final class CycleMeter {
    /** Divides the half cycles of a second at 50 and at 60 Hz. */
    static final int KEPT = 20;
    /** Validity and test, in the quality word. */
    static final int UNFIT = 0x803;

    static final double SIN_120 = Math.sqrt(3) / 2;

    /** A window goes on across a step that leaves out no more samples than this. */
    private static final double WIDEST_STEP = 2;

    /** About this share of a window is summed while the size of a step is only guessed. */
    private static final double GUESSED_SHARE = 0.1;

    /** The phasors turn with smpCnt, so a unit that samples late seems to lead. */
    static final class Window {
        /** Which half cycle of the second ends it. */
        int number = -1;
        /** Whether all its samples came and were good. */
        boolean whole;

        double hostSeconds;
        /** By how much its samples were taken to lie after their labels. */
        double placementRadians;
        /** Of its middle, by the unit's own count. */
        double unitSeconds;

        /** In counts: the real and the imaginary part of the voltage, and of the current. */
        final double[] parts = new double[4];
    }

    private final int[] voltages;
    private final int[] currents;
    private final int highestChannel;
    private final Window[] windows = Stream.generate(Window::new).limit(KEPT).toArray(Window[]::new);
    private final double[] sums = new double[4];
    private final double[] earlier = new double[4];

    private int rate;
    private int halves;
    private double stepCos;
    private double stepSin;
    private double cos;
    private double sin;
    private double placementSeconds;

    /** The sum of the clock's known steps. The phasors are turned back by it, so that they go on as if there had been none. */
    private double turnSeconds;

    /** The latest step, while the placement does not have it yet; and whether it has changed since the last sample. */
    private double stepSeconds;

    private boolean stepping;

    // The first sample after that step, and its size while the meter has not got there. It may be following the slower
    // LAN.
    private long stepIndex;
    private double aheadSeconds;

    private long nextIndex = -1;
    private boolean running;
    private int number;
    private double samplesLeft;
    private int wholeHalves;
    private long closed;

    CycleMeter(List<Integer> voltages, List<Integer> currents) {
        this.voltages = voltages.stream().mapToInt(Integer::intValue).toArray();
        this.currents = currents.stream().mapToInt(Integer::intValue).toArray();
        this.highestChannel =
                Stream.concat(voltages.stream(), currents.stream()).reduce(0, Math::max);
    }

    public boolean fits(int channels) {
        return highestChannel < channels;
    }

    /** Does nothing if they are as before. */
    public void tune(int newRate, int frequency) {
        if (newRate != rate || 2 * frequency != halves) {
            rate = newRate;
            halves = 2 * frequency;
            stepCos = Math.cos(Math.PI * halves / rate);
            stepSin = -Math.sin(Math.PI * halves / rate);
            forget();
        }
    }

    /** A sample holds the waveform of this long after its label. It takes effect with the next half cycle. */
    void place(double seconds) {
        placementSeconds = seconds;
    }

    /** The unit's clock has stepped by this much before that sample, as far as is known yet. */
    public void stepping(long index, double seconds) {
        stepIndex = index;
        aheadSeconds += nextIndex <= index ? seconds - stepSeconds : 0;
        turnSeconds += seconds - stepSeconds;
        stepSeconds = seconds;
        stepping = true;
    }

    /** The step's size is settled, and is part of the placement from now on. It tells by how much the first guess has bent the window. */
    double stepped(double seconds) {
        double bent = GUESSED_SHARE * Math.abs(seconds - stepSeconds);
        stepping(stepIndex, seconds);
        placementSeconds += seconds;
        stepSeconds = 0;
        return bent;
    }

    double turnSeconds() {
        return turnSeconds;
    }

    /** No sample before this one may share a window with it. */
    public void interrupt(long index) {
        nextIndex = index;
        running = false;
    }

    /** Drops all windows. */
    void forget() {
        interrupt(-1);
        turnSeconds = stepSeconds = aheadSeconds = 0;
        for (Window window : windows) {
            window.number = -1;
            window.unitSeconds = Double.NEGATIVE_INFINITY;
        }
    }

    /** Whether it should take this sample. It passes over one that it has had, and waits for any that may still come. */
    public boolean wants(long index, long completeIndex) {
        return index >= nextIndex && (index == nextIndex || nextIndex <= completeIndex || nextIndex < 0);
    }

    /** Takes in a sample, whose pairs of value and quality begin at {@code at}. */
    public void add(long index, int smpCnt, long[] pairs, int at, double hostSeconds) {
        double overlap = 0;
        if (aheadSeconds != 0 && index >= stepIndex) {
            aheadSeconds = 0;
            stepping = true;
        }
        if (stepping && running) {
            overlap = samplesLeft;
            aim(smpCnt);
            overlap -= samplesLeft;
        }
        stepping = false;
        if (index != nextIndex || !running || Math.abs(overlap) > WIDEST_STEP) {
            running = true;
            overlap = 0;
            begin(smpCnt);
        }
        nextIndex = index + 1;
        // After a step, this sample also stands for the time that was left out before it.
        if (samplesLeft >= 1) {
            accumulate(pairs, at, 1 + overlap);
        } else {
            double share = samplesLeft;
            accumulate(pairs, at, share + overlap);
            close((index - 0.5 + share - (double) rate / halves) / rate, hostSeconds);
            aim(smpCnt);
            if (Math.abs(samplesLeft - share - (double) rate / halves) > 1) {
                begin(smpCnt);
            }
            accumulate(pairs, at, 1 - share);
        }
        samplesLeft--;
        double turned = cos * stepCos - sin * stepSin;
        sin = cos * stepSin + sin * stepCos;
        cos = turned;
    }

    private double afterLabelSeconds() {
        return placementSeconds + stepSeconds - aheadSeconds;
    }

    /** Starts in the middle of a half cycle, which is then of no use. */
    private void begin(int smpCnt) {
        number = Math.floorMod((long) Math.ceil(((smpCnt + 0.5) / rate + afterLabelSeconds()) * halves), halves);
        wholeHalves = -1;
        aim(smpCnt);
    }

    /** Finds where the open half cycle ends, counted from the start of this sample. */
    private void aim(int smpCnt) {
        double seconds = (double) number / halves - afterLabelSeconds() - (smpCnt - 0.5) / rate;
        samplesLeft = (seconds - Math.rint(seconds)) * rate;
        double radians = -Math.PI * ((long) smpCnt * halves % (2L * rate)) / rate
                - Math.PI * halves * (turnSeconds - aheadSeconds);
        cos = Math.cos(radians);
        sin = Math.sin(radians);
    }

    private void accumulate(long[] pairs, int at, double weight) {
        accumulate(voltages, 0, pairs, at, weight);
        if (currents.length > 0) {
            accumulate(currents, 2, pairs, at, weight);
        }
    }

    private void accumulate(int[] channels, int part, long[] pairs, int at, double weight) {
        long a = pairs[at + channels[0]];
        double re = (double) (a >> Integer.SIZE);
        double im = 0;
        if (channels.length > 1) {
            long b = pairs[at + channels[1]];
            long c = pairs[at + channels[2]];
            a |= b | c;
            re = (re - 0.5 * (double) ((b >> Integer.SIZE) + (c >> Integer.SIZE))) * (1.0 / 3);
            im = (double) ((b >> Integer.SIZE) - (c >> Integer.SIZE)) * (SIN_120 / 3);
        }
        wholeHalves = (a & UNFIT) == 0 ? wholeHalves : -1;
        sums[part] += weight * (re * cos - im * sin);
        sums[part + 1] += weight * (re * sin + im * cos);
    }

    private void close(double middleSeconds, double hostSeconds) {
        wholeHalves = Math.min(2, wholeHalves + 1);
        Window window = windows[number % KEPT];
        window.number = number;
        window.whole = wholeHalves == 2;
        window.hostSeconds = hostSeconds;
        window.unitSeconds = middleSeconds;
        window.placementRadians = Math.PI * halves * (placementSeconds + stepSeconds - turnSeconds);
        for (int i = 0; i < sums.length; i++) {
            window.parts[i] = (earlier[i] + sums[i]) * halves / rate;
            earlier[i] = sums[i];
            sums[i] = 0;
        }
        number = (number + 1) % halves;
        closed++;
    }

    /** How many windows it has completed. */
    long closed() {
        return closed;
    }

    /** The window that ended so many half cycles before the open one. */
    Window before(int halfCycles) {
        return windows[Math.floorMod(number - halfCycles, KEPT)];
    }

    /** Its own window that would cover the same cycle as another meter's. */
    Window beside(Window other) {
        return windows[Math.max(0, other.number) % KEPT];
    }
}
