package dfc.gateway.cli.configuration;

import static dfc.gateway.cli.configuration.DatasetSummary.duration;
import static dfc.gateway.cli.configuration.DatasetSummary.hold;

import dfc.gateway.cli.text.Durations;
import dfc.gateway.engine.correction.Hold;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.WireText;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A configuration as the gateway understood it, defaults and all, for a person to check. */
public final class Summary {

    private final StringBuilder text = new StringBuilder();

    private Summary() {}

    public static String of(Configuration configuration) {
        Summary summary = new Summary();
        PipelineSettings pipeline = configuration.pipeline();
        summary.gateway(configuration);
        DatasetSummary datasets = new DatasetSummary(pipeline);
        Set<String> sources =
                Feed.of(pipeline.composed()).stream().map(Feed::svId).collect(Collectors.toSet());
        new TreeMap<>(pipeline.streams()).forEach((svId, stream) -> {
            summary.stream("Stream \"" + WireText.printable(svId) + '"', stream, sources.contains(svId));
            if (stream.publishAs() != null) {
                summary.text.append(datasets.of(svId, stream));
            }
        });
        if (pipeline.forwardOthers()) {
            summary.stream("Every other stream", pipeline.defaults(), false);
        }
        pipeline.composed().forEach(output -> summary.composed(output, datasets));
        if (configuration.goose() != null) {
            summary.goose(configuration.goose());
        }
        return summary.text.toString();
    }

    /** What is allowed, but seldom meant. */
    public static List<String> warnings(Configuration configuration) {
        List<String> warnings = new ArrayList<>();
        if (configuration.inputs().isEmpty() != configuration.outputs().isEmpty()) {
            String missing = configuration.inputs().isEmpty() ? "input" : "output";
            warnings.add(
                    missing + " is not set, so run and a reload refuse this file unless --" + missing + " is given");
        }
        PipelineSettings pipeline = configuration.pipeline();
        Map<List<Object>, String> addresses = new HashMap<>();
        new TreeMap<>(pipeline.streams()).forEach((svId, stream) -> {
            overBudget(stream).ifPresent(warning -> warnings.add(svId + ": " + warning));
            lateInHoldover(stream).ifPresent(warning -> warnings.add(svId + ": " + warning));
            long source = stream.expect().source();
            if (source != Expectation.ANY && MacAddress.isMulticast(source)) {
                warnings.add(
                        svId
                                + ": the expected source is a multicast address; give the unit's own, and not the one that it sends to");
            }
            Identity as = stream.publishAs();
            if (as == null) {
                return;
            }
            checkRanges(svId, as, warnings);
            String other = as.appId() == null || as.destination() == null
                    ? null
                    : addresses.putIfAbsent(List.of(as.appId(), as.destination()), svId);
            if (other != null) {
                warnings.add(svId + ": the copy has the appid and mac of that of " + other
                        + "; a relay that ignores the svID would mix the two");
            }
            if (configuration.oneInterface() && (as.appId() == null || as.destination() == null)) {
                warnings.add(svId + ": the copy shares its appid or mac with the original on one interface;"
                        + " a relay that ignores the svID would mix the two");
            }
        });
        if (pipeline.forwardOthers()) {
            overBudget(pipeline.defaults()).ifPresent(warning -> warnings.add("every other stream: " + warning));
        }
        for (ComposedSettings output : pipeline.composed()) {
            checkRanges(output.svId(), output.as(), warnings);
            warnings.addAll(new DatasetSummary(pipeline).warnings(output));
        }
        GooseSettings goose = configuration.goose();
        if (goose != null
                && !goose.blocks().stream()
                        .allMatch(block -> RecommendedRange.GOOSE.hasAppId(block.appId())
                                && RecommendedRange.GOOSE.hasAddress(block.destination()))) {
            warnings.add("goose: the appid or the mac is outside the range for GOOSE, "
                    + RecommendedRange.GOOSE.appIds() + " and " + RecommendedRange.GOOSE.addresses());
        }
        return warnings;
    }

    private void gateway(Configuration configuration) {
        PipelineSettings pipeline = configuration.pipeline();
        text.append("Gateway\n");
        interfaces(Key.INPUT, configuration.inputs());
        interfaces(Key.OUTPUT, configuration.outputs());
        if (pipeline.prpLan() != PrpLan.NONE) {
            line(Key.PRP_LAN, pipeline.prpLan().name());
        }
        line(Key.HTTP, address(configuration.http()));
        line(Key.PORT, configuration.port());
        line(Key.BUSY_POLL, configuration.busyPoll());
        line(Key.CPU, configuration.cpu() < 0 ? "any" : configuration.cpu());
        line(Key.PRIORITY, configuration.priority() == 0 ? "ordinary" : configuration.priority());
        line(Key.BACKEND, configuration.backend());
        if (!configuration.backend().equals(ValueSyntax.SOFTWARE)) {
            line(
                    Key.BACKEND_DEADLINE,
                    Durations.format(configuration.backendDeadline().toNanos()));
            line(Key.BACKEND_CHECK_EVERY, configuration.backendCheckEvery());
        }
        PipelineSection.describe(pipeline, this::line);
    }

    private void interfaces(Key<?> key, List<String> names) {
        line(
                key,
                names.isEmpty()
                        ? "not set; run needs --" + key.name()
                        : names.size() == 1
                                ? names.get(0)
                                : names.get(0) + " for LAN A, " + names.get(1) + " for LAN B");
    }

    private void stream(String heading, StreamSettings stream, boolean source) {
        text.append('\n').append(heading).append('\n');
        StreamSection.describe(stream, source, this::line);
        if (stream.timing() == TimingMode.AUTO || stream.timing() == TimingMode.TRUST) {
            Hold hold = hold(stream);
            text.append("  Samples are held back for ").append(duration(hold.usualSeconds()));
            if (stream.timing() == TimingMode.AUTO) {
                text.append(", and in a holdover for up to ").append(duration(hold.holdoverSeconds()));
            }
            text.append(
                    stream.rate() == 0
                            ? ", if the unit sends " + DatasetSummary.USUAL_RATE + " frames a second.\n"
                            : ", if a frame has one sample.\n");
        }
    }

    private void composed(ComposedSettings output, DatasetSummary datasets) {
        text.append("\nComposed stream \"").append(output.svId()).append("\"\n");
        line(
                Key.COMPOSED_AS,
                StreamSection.identity(output.as(), output.publication())
                        + (output.gmIdentity() ? ", gm-identity" : ""));
        line(Key.RELAY_WAIT, Durations.format(output.relayWaitNanos()));
        if (output.publication().invalidCode() != 0) {
            line(Key.INVALID_CODE, output.publication().invalidCode());
        }
        text.append(datasets.of(output));
    }

    private static Optional<String> overBudget(StreamSettings stream) {
        double seconds = hold(stream).usualSeconds();
        return seconds > stream.holdBudgetNanos() / 1e9
                ? Optional.of(
                        "its delay holds samples back for " + duration(seconds)
                                + ", which is past hold-budget and will raise an alarm; check the delay, or raise the budget if the relay waits that long")
                : Optional.empty();
    }

    private static void checkRanges(String svId, Identity as, List<String> warnings) {
        if (as.appId() != null && !RecommendedRange.SV.hasAppId(as.appId())) {
            warnings.add(svId + ": the publish-as appid is outside the range for sampled values, "
                    + RecommendedRange.SV.appIds());
        }
        if (as.destination() != null && !RecommendedRange.SV.hasAddress(as.destination())) {
            warnings.add(svId + ": the publish-as mac is outside the range for sampled values, "
                    + RecommendedRange.SV.addresses());
        }
    }

    /** The unit's latency is part of the sum, so only a stream that states it can be judged. */
    private static Optional<String> lateInHoldover(StreamSettings stream) {
        double age = stream.latency().nanos() / 1e9 + hold(stream).holdoverSeconds();
        return stream.timing() == TimingMode.AUTO && stream.latency().nanos() > 0 && age > stream.relayWaitNanos() / 1e9
                ? Optional.of("in a holdover, jitter can make samples leave up to " + duration(age)
                        + " old, which is past relay-wait; let the relay wait longer if it can")
                : Optional.empty();
    }

    private void goose(GooseSettings goose) {
        text.append("\nGOOSE\n");
        line(Key.INTERFACE, Objects.requireNonNullElse(goose.networkInterface(), "the output"));
        line(Key.IED_NAME, goose.iedName());
        line(Key.GO_ID, goose.goId());
        line(Key.APPID, "0x%04X".formatted(goose.appId()));
        line(Key.MAC, MacAddress.format(goose.destination()));
        line(Key.VLAN_ID, goose.vlanId());
        line(Key.VLAN_PRIORITY, goose.vlanPriority());
        line(Key.CONF_REV, goose.confRev());
        if (goose.commonClock()) {
            line(Key.GOOSE_COMMON_CLOCK, true);
        }
        GooseSettings.Block distances = goose.distances();
        if (distances != null) {
            line(
                    Key.GOOSE_DISTANCES,
                    "go-id %s, appid 0x%04X, mac %s"
                            .formatted(
                                    distances.goId(), distances.appId(), MacAddress.format(distances.destination())));
        }
        for (int i = 0; i < goose.streams().size(); i++) {
            line(
                    Key.GOOSE_STREAMS,
                    "GGIO" + (i + 1) + " is \"" + goose.streams().get(i) + '"');
        }
    }

    private static String address(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (address.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    private void line(Key<?> key, Object value) {
        String shown = value instanceof Enum<?> constant ? Value.word(constant) : value.toString();
        text.append(String.format("  %-20s %s\n", key.name(), WireText.printable(shown)));
    }
}
