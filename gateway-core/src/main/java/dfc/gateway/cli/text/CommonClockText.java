package dfc.gateway.cli.text;

import static dfc.gateway.cli.text.StatusText.figure;
import static dfc.gateway.cli.text.StatusText.inWords;
import static dfc.gateway.cli.text.StatusText.text;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.StreamCounter;
import java.util.Comparator;
import java.util.Locale;

/** The common clock's part of {@code status}: the base, and where each member stands against it. */
final class CommonClockText {
    private CommonClockText() {}

    /** Empty if the gateway has none. */
    static String of(JsonNode status) {
        JsonNode common = status.path("commonClock");
        if (!common.isObject()) {
            return "";
        }
        Table table = new Table("member", "part", "followed", ">from base us", "rides through", ">lapses");
        status.path("streams")
                .valueStream()
                .filter(stream -> !text(stream, "/membership").equals(Membership.NONE.label())
                        && !stream.path("simulated").asBoolean())
                .sorted(Comparator.comparing(stream -> stream.path("svId").asText()))
                .forEach(stream -> table.row(
                        text(stream, "/svId"),
                        text(stream, "/membership"),
                        stream.path("followed").asBoolean() ? "yes" : "no",
                        figure(stream.path("fromBaseSeconds"), 1e6),
                        stream.path("ridesThrough").asBoolean() ? "yes" : "no",
                        stream.at("/counters/" + StreamCounter.LAPSES.label()).asLong()));
        String name = common.path("smpSynch").asInt() == 0
                ? ""
                : "members say smpSynch " + common.path("smpSynch").asInt()
                        + (common.hasNonNull("gmIdentity") ? " and gmIdentity " + text(common, "/gmIdentity") : "")
                        + "\n";
        String toGo = common.path("toGoSeconds").asDouble() == 0
                ? ""
                : ", and is " + figure(common.path("toGoSeconds"), 1e6) + " us from there";
        return String.format(
                Locale.ROOT,
                "\ncommon clock: %s\n%sit follows %s%s\n%d of %d members are on the base; lapses so far: %d\n%s\n\n%s",
                inWords(BaseState.values(), common.path("base")),
                name,
                inWords(BaseSource.values(), common.path("follows")),
                toGo,
                common.path("placed").asInt(),
                common.path("members").asInt(),
                common.path("lapses").asLong(),
                common.path("ridesThrough").asBoolean()
                        ? "they can be kept on one time without the station's clock"
                        : "not all can be kept on one time without the station's clock; give those a voltage reference to another member",
                table);
    }
}
