package dfc.gateway.sv.capture;

import java.io.IOException;

/** The file contradicts its own format. The reader adds the place and the way out to the message. */
final class Damage extends IOException {
    Damage(String cause) {
        super(cause);
    }
}
