package dfc.gateway.engine.status;

import com.fasterxml.jackson.annotation.JsonValue;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.WireText;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One stream at one moment. {@link Figure} says what each figure means, and one that is not known is NaN.
 *
 * @param svId as on the wire, one character a byte: it may hold anything
 * @param figures a copy, which nothing changes any more
 */
public record StreamStatus(String svId, StreamFigures figures, StreamSettings settings) {
    /**
     * One of the stream's voltage references.
     *
     * @param angleDegrees by which the stream's corrected voltage leads it, after the line or transformer between them
     */
    public record Reference(String svId, ReferenceState state, double angleDegrees) {}

    /** As JSON has it. */
    @JsonValue
    public Map<String, Object> document() {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("svId", svId);
        for (Figure figure : Figure.values()) {
            figure.entry.show(figures.get(figure), document);
        }
        document.put("publishedSvId", publishedSvId());
        document.put("outOfService", settings.outOfService());
        document.put("channelNames", channelNames());
        document.put("publication", publication());
        document.put("profile", profile());
        document.put("timing", timing());
        document.put("voltageReferences", voltageReferences());
        document.put("alarms", alarms());
        document.put("counters", counters());
        document.put("lastRefusal", lastRefusal());
        return document;
    }

    /** For a log or a terminal, where a test set's stream must not pass for the unit's. */
    public String name() {
        return name(svId, simulated());
    }

    static String name(String svId, boolean simulated) {
        return WireText.printable(svId) + (simulated ? " (simulated)" : "");
    }

    /** Null if it is not published itself. */
    public @Nullable String publishedSvId() {
        Identity as = settings.publishAs();
        return !settings.published() ? null : as == null || as.svId() == null ? svId : as.svId();
    }

    private Object shown(Figure figure) {
        return figure.entry.shown().apply(figures.get(figure));
    }

    public int number() {
        return (int) figures.get(Figure.NUMBER);
    }

    public int appId() {
        return (int) figures.get(Figure.APP_ID);
    }

    public int rate() {
        return (int) figures.get(Figure.RATE);
    }

    public int frequency() {
        return (int) figures.get(Figure.FREQUENCY);
    }

    public int asdusPerFrame() {
        return (int) figures.get(Figure.ASDUS);
    }

    public int channels() {
        return (int) figures.get(Figure.CHANNELS);
    }

    public long samplesWaiting() {
        return (long) figures.get(Figure.SAMPLES_WAITING);
    }

    public String source() {
        return (String) shown(Figure.SOURCE);
    }

    public String destination() {
        return (String) shown(Figure.DESTINATION);
    }

    public boolean simulated() {
        return (boolean) shown(Figure.SIMULATED);
    }

    public StreamState state() {
        return (StreamState) shown(Figure.STATE);
    }

    public Cause cause() {
        return (Cause) shown(Figure.CAUSE);
    }

    public Holdability holdability() {
        return (Holdability) shown(Figure.HOLDABILITY);
    }

    public ClaimBasis claimBasis() {
        return (ClaimBasis) shown(Figure.CLAIM_BASIS);
    }

    public Membership membership() {
        return (Membership) shown(Figure.MEMBERSHIP);
    }

    /** Whether it is a member of the common clock whose place is known just now. */
    public boolean onBase() {
        return membership() != Membership.NONE
                && membership() != Membership.UNPLACED
                && state() != StreamState.FREE_RUNNING;
    }

    public boolean followed() {
        return (boolean) shown(Figure.FOLLOWED);
    }

    public boolean ridesThrough() {
        return (boolean) shown(Figure.RIDES_THROUGH);
    }

    public double fromBaseSeconds() {
        return (double) shown(Figure.FROM_BASE_NANOS);
    }

    public double delaySeconds() {
        return (double) shown(Figure.DELAY_NANOS);
    }

    public double shiftSeconds() {
        return (double) shown(Figure.SHIFT_NANOS);
    }

    public double uncertaintySeconds() {
        return (double) shown(Figure.UNCERTAINTY_NANOS);
    }

    public double driftPpm() {
        return (double) shown(Figure.DRIFT_PPM);
    }

    public double latencySeconds() {
        return (double) shown(Figure.LATENCY_NANOS);
    }

    public double holdSeconds() {
        return (double) shown(Figure.HOLD_SECONDS);
    }

    public double ageSeconds() {
        return (double) shown(Figure.AGE_SECONDS);
    }

    public boolean dataLost() {
        return (boolean) shown(Figure.DATA_LOST);
    }

    public boolean syncStatus() {
        return (boolean) shown(Figure.SYNC_STATUS);
    }

    public boolean accelerated() {
        return (boolean) shown(Figure.ACCELERATED);
    }

    public List<String> channelNames() {
        return settings.channelNames();
    }

    public Publication publication() {
        return settings.publication();
    }

    public String profile() {
        return settings.profile().name().toLowerCase(Locale.ROOT);
    }

    public String timing() {
        return settings.timing().name().toLowerCase(Locale.ROOT);
    }

    public List<Reference> voltageReferences() {
        return IntStream.range(0, settings.voltageReferences().size())
                .mapToObj(
                        i -> figures.get(i, settings.voltageReferences().get(i).svId()))
                .toList();
    }

    public Set<Alarm> alarms() {
        return figures.alarms();
    }

    /** An alarm in words, with this stream's values if it has any. */
    public String explain(Alarm alarm) {
        Refusal refusal = alarm == Alarm.UNEXPECTED ? lastRefusal() : null;
        return refusal != null ? refusal.advice() : alarm.description();
    }

    /** Of the last frame that was not as expected, or null if there has been none. */
    public @Nullable Refusal lastRefusal() {
        Expectation expected = new Expectation(
                (long) figures.get(Figure.EXPECTED_SOURCE), (long) figures.get(Figure.EXPECTED_CONF_REV));
        long confRev = (long) figures.get(Figure.REFUSED_CONF_REV);
        return count(StreamCounter.SAMPLES_UNEXPECTED) == 0
                ? null
                : Refusal.of((long) figures.get(Figure.SOURCE), simulated(), confRev, expected);
    }

    public long count(StreamCounter counter) {
        return figures.get(counter);
    }

    public Map<StreamCounter, Long> counters() {
        Map<StreamCounter, Long> counters = new EnumMap<>(StreamCounter.class);
        for (StreamCounter counter : StreamCounter.values()) {
            counters.put(counter, count(counter));
        }
        return counters;
    }
}
