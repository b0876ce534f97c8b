package dfc.gateway.cli.command;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dfc.gateway.cli.text.ComposedText;
import dfc.gateway.cli.text.Table;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.monitor.report.Report;
import dfc.gateway.sv.codec.Verdict;
import dfc.gateway.sv.codec.WireText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code correct} did. As JSON it is the output of {@code --json}, so its names are promises. */
record Correction(
        @JsonUnwrapped PipelineStatus pipeline,
        BackendStatus backend,
        List<StateChange> changes,
        List<String> warnings) {

    private static final int PRINTED_CHANGES = 20;

    static Correction of(PipelineStatus status, BackendStatus backend, List<StateChange> changes, List<String> ofFile) {
        List<String> warnings = new ArrayList<>(ofFile);
        for (Verdict verdict : faults(status)) {
            warnings.add("malformed frames were dropped: " + frames(status, verdict) + " " + verdict.label() + " ("
                    + verdict.description() + ")");
        }
        long refused = status.discarded().getOrDefault(Discard.STREAM_LIMIT, 0L);
        if (refused > 0) {
            warnings.add(refused + " frames were dropped: " + Discard.STREAM_LIMIT.description());
        }
        for (String svId : status.absentStreams()) {
            warnings.add(WireText.printable(svId) + ": is configured, but is not in the capture");
        }
        for (StreamStatus stream : status.streams()) {
            String name = stream.name();
            for (Alarm alarm : stream.alarms()) {
                warnings.add(name + ": " + stream.explain(alarm));
            }
            boolean refusals = stream.lastRefusal() != null;
            if (refusals && !stream.alarms().contains(Alarm.UNEXPECTED)) {
                warnings.add(name + ": earlier in the capture, " + stream.explain(Alarm.UNEXPECTED));
            }
            if (!refusals && stream.rate() == 0 && stream.count(StreamCounter.FRAMES_PUBLISHED) == 0) {
                warnings.add(name + ": not published, since its rate was never found; --rate states it");
            }
        }
        status.outOfService().forEach(svId -> warnings.add(WireText.printable(svId) + ": is out of service"));
        for (ComposedStatus output : status.composed()) {
            output.alarms().forEach(alarm -> warnings.add(output.svId() + ": " + alarm.description()));
        }
        return new Correction(status, backend, changes, warnings);
    }

    static String whyNothing(PipelineStatus status) {
        long malformed =
                status.malformed().values().stream().mapToLong(Long::longValue).sum();
        if (status.framesReceived() == 0) {
            return "the capture holds no sampled values (EtherType 0x88BA)";
        }
        if (status.framesReceived() == malformed) {
            return "none of its " + malformed + " sampled-value frames can be used: " + commonestFault(status);
        }
        if (status.streams().isEmpty() && status.discarded().getOrDefault(Discard.NOT_CONFIGURED, 0L) > 0) {
            return "none of its streams is in the configuration, which says other-streams: drop";
        }
        for (StreamStatus stream : status.streams()) {
            if (stream.lastRefusal() != null) {
                return WireText.printable(stream.svId()) + ": " + stream.explain(Alarm.UNEXPECTED);
            }
        }
        if (!status.composed().isEmpty()
                && status.streams().stream()
                        .noneMatch(stream -> stream.settings().published())
                && !status.absentStreams().isEmpty()) {
            return "it lacks " + WireText.printable(String.join(", ", status.absentStreams()))
                    + ", and nothing else could be composed";
        }
        if (status.streams().stream().anyMatch(stream -> stream.alarms().contains(Alarm.SVID_CONFLICT))) {
            return "two publishers use one svID, and neither can be taken for the right one; inspect shows them";
        }
        if (malformed > 0) {
            return "no stream ran long enough, or evenly enough, to be corrected, and " + malformed + " of "
                    + status.framesReceived() + " frames cannot be used: " + commonestFault(status);
        }
        return "no stream ran long enough, or evenly enough, to be corrected; inspect says what the capture holds";
    }

    /** Those that occurred, the commonest first. */
    private static List<Verdict> faults(PipelineStatus status) {
        return Arrays.stream(Verdict.values())
                .filter(verdict -> frames(status, verdict) > 0)
                .sorted(Comparator.comparingLong(verdict -> -frames(status, verdict)))
                .toList();
    }

    private static String commonestFault(PipelineStatus status) {
        return faults(status).get(0).description();
    }

    private static long frames(PipelineStatus status, Verdict verdict) {
        return status.malformed().getOrDefault(verdict.label(), 0L);
    }

    /** What a report holds beside the page's own table. */
    List<Report.Text> record() {
        return List.of(
                new Report.Text("Warnings", warnings),
                new Report.Text(
                        "Changes of state",
                        changes.stream().map(Correction::dated).toList()));
    }

    private static String dated(StateChange change) {
        return Instant.EPOCH.plusNanos(change.stampNanos() / 1000 * 1000) + "  " + change.line();
    }

    private static String dropped(StreamStatus stream) {
        String causes = StreamCounter.UNPUBLISHED.stream()
                .filter(counter -> stream.count(counter) > 0
                        && (stream.settings().published() || counter != StreamCounter.SAMPLES_WITHHELD))
                .map(counter -> stream.count(counter) + " " + counter.cause())
                .collect(Collectors.joining(", "));
        return causes.isEmpty() ? "" : stream.name() + ": samples dropped: " + causes + "\n";
    }

    String text() {
        Table table = new Table(
                "svID",
                ">rate",
                "state at end",
                ">shift us",
                ">+/- us",
                ">hold ms",
                ">frames in",
                ">out",
                ">lost",
                ">dropped",
                ">flagged");
        for (StreamStatus stream : pipeline.streams()) {
            table.row(
                    stream.name(),
                    stream.rate() == 0 ? "-" : stream.rate() + "/" + stream.asdusPerFrame(),
                    stream.state().label(),
                    Table.figure(stream.shiftSeconds() * 1e6),
                    Table.figure(stream.uncertaintySeconds() * 1e6),
                    Table.figure(stream.holdSeconds() * 1e3),
                    stream.count(StreamCounter.FRAMES_RECEIVED),
                    stream.settings().published() ? stream.count(StreamCounter.FRAMES_PUBLISHED) : "-",
                    stream.count(StreamCounter.SAMPLES_LOST),
                    stream.settings().published()
                            ? StreamCounter.UNPUBLISHED.stream()
                                    .mapToLong(stream::count)
                                    .sum()
                            : "-",
                    stream.count(StreamCounter.SAMPLES_FLAGGED));
        }
        StringBuilder text = new StringBuilder(table.toString());
        pipeline.streams().forEach(stream -> text.append(dropped(stream)));
        List<StateChange> notable = changes.stream()
                .filter(change -> change.from() != StreamState.LEARNING || change.to() != StreamState.SYNCHRONISED)
                .toList();
        for (StateChange change : notable.subList(0, Math.min(notable.size(), PRINTED_CHANGES))) {
            text.append(dated(change)).append('\n');
        }
        if (notable.size() > PRINTED_CHANGES) {
            text.append("and more changes of state, which --json lists\n");
        }
        text.append(ComposedText.of(Json.tree(Map.of("composed", pipeline.composed()))));
        if (!backend.equals(BackendStatus.SOFTWARE)) {
            text.append(String.format(
                    Locale.ROOT,
                    "%s: %d requests computed on the device, %d in software. %s\n",
                    backend.configured(),
                    backend.computedOnDevice(),
                    backend.fallbacks(),
                    backend.reason()));
        }
        return text.toString().stripTrailing();
    }
}
