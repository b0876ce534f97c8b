package dfc.gateway.cli.text;

import static dfc.gateway.cli.text.StatusText.figure;
import static dfc.gateway.cli.text.StatusText.inWords;
import static dfc.gateway.cli.text.StatusText.text;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StreamCounter;
import java.util.List;
import java.util.stream.Collectors;

/** The composed streams of a status for the terminal: a row for each, and then where each part comes from and what is amiss. */
public final class ComposedText {
    private ComposedText() {}

    /** Empty if there are none. */
    public static String of(JsonNode status) {
        if (status.path("composed").isEmpty()) {
            return "";
        }
        Table table = new Table(
                "composed",
                ">rate",
                ">channels",
                ">smpSynch",
                ">hold ms",
                ">age ms",
                ">frames out",
                ">flagged",
                ">lapses",
                ">switches");
        StringBuilder notes = new StringBuilder();
        for (JsonNode output : status.path("composed")) {
            String name = text(output, "/svId");
            table.row(
                    name,
                    text(output, "/rate") + "/" + text(output, "/asdusPerFrame"),
                    output.path("channelNames").size(),
                    text(output, "/smpSynch"),
                    figure(output.path("holdSeconds"), 1e3),
                    figure(output.path("ageSeconds"), 1e3),
                    count(output, StreamCounter.FRAMES_PUBLISHED),
                    count(output, StreamCounter.SAMPLES_FLAGGED),
                    count(output, StreamCounter.LAPSES),
                    output.path("switches").asLong());
            output.path("parts").forEach(part -> describe(name, part, notes));
            output.path("alarms")
                    .forEach(alarm -> notes.append(name + ": alarm: " + inWords(Alarm.values(), alarm) + "\n"));
        }
        return "\n" + table + notes;
    }

    private static long count(JsonNode output, StreamCounter counter) {
        return output.path("counters").path(counter.label()).asLong();
    }

    private static void describe(String name, JsonNode part, StringBuilder notes) {
        String channels = new ComposedStatus.Part(
                        part.path("firstChannel").asInt(), part.path("channels").asInt(), List.of())
                .name();
        String sources = part.path("terms")
                .valueStream()
                .map(term -> term.hasNonNull("inUse") ? text(term, "/inUse") : "nothing")
                .collect(Collectors.joining(" + "));
        notes.append(name + ": " + channels + " from " + sources + "\n");
        for (JsonNode term : part.path("terms")) {
            if (!term.path("usual").asBoolean()) {
                notes.append("  " + text(term, "/why") + "\n");
            }
            boolean behind = false;
            for (JsonNode source : term.path("sources")) {
                if (behind) {
                    notes.append("  " + text(source, "/svId") + " is in reserve: "
                            + inWords(SourceState.values(), source.path("state")) + "\n");
                }
                behind |= source.path("inUse").asBoolean();
            }
        }
    }
}
