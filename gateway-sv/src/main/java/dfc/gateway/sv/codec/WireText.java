package dfc.gateway.sv.codec;

import java.util.Locale;

/** Makes text from the wire or from a file safe to show. */
public final class WireText {
    private WireText() {}

    /**
     * Writes every character that could steer a terminal, break a log line or hide as an escape such as {@code \x1B}. All else
     * stays, so escaping twice does no harm.
     */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            if (visible(character)) {
                safe.appendCodePoint(character);
            } else {
                safe.append(String.format(Locale.ROOT, character <= 0xFF ? "\\x%02X" : "\\u%04X", character));
            }
        });
        return safe.toString();
    }

    private static boolean visible(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }
}
