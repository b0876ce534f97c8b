package dfc.gateway.engine.status;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.WireText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One composed stream at one moment. As JSON, its names are promises.
 *
 * @param smpSynch that of its latest sample
 * @param holdSeconds the longest that a sample lately waited here, for its correction and for the other sources
 * @param ageSeconds the same with the unit's latency, or NaN if that is not known
 * @param switches how often a first-of has gone over to another source
 */
public record ComposedStatus(
        String svId,
        int appId,
        String destination,
        int rate,
        int asdusPerFrame,
        List<String> channelNames,
        int smpSynch,
        double holdSeconds,
        double ageSeconds,
        boolean twinHeard,
        long switches,
        List<Part> parts,
        Set<Alarm> alarms,
        Map<StreamCounter, Long> counters) {
    /** The counters that have a meaning for it. */
    public static final List<StreamCounter> COUNTERS = List.of(
            StreamCounter.FRAMES_PUBLISHED,
            StreamCounter.SAMPLES_PUBLISHED,
            StreamCounter.SAMPLES_FLAGGED,
            StreamCounter.SAMPLES_SATURATED,
            StreamCounter.SAMPLES_BACKWARDS,
            StreamCounter.SAMPLES_OLD,
            StreamCounter.SAMPLES_YIELDED,
            StreamCounter.LAPSES);

    private static final Set<Alarm> HINDRANCES =
            Set.of(Alarm.SHED, Alarm.WITHHELD, Alarm.SVID_CONFLICT, Alarm.NOT_CONVERTIBLE);

    /** So many channels of the output, which are the sum of the terms. */
    public record Part(int firstChannel, int channels, List<Term> terms) {
        /** Such as "channels 0 to 3". */
        public String name() {
            return channels == 1
                    ? "channel " + firstChannel
                    : "channels " + firstChannel + " to " + (firstChannel + channels - 1);
        }
    }

    /**
     * One source, or several of which the first that is fit is taken.
     *
     * @param inUse the svID of the one that is taken, or null if none is
     * @param why the reason in words, which may hold any text that an svID does
     * @param usual whether that is the first one, and good
     */
    public record Term(@Nullable String inUse, String why, boolean usual, List<Source> sources) {
        /** For a log or a terminal. */
        public String line() {
            return WireText.printable(
                    (inUse == null || inUse.equals(sources.get(0).svId()) ? "" : inUse + " is in use; ") + why);
        }
    }

    public record Source(String svId, SourceState state, boolean inUse) {}

    /** {@code streams} explain a source that brings no samples. */
    static ComposedStatus of(ComposedSettings settings, ComposedFigures shown, List<StreamStatus> streams) {
        List<Part> parts = new ArrayList<>();
        int channel = 0;
        int source = 0;
        for (ComposedSettings.Part part : settings.parts()) {
            List<Term> terms = new ArrayList<>();
            for (ComposedSettings.Term term : part.terms()) {
                terms.add(term(term, shown, source, streams));
                source += term.sources().size();
            }
            parts.add(new Part(channel, part.width(), terms));
            channel += part.width();
        }
        StreamFigures figures = shown.figures;
        Map<StreamCounter, Long> counters = new EnumMap<>(StreamCounter.class);
        COUNTERS.forEach(counter -> counters.put(counter, figures.get(counter)));
        return new ComposedStatus(
                settings.svId(),
                Objects.requireNonNull(settings.as().appId()),
                MacAddress.format(Objects.requireNonNull(settings.as().destination())),
                settings.publication().rate(),
                settings.publication().asdus(),
                settings.channelNames(),
                shown.smpSynch(),
                figures.get(Figure.HOLD_SECONDS),
                figures.get(Figure.AGE_SECONDS),
                figures.get(Figure.TWIN_HEARD) != 0,
                shown.switches(),
                parts,
                figures.alarms(),
                counters);
    }

    private static Term term(ComposedSettings.Term term, ComposedFigures shown, int first, List<StreamStatus> streams) {
        List<Source> sources = new ArrayList<>();
        StringJoiner why = new StringJoiner("; ");
        String inUse = null;
        boolean usual = false;
        for (int i = 0; i < term.sources().size(); i++) {
            String svId = term.sources().get(i).svId();
            SourceState state = shown.state(first + i);
            state = state == SourceState.ABSENT ? whyAbsent(svId, streams) : state;
            boolean used = inUse == null && shown.inUse(first + i);
            sources.add(new Source(svId, state, used));
            if (inUse == null && (!used || i == 0 || state != SourceState.GOOD)) {
                String earlier = state == SourceState.RETURNING
                        ? " (it was " + shown.earlier(first + i).label() + ")"
                        : "";
                why.add(svId + ": " + state.description() + earlier);
            }
            inUse = used ? svId : inUse;
            usual |= used && i == 0 && state == SourceState.GOOD;
        }
        return new Term(inUse, why.toString(), usual, sources);
    }

    private static SourceState whyAbsent(String svId, List<StreamStatus> streams) {
        List<StreamStatus> heard = streams.stream()
                .filter(stream -> stream.svId().equals(svId)
                        && (stream.state() != StreamState.LOST || stream.cause() != Cause.SILENT))
                .toList();
        if (heard.isEmpty()) {
            return SourceState.ABSENT;
        }
        if (heard.stream().allMatch(StreamStatus::simulated)) {
            return SourceState.ONLY_SIMULATED;
        }
        if (heard.stream().anyMatch(stream -> stream.cause() == Cause.UNEXPECTED)) {
            return SourceState.UNEXPECTED;
        }
        if (heard.stream().anyMatch(stream -> stream.alarms().contains(Alarm.NO_SUCH_CHANNEL))) {
            return SourceState.NO_SUCH_CHANNEL;
        }
        return heard.stream()
                        .anyMatch(stream -> stream.state() == StreamState.LEARNING
                                || !Collections.disjoint(stream.alarms(), HINDRANCES))
                ? SourceState.NOT_CORRECTED
                : SourceState.ABSENT;
    }

    public long count(StreamCounter counter) {
        return counters.getOrDefault(counter, 0L);
    }
}
