package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Durations;
import dfc.gateway.service.ConfigurationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * What was written for one key or flag, and where. It is text until the key says what it means, so an svID of 0001
 * stays 0001.
 *
 * @param file null for a flag
 */
record Value(@Nullable String file, int line, String name, Node node) {
    private static final int MAX_CHARACTERS = 255;
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[+-]?(0|[1-9]\\d{0,9})|0[xX]\\p{XDigit}{1,8}");

    /** Pasted text brings no-break and zero-width spaces, which YAML would keep as part of a value. */
    private static final Pattern INVISIBLE_ENDS = Pattern.compile("^[\\h\\u200b]+|[\\h\\u200b]+$");

    static Value ofFlag(String key, String text) {
        return new Value(null, 0, "--" + key, new ScalarNode(Tag.STR, text, ScalarStyle.PLAIN));
    }

    boolean isFlag() {
        return file == null;
    }

    boolean isList() {
        return node instanceof SequenceNode;
    }

    /** How to write another setting beside this one: as a flag, or as a key. */
    String spell(Key<?> key, String text) {
        return isFlag() ? "--" + key.name() + " " + text : '"' + key.name() + ": " + text + '"';
    }

    /** @param cause follows the name, as in "needs a latency" */
    ConfigurationException refusal(String cause) {
        return error(name + " " + cause);
    }

    /** @param cause follows the name and the quoted text, as in "has no unit" */
    ConfigurationException wrong(String cause) {
        return refusal('"' + text() + "\" " + cause);
    }

    ConfigurationException error(String message) {
        return file == null ? new ConfigurationException(message) : new ConfigurationException(file, line, message);
    }

    String text() {
        if (!(node instanceof ScalarNode scalar)) {
            throw refusal("takes one value, not a list or keys; put text that starts with [ or { in quotes");
        }
        if (scalar.getValue().length() > MAX_CHARACTERS) {
            throw refusal("is longer than the limit of " + MAX_CHARACTERS + " characters");
        }
        if (!scalar.isPlain()) {
            return scalar.getValue();
        }
        String text = INVISIBLE_ENDS.matcher(scalar.getValue()).replaceAll("");
        if (text.isEmpty()) {
            throw refusal("has no value; give one, or leave it out");
        }
        return text;
    }

    /** Through a parser whose IllegalArgumentException quotes the text and gives the cause. */
    <T> T parsed(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw refusal(String.valueOf(e.getMessage()));
        }
    }

    long nanos(long lowestNanos, long highestNanos) {
        long nanos = parsed(Durations::parseNanos);
        if (nanos < lowestNanos || nanos > highestNanos) {
            throw outside(Durations.format(lowestNanos), Durations.format(highestNanos));
        }
        return nanos;
    }

    int integer(int lowest, int highest) {
        return (int) wholeNumber(lowest, highest);
    }

    /** A leading zero is refused: it may be octal, or hexadecimal copied from SCL. */
    long wholeNumber(long lowest, long highest) {
        if (!WHOLE_NUMBER.matcher(text()).matches()) {
            throw wrong("is not a plain whole number; write one from " + lowest + " to " + highest
                    + ", with no unit and no leading zero");
        }
        long number = Long.decode(text());
        if (number < lowest || number > highest) {
            throw outside(lowest, highest);
        }
        return number;
    }

    private ConfigurationException outside(Object lowest, Object highest) {
        return wrong("is out of range; the limits are " + lowest + " and " + highest);
    }

    boolean truth() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw wrong("is not known; write true or false");
        };
    }

    String oneOf(String... words) {
        String word = text().toLowerCase(Locale.ROOT);
        List<String> known = List.of(words);
        if (!known.contains(word)) {
            throw wrong("is not known; write " + String.join(", ", known.subList(0, words.length - 1)) + " or "
                    + words[words.length - 1]);
        }
        return word;
    }

    <E extends Enum<E>> E oneOf(Class<E> type) {
        String[] words = Arrays.stream(type.getEnumConstants()).map(Value::word).toArray(String[]::new);
        return Enum.valueOf(type, oneOf(words).toUpperCase(Locale.ROOT));
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** @param example what a right value looks like */
    List<Value> items(int limit, String example) {
        if (!(node instanceof SequenceNode sequence)) {
            throw refusal("takes a list, as in " + example);
        }
        if (sequence.getValue().size() > limit) {
            throw refusal("has " + sequence.getValue().size() + " entries; the limit is " + limit);
        }
        List<Value> items = new ArrayList<>();
        for (Node item : sequence.getValue()) {
            items.add(new Value(file, YamlFile.line(item.getStartMark()), "an entry of " + name, item));
        }
        return items;
    }

    /** Each entry is named for its key. */
    List<Value> entries(String example) {
        if (!(node instanceof MappingNode mapping)) {
            throw refusal("takes keys and values, as in " + example);
        }
        Map<String, Value> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : DecimalCommas.rejoined(mapping.getValue())) {
            int keyLine = YamlFile.line(tuple.getKeyNode().getStartMark());
            String key = new Value(file, keyLine, "a key", tuple.getKeyNode()).text();
            Value entry = new Value(file, keyLine, key, tuple.getValueNode());
            Value earlier = entries.put(key, entry);
            if (earlier != null) {
                throw entry.refusal("is set on line " + earlier.line + " already; keep one of the two");
            }
        }
        return List.copyOf(entries.values());
    }

    /** A part of this value, or its key, to be read as a value in its own right. */
    Value part(String partName, String text) {
        return new Value(file, line, partName, new ScalarNode(Tag.STR, text, ScalarStyle.PLAIN));
    }

    Value named(String other) {
        return new Value(file, line, other, node);
    }
}
