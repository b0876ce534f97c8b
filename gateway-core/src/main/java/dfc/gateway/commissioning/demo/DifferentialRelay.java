package dfc.gateway.commissioning.demo;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;

/**
 * A relay that takes all of these simulated units, and knows the truth. It blocks while a sample is absent or flagged, has
 * smpSynch 0, or names another clock than the rest. It is misled while two streams of one name are over 4 µs apart. It judges
 * windows of 1.25 ms of smpCnt, so that the rates may differ, and allocates nothing.
 */
public final class DifferentialRelay implements FrameSink {
    public static final int WINDOWS = 800;

    private static final double APART_SECONDS = Limits.CLAIM_NANOS * 1e-9;

    /** What is known of a window is from an earlier second if it is older than this. */
    private static final double STALE_SECONDS = 0.4;

    /** A sample arrives within this time after it was taken, unless it is held up. */
    private static final double PROMPT_SECONDS = 0.008;

    /** No relay compares samples that come further apart than this. */
    private static final double WAITS_SECONDS = 0.03;

    /** The mains frequency wanders by up to this share. */
    private static final double WANDER = 1e-3;

    /** Hears what the relay does. Times are true seconds, by the frames' stamps. */
    public interface Listener {
        default void blocked(double from, double until) {}

        /** Two streams bore one name in the window that ended at that time, and were further apart than is allowed. */
        default void misled(double seconds, int stream, int other, double apartSeconds) {}

        /** A stream has completed a window under a name, so late against the truth. */
        default void named(double seconds, int stream, int smpSynch, long gmIdentity, double lateSeconds) {}
    }

    /** The published rate of a stream at a time. */
    public interface Rates {
        int of(int stream, double seconds);
    }

    private static final class Window {
        double seconds = Double.NEGATIVE_INFINITY;
        long missing;
        boolean usable;
        int smpSynch;
        long gmIdentity;
        double earliest;
        double latest;

        boolean done(double now) {
            return missing == 0 && usable && now - seconds < STALE_SECONDS;
        }

        boolean sameName(Window other) {
            return smpSynch == other.smpSynch && gmIdentity == other.gmIdentity;
        }
    }

    private final SvFrame frame = new SvFrame();
    private final MergingUnit[] units;
    private final byte[][] svIds;
    private final Window[][] windows;
    private final double[] lateSeconds;
    private final int[] smpCnts;
    private final LongToDoubleFunction trueSeconds;
    private final double from;
    private Rates rates;
    private Listener listener = new Listener() {};

    // Of the last window that it could use.
    private int usedWindow = -1;
    private double usedSeconds;

    private int lapses;
    private double blockedSeconds;
    private long misledWindows;
    private final double[] misledAt = new double[WINDOWS];
    private double worstSeconds;
    private DoubleSummaryStatistics ages = new DoubleSummaryStatistics();

    /** It is in service from that true second on. */
    public DifferentialRelay(List<MergingUnit> all, LongToDoubleFunction trueSeconds, double from) {
        this.units = all.toArray(MergingUnit[]::new);
        this.svIds = all.stream()
                .map(unit -> unit.svId().getBytes(StandardCharsets.ISO_8859_1))
                .toArray(byte[][]::new);
        this.windows = all.stream()
                .map(unit -> Stream.generate(Window::new).limit(WINDOWS).toArray(Window[]::new))
                .toArray(Window[][]::new);
        this.lateSeconds = new double[units.length];
        this.smpCnts = new int[units.length];
        this.trueSeconds = trueSeconds;
        this.from = from;
        this.usedSeconds = from;
        Arrays.fill(misledAt, Double.NEGATIVE_INFINITY);
        this.rates = (stream, seconds) -> units[stream].rate();
    }

    public DifferentialRelay rates(Rates published) {
        rates = published;
        return this;
    }

    public DifferentialRelay tell(Listener whom) {
        listener = whom;
        return this;
    }

    @Override
    public void accept(ByteBuf bytes, long stampNanos) {
        if (frame.wrap(bytes) != Verdict.OK) {
            return;
        }
        double seconds = trueSeconds.applyAsDouble(stampNanos);
        for (int stream = 0; stream < units.length; stream++) {
            if (frame.svIdEquals(svIds[stream])) {
                for (int i = 0; i < frame.asduCount(); i++) {
                    take(stream, frame.asdu(i), rates.of(stream, seconds), seconds);
                }
            }
        }
    }

    private void take(int stream, Asdu asdu, int rate, double seconds) {
        int number = asdu.smpCnt() * WINDOWS / rate % WINDOWS;
        int first = (number * rate + WINDOWS - 1) / WINDOWS;
        Window window = windows[stream][number];
        long gmIdentity = asdu.smpSynch() == ClockName.GLOBAL ? 0 : asdu.gmIdentity();
        if (seconds - window.seconds >= STALE_SECONDS) {
            window.seconds = seconds;
            window.missing = (1L << (((number + 1) * rate + WINDOWS - 1) / WINDOWS - first)) - 1;
            window.usable = asdu.smpSynch() != 0;
            window.smpSynch = asdu.smpSynch();
            window.gmIdentity = gmIdentity;
            window.earliest = Double.POSITIVE_INFINITY;
            window.latest = Double.NEGATIVE_INFINITY;
        }
        long bit = 1L << (asdu.smpCnt() - first);
        if ((window.missing & bit) == 0) {
            return; // The first of two samples with one count stands.
        }
        window.missing &= ~bit;
        window.usable &= asdu.smpSynch() == window.smpSynch
                && gmIdentity == window.gmIdentity
                && Quality.isGood(asdu.quality(1) | asdu.quality(2));
        if (window.usable) {
            double late = late(stream, asdu, rate, seconds);
            window.earliest = Math.min(window.earliest, late);
            window.latest = Math.max(window.latest, late);
        }
        if (window.done(seconds) && seconds >= from) {
            judge(stream, number, seconds);
        }
    }

    /** Goes by the space vector of IB and IC, which have no noise. It repeats each cycle, so after a break the arrival tells which. */
    private double late(int stream, Asdu asdu, int rate, double seconds) {
        MergingUnit unit = units[stream];
        double fraction = (double) asdu.smpCnt() / rate;
        double late = lateSeconds[stream];
        double age = seconds - fraction - late - Math.rint(seconds - fraction - late);
        late += asdu.smpCnt() != (smpCnts[stream] + 1) % rate || age < 0 ? age - PROMPT_SECONDS / 2 : 0;
        smpCnts[stream] = asdu.smpCnt();
        double label = Math.rint(seconds - late - fraction) + fraction;
        double turn = 1;
        for (int i = 0; i < 3 && Math.abs(turn) > 1e-3; i++) {
            double b = unit.truth(1, label + late);
            double c = unit.truth(2, label + late);
            double sum = (double) asdu.value(1) + asdu.value(2);
            double difference = (double) asdu.value(1) - asdu.value(2);
            double across = (sum * (b - c) - difference * (b + c)) / Math.sqrt(3);
            double along = sum * (b + c) + difference * (b - c) / 3;
            turn = along > 0 && Math.abs(across) < 1e-3 * along ? across / along : Math.atan2(across, along);
            late += turn / (2 * Math.PI * unit.hertz());
        }
        lateSeconds[stream] = late;
        if (seconds >= from) {
            ages.accept(seconds - label - late);
        }
        return late;
    }

    private void judge(int stream, int number, double seconds) {
        Window own = windows[stream][number];
        listener.named(seconds, stream, own.smpSynch, own.gmIdentity, own.latest);
        boolean all = true;
        for (int i = 0; i < units.length; i++) {
            Window other = windows[i][number];
            boolean alike = other.done(seconds) && other.sameName(own);
            all &= alike;
            alike &= Math.abs(other.seconds - own.seconds) < WAITS_SECONDS;
            // The windows' ends are compared, so that a slew of all is no error, and one wrong sample is.
            double hertz = units[stream].hertz();
            double apart =
                    Math.max(apart(own.latest - other.latest, hertz), apart(own.earliest - other.earliest, hertz));
            if (alike && apart > APART_SECONDS) {
                misledWindows += seconds - misledAt[number] < STALE_SECONDS ? 0 : 1;
                misledAt[number] = seconds;
                listener.misled(
                        seconds,
                        stream,
                        i,
                        Math.max(Math.abs(own.latest - other.latest), Math.abs(own.earliest - other.earliest)));
            }
            worstSeconds = alike ? Math.max(worstSeconds, apart) : worstSeconds;
        }
        if (all) {
            boolean follows = usedWindow < 0 ? seconds - from < PROMPT_SECONDS : number == (usedWindow + 1) % WINDOWS;
            if (!follows || seconds - usedSeconds > STALE_SECONDS) {
                block(seconds);
            }
            usedWindow = number;
            usedSeconds = seconds;
        }
    }

    /** What is certain of a difference of two latenesses. After a break in a backlog, one may be taken to lie in the wrong cycle. */
    public static double apart(double seconds, double hertz) {
        double cycles = Math.rint(seconds * hertz) / hertz;
        return Math.max(0, Math.abs(seconds - cycles) - WANDER * Math.abs(cycles));
    }

    private void block(double until) {
        lapses++;
        blockedSeconds += until - usedSeconds;
        listener.blocked(usedSeconds, until);
    }

    /** The run ends at this second. */
    public DifferentialRelay finish(double seconds) {
        if (seconds - usedSeconds > 4 * PROMPT_SECONDS) {
            block(seconds);
        }
        return this;
    }

    public int lapses() {
        return lapses;
    }

    public double blockedSeconds() {
        return blockedSeconds;
    }

    public double misledSeconds() {
        return (double) misledWindows / WINDOWS;
    }

    /** The furthest that two streams of one name were apart. */
    public double worstSeconds() {
        return worstSeconds;
    }

    /** The samples' ages since the last call, in seconds from the true instant of each value to its arrival here. */
    public DoubleSummaryStatistics takeAges() {
        DoubleSummaryStatistics taken = ages;
        ages = new DoubleSummaryStatistics();
        return taken;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "blocked for %.3f s in %d lapses, misled for %.3f s, at most %.2f us apart",
                blockedSeconds,
                lapses,
                misledSeconds(),
                worstSeconds * 1e6);
    }
}
