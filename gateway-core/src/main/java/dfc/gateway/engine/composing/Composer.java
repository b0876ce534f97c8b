package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.ComposedFigures;
import org.jspecify.annotations.Nullable;

/**
 * All composed streams, their sources and their deadlines. It reads no clock. Samples and time must come in the order of their
 * frames' arrival, and the output then does not depend on when a backend answers.
 */
public final class Composer {
    /** In place of a deadline. */
    public static final long NEVER = Composition.NEVER;

    /** Live, a deadline that is found this far past was missed by the machine: it was paused, or its clock has stepped. */
    private static final long LEAP_NANOS = 1_000_000;

    /** The frames that were held up with it then have this long to arrive. */
    private static final long RESPITE_NANOS = 500_000;

    private Compositions compositions = new Compositions(PipelineSettings.DEFAULT);
    private boolean live;

    /** Its own clock, which leaves such leaps out, and how far the pipeline's is ahead of it. */
    private long timeNanos;

    private long lagNanos;

    /** No deadline is earlier. */
    private long deadlineNanos = NEVER;

    /** Time passes also while no frame comes, so a leap is no silence. */
    public void live() {
        live = true;
    }

    /** Goes over to the streams of other settings. */
    public void configure(Compositions others) {
        others.takeOver(compositions, timeNanos);
        compositions = others;
    }

    /** Takes in a sample whose values have come. */
    public void take(SourceSample sample) {
        advance(sample.nowNanos);
        Source source = compositions.sources[sample.feed];
        source.append(sample, timeNanos);
        for (Input input : source.inputs) {
            input.composition.take(input, timeNanos, lagNanos);
            deadlineNanos = Math.min(deadlineNanos, input.composition.deadlineNanos);
        }
    }

    /** Lets the deadlines up to this time pass, each at its own. Every sample from before it must have been given. */
    public void advance(long nowNanos) {
        while (deadlineNanos <= nowNanos - lagNanos) {
            Composition due = earliest();
            if (due == null || deadlineNanos > nowNanos - lagNanos) {
                break;
            }
            if (live && nowNanos - lagNanos - deadlineNanos > LEAP_NANOS) {
                lagNanos = nowNanos - Math.max(timeNanos, deadlineNanos - RESPITE_NANOS);
                break;
            }
            due.expire(lagNanos);
        }
        timeNanos = Math.max(timeNanos, nowNanos - lagNanos);
    }

    private @Nullable Composition earliest() {
        Composition earliest = null;
        deadlineNanos = NEVER;
        for (Composition composition : compositions.all) {
            earliest = composition.deadlineNanos < deadlineNanos ? composition : earliest;
            deadlineNanos = Math.min(deadlineNanos, composition.deadlineNanos);
        }
        return earliest;
    }

    /** When {@link #advance} should next be called, or {@link #NEVER}. It is exact, since waking in vain costs microseconds. */
    public long deadlineNanos() {
        return earliest() == null ? NEVER : deadlineNanos + lagNanos;
    }

    public void report(Composition composition, ComposedFigures to) {
        composition.report(to, timeNanos);
    }
}
