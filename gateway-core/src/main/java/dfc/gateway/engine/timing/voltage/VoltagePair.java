package dfc.gateway.engine.timing.voltage;

import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.ReferenceState;
import org.jspecify.annotations.Nullable;

/** Compares the same cycle of two streams: tells whether it is fit for use, and the angle between the two voltages. */
final class VoltagePair {
    /** One count of rounding on a smaller peak is already a microsecond. */
    private static final double LEAST_PEAK_COUNTS = 1000;
    // As shares: of the usual magnitude, of the last cycle's, of the usual again, and of the usual ratio of the two.
    private static final double DEAD = 0.1;
    private static final double STEADY = 0.005;
    private static final double USUAL = 0.05;
    private static final double SAME_RATIO = 0.01;
    /** What is usual follows a tap changer within about a second. */
    private static final double MEMORY_WINDOWS = 100;
    /** Windows overlap, so this many in a row must be steady. */
    private static final int CALM_WINDOWS = 3;

    /** Off the nominal frequency, harmonics of up to 5 % leak this share of what a single phase's mirror image does. */
    private static final double HARMONIC_LEAK = 0.1;
    /** Their leaks cancel between two voltages that are much closer in angle than this. */
    private static final double ALIKE_RADIANS = 0.2;

    private final VoltageReference.@Nullable PiSection through;
    private final boolean onePhase;
    private final double[] mine = new double[4];
    private final double[] theirs = new double[4];
    private double lastRe;
    private double lastIm;
    private double lastSeconds;
    /** The share of a phasor's mirror image that leaks into it: about half the frequency's relative error. */
    private double mirror;

    private double leakRadians;
    private double lastOwn;
    private double lastOther;
    private double usualOwn;
    private double usualOther;
    private int calm;
    private double radians = Double.NaN;
    private double sectionRadians;

    VoltagePair(VoltageReference settings) {
        this.through = settings.through();
        this.onePhase = settings.channels().size() == 1;
    }

    /** Drops what was usual. */
    void forget() {
        usualOwn = usualOther = mirror = calm = 0;
        radians = Double.NaN;
    }

    ReferenceState compare(CycleMeter.Window own, CycleMeter.Window reference, int frequency) {
        if (Math.abs((reference.unitSeconds - lastSeconds) * 2 * frequency - 1) < 0.5) {
            double offNominal = radians(reference.parts[0], reference.parts[1], lastRe, lastIm) / Math.PI;
            mirror = offNominal / (2 + offNominal);
        }
        lastRe = reference.parts[0];
        lastIm = reference.parts[1];
        lastSeconds = reference.unitSeconds;
        unmirror(own, mine);
        unmirror(reference, theirs);
        double re = theirs[0];
        double im = theirs[1];
        if (through != null) {
            // V - (r + jx)(I - jb/2 V), in counts of the voltage.
            double scale = through.amperesPerCount() / through.voltsPerCount();
            double seriesRe = scale * theirs[2] + through.siemensB() / 2 * theirs[1];
            double seriesIm = scale * theirs[3] - through.siemensB() / 2 * theirs[0];
            re -= through.ohmsR() * seriesRe - through.ohmsX() * seriesIm;
            im -= through.ohmsR() * seriesIm + through.ohmsX() * seriesRe;
            sectionRadians = radians(re, im, theirs[0], theirs[1]);
        }
        radians = radians(mine[0], mine[1], re, im);
        double apart = Math.IEEEremainder(
                radians + sectionRadians - own.placementRadians + reference.placementRadians, 2 * Math.PI);
        leakRadians =
                (onePhase ? 2 : 1) * HARMONIC_LEAK * Math.abs(mirror) * Math.min(1, Math.abs(apart) / ALIKE_RADIANS);
        return judge(Math.sqrt(mine[0] * mine[0] + mine[1] * mine[1]), Math.sqrt(re * re + im * im));
    }

    /** Three phases cancel the mirror image by themselves. */
    private void unmirror(CycleMeter.Window window, double[] parts) {
        double cos = onePhase ? mirror * Math.cos(2 * window.placementRadians) : 0;
        double sin = onePhase ? mirror * Math.sin(2 * window.placementRadians) : 0;
        for (int i = 0; i < parts.length; i += 2) {
            parts[i] = window.parts[i] - (window.parts[i] * cos + window.parts[i + 1] * sin);
            parts[i + 1] = window.parts[i + 1] - (window.parts[i] * sin - window.parts[i + 1] * cos);
        }
    }

    private static double radians(double re, double im, double againstRe, double againstIm) {
        return Math.atan2(im * againstRe - re * againstIm, re * againstRe + im * againstIm);
    }

    private ReferenceState judge(double own, double other) {
        if (own < Math.max(LEAST_PEAK_COUNTS, DEAD * usualOwn)
                || other < Math.max(LEAST_PEAK_COUNTS, DEAD * usualOther)) {
            calm = 0;
            radians = Double.NaN;
            return ReferenceState.DEAD;
        }
        boolean first = usualOwn == 0;
        usualOwn += (own - usualOwn) / (first ? 1 : MEMORY_WINDOWS);
        usualOther += (other - usualOther) / (first ? 1 : MEMORY_WINDOWS);
        boolean steady = near(own, lastOwn, STEADY)
                && near(other, lastOther, STEADY)
                && near(own, usualOwn, USUAL)
                && near(own / other, usualOwn / usualOther, SAME_RATIO);
        lastOwn = own;
        lastOther = other;
        calm = steady ? Math.min(calm + 1, CALM_WINDOWS) : 0;
        return calm == CALM_WINDOWS ? ReferenceState.USABLE : ReferenceState.UNSTEADY;
    }

    private static boolean near(double value, double other, double share) {
        return Math.abs(value - other) <= share * other;
    }

    /** By which the first voltage led the second, or NaN. */
    double radians() {
        return radians;
    }

    /** How much of that the line or transformer was taken to explain. */
    double sectionRadians() {
        return sectionRadians;
    }

    /** How far harmonics may have bent the angle. */
    double leakRadians() {
        return leakRadians;
    }
}
