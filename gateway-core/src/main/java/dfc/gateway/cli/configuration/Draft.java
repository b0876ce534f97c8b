package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.YamlText;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication.Scale;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.WireText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A first configuration, with comments, for streams that were found somewhere. It sets no delay: nobody knows one yet. */
public final class Draft {
    /** Spare identities are offered from the upper half of the recommended addresses, which tools fill last. */
    private static final int FIRST_SPARE = 0x101;

    private static final int LONGEST_NAME = 64;

    private static final String HEAD = """
            # dfc-gateway configuration, drafted from %s.
            # Check it with "dfc-gateway check-config FILE". The manual's configuration page explains every key.
            version: 1

            # Set both before "run"; "ip link" lists the interfaces. To use one for both, give every stream a publish-as.
            #input: eth1
            #output: eth2

            profile: protection    # or metering: better on harmonics, but it waits 8 samples where protection waits 2
            clock: streams         # or host, where PTP disciplines this machine
            http: 127.0.0.1:9850   # the status page and metrics
            #other-streams: drop   # without this, streams that are not named below are forwarded
            #references: [OTHER]   # streams that are not published, and serve as clocks for a holdover

            # A delay is positive if the waveform lags. Take it from the datasheet, or from "dfc-gateway calibrate".
            streams:
            """;

    private static final String COMMON_CLOCK = """

            # Keeps these streams on one time when the station's clock fails. It is for a relay that compares them only with
            # each other, and not for a line differential or synchrophasors. Read "The station's clock" in the manual first.
            #common-clock: [%s]
            """;

    /**
     * A stream as its source describes it.
     *
     * @param origin where it was found, to begin a warning
     * @param rate samples per second, or 0 if not known
     * @param remark for a comment; may be empty
     */
    public record Found(
            String origin,
            String svId,
            @Nullable Long destination,
            @Nullable Integer appId,
            @Nullable Integer vlanId,
            int rate,
            List<String> channelNames,
            Values values,
            Expectation expect,
            String remark) {}

    /**
     * What a source says of a stream's values.
     *
     * @param scales by channel, or none
     * @param delayChannel the channel that carries the unit's rated delay, or -1
     */
    public record Values(DatasetType type, List<Scale> scales, int delayChannel) {
        public static final Values UNKNOWN = new Values(DatasetType.AUTO, List.of(), -1);
    }

    private final Map<String, Found> streams = new LinkedHashMap<>();
    private final Set<Object> taken = new HashSet<>();
    private final Map<String, Map<String, String>> offers = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    /** Takes the stream, or leaves it out with a warning. */
    public void add(Found stream) {
        taken.add(stream.svId());
        taken.add(stream.appId());
        taken.add(stream.destination());
        Found twin = streams.get(stream.svId());
        if (twin != null) {
            warnings.add(stream.origin() + ": duplicate svID " + quoted(stream.svId())
                    + "; the gateway knows a stream by its svID, so one entry serves both");
            streams.put(stream.svId(), common(twin, stream));
        } else if (stream.svId().length() > SvFrame.MAX_SVID_BYTES || !ValueSyntax.fitsInBytes(stream.svId())) {
            warnings.add(stream.origin() + ": left out, because no frame can carry its svID");
        } else if (streams.size() == Limits.STREAMS) {
            warnings.add(stream.origin() + ": left out, past the limit of " + Limits.STREAMS + " streams");
        } else {
            streams.put(stream.svId(), stream);
        }
    }

    /** We cannot know which of the two is on the wire, so only what they agree on is set. */
    private static Found common(Found one, Found other) {
        return new Found(
                one.origin(),
                one.svId(),
                one.destination(),
                one.appId(),
                one.vlanId(),
                one.rate() == other.rate() ? one.rate() : 0,
                one.channelNames().equals(other.channelNames()) ? one.channelNames() : List.of(),
                one.values().equals(other.values()) ? one.values() : Values.UNKNOWN,
                one.expect().sharedWith(other.expect()),
                "More than one publisher has this svID; the address is the first one's.");
    }

    /** Offers one stream as a voltage reference of another, commented out. */
    public void offerVoltageReference(String svId, String reference, double angleDegrees) {
        offers.computeIfAbsent(svId, any -> new LinkedHashMap<>())
                .putIfAbsent(
                        reference,
                        String.format(
                                Locale.ROOT,
                                "#  - sv-id: %s    # steady at %+.2f degrees",
                                quoted(reference),
                                angleDegrees));
    }

    public boolean isEmpty() {
        return streams.isEmpty();
    }

    /** Each a whole line. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The file. It is read back first, so one past a limit of size is a {@link ConfigurationException}. */
    public String yaml(String source) {
        StringBuilder text = new StringBuilder(HEAD.formatted(comment(source)));
        Set<Object> used = new HashSet<>(taken);
        for (Found stream : streams.values()) {
            text.append("\n  - sv-id: ").append(quoted(stream.svId())).append('\n');
            List<String> lines = new ArrayList<>();
            lines.add("# " + address(stream));
            if (!stream.remark().isEmpty()) {
                lines.add("# " + comment(stream.remark()));
            }
            if (!stream.expect().equals(Expectation.NONE)) {
                lines.add("expect: " + stream.expect().yaml() + "   # other frames are refused, with an alarm");
            }
            if (stream.rate() >= Limits.LOWEST_RATE && stream.rate() <= Limits.HIGHEST_RATE) {
                lines.add("rate: " + stream.rate());
            }
            if (!stream.channelNames().isEmpty() && stream.channelNames().size() <= Limits.CHANNELS) {
                lines.add(distinct(stream.channelNames()).stream()
                        .map(Draft::quoted)
                        .collect(Collectors.joining(", ", "channel-names: [", "]")));
            }
            addValues(stream.values(), lines);
            lines.add("delay: 0us");
            lines.add("#publish-as: " + spareIdentity(stream.svId(), used));
            if (offers.containsKey(stream.svId())) {
                lines.add(
                        "# Keep only units that always see the same voltage: a steady angle in one capture does not show that.");
                lines.add("#voltage-references:");
                offers.get(stream.svId()).values().stream()
                        .limit(Limits.VOLTAGE_REFERENCES)
                        .forEach(lines::add);
            }
            lines.forEach(line -> text.append("    ").append(line).append('\n'));
        }
        if (streams.size() > 1) {
            text.append(COMMON_CLOCK.formatted(streams.keySet().stream()
                    .limit(Limits.MEMBERS)
                    .map(Draft::quoted)
                    .collect(Collectors.joining(", "))));
        }
        ConfigurationFile.parse("the draft for " + source, text.toString());
        return text.toString();
    }

    /** Shortened, and numbered by channel where two would then be the same. */
    private static List<String> distinct(List<String> names) {
        List<String> cut = names.stream()
                .map(name -> name.substring(0, Math.min(name.length(), LONGEST_NAME)))
                .toList();
        return IntStream.range(0, cut.size())
                .mapToObj(c -> Collections.frequency(cut, cut.get(c)) > 1 ? cut.get(c) + "#" + c : cut.get(c))
                .toList();
    }

    private static void addValues(Values values, List<String> lines) {
        if (values.type() != DatasetType.AUTO) {
            lines.add("dataset: " + Value.word(values.type()));
        }
        if (values.scales().size() <= Limits.CHANNELS
                && !values.scales().stream().allMatch(Scale.UNKNOWN::equals)) {
            lines.add(values.scales().stream()
                    .map(PublicationSyntax::text)
                    .collect(Collectors.joining(", ", "channel-scales: [", "]")));
        }
        if (values.delayChannel() >= 0 && values.delayChannel() < Limits.CHANNELS) {
            lines.add("# The unit sends its rated delay. To time it by that, set \"clock: host\" and these two:");
            lines.add("#timing: arrival");
            lines.add("#latency: channel:" + values.delayChannel());
        }
    }

    private static String address(Found stream) {
        StringJoiner parts = new StringJoiner(", ", "Sent to ", ".").setEmptyValue("No address is given.");
        if (stream.destination() != null) {
            parts.add(MacAddress.format(stream.destination()));
        }
        if (stream.appId() != null) {
            parts.add("APPID 0x%04X".formatted(stream.appId()));
        }
        if (stream.vlanId() != null) {
            parts.add("VLAN " + stream.vlanId());
        }
        return parts.toString();
    }

    /** An svID, APPID and address that no stream of the source has, and no other offer. */
    private static String spareIdentity(String svId, Set<Object> used) {
        int offset = FIRST_SPARE;
        RecommendedRange range = RecommendedRange.SV;
        while (used.contains(range.firstAppId() + offset) || used.contains(range.firstAddress() + offset)) {
            offset++;
        }
        used.add(range.firstAppId() + offset);
        String name = svId + "_DFC";
        if (!ValueSyntax.isPublishable(name) || name.length() > SvFrame.MAX_SVID_BYTES || !used.add(name)) {
            name = "DFC_%04X".formatted(range.firstAppId() + offset);
        }
        return "{sv-id: %s, appid: 0x%04X, mac: %s}"
                .formatted(quoted(name), range.firstAppId() + offset, MacAddress.format(range.firstAddress() + offset));
    }

    /** Bare only if every YAML tool would read it as text; otherwise in quotes, and in ASCII. */
    private static String quoted(String text) {
        if (text.matches("[A-Za-z][\\w./$-]*") && !text.matches("(?i)y|n|yes|no|on|off|true|false|null")) {
            return text;
        }
        return YamlText.quoted(text);
    }

    /** YAML allows the two non-characters nowhere, not even in a comment. */
    private static String comment(String text) {
        return WireText.printable(text).replaceAll("[\\ufffe\\uffff]", "?");
    }
}
