package dfc.gateway.engine.composing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.timing.TimedStream;
import dfc.gateway.engine.timing.measurement.ClockFields;

/** One corrected sample on its way to the composed streams. It may wait for the backend, and is used again and again. */
@SuppressWarnings("NullAway.Init") // filled in before it is used
public final class SourceSample {
    final long[] results = new long[Limits.CHANNELS];
    final int[] quality = new int[Limits.CHANNELS];

    SvStream stream;
    TimedStream timing;
    int feed;
    int channels;
    int smpCnt;
    int smpSynch;
    long gmIdentity;
    boolean measured;
    long stampNanos;
    long nowNanos;
    long heldNanos;

    /** The unit's, or NaN if it is not known. */
    double latencyNanos;

    /** Notes all but the values, and asks the backend for those. */
    public void fill(ReadyFrame ready, Feed ofFeed) {
        ClockFields clock = ready.clock[0];
        stream = ready.received.stream;
        timing = ready.timed.stream;
        feed = ofFeed.number();
        channels = ready.channels;
        smpCnt = ready.smpCnt[0];
        smpSynch = ready.smpSynch[0];
        gmIdentity = clock == null || smpSynch == 0 ? 0 : clock.gmIdentity;
        measured = ready.timed.timing.corrects();
        stampNanos = ready.received.stampNanos;
        nowNanos = ready.received.nowNanos;
        heldNanos = (long) (ready.heldSeconds * 1e9);
        latencyNanos = stream.figures.get(Figure.UNIT_LATENCY_NANOS);
        System.arraycopy(ready.quality, 0, quality, 0, channels);
        ready.compute(results);
    }
}
