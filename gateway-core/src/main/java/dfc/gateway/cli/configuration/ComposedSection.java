package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.ComposedSettings.Part;
import dfc.gateway.engine.settings.ComposedSettings.Source;
import dfc.gateway.engine.settings.ComposedSettings.Term;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Reshape;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns an entry of {@code composed} into its settings, and refuses parts whose channels do not go together. */
final class ComposedSection {
    private static final long RETURN_AFTER_NANOS = 10_000_000_000L;
    private static final int VLAN_PRIORITY = 4;

    /**
     * One mention of a stream.
     *
     * @param factored whether it, or the first-of around it, has {@code times}
     */
    private record Mention(Value svId, Source source, Channels channels, boolean factored) {
        Scale scale(int place) {
            return channels.scale(source.channels().get(place));
        }

        String name(int place) {
            return channels.name(source.channels().get(place));
        }

        String words(int place) {
            return "channel " + source.channels().get(place) + " of " + source.svId();
        }
    }

    private final Function<String, Section> streams;
    private final List<String> names = new ArrayList<>();
    private final List<Scale> scales = new ArrayList<>();

    private ComposedSection(Function<String, Section> streams) {
        this.streams = streams;
    }

    /**
     * @param shared its keys between the flags and the top level, for those that it shares with them
     * @param streams gives the keys of any svID, whether the file names it or not
     */
    static ComposedSettings settings(Section output, Section shared, Function<String, Section> streams) {
        ComposedSection reading = new ComposedSection(streams);
        List<Part> parts =
                output.get(Key.PARTS, List.of()).stream().map(reading::part).toList();
        Section as = identity(output);
        Publication publication = Publication.AS_IT_CAME
                .with()
                .rate(as.get(Key.PUBLISHED_RATE, 0))
                .asdus(PublicationSyntax.asdus(as))
                .confRev(as.get(Key.CONF_REV, 1))
                .datSet(as.find(Key.DAT_SET))
                .invalidCode(shared.get(Key.INVALID_CODE, 0))
                .scales(stated(output, Key.CHANNEL_SCALES, reading.scales))
                .build();
        ComposedSettings settings = new ComposedSettings(
                new Identity(
                        as.find(Key.SV_ID),
                        as.find(Key.APPID),
                        as.find(Key.MAC),
                        as.get(Key.VLAN_ID, 0),
                        as.get(Key.VLAN_PRIORITY, VLAN_PRIORITY)),
                publication,
                as.get(Key.GM_IDENTITY, false),
                stated(output, Key.CHANNEL_NAMES, reading.names),
                shared.get(Key.RELAY_WAIT, StreamSettings.DEFAULT.relayWaitNanos()),
                parts);
        checkSize(settings, output.source(Key.PARTS));
        return settings;
    }

    static Section identity(Section output) {
        return output.get(Key.COMPOSED_AS, Section.EMPTY);
    }

    /** The svID of every source that an output or one of its entries names. */
    static Stream<Value> sources(Section entry) {
        return entry.has(Key.SV_ID)
                ? Stream.of(entry.source(Key.SV_ID))
                : Stream.of(Key.PARTS, Key.SUM, Key.FIRST_OF)
                        .flatMap(key -> entry.get(key, List.of()).stream())
                        .flatMap(ComposedSection::sources);
    }

    private static <T> List<T> stated(Section output, Key<List<T>> key, List<T> derived) {
        List<T> stated = output.get(key, List.copyOf(derived));
        if (stated.size() != derived.size()) {
            throw output.source(key)
                    .refusal("has " + stated.size() + " entries, and the parts have " + derived.size()
                            + " channels; give one for each");
        }
        return stated;
    }

    private static void checkSize(ComposedSettings settings, Value parts) {
        if (settings.channels() > Limits.CHANNELS) {
            throw parts.refusal("have " + settings.channels() + " channels; the limit is " + Limits.CHANNELS);
        }
        if (settings.sources().size() > Limits.SOURCES) {
            throw parts.refusal("name " + settings.sources().size() + " sources; the limit is " + Limits.SOURCES);
        }
        int asdus = settings.publication().asdus();
        int head = Ethernet.TYPE_AT + Ethernet.VLAN_TAG_BYTES + Short.BYTES;
        if (asdus * settings.channels() * Long.BYTES > Reshape.MTU
                || settings.blankFrame().readableBytes() - head > Reshape.MTU) {
            throw parts.refusal("would not fit into a frame, with " + settings.channels() + " channels in each of "
                    + asdus + " ASDUs; choose fewer channels or fewer asdus");
        }
    }

    private Part part(Section entry) {
        List<Mention> mentions = new ArrayList<>();
        double ofSum = entry.has(Key.SUM) ? entry.get(Key.TIMES, 1.0) : 1;
        List<Term> terms = entry.get(Key.SUM, List.of(entry)).stream()
                .map(term -> term(term, ofSum, mentions))
                .toList();
        Mention first = mentions.get(0);
        int width = first.source.channels().size();
        for (Mention other : mentions) {
            if (other.source.channels().size() != width) {
                throw other.svId.wrong(
                        "gives " + other.source.channels().size() + " channels, and " + first.source.svId()
                                + " on line " + first.svId.line() + " gives " + width + "; name as many of each");
            }
        }
        for (int place = 0; place < width; place++) {
            names.add(first.name(place));
            scales.add(scale(mentions, place));
        }
        return new Part(terms);
    }

    private Term term(Section entry, double ofSum, List<Mention> mentions) {
        boolean chooses = entry.has(Key.FIRST_OF);
        List<Source> sources = new ArrayList<>();
        for (Section each : entry.get(Key.FIRST_OF, List.of(entry))) {
            Value svId = each.source(Key.SV_ID);
            Section stream = streams.apply(svId.text());
            DatasetType type = stream.get(Key.DATASET, DatasetType.AUTO);
            if (type != DatasetType.AUTO && type != DatasetType.INT32) {
                throw svId.wrong("has a dataset of " + Value.word(type) + ", and only int32 can be composed");
            }
            Channels channels = Channels.of(stream);
            List<Integer> numbers = each.has(Key.CHANNELS)
                    ? each.get(Key.CHANNELS, List.of()).stream()
                            .map(channels::unambiguous)
                            .map(channels::find)
                            .toList()
                    : IntStream.range(0, channels.names().size()).boxed().toList();
            Source source = new Source(
                    svId.text(),
                    numbers,
                    ofSum * each.get(Key.TIMES, 1.0) * (chooses ? entry.get(Key.TIMES, 1.0) : 1),
                    each.has(Key.CHANNELS)
                            ? channels.assumeLight(each.get(Key.CHANNELS, List.of()).stream())
                            : !channels.named());
            if (mentions.stream()
                    .anyMatch(other -> other.source.svId().equals(svId.text())
                            && other.source.channels().equals(numbers))) {
                throw svId.wrong(
                        "stands twice in this part with the same channels; name the other unit, or keep one of the two");
            }
            mentions.add(new Mention(svId, source, channels, each.has(Key.TIMES) || (chooses && entry.has(Key.TIMES))));
            sources.add(source);
        }
        return new Term(List.copyOf(sources), chooses ? entry.get(Key.RETURN_AFTER, RETURN_AFTER_NANOS) : 0);
    }

    /** Of one channel of a part: that of the sources without a factor, or else the first one's. */
    private static Scale scale(List<Mention> mentions, int place) {
        List<Mention> known = mentions.stream()
                .filter(mention -> !mention.scale(place).unit().isEmpty())
                .toList();
        if (known.isEmpty()) {
            return Scale.UNKNOWN;
        }
        Mention usual =
                known.stream().filter(mention -> !mention.factored).findFirst().orElse(known.get(0));
        Scale scale = usual.scale(place);
        for (Mention other : known) {
            Scale its = other.scale(place);
            String both = other.words(place) + " counts in " + PublicationSyntax.text(its) + ", and "
                    + usual.words(place) + " in " + PublicationSyntax.text(scale);
            String unless = other.channels.scalesStated() && usual.channels.scalesStated()
                    ? ""
                    : ", or state channel-scales if a unit is not 9-2LE";
            if (!its.unit().equals(scale.unit())) {
                throw other.svId.error(
                        "amperes and volts cannot make one channel: " + both + "; correct the channels" + unless);
            }
            if (!other.factored && !its.equals(scale)) {
                throw other.svId.error("the scales differ: " + both + "; add \"times: "
                        + factor(its.perCount() / scale.perCount()) + "\" here" + unless);
            }
        }
        return scale;
    }

    /** As {@code times} reads it. */
    static String factor(double times) {
        return new BigDecimal(times, new MathContext(9)).stripTrailingZeros().toPlainString();
    }
}
