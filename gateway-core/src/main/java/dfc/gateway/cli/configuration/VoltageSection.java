package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Quantity;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.VoltageReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A stream's {@code voltage-references}. */
final class VoltageSection {
    private static final String EXAMPLE = "\"- sv-id: BAY2_MU01\"";
    private static final int PHASES = 3;

    /** What channels must be, and the unit that shows that they are not. */
    private enum Kind {
        VOLTAGES("A", "amperes"),
        CURRENTS("V", "volts");

        private final String wrongUnit;
        private final String inWords;

        Kind(String wrongUnit, String inWords) {
            this.wrongUnit = wrongUnit;
            this.inWords = inWords;
        }
    }

    private VoltageSection() {}

    static List<Section> read(Value value) {
        return value.items(Limits.VOLTAGE_REFERENCES, EXAMPLE).stream()
                .map(item -> {
                    Section entry = Section.of(item.entries(EXAMPLE), Key.IN_VOLTAGE_REFERENCE);
                    if (!entry.has(Key.SV_ID)) {
                        throw item.refusal(
                                "has no sv-id; name the stream that sees the same voltage, as in " + EXAMPLE);
                    }
                    return entry;
                })
                .toList();
    }

    static Section through(Value value) {
        String example = "{r: 3.67ohm, x: 24.5ohm, b: 173uS}";
        Section through = Section.of(value.entries(example), Key.IN_THROUGH);
        if (!through.has(Key.X)) {
            throw value.refusal("needs the reactance x; write it as in " + example);
        }
        return through;
    }

    static double quantity(Value value, Quantity quantity, double lowest, double highest) {
        double number = value.parsed(quantity::parse);
        if (number < lowest || number > highest) {
            throw value.wrong(
                    "is out of range; the limits are " + quantity.format(lowest) + " and " + quantity.format(highest));
        }
        return number;
    }

    static List<Value> phases(Value value) {
        List<Value> items = value.items(PHASES, "[4, 5, 6], or [4] for one phase");
        if (items.size() != 1 && items.size() != PHASES) {
            throw value.refusal("needs one channel, or three in the order of the phases");
        }
        return items;
    }

    /** @param streams gives the settings of any svID, whether the file names it or not */
    static List<VoltageReference> resolve(Section stream, Function<String, Section> streams) {
        List<VoltageReference> references = new ArrayList<>();
        for (Section entry : stream.get(Key.VOLTAGE_REFERENCES, List.of())) {
            Value svId = entry.source(Key.SV_ID);
            if (svId.text().equals(stream.find(Key.SV_ID))) {
                throw svId.wrong("is the stream itself; name another unit that sees the same voltage");
            }
            if (references.stream().anyMatch(other -> other.svId().equals(svId.text()))) {
                throw svId.wrong("is listed twice; keep one of the two");
            }
            references.add(resolve(entry, stream, streams.apply(svId.text())));
        }
        return references;
    }

    private static VoltageReference resolve(Section entry, Section stream, Section reference) {
        List<Integer> own = channels(entry, Key.OWN_CHANNELS, stream, VoltageReference.VOLTAGES);
        List<Integer> theirs = channels(entry, Key.REFERENCE_CHANNELS, reference, VoltageReference.VOLTAGES);
        sameNumber(entry, Key.OWN_CHANNELS, own, Key.REFERENCE_CHANNELS, theirs, entry);
        Value svId = entry.source(Key.SV_ID);
        checkKind(entry, Key.OWN_CHANNELS, own, stream, Kind.VOLTAGES, svId);
        checkKind(entry, Key.REFERENCE_CHANNELS, theirs, reference, Kind.VOLTAGES, svId);
        Section through = entry.find(Key.THROUGH);
        if (through == null) {
            return new VoltageReference(svId.text(), own, theirs, null);
        }
        List<Integer> currents = channels(through, Key.CURRENT_CHANNELS, reference, VoltageReference.CURRENTS);
        sameNumber(through, Key.CURRENT_CHANNELS, currents, Key.REFERENCE_CHANNELS, theirs, entry);
        checkKind(through, Key.CURRENT_CHANNELS, currents, reference, Kind.CURRENTS, entry.source(Key.THROUGH));
        return new VoltageReference(
                svId.text(),
                own,
                theirs,
                new VoltageReference.PiSection(
                        through.get(Key.R, 0.0),
                        through.get(Key.X, 0.0),
                        through.get(Key.B, 0.0),
                        currents,
                        through.get(Key.VOLTAGE_SCALE, VoltageReference.PiSection.VOLTS_PER_COUNT),
                        through.get(Key.CURRENT_SCALE, VoltageReference.PiSection.AMPERES_PER_COUNT)));
    }

    /** Currents keep their angle only until the load moves, and a holdover would take that move for the clock's. */
    private static void checkKind(
            Section section, Key<?> key, List<Integer> channels, Section stream, Kind kind, Value ifUnstated) {
        List<Scale> scales = stream.get(Key.CHANNEL_SCALES, List.of());
        for (int channel : channels) {
            if (channel < scales.size() && scales.get(channel).unit().equals(kind.wrongUnit)) {
                boolean stated = section.has(key);
                throw (stated ? section.source(key) : ifUnstated)
                        .error(key.name() + (stated ? " is " : " is by default ") + channels
                                + ", but channel-scales on line "
                                + stream.source(Key.CHANNEL_SCALES).line() + " gives channel " + channel + " in "
                                + kind.inWords
                                + "; name the " + Value.word(kind) + " under " + key.name());
            }
        }
    }

    private static void sameNumber(
            Section section, Key<?> key, List<Integer> these, Key<?> otherKey, List<Integer> those, Section other) {
        if (these.size() != those.size()) {
            Value place = section.has(key) ? section.source(key) : other.source(otherKey);
            throw place.error(key.name() + " and " + otherKey.name() + " must both name one channel, or both three");
        }
    }

    /** Each by its number, or by its name in the stream's {@code channel-names} or else in 9-2LE. */
    private static List<Integer> channels(Section section, Key<List<Value>> key, Section stream, List<Integer> usual) {
        List<Integer> channels = new ArrayList<>();
        for (Value item : section.get(key, List.of())) {
            int channel = Channels.of(stream).find(item);
            if (channels.contains(channel)) {
                throw item.wrong("is listed twice; name each phase once");
            }
            channels.add(channel);
        }
        return channels.isEmpty() ? usual : List.copyOf(channels);
    }
}
