package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.status.StreamStatus;
import java.util.List;

/** A quarter of a second of one stream, as it came and as it left. At another rate, what left cannot be laid beside it. */
record Probe(int stream, int rate, int frequency, int channels, Publication publication, Trace before, Trace after) {
    /** Further channels are not drawn. */
    static final int CHANNELS = 32;

    private static final int TRACES_PER_SECOND = 4;
    static final int MOST_SAMPLES = 4096;

    /** Whether enough is known of a stream to record it. */
    static boolean suits(StreamStatus stream) {
        return stream.rate() > 0 && stream.frequency() > 0 && stream.channels() > 0;
    }

    static Probe on(StreamStatus stream, boolean rolls) {
        int capacity = Math.min(stream.rate() / TRACES_PER_SECOND, MOST_SAMPLES);
        int channels = Math.min(stream.channels(), CHANNELS);
        return new Probe(
                stream.number(),
                stream.rate(),
                stream.frequency(),
                channels,
                stream.publication(),
                new Trace(capacity, rolls, channels, List.of()),
                new Trace(capacity, rolls, channels, stream.publication().channels()));
    }

    /** Whether the published samples have the counts of those that came. */
    boolean keepsRate() {
        return !publication.converts() || publication.rate() == rate;
    }

    /** False once the stream has changed its shape. */
    boolean fits(StreamStatus status) {
        return rate == status.rate()
                && publication.equals(status.publication())
                && frequency == status.frequency()
                && channels == Math.min(status.channels(), CHANNELS);
    }
}
