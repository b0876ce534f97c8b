package dfc.gateway.commissioning.simulation;

import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Something that goes wrong with a unit or its path, from one true second until another. A frame suffers what is in
 * force when its last sample is taken.
 */
public final class Fault {
    public static final double FOREVER = Double.POSITIVE_INFINITY;

    private final double from;
    private final double until;
    private final Consumer<Conditions> effect;

    private Fault(double from, double until, Consumer<Conditions> effect) {
        this.from = from;
        this.until = until;
        this.effect = effect;
    }

    void apply(Conditions now) {
        if (inForce(now.seconds)) {
            effect.accept(now);
        }
    }

    /** The next time after this second at which it begins or ends, or infinity. */
    double nextEdge(double seconds) {
        return seconds < from ? from : seconds < until ? until : FOREVER;
    }

    boolean inForce(double seconds) {
        return seconds >= from && seconds < until;
    }

    /** This fault, again and again. */
    public Fault every(double periodSeconds) {
        return new Fault(from, FOREVER, now -> {
            double seconds = now.seconds;
            now.seconds = from + (seconds - from) % periodSeconds;
            apply(now);
            now.seconds = seconds;
        });
    }

    /**
     * The unit runs on its own crystal and sends smpSynch 0. At the end its clock steps back on time, so counts are
     * skipped or repeated if it was off by more than half a sample.
     *
     * @param driftPpm positive if the clock runs slow
     * @param wanderPpm the drift swings by this much, with a period of 6.3 s
     */
    public static Fault clockLost(double from, double until, double driftPpm, double wanderPpm) {
        return clockLost(from, until, new Crystal(driftPpm, wanderPpm, 0, 0), 0);
    }

    /** The same, for a unit that goes on reporting sync for {@code flagSeconds}, as real ones do. */
    public static Fault clockLost(double from, double until, Crystal crystal, double flagSeconds) {
        return new Fault(from, until, now -> {
            now.lateSeconds += crystal.lateSeconds(now.seconds - from);
            now.smpSynch = now.seconds - from < flagSeconds ? now.smpSynch : 0;
        });
    }

    /** The unit names this clock. Its gmIdentity shows only with the optional fields. */
    public static Fault clockNamed(double from, double until, int smpSynch, long gmIdentity) {
        return new Fault(from, until, now -> {
            now.smpSynch = smpSynch;
            now.gmIdentity = gmIdentity;
        });
    }

    /** The same for a clock that the whole station has, which does not reach a unit that has lost it. */
    static Fault stationClockNamed(double from, double until, int smpSynch, long gmIdentity) {
        return new Fault(from, until, now -> {
            now.smpSynch = now.smpSynch == 0 ? 0 : smpSynch;
            now.gmIdentity = gmIdentity;
        });
    }

    /** The unit has never had a clock: it starts {@code lateSeconds} off the second, and drifts from there. */
    public static Fault neverSynchronised(double lateSeconds, double driftPpm) {
        return new Fault(-FOREVER, FOREVER, now -> {
            now.lateSeconds += lateSeconds + driftPpm * 1e-6 * now.seconds;
            now.smpSynch = 0;
        });
    }

    /** The unit's clock is off by a further {@code lateSeconds}. smpSynch does not tell. */
    public static Fault clockStepped(double from, double until, double lateSeconds) {
        return new Fault(from, until, now -> now.lateSeconds += lateSeconds);
    }

    /** The unit's clock moves by {@code lateSeconds} at an even pace within {@code slewSeconds}, and stays there. smpSynch does not tell. */
    public static Fault clockSlewed(double from, double until, double lateSeconds, double slewSeconds) {
        return new Fault(
                from, until, now -> now.lateSeconds += lateSeconds * Math.min(1, (now.seconds - from) / slewSeconds));
    }

    /** The unit is silent, then counts from 0 without a clock for {@code lockSeconds}, then steps on time. */
    public static Fault restart(double at, double silentSeconds, double lockSeconds) {
        double resumed = at + silentSeconds;
        return new Fault(at, resumed + lockSeconds, now -> {
            now.silent |= now.seconds < resumed;
            now.lateSeconds += resumed - Math.rint(resumed);
            now.smpSynch = 0;
        });
    }

    /** The unit sends nothing, while its clock runs on. */
    public static Fault silence(double from, double until) {
        return new Fault(from, until, now -> now.silent = true);
    }

    /** confRev goes up by one. */
    public static Fault confRevChanged(double at) {
        return new Fault(at, FOREVER, now -> now.confRev++);
    }

    public static Fault rateChanged(double at, int rate, int asdusPerFrame) {
        return new Fault(at, FOREVER, now -> {
            now.rate = rate;
            now.asdusPerFrame = asdusPerFrame;
        });
    }

    /** A channel carries these quality bits. While they say invalid, its value is full scale. */
    public static Fault quality(double from, double until, int channel, int bits) {
        return new Fault(from, until, now -> now.quality[channel] |= bits);
    }

    /** The paper's kind of delay, which holds up the waveform and the frame alike. */
    public static Fault lag(double from, double until, double lagSeconds) {
        return new Fault(from, until, now -> now.lagSeconds += lagSeconds);
    }

    /** A {@link #lag} that is drawn anew for each nominal cycle from a normal distribution, and never negative. */
    public static Fault gaussianLag(double meanSeconds, double sigmaSeconds, int frequency, long seed) {
        // A table, so that the lag is a function of time alone. Its length is prime: it never repeats with the second.
        double[] lags = new double[4099];
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < lags.length; i++) {
            lags[i] = Math.max(0, random.nextGaussian(meanSeconds, sigmaSeconds));
        }
        return new Fault(
                0, FOREVER, now -> now.lagSeconds += lags[(int) ((long) (now.seconds * frequency) % lags.length)]);
    }

    /** Frames take longer, or less long, to arrive. The samples are as good as before. */
    public static Fault pathChanged(double from, double until, double detourSeconds) {
        return new Fault(from, until, now -> now.detourSeconds += detourSeconds);
    }

    /**
     * Frames queue up until they are {@code mostSeconds} late, and then catch up. The samples are as good as before.
     *
     * @param growth by what share of their period the frames come slower at first; infinite for a stall
     * @param drain by what share of it they then come faster
     */
    public static Fault backlog(double from, double mostSeconds, double growth, double drain) {
        double peak = from + mostSeconds / growth;
        return new Fault(
                from,
                peak + mostSeconds / drain,
                now -> now.detourSeconds +=
                        mostSeconds - (now.seconds < peak ? growth : -drain) * (peak - now.seconds));
    }

    /** Each frame is lost with this chance. With a chance of 1, a stretch of n frame periods loses n frames. */
    public static Fault loss(double from, double until, double chance) {
        return new Fault(from, until, now -> now.lossChance = Math.max(now.lossChance, chance));
    }

    /** Each frame comes again with this chance, {@code afterSeconds} later. */
    public static Fault duplicates(double from, double until, double chance, double afterSeconds) {
        return new Fault(from, until, now -> {
            now.duplicateChance = chance;
            now.duplicateSeconds = afterSeconds;
        });
    }

    /** Each frame is held up by {@code bySeconds} with this chance, and later frames overtake it. */
    public static Fault reordering(double from, double until, double chance, double bySeconds) {
        return new Fault(from, until, now -> {
            now.overtakenChance = chance;
            now.overtakenSeconds = bySeconds;
        });
    }

    /** Frames are collected, and delivered together every {@code periodSeconds}. */
    public static Fault bursts(double from, double until, double periodSeconds) {
        return new Fault(from, until, now -> now.burstSeconds = periodSeconds);
    }
}
