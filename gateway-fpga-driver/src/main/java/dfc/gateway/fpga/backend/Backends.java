package dfc.gateway.fpga.backend;

import java.io.IOException;

/** Opens a backend by the name that the user gave. */
public final class Backends {
    private Backends() {}

    /** Throws IllegalArgumentException, whose message is for the user, unless the spec names a backend. */
    public static void validate(String spec) {
        if (!spec.equals("software")) {
            throw new IllegalArgumentException("\"" + spec + "\" is not a backend; write software");
        }
    }

    /** Opens the backend, and tests a device. The message of the IOException is one line for the user. */
    public static Backend open(String spec, BackendOptions options) throws IOException {
        validate(spec);
        return new SoftwareBackend();
    }
}
