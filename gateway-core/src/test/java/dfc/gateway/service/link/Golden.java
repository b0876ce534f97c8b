package dfc.gateway.service.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Output that users' scripts rely on, checked in, so that every change of it shows in a review. */
public final class Golden {
    private Golden() {}

    public static void check(String name, String actual) throws IOException {
        Path golden = Path.of("src/test/resources/golden", name);
        Path made = Files.writeString(Path.of("target", name), actual);
        assertThat(made)
                .as("if this change is meant, copy %s to %s", made, golden)
                .hasSameTextualContentAs(golden);
    }
}
