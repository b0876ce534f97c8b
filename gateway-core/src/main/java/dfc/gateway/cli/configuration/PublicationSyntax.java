package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.PublicationBuilder;
import dfc.gateway.sv.codec.Reshape;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes the keys that make a stream's {@link Publication}, and refuses what cannot be published. */
final class PublicationSyntax {
    static final int MOST_ASDUS = 8;

    /** The rates of IEC 61869-9 with their ASDUs. 4800 has two variants, and so no default. */
    private static final Map<Integer, Integer> ASDUS =
            Map.of(4000, 1, 4800, 0, 5760, 1, 12_800, 8, 14_400, 6, 15_360, 8);

    /** The least that an ASDU has beside its svID and its data. */
    private static final int ASDU_BYTES = 19;

    private static final int PAIR_BYTES = 8;
    private static final Pattern DAT_SET = Pattern.compile("[A-Za-z]\\w{0,63}/LLN0[$.][A-Za-z]\\w{0,31}");
    private static final Pattern SCALE = Pattern.compile("(-?\\d{1,12}(?:\\.\\d{1,24})?)\\h*([AV])");
    private static final String UNSCALED = "counts";

    private PublicationSyntax() {}

    static int rate(Value value) {
        int rate = value.integer(1, Integer.MAX_VALUE);
        if (!ASDUS.containsKey(rate)) {
            throw value.wrong("cannot be published; write 4000, 4800, 5760, 12800, 14400 or 15360");
        }
        return rate;
    }

    static List<Value> channels(Value value) {
        List<Value> channels = value.items(Limits.CHANNELS, "[0, 1, 2, 3]").stream()
                .map(Channels::plausible)
                .toList();
        if (channels.isEmpty()) {
            throw value.refusal("is empty; list the unit's channels from 0, or leave it out for all");
        }
        return channels;
    }

    static String datSet(Value value) {
        if (!DAT_SET.matcher(value.text()).matches()) {
            throw value.wrong("is not a dataset's reference; write it as in DFCMU01/LLN0$PhsMeas1");
        }
        return value.text();
    }

    static List<Reshape.Field> omitted(Value value) {
        Reshape.Field[] fields = Reshape.Field.values();
        List<String> words = Arrays.stream(fields).map(PublicationSyntax::word).toList();
        return value.items(fields.length, "[refr-tm, smp-rate]").stream()
                .map(item -> fields[words.indexOf(item.oneOf(words.toArray(String[]::new)))])
                .distinct()
                .sorted()
                .toList();
    }

    private static String word(Reshape.Field field) {
        return Value.word(field).replace('_', '-');
    }

    static List<Scale> scales(Value value) {
        List<Scale> scales = new ArrayList<>();
        for (Value item : value.items(Limits.CHANNELS, "[0.001A, 0.01V]")) {
            Matcher form = SCALE.matcher(item.text());
            if (item.text().equals(UNSCALED)) {
                scales.add(Scale.UNKNOWN);
            } else if (form.matches() && Double.parseDouble(form.group(1)) != 0) {
                scales.add(new Scale(Double.parseDouble(form.group(1)), form.group(2)));
            } else {
                throw item.wrong("is not what one count stands for; write 0.001A, 0.01V or " + UNSCALED);
            }
        }
        return scales;
    }

    /** As {@link #scales} reads it. One that it could not read counts as unknown. */
    static String text(Scale scale) {
        String text = BigDecimal.valueOf(scale.perCount()).stripTrailingZeros().toPlainString() + scale.unit();
        return SCALE.matcher(text).matches() && scale.perCount() != 0 ? text : UNSCALED;
    }

    static Publication of(Section stream) {
        Section as = stream.get(Key.PUBLISH_AS, Section.EMPTY);
        PublicationBuilder to = Publication.AS_IT_CAME.with().asdus(asdus(as));
        as.copy(Key.PUBLISHED_RATE, to::rate);
        Channels own = Channels.of(stream);
        as.copy(
                Key.CHANNELS,
                items -> to.channels(items.stream()
                        .map(own::unambiguous)
                        .map(own::findNumberFirst)
                        .toList()));
        as.copy(Key.CONF_REV, to::confRev);
        as.copy(Key.DAT_SET, to::datSet);
        as.copy(Key.OMIT, to::omitted);
        stream.copy(Key.INVALID_CODE, to::invalidCode);
        stream.copy(Key.CHANNEL_SCALES, to::scales);
        Publication publication = to.build();
        if (as.has(Key.DAT_SET) && publication.omitted().contains(Reshape.Field.DAT_SET)) {
            throw as.source(Key.DAT_SET).refusal("is also under omit; keep one of the two");
        }
        DatasetType type = stream.get(Key.DATASET, DatasetType.AUTO);
        if (publication.converts() && type != DatasetType.AUTO && type != DatasetType.INT32) {
            throw as.source(Key.PUBLISHED_RATE)
                    .refusal("needs int32 values, and the dataset is " + Value.word(type)
                            + "; leave rate and asdus out");
        }
        if (as.has(Key.CHANNELS) && (type == DatasetType.INT16 || type == DatasetType.OTHER)) {
            throw as.source(Key.CHANNELS)
                    .refusal("needs values of 32 bits with their quality, and the dataset is " + Value.word(type)
                            + "; leave it out");
        }
        int channels = publication.channels().size();
        if (publication.asdus() * (ASDU_BYTES + channels * PAIR_BYTES) > Reshape.MTU) {
            throw as.source(Key.CHANNELS)
                    .refusal("would not fit into a frame, with " + channels + " in each of " + publication.asdus()
                            + " ASDUs; choose fewer channels or fewer asdus");
        }
        return publication;
    }

    static int asdus(Section as) {
        Integer rate = as.find(Key.PUBLISHED_RATE);
        if (rate == null) {
            if (as.has(Key.ASDUS)) {
                throw as.source(Key.ASDUS).refusal("needs a rate beside it, even if that is the unit's own");
            }
            return 0;
        }
        int asdus = as.get(Key.ASDUS, ASDUS.getOrDefault(rate, 0));
        if (asdus == 0) {
            throw as.source(Key.PUBLISHED_RATE).wrong("needs asdus; write 1 for 9-2LE at 60 Hz, or 2 for IEC 61869-9");
        }
        if (rate % asdus != 0) {
            throw as.source(Key.ASDUS)
                    .wrong("does not divide " + rate
                            + ", so a second would not begin with a frame; write 1, 2, 4 or 8");
        }
        return asdus;
    }

    /** Adds the keys of publish-as that are set, for a summary. */
    static void describe(Publication publication, StringJoiner parts) {
        if (publication.converts()) {
            parts.add("rate " + publication.rate()).add("asdus " + publication.asdus());
        }
        if (!publication.channels().isEmpty()) {
            parts.add("channels " + publication.channels());
        }
        if (publication.confRev() >= 0) {
            parts.add("conf-rev " + publication.confRev());
        }
        if (publication.datSet() != null) {
            parts.add("dat-set " + publication.datSet());
        }
        if (!publication.omitted().isEmpty()) {
            parts.add("omit "
                    + publication.omitted().stream()
                            .map(PublicationSyntax::word)
                            .toList());
        }
    }
}
