package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.sv.codec.SvFrame;

/**
 * Holds one stream's frames against the unit that was commissioned. A relay checks confRev so that it never takes
 * voltages for currents. A composed stream, or a copy with a confRev of its own, hides that check, so it is made here even without
 * {@code expect}.
 */
final class UnitCheck {
    /** So many frames show a change, and no stray frame. One stray frame may come twice, over two LANs. */
    private static final int CONVINCING_FRAMES = 4;

    /** No frame has this confRev. */
    private static final long NONE = -2;

    private static final long ALARM_NANOS = 1_000_000_000;

    /** The confRev that was first seen under an svID. All its publishers share this, and only a reload ends it. */
    static final class Binding {
        private long real = Expectation.ANY;
        /** A test set is held to the real unit's confRev if that is known, and never binds the real unit. */
        private long simulated = Expectation.ANY;

        /** Whether the first frame of a new stream would pass. */
        boolean allows(StreamSettings settings, SvFrame frame) {
            long expected = confRev(settings.expect(), frame.simulated());
            return settings.expect().allowsSource(frame.source(), frame.simulated())
                    && (expected == Expectation.ANY || hasOnly(frame, expected));
        }

        private long confRev(Expectation stated, boolean ofTestSet) {
            if (stated.confRev() != Expectation.ANY) {
                return stated.confRev();
            }
            return ofTestSet && real == Expectation.ANY ? simulated : real;
        }
    }

    private final StreamKey key;
    private final StreamFigures figures;
    private Expectation stated = Expectation.NONE;
    private Binding binding = new Binding();
    private boolean copyHidesConfRev;

    private boolean settled;

    private long lastConfRev = NONE;
    private int repeats;
    private int refusedInARow;
    private long refusedNanos = Long.MIN_VALUE;

    UnitCheck(StreamKey key, StreamFigures figures) {
        this.key = key;
        this.figures = figures;
    }

    void configure(StreamSettings settings, boolean composed, Binding ofSvId) {
        stated = settings.expect();
        binding = ofSvId;
        copyHidesConfRev = composed || settings.publication().confRev() >= 0;
        repeats = 0;
    }

    /** Judges a frame, and counts it if it is refused. A stream that is withheld binds nobody. */
    boolean passes(SvFrame frame, boolean withheld, long nowNanos) {
        long before = lastConfRev;
        long expected = binding.confRev(stated, key.simulated);
        lastConfRev = frame.asdu(0).confRev();
        boolean unbound = copyHidesConfRev && expected == Expectation.ANY;
        long required = unbound ? lastConfRev : expected;
        if (stranger() || (required != Expectation.ANY && !hasOnly(frame, required))) {
            refuse(frame, required, nowNanos);
            return false;
        }
        refusedInARow = 0;
        // A test set's binding gives way when the real unit comes.
        settled = !unbound && !(key.simulated && copyHidesConfRev);
        if (unbound && !withheld && lastConfRev == before && ++repeats == CONVINCING_FRAMES - 1) {
            bind();
        }
        return true;
    }

    /** Whether all frames like the last that passed will pass too, until a reload. */
    boolean settled() {
        return settled;
    }

    private void bind() {
        if (key.simulated) {
            binding.simulated = lastConfRev;
        } else {
            binding.real = lastConfRev;
        }
    }

    private void refuse(SvFrame frame, long required, long nowNanos) {
        for (int i = 1; i < frame.asduCount() && lastConfRev == required; i++) {
            lastConfRev = frame.asdu(i).confRev();
        }
        refusedInARow = Math.min(refusedInARow + 1, CONVINCING_FRAMES);
        refusedNanos = nowNanos;
        figures.add(StreamCounter.SAMPLES_UNEXPECTED, frame.asduCount());
        figures.set(Figure.REFUSED_CONF_REV, (double) lastConfRev);
        figures.set(Figure.EXPECTED_CONF_REV, (double) required);
        figures.set(Figure.EXPECTED_SOURCE, (double) stated.source());
    }

    private static boolean hasOnly(SvFrame frame, long confRev) {
        for (int i = 0; i < frame.asduCount(); i++) {
            if (frame.asdu(i).confRev() != confRev) {
                return false;
            }
        }
        return true;
    }

    private boolean stranger() {
        return !stated.allowsSource(key.source, key.simulated);
    }

    /** Whether its last frame would pass under the present settings. */
    boolean fits() {
        long expected = binding.confRev(stated, key.simulated);
        return !stranger() && (expected == Expectation.ANY || expected == lastConfRev);
    }

    /** Whether it is clearly not the expected unit, and not merely one with an odd frame. */
    boolean disqualified() {
        return stranger() || refusedInARow == CONVINCING_FRAMES;
    }

    boolean refusing(long nowNanos) {
        return refusedInARow > 0 && nowNanos - ALARM_NANOS < refusedNanos;
    }

    /** Timing overwrites the state and its cause, once any frame has passed. */
    void report(long nowNanos) {
        figures.raise(Alarm.UNEXPECTED, nowNanos - ALARM_NANOS < refusedNanos);
        figures.set(Figure.STATE, StreamState.LOST.ordinal());
        figures.set(Figure.CAUSE, (refusing(nowNanos) ? Cause.UNEXPECTED : Cause.SILENT).ordinal());
    }
}
