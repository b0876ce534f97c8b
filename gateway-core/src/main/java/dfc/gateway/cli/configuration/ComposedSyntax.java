package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.Limits;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the keys under {@code composed}, and refuses a shape that has no meaning. */
final class ComposedSyntax {
    private static final String AS = "{sv-id: LINE1, appid: 0x4201, mac: 01-0C-CD-04-01-11, rate: 4000}";
    private static final String SOURCE = "\"- {sv-id: CB1_MU, channels: [0, 1, 2, 3]}\"";
    private static final String NUMBER = "(?:0|[1-9]\\d{0,11})(?:\\.\\d{1,18})?";
    private static final Pattern TIMES = Pattern.compile("([-+]?" + NUMBER + ")(?:\\h*/\\h*(" + NUMBER + "))?");
    private static final double MOST_TIMES = 1e6;

    private ComposedSyntax() {}

    static List<Section> outputs(Value value) {
        String example = "\"- publish-as: " + AS + '"';
        return value.items(Limits.COMPOSED, example).stream()
                .map(item -> {
                    Section output = Section.of(item.entries(example), Key.IN_COMPOSED);
                    if (!output.has(Key.COMPOSED_AS)) {
                        throw item.refusal("has no publish-as; write it as in " + AS);
                    }
                    if (!output.has(Key.PARTS)) {
                        throw item.refusal("has no parts; list them as in " + SOURCE);
                    }
                    return output;
                })
                .toList();
    }

    static Section publishAs(Value value) {
        Section as = Section.of(value.entries(AS), Key.IN_COMPOSED_AS);
        for (Key<?> key : List.of(Key.SV_ID, Key.APPID, Key.MAC, Key.PUBLISHED_RATE)) {
            if (!as.has(key)) {
                throw value.refusal("has no " + key.name()
                        + ", which a composed stream cannot take from a unit; write it as in " + AS);
            }
        }
        if (!ValueSyntax.isPublishable(as.source(Key.SV_ID).text())) {
            throw as.source(Key.SV_ID).wrong("cannot be published; write it in printable ASCII");
        }
        return as;
    }

    static List<Section> parts(Value value) {
        return entries(value, 1, Limits.CHANNELS, List.of(Key.SV_ID, Key.SUM, Key.FIRST_OF));
    }

    static List<Section> terms(Value value) {
        return entries(value, 2, Limits.TERMS, List.of(Key.SV_ID, Key.FIRST_OF));
    }

    static List<Section> alternatives(Value value) {
        return entries(value, 2, Limits.ALTERNATIVES, List.of(Key.SV_ID));
    }

    /** @param kinds the keys of which each entry must have one */
    private static List<Section> entries(Value value, int least, int most, List<Key<?>> kinds) {
        List<Value> items = value.items(most, SOURCE);
        if (items.size() < least) {
            throw value.refusal("needs " + (least == 1 ? "an entry" : "two entries at least") + ", as in " + SOURCE);
        }
        return items.stream().map(item -> entry(item, value.name(), kinds)).toList();
    }

    private static Section entry(Value item, String list, List<Key<?>> kinds) {
        List<Value> keys = item.entries(SOURCE);
        // Looked at before it is read, since an alias may make a list hold itself.
        for (Value key : keys) {
            if (Stream.of(Key.SUM, Key.FIRST_OF)
                    .anyMatch(kind -> kind.name().equals(key.name()) && !kinds.contains(kind))) {
                throw key.refusal(
                        "cannot stand in a " + list + "; a sum may hold a first-of, and nothing else may be nested");
            }
        }
        Section entry = Section.of(keys, Key.IN_PART);
        if (kinds.stream().filter(entry::has).count() != 1) {
            throw item.refusal("needs " + (kinds.size() == 1 ? "an " : "exactly one of ")
                    + kinds.stream().map(Key::name).collect(Collectors.joining(", "))
                    + "; begin each entry with a dash, as in " + SOURCE);
        }
        if (entry.has(Key.CHANNELS) && !entry.has(Key.SV_ID)) {
            throw entry.source(Key.CHANNELS).refusal("belongs beside an sv-id; give each source its own");
        }
        if (entry.has(Key.RETURN_AFTER) && !entry.has(Key.FIRST_OF)) {
            throw entry.source(Key.RETURN_AFTER).refusal("belongs beside first-of; indent it as that is");
        }
        return entry;
    }

    /** A number, or a fraction of two ratios. */
    static double times(Value value) {
        Matcher form = TIMES.matcher(value.text());
        if (!form.matches()) {
            throw value.wrong("is not a factor; write -1, 0.5 or 1200/800, with a decimal point");
        }
        double times =
                Double.parseDouble(form.group(1)) / (form.group(2) == null ? 1 : Double.parseDouble(form.group(2)));
        if (!(Math.abs(times) >= 1 / MOST_TIMES && Math.abs(times) <= MOST_TIMES)) {
            throw value.wrong("is out of range; the limits are 0.000001 and 1000000, of either sign");
        }
        return times;
    }
}
