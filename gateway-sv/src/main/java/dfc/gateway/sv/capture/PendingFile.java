package dfc.gateway.sv.capture;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An output file that appears whole or not at all. It grows under another name beside its place, and is removed if it is closed
 * without {@link #commit}, or if a signal ends the program. A device or a pipe cannot be replaced, and is written directly.
 */
public final class PendingFile implements Closeable {
    private final String name;
    private final Path target;
    private final @Nullable Path partial;
    private final OutputStream out;

    private PendingFile(Path path) throws IOException {
        name = FileErrors.name(path);
        boolean exists = Files.exists(path);
        if (exists && (!Files.isRegularFile(path) || namesDescriptor(path))) {
            target = path;
            partial = null;
            out = new FileOutputStream(path.toFile(), /* append= */ true);
            return;
        }
        if (exists && !Files.isWritable(path)) {
            throw new AccessDeniedException(name);
        }
        target = exists ? path.toRealPath() : path;
        partial = target.resolveSibling(
                ".dfc-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        partial.toFile().deleteOnExit();
        out = Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    /** Every IOException of this method and of {@link #commit} has one whole line for the user as its message. */
    public static PendingFile create(Path path) throws IOException {
        try {
            return new PendingFile(path);
        } catch (IOException e) {
            throw FileErrors.cannot("write", FileErrors.name(path), e);
        }
    }

    /** Unbuffered. Pass its errors through {@link #explain}. */
    public OutputStream stream() {
        return out;
    }

    /** The error as one whole line for the user. */
    public IOException explain(IOException error) {
        return FileErrors.cannot("write", name, error);
    }

    public void commit() throws IOException {
        try {
            out.close();
            if (partial != null) {
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw explain(e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            out.close();
        } finally {
            if (partial != null) {
                Files.deleteIfExists(partial);
            }
        }
    }

    /** The shell holds the file behind such a name open, so a new file in its place would be another one. */
    private static boolean namesDescriptor(Path path) {
        return path.toAbsolutePath().normalize().toString().matches("/dev/(stdout|stderr|fd/.*)|/proc/.*");
    }
}
