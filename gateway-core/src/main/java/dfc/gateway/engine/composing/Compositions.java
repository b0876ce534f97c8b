package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.PipelineSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The composed streams of one configuration, with their sources. Any thread may build it, so that a reload holds no frame up for that. */
public final class Compositions {
    /** In the order of the configuration. */
    public final Composition[] all;

    /** By the number of their feed. */
    final Source[] sources;

    private final Map<String, Source> sourcesByKey = new HashMap<>();
    private final Map<String, Composition> bySvId = new HashMap<>();

    public Compositions(PipelineSettings settings) {
        sources = Feed.of(settings.composed()).stream()
                .map(feed -> new Source(feed, settings.of(feed.svId()).outOfService()))
                .toArray(Source[]::new);
        Stream.of(sources).forEach(source -> sourcesByKey.put(source.key, source));
        all = settings.composed().stream()
                .map(output -> new Composition(
                        output,
                        svId -> Objects.requireNonNull(sourcesByKey.get(
                                Source.key(svId, output.publication().rate())))))
                .toArray(Composition[]::new);
        for (Composition composition : all) {
            bySvId.put(composition.settings.svId(), composition);
            for (Input input : composition.inputs) {
                input.source.inputs = Stream.concat(Stream.of(input.source.inputs), Stream.of(input))
                        .toArray(Input[]::new);
            }
        }
    }

    /** Each source and stream that was there before goes on where it was. */
    void takeOver(Compositions old, long timeNanos) {
        for (Source source : sources) {
            Source before = old.sourcesByKey.get(source.key);
            if (before != null) {
                source.takeOver(before);
            }
        }
        for (Composition composition : all) {
            composition.begin(old.bySvId.get(composition.settings.svId()), timeNanos);
        }
    }
}
