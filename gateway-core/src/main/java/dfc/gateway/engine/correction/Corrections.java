package dfc.gateway.engine.correction;

import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.Place;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The correction's part of one stream: one {@link CorrectedStream} if it is published, and one for each of its feeds. */
final class Corrections implements Stage.Part {
    /** The stream's own comes first, so that it never waits for a composed one. */
    CorrectedStream[] all = {};

    private final SvStream stream;
    private final Function<@Nullable Feed, CorrectedStream> opener;
    private @Nullable CorrectedStream own;

    Corrections(SvStream stream, Function<@Nullable Feed, CorrectedStream> opener) {
        this.stream = stream;
        this.opener = opener;
        configure();
    }

    /** Accounts for a frame's samples, if no output of the stream's own does. */
    void count(SequencedFrame frame) {
        for (int i = 0; own == null && i < frame.received.frame.asduCount(); i++) {
            stream.figures.add(StreamCounter.SAMPLES_LATE, frame.places[i] == Place.LATE ? 1 : 0);
            stream.figures.add(StreamCounter.SAMPLES_WITHHELD, frame.places[i].newest() ? 1 : 0);
        }
    }

    /** One that is still wanted goes on with its history. */
    @Override
    public void configure() {
        List<CorrectedStream> wanted = new ArrayList<>();
        own = !stream.settings().published() ? null : own != null ? own : opener.apply(null);
        if (own != null) {
            own.configure(null);
            wanted.add(own);
        }
        for (Feed feed : stream.feeds()) {
            CorrectedStream fed = Stream.of(all)
                    .filter(each -> each.feedsAt(feed.rate()))
                    .findFirst()
                    .orElseGet(() -> opener.apply(feed));
            fed.configure(feed);
            wanted.add(fed);
        }
        for (CorrectedStream each : all) {
            if (!wanted.contains(each)) {
                each.finish();
                each.close();
            }
        }
        all = wanted.toArray(CorrectedStream[]::new);
    }

    @Override
    public void tick(long stampNanos, long nowNanos) {
        for (CorrectedStream each : all) {
            each.tick(nowNanos);
        }
    }

    /** The figures are those of the first. */
    @Override
    public void report(long nowNanos) {
        stream.figures.set(Figure.SAMPLES_WAITING, 0);
        stream.figures.set(Figure.ACCELERATED, false);
        for (int i = all.length - 1; i >= 0; i--) {
            all[i].report(stream.figures);
        }
    }

    @Override
    public void finish() {
        Stream.of(all).forEach(CorrectedStream::finish);
    }

    @Override
    public void close() {
        Stream.of(all).forEach(CorrectedStream::close);
    }
}
