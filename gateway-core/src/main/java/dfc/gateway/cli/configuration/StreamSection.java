package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Durations;
import dfc.gateway.cli.text.Quantity;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.StreamSettingsBuilder;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.MacAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a stream's keys into its settings, and those back into the lines of a summary. */
final class StreamSection {
    private StreamSection() {}

    /** @param streams gives the keys of any svID, whether the file names it or not */
    static StreamSettings settings(Section stream, Function<String, Section> streams) {
        StreamSettingsBuilder to = StreamSettings.DEFAULT.with();
        stream.copy(Key.EXPECT, to::expect);
        stream.copy(Key.DELAY, to::delayNanos);
        to.channelDelayNanos(channelDelays(stream));
        to.assumesLight(Channels.of(stream)
                .assumeLight(Stream.concat(
                        stream.get(Key.CHANNEL_DELAYS, List.of()).stream().map(Map.Entry::getKey),
                        stream.get(Key.PUBLISH_AS, Section.EMPTY).get(Key.CHANNELS, List.of()).stream())));
        stream.copy(Key.PUBLISH, to::published);
        stream.copy(Key.OUT_OF_SERVICE, to::outOfService);
        stream.copy(Key.CHANNEL_NAMES, to::channelNames);
        stream.copy(Key.PROFILE, to::profile);
        stream.copy(Key.TIMING, to::timing);
        stream.copy(Key.LATENCY, to::latency);
        stream.copy(Key.RATE, to::rate);
        stream.copy(Key.DATASET, to::dataset);
        stream.copy(Key.BRIDGE, to::bridge);
        stream.copy(Key.HOLD_BUDGET, to::holdBudgetNanos);
        stream.copy(Key.RELAY_WAIT, to::relayWaitNanos);
        stream.copy(Key.PUBLISH_AS, as -> to.publishAs(identity(as)));
        if (timing(stream) == TimingMode.AUTO) {
            to.voltageReferences(VoltageSection.resolve(stream, streams));
        }
        return to.delayCounter(usesDelayCounter(stream))
                .publication(PublicationSyntax.of(stream))
                .build();
    }

    private static Map<Integer, Long> channelDelays(Section stream) {
        Channels channels = Channels.of(stream);
        Map<Integer, Long> delays = new HashMap<>();
        for (Map.Entry<Value, Long> delay : stream.get(Key.CHANNEL_DELAYS, List.of())) {
            int channel = channels.findNumberFirst(channels.unambiguous(delay.getKey()));
            if (delays.put(channel, delay.getValue()) != null) {
                throw delay.getKey()
                        .named(Key.CHANNEL_DELAYS.name() + " for channel " + channel)
                        .refusal("is set twice; keep one of the two");
            }
        }
        return delays;
    }

    static Expectation expectation(Value value) {
        String example = "{source: 00-21-C1-12-34-56, conf-rev: 3}";
        List<Value> entries = value.entries(example);
        if (entries.isEmpty()) {
            throw value.refusal("is empty; write it as in " + example + ", or leave it out");
        }
        Section expect = Section.of(entries, Key.IN_EXPECT);
        return new Expectation(
                expect.get(Key.SOURCE, Expectation.ANY), expect.get(Key.EXPECTED_CONF_REV, Expectation.ANY));
    }

    static TimingMode timing(Section stream) {
        return stream.get(Key.TIMING, StreamSettings.DEFAULT.timing());
    }

    static boolean usesDelayCounter(Section stream) {
        return stream.get(Key.DELAY_COUNTER, false) && timing(stream) == TimingMode.MDC;
    }

    private static Identity identity(Section as) {
        return new Identity(
                as.find(Key.SV_ID),
                as.find(Key.APPID),
                as.find(Key.MAC),
                as.find(Key.VLAN_ID),
                as.find(Key.VLAN_PRIORITY));
    }

    /** @param source whether a composed stream uses it */
    static void describe(StreamSettings stream, boolean source, BiConsumer<Key<?>, Object> line) {
        if (stream.outOfService()) {
            line.accept(Key.OUT_OF_SERVICE, true);
        }
        line.accept(Key.DELAY, Durations.format(stream.delayNanos()));
        List<String> delays = new ArrayList<>();
        new TreeMap<>(stream.channelDelayNanos())
                .forEach((channel, nanos) -> delays.add(channel + ": " + Durations.format(nanos)));
        if (!delays.isEmpty()) {
            line.accept(Key.CHANNEL_DELAYS, String.join(", ", delays));
        }
        if (!stream.channelNames().isEmpty()) {
            line.accept(Key.CHANNEL_NAMES, String.join(", ", stream.channelNames()));
        }
        if (!stream.publication().scales().isEmpty()) {
            line.accept(
                    Key.CHANNEL_SCALES,
                    String.join(
                            ", ",
                            stream.publication().scales().stream()
                                    .map(PublicationSyntax::text)
                                    .toList()));
        }
        line.accept(Key.EXPECT, expected(stream, source));
        line.accept(Key.PROFILE, stream.profile());
        line.accept(Key.TIMING, stream.timing());
        Latency latency = stream.latency();
        boolean timed = stream.timing() == TimingMode.ARRIVAL || stream.timing() == TimingMode.MDC;
        if (timed || !latency.equals(Latency.ZERO)) {
            line.accept(
                    Key.LATENCY,
                    (latency.channel() < 0 ? Durations.format(latency.nanos()) : "channel:" + latency.channel())
                            + (timed ? "" : ", only for the samples' age; a sensor's lag is a delay"));
        }
        if (stream.delayCounter()) {
            line.accept(Key.DELAY_COUNTER, true);
        }
        line.accept(Key.RATE, stream.rate() == 0 ? "learned" : stream.rate());
        line.accept(Key.DATASET, stream.dataset());
        line.accept(Key.BRIDGE, stream.bridge());
        line.accept(Key.HOLD_BUDGET, Durations.format(stream.holdBudgetNanos()));
        line.accept(Key.RELAY_WAIT, Durations.format(stream.relayWaitNanos()));
        stream.voltageReferences().forEach(reference -> line.accept(Key.VOLTAGE_REFERENCES, describe(reference)));
        if (stream.publication().invalidCode() != 0) {
            line.accept(Key.INVALID_CODE, stream.publication().invalidCode());
        }
        if (!stream.published()) {
            line.accept(Key.PUBLISH, false);
        } else {
            line.accept(
                    Key.PUBLISH_AS,
                    stream.publishAs() == null ? "as it came" : identity(stream.publishAs(), stream.publication()));
        }
    }

    private static String expected(StreamSettings stream, boolean composed) {
        Expectation expect = stream.expect();
        String source =
                expect.source() == Expectation.ANY ? "any source" : "source " + MacAddress.format(expect.source());
        String unstated =
                stream.publication().confRev() < 0 && !composed ? "any conf-rev" : "the first conf-rev that is seen";
        return source + ", " + (expect.confRev() == Expectation.ANY ? unstated : "conf-rev " + expect.confRev());
    }

    private static String describe(VoltageReference reference) {
        String text = "channels " + reference.channels() + " against " + reference.referenceChannels() + " of \""
                + reference.svId() + '"';
        VoltageReference.PiSection through = reference.through();
        return through == null
                ? text
                : "%s, through r %s, x %s, b %s with currents %s, at %s and %s a count"
                        .formatted(
                                text,
                                Quantity.OHMS.format(through.ohmsR()),
                                Quantity.OHMS.format(through.ohmsX()),
                                Quantity.SIEMENS.format(through.siemensB()),
                                through.currentChannels(),
                                Quantity.VOLTS.format(through.voltsPerCount()),
                                Quantity.AMPERES.format(through.amperesPerCount()));
    }

    static String identity(Identity as, Publication publication) {
        StringJoiner parts = new StringJoiner(", ");
        part(parts, Key.SV_ID, "\"%s\"", as.svId());
        part(parts, Key.APPID, "0x%04X", as.appId());
        part(parts, Key.MAC, "%s", as.destination() == null ? null : MacAddress.format(as.destination()));
        part(parts, Key.VLAN_ID, "%s", as.vlanId());
        part(parts, Key.VLAN_PRIORITY, "%s", as.vlanPriority());
        PublicationSyntax.describe(publication, parts);
        return parts.toString();
    }

    private static void part(StringJoiner parts, Key<?> key, String format, @Nullable Object value) {
        if (value != null) {
            parts.add(key.name() + " " + format.formatted(value));
        }
    }
}
