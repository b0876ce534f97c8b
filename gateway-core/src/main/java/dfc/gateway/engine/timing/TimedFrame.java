package dfc.gateway.engine.timing;

import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.timing.measurement.ClockFields;
import org.jspecify.annotations.Nullable;

/** From timing to the correction: a sequenced frame, and what is known of its stream's sampling instants. */
@SuppressWarnings("NullAway.Init") // filled in before it is sent
public final class TimedFrame {
    public SequencedFrame sequenced;
    /** Replaced when the stream gets another mode. */
    public StreamTiming timing;
    /** The rate by which the stream is timed, or 0 while it is being learned and nothing may be corrected. */
    public int rate;

    public Holdability holdability;
    public TimedStream stream;

    /** Whether the shift has just jumped so far that output cannot go on where it was. */
    public boolean jumped;

    /** Whether a holdover claimed the time until this frame came. */
    public boolean wasClaimed;

    /** What a frame that claims a clock is to say of it, or null if the unit's frames say nothing. */
    public @Nullable ClockFields clock;
}
