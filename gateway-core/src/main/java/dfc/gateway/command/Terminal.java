package dfc.gateway.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where stderr leads, and what may be written there. */
final class Terminal {
    private static final Path STDERR = Path.of("/proc/self/fd/2");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Terminal() {}

    /** Escapes what could break the line or steer the terminal. What is escaped already stays as it is. */
    static String oneLine(String message) {
        return UNPRINTABLE
                .matcher(message)
                .replaceAll(character -> Matcher.quoteReplacement(
                        String.format("\\u%04x", character.group().codePointAt(0))));
    }

    static boolean stderrIsTerminal() {
        try {
            String device = Files.readSymbolicLink(STDERR).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** systemd names the journal's stream by device and inode, because the variable outlives a redirection. */
    static boolean stderrIsJournal() {
        String stream = System.getenv("JOURNAL_STREAM");
        try {
            return stream != null
                    && stream.equals(
                            Files.getAttribute(STDERR, "unix:dev") + ":" + Files.getAttribute(STDERR, "unix:ino"));
        } catch (IOException notLinux) {
            return false;
        }
    }
}
