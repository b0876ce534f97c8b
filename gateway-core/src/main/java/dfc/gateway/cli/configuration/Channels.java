package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.StreamSettings;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A stream's channels as its keys describe them, so that a channel can be given by its number or by its name. */
final class Channels {
    private static final List<String> LE_NAMES = List.of("IA", "IB", "IC", "IN", "VA", "VB", "VC", "VN");
    private static final Scale LE_CURRENT = new Scale(0.001, "A");
    private static final Scale LE_VOLTAGE = new Scale(0.01, "V");

    /** What follows the I, U or V of a channel's name, as in Ia, UL1 and VB_bus. */
    private static final String PHASE = "(?:L?\\d.*|[A-Z]{0,2}(?:[\\d_ .-].*)?)";

    private final List<String> stated;
    private final List<Scale> scales;

    Channels(List<String> names, List<Scale> scales) {
        this.stated = names;
        this.scales = scales;
    }

    static Channels of(Section stream) {
        return new Channels(stream.get(Key.CHANNEL_NAMES, List.of()), stream.get(Key.CHANNEL_SCALES, List.of()));
    }

    static Channels of(StreamSettings stream) {
        return new Channels(stream.channelNames(), stream.publication().scales());
    }

    /** Those of channel-names, or else of 9-2LE. */
    List<String> names() {
        return stated.isEmpty() ? LE_NAMES : stated;
    }

    String name(int channel) {
        return channel < names().size() ? names().get(channel) : String.valueOf(channel);
    }

    /** As stated; or else 9-2LE's for what the name shows, or for the place if the names fit that profile. */
    Scale scale(int channel) {
        if (!scales.isEmpty()) {
            return channel < scales.size() ? scales.get(channel) : Scale.UNKNOWN;
        }
        boolean light = names().size() == LE_NAMES.size()
                && IntStream.range(0, LE_NAMES.size())
                        .allMatch(c -> byName(name(c)).equals(Scale.UNKNOWN)
                                || byName(name(c)).equals(byName(LE_NAMES.get(c))));
        return byName(light && channel < LE_NAMES.size() ? LE_NAMES.get(channel) : name(channel));
    }

    private static Scale byName(String name) {
        return name.matches("(?i)I" + PHASE + "|.*TCTR.*")
                ? LE_CURRENT
                : name.matches("(?i)[UV]" + PHASE + "|.*TVTR.*") ? LE_VOLTAGE : Scale.UNKNOWN;
    }

    /** Whether any of these is a name that only 9-2LE gives. */
    boolean assumeLight(Stream<Value> items) {
        return stated.isEmpty() && items.anyMatch(item -> !numeric(item));
    }

    boolean named() {
        return !stated.isEmpty();
    }

    boolean scalesStated() {
        return !scales.isEmpty();
    }

    private static boolean numeric(Value item) {
        return item.text().matches("[-+]?\\d.*");
    }

    /** Refuses at once what can be no stream's channel. */
    static Value plausible(Value item) {
        if (item.text().matches("[-+]?[\\d.,]+")) {
            item.integer(0, Limits.CHANNELS - 1);
        }
        return item;
    }

    /** A name wins over a number, and a number must be within the stated names. */
    int find(Value item) {
        return numeric(item) && !stated.contains(item.text())
                ? item.integer(0, (stated.isEmpty() ? Limits.CHANNELS : stated.size()) - 1)
                : named(item);
    }

    /** For the keys that once took numbers alone, and must read them as they did: a number wins, whatever the names. */
    int findNumberFirst(Value item) {
        boolean number =
                item.text().matches("[-+]?\\d+|0[xX]\\p{XDigit}+") || (numeric(item) && !stated.contains(item.text()));
        return number ? item.integer(0, Limits.CHANNELS - 1) : named(item);
    }

    private int named(Value item) {
        List<Integer> found = places(item);
        if (found.isEmpty()) {
            throw item.wrong("is no channel of that stream; write its number, or one of " + String.join(", ", names()));
        }
        return found.get(0);
    }

    /** Refuses a name that two channels have. */
    Value unambiguous(Value item) {
        List<Integer> found = places(item);
        if (found.size() > 1 && !item.text().matches("\\d+")) {
            throw item.wrong("is the name of channels " + found + "; write the number of one");
        }
        return item;
    }

    /** Case is of no account, unless two names differ in nothing else. */
    private List<Integer> places(Value item) {
        List<Integer> exact = places(item.text()::equals);
        return exact.isEmpty() ? places(item.text()::equalsIgnoreCase) : exact;
    }

    private List<Integer> places(Predicate<String> matches) {
        return IntStream.range(0, names().size())
                .filter(c -> matches.test(names().get(c)))
                .boxed()
                .toList();
    }
}
