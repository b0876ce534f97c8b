package dfc.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Outcome;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckoutIT {
    private static final String BUILDING = "dfc-gateway: building";

    @TempDir
    Path folder;

    @Test
    void cloneBuildsItselfOnceAndAgainOnlyWhenASourceDiffers() throws IOException {
        Path clone = cloneOfTheWorkTree();
        Path link = Files.createSymbolicLink(folder.resolve("link"), clone.resolve("dfc-gateway"));
        Path staleJar = Files.createDirectories(clone.resolve("gateway-core/target/app/lib"))
                .resolve("gone-1.0.jar");
        Files.createFile(staleJar);

        try (Running one = Machine.start(link.toString(), "--version");
                Running other = Machine.start(link.toString(), "--version")) {
            Outcome first = one.awaitExit().succeeded();
            Outcome second = other.awaitExit().succeeded();
            assertThat(first.out()).isEqualTo(second.out()).matches("dfc-gateway \\d\\S+\n");
            assertThat(first.err() + second.err()).containsOnlyOnce(BUILDING);
        }
        assertThat(staleJar).doesNotExist();

        // From here on a build would fail, and would leave this trace.
        Files.writeString(clone.resolve("mvnw"), "echo Maven was started >&2; exit 1");
        Path source = clone.resolve("gateway-core/src/main/app/jvm.options");
        FileTime cloned = Files.getLastModifiedTime(source);
        Files.setLastModifiedTime(source, FileTime.fromMillis(cloned.toMillis() + 86_400_000));
        Installation.assertDemoAndCorrectRun(link, folder);

        // As if edited while the build ran: another text, and older than the product.
        Files.writeString(source, Files.readString(source) + "\n");
        Files.setLastModifiedTime(source, cloned);
        Outcome edited = Machine.run(link.toString(), "--version");
        assertThat(edited.err()).contains("Maven was started", "the build failed");
        assertThat(edited.exitCode()).isEqualTo(1);
    }

    /** Not of HEAD, so that the test judges what is being worked on, and works in an unpacked archive too. */
    private Path cloneOfTheWorkTree() {
        Machine.requireTool("git");
        Machine.requireTool("flock");
        String origin = folder.resolve("origin.git").toString();
        Path clone = folder.resolve("a clone");
        Machine.run("git", "init", "--quiet", "--bare", origin).succeeded();
        Machine.run("git", "-C", "..", "--git-dir", origin, "--work-tree", ".", "add", "--all")
                .succeeded();
        Machine.run(
                        "git",
                        "-C",
                        "..",
                        "--git-dir",
                        origin,
                        "--work-tree",
                        ".",
                        "-c",
                        "user.name=test",
                        "-c",
                        "user.email=test@localhost",
                        "-c",
                        "commit.gpgsign=false",
                        "commit",
                        "--quiet",
                        "--message",
                        "Snapshot")
                .succeeded();
        Machine.run("git", "clone", "--quiet", "file://" + origin, clone.toString())
                .succeeded();
        return clone;
    }
}
