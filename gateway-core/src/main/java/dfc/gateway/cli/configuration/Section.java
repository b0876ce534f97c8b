package dfc.gateway.cli.configuration;

import dfc.gateway.service.ConfigurationException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The keys that are set in one place. Each value is read at once, so a mistake counts even if it is overridden. */
final class Section {
    static final Section EMPTY = new Section(Map.of());

    private record Setting(Value source, Object meaning) {}

    /**
     * A section with no more keys than this lists them when it refuses a key that belongs elsewhere. The user may have
     * guessed the name, as with mac for source, and moving the key would then be the wrong advice.
     */
    private static final int FEW_KEYS = 4;

    private final Map<Key<?>, Setting> settings;

    private Section(Map<Key<?>, Setting> settings) {
        this.settings = settings;
    }

    static Section ofFile(Value root) {
        List<Value> entries = root.entries("\"input: eth1\"");
        // A later format has keys that we do not know, and its version is the real cause.
        entries.stream()
                .filter(entry -> entry.name().equals(Key.VERSION.name()))
                .forEach(ValueSyntax::version);
        return of(entries, Key.AT_TOP);
    }

    static Section ofFlags(Map<String, String> flags) {
        Map<Key<?>, Setting> settings = new HashMap<>();
        flags.forEach((name, text) -> read(named(name, Key.AT_TOP).orElseThrow(), Value.ofFlag(name, text), settings));
        return new Section(settings);
    }

    static Section of(List<Value> entries, List<Key<?>> allowed) {
        Map<Key<?>, Setting> settings = new HashMap<>();
        for (Value entry : entries) {
            read(named(entry.name(), allowed).orElseThrow(() -> unknown(entry, allowed)), entry, settings);
        }
        return new Section(settings);
    }

    private static void read(Key<?> key, Value value, Map<Key<?>, Setting> into) {
        into.put(key, new Setting(value, key.reader().apply(value)));
    }

    /** This section's keys, and the other's where this has none. */
    Section over(Section lower) {
        Map<Key<?>, Setting> merged = new HashMap<>(lower.settings);
        merged.putAll(settings);
        return new Section(merged);
    }

    boolean has(Key<?> key) {
        return settings.containsKey(key);
    }

    @SuppressWarnings("unchecked") // the key's own reader made it
    <T> @Nullable T find(Key<T> key) {
        Setting setting = settings.get(key);
        return setting == null ? null : (T) setting.meaning();
    }

    <T> T get(Key<T> key, T otherwise) {
        T meaning = find(key);
        return meaning == null ? otherwise : meaning;
    }

    /** Gives the key's value to a builder, if the key is set. */
    <T> void copy(Key<T> key, Consumer<T> setter) {
        T meaning = find(key);
        if (meaning != null) {
            setter.accept(meaning);
        }
    }

    /** Where a key that is set was written, to refuse it there. */
    Value source(Key<?> key) {
        return Objects.requireNonNull(settings.get(key), key.name()).source();
    }

    private static Optional<Key<?>> named(String name, List<Key<?>> keys) {
        return keys.stream().filter(key -> key.name().equals(name)).findFirst();
    }

    private static ConfigurationException unknown(Value entry, List<Key<?>> allowed) {
        List<String> places = Key.PLACES.stream()
                .filter(place -> named(entry.name(), place.getValue()).isPresent())
                .map(Map.Entry::getKey)
                .toList();
        List<String> names = allowed.stream().map(Key::name).toList();
        String here = "the keys here are " + String.join(", ", names);
        if (!places.isEmpty()) {
            return entry.refusal("belongs " + String.join(", or ", places) + "; move it, or check its indentation"
                    + (names.size() <= FEW_KEYS ? "; " + here : ""));
        }
        String unknown = "unknown key \"" + entry.name() + "\"; ";
        if (entry.name().contains(":")) {
            return entry.error(unknown + "put a space after the colon");
        }

        String typed = entry.name().toLowerCase(Locale.ROOT);
        String nearest = names.stream()
                .min(Comparator.comparingInt(name -> edits(typed, name)))
                .orElseThrow();
        boolean isNear = edits(typed, nearest) <= Math.max(typed.length(), nearest.length()) / 2;
        return entry.error(unknown + (isNear ? "did you mean " + nearest + "?" : here));
    }

    /** The Levenshtein distance. */
    private static int edits(String from, String to) {
        int[] row = new int[to.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
