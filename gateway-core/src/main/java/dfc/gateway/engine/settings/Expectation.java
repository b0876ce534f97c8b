package dfc.gateway.engine.settings;

import dfc.gateway.sv.codec.MacAddress;
import java.util.StringJoiner;

/**
 * The unit that was commissioned under an svID. Either value may be {@link #ANY}.
 *
 * @param source its MAC address
 */
public record Expectation(long source, long confRev) {
    public static final long ANY = -1;
    public static final Expectation NONE = new Expectation(ANY, ANY);

    /** A test set sends from an address of its own, and only a relay in test mode takes its simulated frames. */
    public boolean allowsSource(long address, boolean simulated) {
        return source == ANY || source == address || simulated;
    }

    public boolean allowsConfRev(long seen) {
        return confRev == ANY || confRev == seen;
    }

    /** What both agree on. */
    public Expectation sharedWith(Expectation other) {
        return new Expectation(source == other.source ? source : ANY, confRev == other.confRev ? confRev : ANY);
    }

    /** As the value of {@code expect} in a configuration. */
    public String yaml() {
        StringJoiner keys = new StringJoiner(", ", "{", "}");
        if (source != ANY) {
            keys.add("source: " + MacAddress.format(source));
        }
        if (confRev != ANY) {
            keys.add("conf-rev: " + confRev);
        }
        return keys.toString();
    }
}
