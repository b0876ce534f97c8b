package dfc.gateway.cli.text;

import dfc.gateway.commissioning.inspection.Event;
import dfc.gateway.commissioning.inspection.Finding;
import dfc.gateway.commissioning.inspection.InspectedStream;
import dfc.gateway.commissioning.inspection.InspectedStream.Channel;
import dfc.gateway.commissioning.inspection.Inspection;
import dfc.gateway.commissioning.inspection.Phrases;
import dfc.gateway.commissioning.inspection.RideThrough;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.sv.codec.WireText;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** An inspection for the terminal: the streams, each one's channels and events, and last the findings. */
public final class InspectionText {
    private static final List<String> LE_NAMES = List.of("IA", "IB", "IC", "IN", "VA", "VB", "VC", "VN");
    private static final int LE_CURRENTS = 4;
    private static final String UNKNOWN = "-";

    private InspectionText() {}

    public static String of(Inspection inspection) {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s over %s from %s%s\n\n",
                Phrases.count(inspection.frames(), "frame"),
                Phrases.at(inspection.durationSeconds()),
                inspection.start(),
                inspection.otherFrames() == 0
                        ? ""
                        : "; " + Phrases.count(inspection.otherFrames(), "frame") + " not SV"));
        text.append(overview(inspection.streams()));
        inspection
                .streams()
                .forEach(stream -> text.append('\n')
                        .append(details(stream))
                        .append(candidates(inspection.voltageCandidatesOf(stream.svId()))));
        text.append('\n');
        if (inspection.rideThrough() != RideThrough.NOT_APPLICABLE) {
            text.append(
                    "if the station's clock fails: " + inspection.rideThrough().description() + "\n\n");
        }
        for (Finding finding : inspection.findings()) {
            String about = finding.svId() == null ? "" : WireText.printable(finding.svId()) + ": ";
            text.append(finding.severity().name().toLowerCase(Locale.ROOT) + ": " + about + finding.text() + "\n");
        }
        if (inspection.findings().stream().noneMatch(finding -> finding.severity() == Finding.Severity.WARNING)
                && inspection.streams().stream().noneMatch(InspectedStream::allZero)) {
            text.append("Nothing wrong was found.\n");
        }
        return text.toString();
    }

    private static Table overview(List<InspectedStream> streams) {
        Table table = new Table(
                "svID",
                ">rate",
                ">frames",
                ">latency",
                ">jitter",
                ">drift",
                ">lost",
                ">doubled",
                ">reordered",
                "sync",
                "holdable");
        for (InspectedStream stream : streams) {
            boolean placed = stream.rate() > 0;
            table.row(
                    WireText.printable(stream.svId()),
                    placed ? stream.rate() + "/" + stream.asdusPerFrame() : UNKNOWN,
                    stream.frames(),
                    number("%.1f us", stream.latencySeconds() * 1e6),
                    number("%.1f us", stream.jitterSeconds() * 1e6),
                    number("%+.1f ppm", stream.driftPpm()),
                    stream.samplesLost(),
                    stream.samplesDuplicate(),
                    stream.samplesReordered(),
                    stream.samplesUnsynchronised() > 0 && stream.smpSynch() != 0
                            ? "regained"
                            : Phrases.clock(stream.smpSynch()),
                    stream.holdability() == Holdability.READY
                            ? "yes"
                            : stream.holdability().hindered() ? "no" : UNKNOWN);
        }
        return table;
    }

    private static String candidates(List<Inspection.VoltageCandidate> candidates) {
        return candidates.isEmpty()
                ? ""
                : candidates.stream()
                        .map(candidate -> WireText.printable(candidate.reference()) + " ("
                                + number("%+.2f deg", candidate.angleDegrees()) + ")")
                        .collect(Collectors.joining(
                                ", ", "  candidates for voltage-references, with a steady angle: ", "\n"));
    }

    private static String details(InspectedStream stream) {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%s: %s to %s, APPID 0x%04X, %s, confRev %d\n",
                WireText.printable(stream.svId()),
                stream.source(),
                stream.destination(),
                stream.appId(),
                stream.vlanId() == null ? "no VLAN" : "VLAN " + stream.vlanId() + " priority " + stream.vlanPriority(),
                stream.confRev()));
        if (!stream.channels().isEmpty()) {
            text.append(channels(stream.channels()).toString().indent(2));
        }
        for (Event event : stream.events()) {
            text.append(String.format(Locale.ROOT, "  at %.6f s: %s\n", event.seconds(), event.text()));
        }
        if (stream.eventsOmitted() > 0) {
            text.append("  and " + Phrases.count(stream.eventsOmitted(), "more event") + "\n");
        }
        return text.toString();
    }

    /** Frames do not name or scale their channels. Eight of them are most likely those of 9-2LE. */
    private static Table channels(List<Channel> channels) {
        boolean le = channels.size() == LE_NAMES.size();
        Table table = new Table(">channel", ">RMS counts", le ? ">if 9-2LE" : "", ">frequency", ">phase");
        for (Channel channel : channels) {
            table.row(
                    channel.channel(),
                    number("%.0f", channel.rms()),
                    le ? scaled(channel) : "",
                    number("%.3f Hz", channel.hertz()),
                    number("%.2f deg", channel.phaseDegrees()));
        }
        return table;
    }

    private static String scaled(Channel channel) {
        String value = channel.channel() < LE_CURRENTS
                ? number("%9.2f A ", channel.rms() / 1e3)
                : number("%9.3f kV", channel.rms() / 1e5);
        return LE_NAMES.get(channel.channel()) + " " + value;
    }

    private static String number(String format, double value) {
        // A value that rounds to zero has no sign.
        return Double.isNaN(value)
                ? UNKNOWN
                : String.format(Locale.ROOT, format, value).replaceFirst("^[-+](0\\.0+ )", "$1");
    }
}
