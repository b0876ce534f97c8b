package dfc.gateway.cli.text;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Described;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.sv.codec.WireText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /api/status} for the terminal: the gateway in two lines, a row for each stream, and then what is amiss. */
public final class StatusText {
    private StatusText() {}

    public static String of(JsonNode status) {
        Table table = new Table(
                "svID",
                "state",
                "sync",
                "data",
                "holdable",
                ">rate",
                ">shift us",
                ">+/- us",
                ">drift ppm",
                ">hold ms",
                ">age ms",
                ">lost",
                ">flagged");
        List<String> notes = new ArrayList<>();
        Comparator<JsonNode> bySvId =
                Comparator.comparing(stream -> stream.path("svId").asText());
        for (JsonNode stream :
                status.path("streams").valueStream().sorted(bySvId).toList()) {
            String name = text(stream, "/svId") + (stream.path("simulated").asBoolean() ? " (simulated)" : "");
            table.row(
                    name,
                    text(stream, "/state"),
                    stream.path("syncStatus").asBoolean() ? "yes" : "no",
                    stream.path("dataLost").asBoolean() ? "LOST" : "ok",
                    holdable(text(stream, "/holdability")),
                    stream.path("rate").asInt() == 0 ? "-" : text(stream, "/rate"),
                    figure(stream.path("shiftSeconds"), 1e6),
                    figure(stream.path("uncertaintySeconds"), 1e6),
                    figure(stream.path("driftPpm"), 1),
                    figure(stream.path("holdSeconds"), 1e3),
                    figure(stream.path("ageSeconds"), 1e3),
                    stream.path("counters")
                            .path(StreamCounter.SAMPLES_LOST.label())
                            .asLong(),
                    stream.path("counters")
                            .path(StreamCounter.SAMPLES_FLAGGED.label())
                            .asLong());
            notes(stream).forEach(note -> notes.add(name + ": " + note));
        }
        status.path("outOfService").forEach(svId -> notes.add(text(svId, "") + ": is out of service"));
        status.path("absentStreams")
                .forEach(svId -> notes.add(text(svId, "") + ": is configured, but has not been seen"));
        if (text(status, "/backend/active").equals("software")
                && !text(status, "/backend/configured").equals("software")) {
            notes.add(text(status, "/backend/configured") + ": out of use: " + text(status, "/backend/reason"));
        }
        status.path("lans")
                .forEach(lan -> notes.add(
                        "LAN " + text(lan, "/lan") + " of the " + text(lan, "/port") + ", " + text(lan, "/name") + ": "
                                + (lan.path("healthy").asBoolean()
                                        ? "ok"
                                        : lan.path("up").asBoolean() ? "alarm: silent" : "alarm: down")));
        if (status.hasNonNull("card")) {
            notes.add(text(status, "/card/advice"));
        }
        if (status.at("/reloads/lastFailed").asBoolean()) {
            notes.add("the last reload was refused, so an older configuration is in force; the log says why");
        }
        return heading(status)
                + (status.path("streams").isEmpty() ? noStream(status) : table)
                + CommonClockText.of(status)
                + ComposedText.of(status)
                + (notes.isEmpty() ? "" : notes.stream().collect(Collectors.joining("\n", "\n", "\n")));
    }

    private static List<String> notes(JsonNode stream) {
        List<String> notes = new ArrayList<>();
        if (stream.has("publishedSvId") && !stream.path("publishedSvId").equals(stream.path("svId"))) {
            notes.add(
                    stream.hasNonNull("publishedSvId")
                            ? "is published as " + text(stream, "/publishedSvId")
                            : "is not published itself");
        }
        if (stream.path("outOfService").asBoolean()) {
            return notes;
        }
        if (!text(stream, "/state").equals(StreamState.SYNCHRONISED.label())
                || text(stream, "/cause").equals(Cause.UNPLACED.label())) {
            notes.add(text(stream, "/state") + ": " + inWords(Cause.values(), stream.path("cause")));
        }
        if (text(stream, "/state").equals(StreamState.HOLDOVER.label()) && stream.has("claimBasis")) {
            notes.add("the claim rests on " + inWords(ClaimBasis.values(), stream.path("claimBasis")));
        }
        stream.path("voltageReferences").forEach(reference -> notes.add(reference(reference)));
        if (holdable(text(stream, "/holdability")).equals("no")) {
            notes.add("could not be held: " + inWords(Holdability.values(), stream.path("holdability")));
        }
        stream.path("alarms").forEach(alarm -> notes.add("alarm: " + alarm(stream, alarm)));
        return notes;
    }

    private static String alarm(JsonNode stream, JsonNode alarm) {
        return alarm.asText().equals(Alarm.UNEXPECTED.label())
                ? text(stream, "/lastRefusal/advice")
                : inWords(Alarm.values(), alarm);
    }

    private static String reference(JsonNode reference) {
        String angle = reference.hasNonNull("angleDegrees")
                ? String.format(
                        Locale.ROOT,
                        " at %+.3f deg",
                        reference.path("angleDegrees").asDouble())
                : "";
        return "voltage reference " + text(reference, "/svId") + angle + ": "
                + inWords(ReferenceState.values(), reference.path("state"));
    }

    private static String holdable(String label) {
        return switch (label) {
            case "ready" -> "yes";
            case "", "learning", "not-applicable" -> "-";
            default -> "no";
        };
    }

    private static String noStream(JsonNode status) {
        String refused = Stream.of("malformed", "discarded")
                .flatMap(kind -> status.path(kind).propertyStream())
                .filter(cause ->
                        cause.getValue().asLong() > 0 && !cause.getKey().equals(Discard.NOT_SV.label()))
                .map(cause -> cause.getValue().asLong() + " " + WireText.printable(cause.getKey()))
                .collect(Collectors.joining(", "));
        if (!refused.isEmpty()) {
            return "sampled values have arrived, but were refused: " + refused + "\n";
        }
        return status.path("framesReceived").asLong() > 0
                ? "only lone frames have arrived, and no stream\n"
                : "no sampled values have arrived\n";
    }

    private static String heading(JsonNode status) {
        long malformed = status.path("malformed")
                .valueStream()
                .mapToLong(JsonNode::asLong)
                .sum();
        long dropped = status.at("/ports/kernelDrops").asLong()
                + status.at("/ports/framesShed").asLong()
                + status.at("/ports/sendFailures").asLong();
        return String.format(
                Locale.ROOT,
                "dfc-gateway %s, %s to %s, %s backend: %s\nframes: %d received, %d published, %d malformed, %d dropped here; %d stalls\n\n",
                text(status, "/version"),
                text(status, "/ports/input"),
                text(status, "/ports/output"),
                text(status, "/backend/active"),
                text(status, "/health/reason"),
                status.path("framesReceived").asLong(),
                status.path("framesPublished").asLong(),
                malformed,
                dropped,
                status.at("/loop/stalls").asLong());
    }

    /** A label that only a newer gateway knows stands for itself. */
    static String inWords(Described[] known, JsonNode label) {
        return Arrays.stream(known)
                .filter(constant -> constant.label().equals(label.asText()))
                .map(Described::description)
                .findFirst()
                .orElse(text(label, ""));
    }

    static String text(JsonNode node, String pointer) {
        return WireText.printable(node.at(pointer).asText());
    }

    static String figure(JsonNode value, double scale) {
        return Table.figure(value.asDouble(Double.NaN) * scale);
    }
}
