package dfc.gateway.service.frames;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The program as it was at the start. An upgrade replaces its files, and another build would misread this one's figures.
 * So the jars are held open, and a monitor that starts after an upgrade runs from a copy of them.
 */
final class OwnJars implements AutoCloseable {
    private final Path main = Path.of(System.getProperty("java.class.path")).toAbsolutePath();
    private final Map<Path, FileChannel> jars = new HashMap<>();
    private final Map<Path, String> identities = new HashMap<>();
    private @Nullable Path copy;

    OwnJars() throws IOException {
        try (DirectoryStream<Path> beside = Files.newDirectoryStream(main.resolveSibling(""), "*.jar")) {
            for (Path jar : beside) {
                jars.put(jar, FileChannel.open(jar));
                identities.put(jar, identity(jar));
            }
        }
    }

    /** The same for as long as the path leads to the same file. No other file can get the key of one that is held open. */
    private static String identity(Path jar) {
        try {
            return String.valueOf(
                    Files.readAttributes(jar, BasicFileAttributes.class).fileKey());
        } catch (IOException gone) {
            return "";
        }
    }

    synchronized String classPath() throws IOException {
        if (jars.keySet().stream().allMatch(jar -> identity(jar).equals(identities.get(jar)))) {
            return main.toString();
        }
        removeCopy();
        Path folder = Files.createTempDirectory("dfc-gateway-jars");
        copy = folder;
        for (Map.Entry<Path, FileChannel> jar : jars.entrySet()) {
            Files.copy(
                    Channels.newInputStream(jar.getValue().position(0)),
                    folder.resolve(jar.getKey().getFileName()));
        }
        return folder.resolve(main.getFileName()).toString();
    }

    private void removeCopy() throws IOException {
        if (copy != null) {
            for (Path jar : jars.keySet()) {
                Files.deleteIfExists(copy.resolve(jar.getFileName()));
            }
            Files.deleteIfExists(copy);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        removeCopy();
        for (FileChannel jar : jars.values()) {
            jar.close();
        }
    }
}
