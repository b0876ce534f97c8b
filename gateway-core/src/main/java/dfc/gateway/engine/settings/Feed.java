package dfc.gateway.engine.settings;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A stream as composed streams of one rate need it.
 *
 * @param number its place among all feeds of the configuration
 * @param channels those that any of them uses, in rising order
 * @param relayWaitNanos the longest of any of them
 */
public record Feed(
        int number, String svId, int rate, List<Integer> channels, long relayWaitNanos, boolean assumesLight) {
    public static List<Feed> of(List<ComposedSettings> composed) {
        Map<Map.Entry<String, Integer>, Feed> feeds = new LinkedHashMap<>();
        for (ComposedSettings output : composed) {
            int rate = output.publication().rate();
            for (ComposedSettings.Source source : output.sources()) {
                Feed none = new Feed(feeds.size(), source.svId(), rate, List.of(), 0, false);
                feeds.compute(
                        Map.entry(source.svId(), rate),
                        (key, feed) -> (feed == null ? none : feed).with(source, output.relayWaitNanos()));
            }
        }
        return List.copyOf(feeds.values());
    }

    private Feed with(ComposedSettings.Source more, long waitNanos) {
        List<Integer> all = Stream.concat(channels.stream(), more.channels().stream())
                .distinct()
                .sorted()
                .toList();
        return new Feed(
                number, svId, rate, all, Math.max(relayWaitNanos, waitNanos), assumesLight || more.assumesLight());
    }

    /** The stream's settings, as if it were published at this rate with one sample a frame. */
    public static StreamSettings at(int rate, StreamSettings stream) {
        return stream.withPublication(Publication.AS_IT_CAME.withRate(rate).withAsdus(1));
    }
}
