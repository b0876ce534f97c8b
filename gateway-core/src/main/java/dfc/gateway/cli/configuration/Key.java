package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Quantity;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.Reshape;
import dfc.gateway.sv.port.PortKind;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The catalogue of keys: each one's name, how its value is read, and where it may stand. */
record Key<T>(String name, Function<Value, T> reader) {
    private static final long MILLISECOND = 1_000_000;
    private static final int HIGHEST_CPU = 1023;
    private static final int HIGHEST_PRIORITY = 99;

    static final Key<Integer> VERSION = new Key<>("version", ValueSyntax::version);
    static final Key<List<String>> INPUT = new Key<>("input", ValueSyntax::networkInterfaces);
    static final Key<List<String>> OUTPUT = new Key<>("output", ValueSyntax::networkInterfaces);
    static final Key<PrpLan> PRP_LAN =
            new Key<>("prp-lan", value -> value.oneOf("a", "b").equals("a") ? PrpLan.A : PrpLan.B);
    static final Key<InetSocketAddress> HTTP = new Key<>("http", ValueSyntax::listenAddress);
    static final Key<PortKind> PORT = new Key<>("port", value -> value.oneOf(PortKind.class));
    static final Key<Boolean> BUSY_POLL = new Key<>("busy-poll", Value::truth);
    static final Key<Integer> CPU = integer("cpu", 0, HIGHEST_CPU);
    static final Key<Integer> PRIORITY = integer("priority", 0, HIGHEST_PRIORITY);
    static final Key<String> BACKEND = new Key<>("backend", ValueSyntax::backend);
    static final Key<Long> BACKEND_DEADLINE = duration("backend-deadline", 1_000, 100 * MILLISECOND);
    static final Key<Integer> BACKEND_CHECK_EVERY = integer("backend-check-every", 1, 1_000_000);
    static final Key<ClockSource> CLOCK = new Key<>("clock", value -> value.oneOf(ClockSource.class));
    static final Key<Long> CLOCK_ERROR = duration("clock-error", 0, MILLISECOND);
    static final Key<Integer> LINK_SPEED = new Key<>("link-speed", ValueSyntax::linkMbps);
    static final Key<Long> INTERRUPT_DELAY = duration("interrupt-delay", 0, 100 * MILLISECOND);
    static final Key<Integer> FREQUENCY = new Key<>("frequency", value -> Integer.valueOf(value.oneOf("50", "60")));
    static final Key<Boolean> FORWARD_OTHERS =
            new Key<>("other-streams", value -> value.oneOf("forward", "drop").equals("forward"));
    static final Key<List<String>> REFERENCES =
            new Key<>("references", value -> ValueSyntax.svIds(value, Limits.STREAMS));
    static final Key<List<String>> COMMON_CLOCK =
            new Key<>("common-clock", value -> ValueSyntax.svIds(value, Limits.MEMBERS));
    static final Key<Integer> LOCAL_SMP_SYNCH = new Key<>("local-smp-synch", CommonClockSection::smpSynch);
    static final Key<List<Section>> STREAMS = new Key<>("streams", ValueSyntax::streams);

    static final Key<Long> DELAY = duration("delay", -Limits.DELAY_NANOS, Limits.DELAY_NANOS);
    static final Key<List<Map.Entry<Value, Long>>> CHANNEL_DELAYS =
            new Key<>("channel-delays", ValueSyntax::channelDelays);
    static final Key<List<String>> CHANNEL_NAMES = new Key<>("channel-names", ValueSyntax::channelNames);
    static final Key<Profile> PROFILE = new Key<>("profile", value -> value.oneOf(Profile.class));
    static final Key<TimingMode> TIMING = new Key<>("timing", value -> value.oneOf(TimingMode.class));
    static final Key<Latency> LATENCY = new Key<>("latency", ValueSyntax::latency);
    static final Key<Integer> RATE = integer("rate", Limits.LOWEST_RATE, Limits.HIGHEST_RATE);
    static final Key<Integer> BRIDGE = integer("bridge", 0, Limits.BRIDGE_SAMPLES);
    static final Key<Long> HOLD_BUDGET = duration("hold-budget", 1_000, 1_000 * MILLISECOND);

    static final Key<Long> RELAY_WAIT = duration("relay-wait", 1_000, 1_000 * MILLISECOND);
    static final Key<DatasetType> DATASET = new Key<>("dataset", value -> value.oneOf(DatasetType.class));
    static final Key<List<Publication.Scale>> CHANNEL_SCALES = new Key<>("channel-scales", PublicationSyntax::scales);
    static final Key<Integer> INVALID_CODE = integer("invalid-code", 1, 2);

    static final Key<String> SV_ID = new Key<>("sv-id", ValueSyntax::svId);
    static final Key<Boolean> DELAY_COUNTER = new Key<>("delay-counter", Value::truth);
    static final Key<Boolean> PUBLISH = new Key<>("publish", Value::truth);
    static final Key<Boolean> OUT_OF_SERVICE = new Key<>("out-of-service", Value::truth);
    static final Key<Expectation> EXPECT = new Key<>("expect", StreamSection::expectation);
    static final Key<Section> PUBLISH_AS = new Key<>("publish-as", ValueSyntax::publishAs);

    static final Key<Long> SOURCE = new Key<>("source", value -> value.parsed(MacAddress::parse));
    static final Key<Long> EXPECTED_CONF_REV = new Key<>("conf-rev", value -> value.wholeNumber(0, 0xFFFF_FFFFL));

    static final Key<List<Section>> VOLTAGE_REFERENCES = new Key<>("voltage-references", VoltageSection::read);

    static final Key<List<Value>> OWN_CHANNELS = new Key<>("own-channels", VoltageSection::phases);
    static final Key<List<Value>> REFERENCE_CHANNELS = new Key<>("reference-channels", VoltageSection::phases);
    static final Key<Section> THROUGH = new Key<>("through", VoltageSection::through);
    static final Key<Double> R = quantity("r", Quantity.OHMS, 0, 1e4);
    static final Key<Double> X = quantity("x", Quantity.OHMS, -1e4, 1e4);
    static final Key<Double> B = quantity("b", Quantity.SIEMENS, -0.1, 0.1);
    static final Key<List<Value>> CURRENT_CHANNELS = new Key<>("current-channels", VoltageSection::phases);
    static final Key<Double> VOLTAGE_SCALE = quantity("voltage-scale", Quantity.VOLTS, 1e-6, 1e3);
    static final Key<Double> CURRENT_SCALE = quantity("current-scale", Quantity.AMPERES, 1e-6, 1e3);

    static final Key<Integer> APPID = new Key<>("appid", ValueSyntax::appId);
    static final Key<Long> MAC = new Key<>("mac", value -> value.parsed(MacAddress::parse));
    static final Key<Integer> VLAN_ID = new Key<>("vlan-id", ValueSyntax::vlanId);
    static final Key<Integer> VLAN_PRIORITY = integer("vlan-priority", 0, 7);
    static final Key<Integer> PUBLISHED_RATE = new Key<>("rate", PublicationSyntax::rate);
    static final Key<Integer> ASDUS = integer("asdus", 1, PublicationSyntax.MOST_ASDUS);
    static final Key<List<Value>> CHANNELS = new Key<>("channels", PublicationSyntax::channels);
    static final Key<String> DAT_SET = new Key<>("dat-set", PublicationSyntax::datSet);
    static final Key<List<Reshape.Field>> OMIT = new Key<>("omit", PublicationSyntax::omitted);

    static final Key<List<Section>> COMPOSED = new Key<>("composed", ComposedSyntax::outputs);
    static final Key<Section> COMPOSED_AS = new Key<>("publish-as", ComposedSyntax::publishAs);
    static final Key<Boolean> GM_IDENTITY = new Key<>("gm-identity", Value::truth);
    static final Key<List<Section>> PARTS = new Key<>("parts", ComposedSyntax::parts);
    static final Key<List<Section>> SUM = new Key<>("sum", ComposedSyntax::terms);
    static final Key<List<Section>> FIRST_OF = new Key<>("first-of", ComposedSyntax::alternatives);
    static final Key<Long> RETURN_AFTER = duration("return-after", 0, 86_400_000 * MILLISECOND);
    static final Key<Double> TIMES = new Key<>("times", ComposedSyntax::times);

    static final Key<GooseSettings> GOOSE = new Key<>("goose", GooseSection::read);
    static final Key<List<String>> GOOSE_STREAMS =
            new Key<>("streams", value -> ValueSyntax.svIds(value, GooseSettings.PLACES));
    static final Key<Boolean> GOOSE_COMMON_CLOCK = new Key<>("common-clock", Value::truth);
    static final Key<GooseSettings.Block> GOOSE_DISTANCES = new Key<>("distances", GooseSection::distances);
    static final Key<String> INTERFACE = new Key<>("interface", ValueSyntax::networkInterface);
    static final Key<String> IED_NAME = new Key<>("ied-name", GooseSection::iedName);
    static final Key<String> GO_ID = new Key<>("go-id", GooseSection::goId);
    static final Key<Integer> CONF_REV = integer("conf-rev", 1, Integer.MAX_VALUE);

    /** A stream's keys that the top level may set for all. */
    private static final List<Key<?>> INHERITED = List.of(
            DELAY,
            CHANNEL_DELAYS,
            CHANNEL_NAMES,
            PROFILE,
            TIMING,
            LATENCY,
            RATE,
            BRIDGE,
            HOLD_BUDGET,
            RELAY_WAIT,
            DATASET,
            CHANNEL_SCALES,
            INVALID_CODE);

    static final List<Key<?>> AT_TOP = withInherited(
            VERSION,
            INPUT,
            OUTPUT,
            PRP_LAN,
            HTTP,
            PORT,
            BUSY_POLL,
            CPU,
            PRIORITY,
            BACKEND,
            BACKEND_DEADLINE,
            BACKEND_CHECK_EVERY,
            CLOCK,
            CLOCK_ERROR,
            LINK_SPEED,
            INTERRUPT_DELAY,
            FREQUENCY,
            FORWARD_OTHERS,
            REFERENCES,
            COMMON_CLOCK,
            LOCAL_SMP_SYNCH,
            STREAMS,
            COMPOSED,
            GOOSE);
    static final List<Key<?>> IN_STREAM =
            withInherited(SV_ID, EXPECT, DELAY_COUNTER, PUBLISH, OUT_OF_SERVICE, PUBLISH_AS, VOLTAGE_REFERENCES);
    static final List<Key<?>> IN_EXPECT = List.of(SOURCE, EXPECTED_CONF_REV);
    static final List<Key<?>> IN_VOLTAGE_REFERENCE = List.of(SV_ID, OWN_CHANNELS, REFERENCE_CHANNELS, THROUGH);
    static final List<Key<?>> IN_THROUGH = List.of(R, X, B, CURRENT_CHANNELS, VOLTAGE_SCALE, CURRENT_SCALE);
    static final List<Key<?>> IN_PUBLISH_AS = List.of(
            SV_ID, APPID, MAC, VLAN_ID, VLAN_PRIORITY, PUBLISHED_RATE, ASDUS, CHANNELS, CONF_REV, DAT_SET, OMIT);
    static final List<Key<?>> IN_COMPOSED =
            List.of(COMPOSED_AS, PARTS, CHANNEL_NAMES, CHANNEL_SCALES, RELAY_WAIT, INVALID_CODE);
    static final List<Key<?>> IN_COMPOSED_AS =
            List.of(SV_ID, APPID, MAC, VLAN_ID, VLAN_PRIORITY, PUBLISHED_RATE, ASDUS, CONF_REV, DAT_SET, GM_IDENTITY);
    static final List<Key<?>> IN_PART = List.of(SV_ID, CHANNELS, TIMES, SUM, FIRST_OF, RETURN_AFTER);
    static final List<Key<?>> IN_GOOSE = List.of(
            GOOSE_STREAMS,
            GOOSE_COMMON_CLOCK,
            GOOSE_DISTANCES,
            INTERFACE,
            IED_NAME,
            GO_ID,
            APPID,
            MAC,
            VLAN_ID,
            VLAN_PRIORITY,
            CONF_REV);
    static final List<Key<?>> IN_DISTANCES = List.of(GO_ID, APPID, MAC);

    /** Every place for keys, in the words of a message. */
    static final List<Map.Entry<String, List<Key<?>>>> PLACES = List.of(
            Map.entry("at the top level", AT_TOP),
            Map.entry("in an entry of streams", IN_STREAM),
            Map.entry("under a stream's expect", IN_EXPECT),
            Map.entry("under a stream's publish-as", IN_PUBLISH_AS),
            Map.entry("in an entry of voltage-references", IN_VOLTAGE_REFERENCE),
            Map.entry("under a voltage reference's through", IN_THROUGH),
            Map.entry("in an entry of composed", IN_COMPOSED),
            Map.entry("under a composed stream's publish-as", IN_COMPOSED_AS),
            Map.entry("in an entry of parts", IN_PART),
            Map.entry("under goose", IN_GOOSE),
            Map.entry("under distances", IN_DISTANCES));

    private static Key<Integer> integer(String name, int lowest, int highest) {
        return new Key<>(name, value -> value.integer(lowest, highest));
    }

    private static Key<Long> duration(String name, long lowestNanos, long highestNanos) {
        return new Key<>(name, value -> value.nanos(lowestNanos, highestNanos));
    }

    private static Key<Double> quantity(String name, Quantity quantity, double lowest, double highest) {
        return new Key<>(name, value -> VoltageSection.quantity(value, quantity, lowest, highest));
    }

    private static List<Key<?>> withInherited(Key<?>... own) {
        return Stream.concat(Stream.of(own), INHERITED.stream()).toList();
    }
}
