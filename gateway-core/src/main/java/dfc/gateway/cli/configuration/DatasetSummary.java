package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Durations;
import dfc.gateway.cli.text.Table;
import dfc.gateway.engine.correction.Hold;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.ComposedSettings.Part;
import dfc.gateway.engine.settings.ComposedSettings.Source;
import dfc.gateway.engine.settings.ComposedSettings.Term;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.sv.codec.WireText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a relay gets from an output: its dataset as a table, how old its samples are, and what is doubtful about them. */
final class DatasetSummary {
    /** A unit whose rate is not stated is taken to have this. */
    static final int USUAL_RATE = 4000;

    private final PipelineSettings pipeline;

    DatasetSummary(PipelineSettings pipeline) {
        this.pipeline = pipeline;
    }

    static Hold hold(StreamSettings stream) {
        return Hold.of(stream, stream.rate() == 0 ? USUAL_RATE : stream.rate());
    }

    static String duration(double seconds) {
        return Durations.format(Math.round(seconds * 1e6) * 1000);
    }

    /** Of a unit's copy. */
    String of(String svId, StreamSettings stream) {
        Channels own = Channels.of(stream);
        Publication to = stream.publication();
        List<Integer> channels = to.channels().isEmpty()
                ? IntStream.range(0, own.names().size()).boxed().toList()
                : to.channels();
        Table table = table();
        for (int place = 0; place < channels.size(); place++) {
            int c = channels.get(place);
            table.row(place, WireText.printable(own.name(c)), PublicationSyntax.text(own.scale(c)), origin(svId, c));
        }
        return indented(table)
                + (stream.channelNames().isEmpty() ? "  The unit's dataset is taken to be that of 9-2LE.\n" : "")
                + age(ageSeconds(stream) + packingSeconds(to), List.of(stream));
    }

    String of(ComposedSettings output) {
        Table table = table();
        StringBuilder notes = new StringBuilder();
        int channel = 0;
        for (Part part : output.parts()) {
            for (int place = 0; place < part.width(); place++, channel++) {
                table.row(
                        channel,
                        WireText.printable(output.channelNames().get(channel)),
                        PublicationSyntax.text(output.publication().scales().get(channel)),
                        formula(part, place));
            }
            part.terms().stream()
                    .filter(term -> term.sources().size() > 1)
                    .forEach(term -> notes.append("  It goes back to "
                            + WireText.printable(term.sources().get(0).svId()) + " once that has been good for "
                            + Durations.format(term.returnAfterNanos()) + ".\n"));
        }
        double age = output.parts().stream()
                .flatMap(part -> part.terms().stream())
                .mapToDouble(term -> ageSeconds(output, term.sources().get(0)))
                .max()
                .orElseThrow();
        return indented(table)
                + notes
                + age(
                        age,
                        output.sources().stream()
                                .map(source -> pipeline.of(source.svId()))
                                .toList());
    }

    private static Table table() {
        return new Table(">channel", "name", "one count", "made of");
    }

    private static String indented(Table table) {
        return table.toString().indent(2);
    }

    private String formula(Part part, int place) {
        return part.terms().stream().map(term -> formula(term, place)).collect(Collectors.joining(" + "));
    }

    private String formula(Term term, int place) {
        List<String> sources = term.sources().stream()
                .map(source -> (source.times() == 1 ? "" : ComposedSection.factor(source.times()) + " x ")
                        + origin(source.svId(), source.channels().get(place)))
                .toList();
        return sources.size() == 1 ? sources.get(0) : "(" + String.join(", else ", sources) + ")";
    }

    private String origin(String svId, int channel) {
        return WireText.printable(svId + " " + Channels.of(pipeline.of(svId)).name(channel));
    }

    private static String age(double seconds, List<StreamSettings> units) {
        StringJoiner assumed =
                new StringJoiner(" and ", ", if a unit that states nothing else has ", "").setEmptyValue("");
        if (units.stream().anyMatch(unit -> unit.latency().nanos() == 0)) {
            assumed.add("a latency of " + Durations.format(ComposedSettings.ASSUMED_LATENCY_NANOS));
        }
        if (units.stream().anyMatch(unit -> unit.rate() == 0)) {
            assumed.add(USUAL_RATE + " samples a second");
        }
        return "  The expected age of a sample as it leaves is " + duration(seconds) + assumed + ".\n";
    }

    private static double ageSeconds(StreamSettings stream) {
        long latency = stream.latency().nanos() == 0
                ? ComposedSettings.ASSUMED_LATENCY_NANOS
                : stream.latency().nanos();
        // A stream that is timed by the cycle is released a cycle at a time.
        return latency / 1e9 + hold(stream).usualSeconds() + (stream.timing() == TimingMode.MDC ? 1.0 / 50 : 0);
    }

    private double ageSeconds(ComposedSettings output, Source source) {
        return ageSeconds(Feed.at(output.publication().rate(), pipeline.of(source.svId())))
                + packingSeconds(output.publication());
    }

    private static double packingSeconds(Publication to) {
        return to.converts() ? (to.asdus() - 1.0) / to.rate() : 0;
    }

    /** What is allowed, but seldom meant. */
    List<String> warnings(ComposedSettings output) {
        Set<String> warnings = new LinkedHashSet<>();
        int channel = 0;
        for (Part part : output.parts()) {
            for (Source source : part.sources()) {
                StreamSettings stream = pipeline.of(source.svId());
                if (ageSeconds(output, source) > output.relayWaitNanos() / 1e9) {
                    warnings.add(
                            "samples of " + source.svId() + " are expected to be "
                                    + duration(ageSeconds(output, source))
                                    + " old, which is past relay-wait, so they may be flagged; state its rate and latency, or let the relay wait longer");
                }
                for (int place = 0; place < part.width(); place++) {
                    Scale its = Channels.of(stream).scale(source.channels().get(place));
                    Scale theOutputs = output.publication().scales().get(channel + place);
                    if (its.unit().equals("V")
                            && stream.outOfService()
                            && part.terms().size() > 1) {
                        warnings.add(source.svId() + " is out of service, so its voltage counts as zero in a sum");
                    }
                    if (Math.abs(source.times()) == 1
                            && !its.unit().isEmpty()
                            && !theOutputs.unit().isEmpty()
                            && Math.abs(its.perCount()) != Math.abs(theOutputs.perCount())) {
                        warnings.add(source.svId() + " counts in " + PublicationSyntax.text(its) + " and the output in "
                                + PublicationSyntax.text(theOutputs) + ", but times does not convert it");
                    }
                }
            }
            channel += part.width();
        }
        List<String> members = pipeline.commonClock().members();
        List<String> svIds = output.sources().stream().map(Source::svId).toList();
        if (svIds.stream().anyMatch(members::contains)) {
            svIds.stream()
                    .filter(svId -> !members.contains(svId))
                    .forEach(
                            svId -> warnings.add(
                                    svId
                                            + " is not on the common clock, though other sources are, so it can be on another time and still be good; add it to common-clock"));
        }
        return warnings.stream().map(warning -> output.svId() + ": " + warning).toList();
    }
}
