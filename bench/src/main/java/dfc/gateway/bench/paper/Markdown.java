package dfc.gateway.bench.paper;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A table for docs/paper.md. */
final class Markdown {
    private final StringBuilder text = new StringBuilder();

    Markdown(String... headings) {
        row((Object[]) headings);
        text.append("|").append("---|".repeat(headings.length)).append('\n');
    }

    void row(Object... cells) {
        text.append(Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |\n")));
    }

    /** As in 9.7e-4. */
    static String power(double value) {
        return String.format(Locale.ROOT, "%.1e", value).replaceFirst("e\\+?(-?)0", "e$1");
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, share < 0.01 ? "%.3f %%" : "%.1f %%", 100 * share);
    }

    static String millis(double seconds) {
        return String.format(Locale.ROOT, "%.2f ms", 1e3 * seconds);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
