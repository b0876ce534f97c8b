package dfc.gateway.cli.configuration;

import static dfc.gateway.cli.configuration.StreamSection.timing;
import static dfc.gateway.cli.configuration.StreamSection.usesDelayCounter;

import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.backend.BackendOptions;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.port.PortKind;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Lays flags over streams over the top level over the defaults, and refuses settings that contradict each other. */
final class Resolution {
    private static final InetSocketAddress DEFAULT_HTTP = new InetSocketAddress(InetAddress.getLoopbackAddress(), 9850);

    private final Section flags;
    private final Section top;
    private final List<Section> streams;
    private final List<Section> composed;
    private final PublishedNames names;

    /** The svIDs that composed streams are made of. */
    private final Set<String> sources;

    private final boolean oneInterface;
    private final boolean forwardOthers;

    Resolution(Section file, Section flags) {
        this.flags = flags;
        top = flags.over(file);
        streams = file.get(Key.STREAMS, List.of()).stream()
                .map(stream -> flags.over(stream).over(file))
                .toList();
        composed = top.get(Key.COMPOSED, List.of());
        names = new PublishedNames(top, streams);
        sources = composed.stream()
                .flatMap(ComposedSection::sources)
                .map(Value::text)
                .collect(Collectors.toSet());
        oneInterface = top.get(Key.INPUT, List.of()).stream().anyMatch(top.get(Key.OUTPUT, List.of())::contains);
        forwardOthers = top.get(Key.FORWARD_OTHERS, !oneInterface);
    }

    Configuration configuration() {
        names.check(oneInterface, forwardOthers);
        if (!forwardOthers
                && composed.isEmpty()
                && streams.stream().noneMatch(stream -> stream.get(Key.PUBLISH, true))) {
            throw (streams.isEmpty()
                            ? top.source(Key.FORWARD_OTHERS)
                            : streams.get(0).source(Key.PUBLISH))
                    .wrong("leaves nothing to publish; name a stream under streams");
        }
        checkClockError();
        checkPrp();
        checkDelayCounter();
        checkReferences();
        checkTakenIn(Key.GOOSE, top.get(Key.GOOSE, GooseSettings.DEFAULT).streams());
        checkCommonClock();
        streams.forEach(this::checkTiming);
        streams.forEach(this::checkVoltageReferences);
        if (forwardOthers || sources.stream().anyMatch(svId -> stream(svId).equals(top))) {
            checkTiming(top);
        }
        return new Configuration(
                top.get(Key.INPUT, List.of()),
                top.get(Key.OUTPUT, List.of()),
                top.get(Key.HTTP, DEFAULT_HTTP),
                top.get(Key.PORT, PortKind.AUTO),
                top.get(Key.BUSY_POLL, false),
                top.get(Key.CPU, -1),
                top.get(Key.PRIORITY, 0),
                top.get(Key.BACKEND, ValueSyntax.SOFTWARE),
                Duration.ofNanos(top.get(Key.BACKEND_DEADLINE, BackendOptions.LIVE_DEADLINE.toNanos())),
                top.get(Key.BACKEND_CHECK_EVERY, 1),
                pipeline(),
                top.find(Key.GOOSE));
    }

    private PipelineSettings pipeline() {
        Map<String, StreamSettings> named = new HashMap<>();
        streams.forEach(stream -> named.put(svId(stream), StreamSection.settings(stream, this::stream)));
        // A source is corrected, even if it would be dropped or only listened to.
        sources.forEach(svId -> named.computeIfAbsent(
                svId,
                absent -> StreamSection.settings(top, this::stream)
                        .withPublished(forwardOthers
                                && !top.get(Key.REFERENCES, List.of()).contains(svId))));
        // A member is expected like a named stream, so that one which never comes is reported.
        members().stream()
                .filter(svId -> !top.get(Key.REFERENCES, List.of()).contains(svId))
                .forEach(svId -> named.putIfAbsent(svId, StreamSection.settings(top, this::stream)));
        return PipelineSection.settings(top)
                .withCommonClock(CommonClockSection.settings(top, members()))
                .withForwardOthers(forwardOthers)
                .withStreams(StreamSection.settings(top, this::stream), named)
                .withReferences(references(named))
                .withComposed(composed.stream()
                        .map(output -> ComposedSection.settings(
                                output, flags.over(output).over(top), this::stream))
                        .toList());
    }

    private Section stream(String svId) {
        return streams.stream()
                .filter(stream -> svId(stream).equals(svId))
                .findFirst()
                .orElse(top);
    }

    /** A voltage reference is listened to even if it would be dropped. */
    private Set<String> references(Map<String, StreamSettings> named) {
        Set<String> references = new HashSet<>(top.get(Key.REFERENCES, List.of()));
        named.values().stream()
                .flatMap(stream -> stream.voltageReferences().stream())
                .map(VoltageReference::svId)
                .filter(svId -> !forwardOthers && !named.containsKey(svId))
                .forEach(references::add);
        references.removeAll(sources);
        return references;
    }

    private void checkVoltageReferences(Section stream) {
        for (Section entry : stream.get(Key.VOLTAGE_REFERENCES, List.of())) {
            Value references = stream.source(Key.VOLTAGE_REFERENCES);
            if (timing(stream) != TimingMode.AUTO && !setAsideBy(Key.TIMING, references)) {
                throw references.refusal("serve only the holdover of \"timing: auto\"; set that, or leave them out");
            }
            Value svId = entry.source(Key.SV_ID);
            if (names.gives(svId.text()) && stream(svId.text()).equals(top)) {
                throw svId.wrong(
                        "is a copy that the gateway publishes; give the svID under which that unit's frames arrive");
            }
        }
    }

    private static String svId(Section stream) {
        return stream.source(Key.SV_ID).text();
    }

    private static boolean usesLatency(Section stream) {
        return timing(stream) == TimingMode.ARRIVAL || timing(stream) == TimingMode.MDC;
    }

    private boolean hostClock() {
        return top.find(Key.CLOCK) == ClockSource.HOST;
    }

    /** A flag that tries another mode must not be refused for what the file says about the file's own mode. */
    private boolean setAsideBy(Key<?> mode, Value setting) {
        return top.has(mode) && top.source(mode).isFlag() && !setting.isFlag();
    }

    private void checkClockError() {
        if (top.has(Key.CLOCK_ERROR) && !hostClock() && !setAsideBy(Key.CLOCK, top.source(Key.CLOCK_ERROR))) {
            Value error = top.source(Key.CLOCK_ERROR);
            throw error.refusal("is the host clock's; add " + error.spell(Key.CLOCK, "host") + ", or leave it out");
        }
    }

    private void checkTiming(Section stream) {
        if (!usesLatency(stream)) {
            return;
        }
        Value timing = stream.source(Key.TIMING);
        if (twoInputs() && !usesDelayCounter(stream)) {
            throw timing.wrong("goes by one latency, and two LANs have two; use auto, or one input");
        }
        if (!hostClock() && !usesDelayCounter(stream)) {
            throw timing.wrong("needs absolute time, which other streams cannot give; if PTP disciplines this host,"
                    + " add " + timing.spell(Key.CLOCK, "host"));
        }
        if (timing(stream) == TimingMode.ARRIVAL && !stream.has(Key.LATENCY)) {
            String whose = stream.has(Key.SV_ID)
                    ? " for " + svId(stream)
                    : streams.isEmpty() ? "" : " for the streams that are not named";
            throw timing.wrong("needs a latency" + whose + "; add " + timing.spell(Key.LATENCY, "800us") + " or "
                    + timing.spell(Key.LATENCY, "channel:0"));
        }
    }

    private void checkPrp() {
        if (top.has(Key.PRP_LAN) && top.get(Key.OUTPUT, List.of()).size() > 1) {
            throw top.source(Key.PRP_LAN)
                    .refusal("sends on one LAN only, since a relay may discard just one copy; give one output");
        }
        GooseSettings goose = top.find(Key.GOOSE);
        if (goose != null
                && goose.networkInterface() == null
                && top.get(Key.OUTPUT, List.of()).size() > 1) {
            throw top.source(Key.GOOSE)
                    .refusal("is sent on one interface, and there are two outputs; name one under interface");
        }
        if (twoInputs() && top.find(Key.PORT) == PortKind.PCAP) {
            throw top.source(Key.PORT).wrong("cannot read two inputs; use ring");
        }
    }

    private boolean twoInputs() {
        return top.get(Key.INPUT, List.of()).size() > 1;
    }

    private void checkDelayCounter() {
        Value first = null;
        for (Section stream : streams) {
            if (!stream.get(Key.DELAY_COUNTER, false)) {
                continue;
            }
            Value counter = stream.source(Key.DELAY_COUNTER);
            if (timing(stream) != TimingMode.MDC) {
                if (setAsideBy(Key.TIMING, counter)) {
                    continue;
                }
                throw counter.refusal("serves only \"timing: mdc\"; add that, or leave it out");
            }
            if (top.get(Key.BACKEND, ValueSyntax.SOFTWARE).equals(ValueSyntax.SOFTWARE)) {
                throw counter.refusal("is part of the accelerator; set backend to uart:DEVICE or pcie:DEVICE");
            }
            if (first != null) {
                throw counter.refusal("is taken on line " + first.line() + " already; the accelerator has only one");
            }
            first = counter;
        }
    }

    private void checkReferences() {
        for (String svId : top.get(Key.REFERENCES, List.of())) {
            if (!stream(svId).equals(top) || names.gives(svId)) {
                throw top.source(Key.REFERENCES)
                        .refusal("lists " + svId
                                + (stream(svId).get(Key.PUBLISH, true)
                                        ? ", which is published"
                                        : ", which has an entry")
                                + "; a stream under streams is a reference anyway");
            }
        }
    }

    private List<String> members() {
        boolean setAside = top.has(Key.COMMON_CLOCK)
                && timing(top) != TimingMode.AUTO
                && setAsideBy(Key.TIMING, top.source(Key.COMMON_CLOCK));
        return setAside ? List.of() : top.get(Key.COMMON_CLOCK, List.of());
    }

    private void checkCommonClock() {
        if (top.has(Key.LOCAL_SMP_SYNCH) && !top.has(Key.COMMON_CLOCK)) {
            throw top.source(Key.LOCAL_SMP_SYNCH)
                    .refusal("serves only common-clock; list its members, or leave it out");
        }
        if (members().size() == 1) {
            throw top.source(Key.COMMON_CLOCK).refusal("needs two members at least; one stream is held without it");
        }
        checkTakenIn(Key.COMMON_CLOCK, members());
        for (String svId : members()) {
            TimingMode mode = timing(stream(svId));
            if (mode != TimingMode.AUTO && !top.get(Key.REFERENCES, List.of()).contains(svId)) {
                throw top.source(Key.COMMON_CLOCK)
                        .refusal("lists " + svId + ", whose timing is "
                                + mode.name().toLowerCase(Locale.ROOT) + "; a member needs \"timing: auto\"");
            }
        }
    }

    /** A stream that is dropped, or that is our own copy, would be reported as lost for ever. */
    private void checkTakenIn(Key<?> list, List<String> svIds) {
        List<String> named = streams.stream().map(Resolution::svId).toList();
        for (String svId : svIds) {
            boolean heard =
                    sources.contains(svId) || top.get(Key.REFERENCES, List.of()).contains(svId);
            if (!named.contains(svId) && !heard && (names.gives(svId) || !forwardOthers)) {
                throw top.source(list)
                        .refusal("lists " + svId + ", which the gateway does not take in; give an sv-id from streams");
            }
        }
    }
}
