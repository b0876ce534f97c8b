package dfc.gateway.sv.capture;

import dfc.gateway.sv.codec.WireText;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;

/** Words the system's errors as one line that begins with the file. */
final class FileErrors {
    private FileErrors() {}

    static String name(Path file) {
        return WireText.printable(file.toString());
    }

    /** Such as {@code out.pcap: cannot write: no space left on device}. */
    static IOException cannot(String action, String name, IOException error) {
        return new IOException(
                name + ": cannot " + action + ": " + reason(error).toLowerCase(Locale.ROOT), error);
    }

    private static String reason(IOException error) {
        String message = String.valueOf(error.getMessage());
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (error instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (error instanceof FileSystemException system) {
            return String.valueOf(system.getReason());
        }
        // The streams of java.io say "path (Reason)".
        if (error instanceof FileNotFoundException && message.endsWith(")")) {
            return message.substring(message.lastIndexOf('(') + 1, message.length() - 1);
        }
        return message;
    }
}
