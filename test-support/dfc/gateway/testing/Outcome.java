package dfc.gateway.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;

/** How a command ended. */
public record Outcome(List<String> command, int exitCode, String out, String err) {
    /** Fails the test unless the exit code is 0. */
    public Outcome succeeded() {
        assertEquals(0, exitCode, () -> String.join(" ", command) + "\n" + out + err);
        return this;
    }
}
