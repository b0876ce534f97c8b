package dfc.gateway.engine.status;

import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.sv.codec.MacAddress;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Why a frame was not taken for one of the commissioned unit's. An expected value is null if any would do.
 *
 * @param advice what differs, and the line that would accept it
 */
public record Refusal(
        long confRev,
        @Nullable Long expectedConfRev,
        @Nullable String expectedSource,
        String advice) {
    public static Refusal of(long source, boolean simulated, long confRev, Expectation expected) {
        String address = MacAddress.format(source);
        String expectedSource = expected.source() == Expectation.ANY ? null : MacAddress.format(expected.source());
        Long expectedConfRev = expected.confRev() == Expectation.ANY ? null : expected.confRev();
        boolean stranger = !expected.allowsSource(source, simulated);
        StringJoiner advice = new StringJoiner("; ");
        if (stranger) {
            advice.add("the source is " + address + ", and " + expectedSource + " is expected");
        }
        if (!expected.allowsConfRev(confRev)) {
            advice.add("confRev is " + confRev + ", and " + expectedConfRev + " is expected");
        }
        // The line replaces the user's own, so it keeps the value that did fit.
        Expectation fitting = new Expectation(
                stranger ? source : expected.source(), expectedConfRev == null ? Expectation.ANY : confRev);
        advice.add("if that is right, write expect: " + fitting.yaml() + " and reload");
        return new Refusal(confRev, expectedConfRev, expectedSource, advice.toString());
    }
}
