package dfc.gateway.service;

import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.fpga.backend.BackendOptions;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.sv.port.PortKind;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the user has set, merged and checked.
 *
 * @param inputs one interface, or LAN A's and LAN B's; none if nothing names it, which only {@code run} minds. So are the outputs.
 * @param cpu the core to pin the frame thread to, or -1 for none
 * @param priority the frame thread's SCHED_FIFO priority, or 0 for ordinary scheduling
 * @param backendDeadline live, how long the accelerator may take for an answer
 * @param backendCheckEvery every Nth answer of the accelerator is compared with software's
 * @param goose null unless GOOSE is asked for
 */
@RecordBuilder
public record Configuration(
        List<String> inputs,
        List<String> outputs,
        InetSocketAddress http,
        PortKind port,
        boolean busyPoll,
        int cpu,
        int priority,
        String backend,
        Duration backendDeadline,
        int backendCheckEvery,
        PipelineSettings pipeline,
        @Nullable GooseSettings goose)
        implements ConfigurationBuilder.With {

    /** How the backend is driven: a job on a file is {@code waiting}. The load is that of the streams with a rate. */
    public BackendOptions backendOptions(boolean waiting) {
        int mainsHertz = pipeline.frequency() == 0 ? 50 : pipeline.frequency();
        // Software must take over while the frame is still young enough to be sent.
        Duration live = Duration.ofNanos(Math.min(backendDeadline.toNanos(), Limits.WAIT_NANOS / 2));
        Duration deadline = waiting ? BackendOptions.WAITING_DEADLINE : live;
        Stream<BackendOptions.Load> copies = pipeline.streams().values().stream()
                .filter(stream -> stream.rate() != 0 && stream.published())
                .map(stream -> new BackendOptions.Load(
                        stream.rate(),
                        stream.channelNames().isEmpty()
                                ? 8
                                : stream.channelNames().size()));
        Stream<BackendOptions.Load> feeds = Feed.of(pipeline.composed()).stream()
                .map(feed -> new BackendOptions.Load(
                        Math.max(feed.rate(), pipeline.of(feed.svId()).rate()),
                        feed.channels().size()));
        List<BackendOptions.Load> load = Stream.concat(copies, feeds).toList();
        return new BackendOptions(waiting, deadline, backendCheckEvery, mainsHertz, load);
    }

    /** The first key in which the other differs and that a running gateway cannot change, or null. */
    public @Nullable String needsRestartFor(Configuration other) {
        Map<String, Boolean> same = new LinkedHashMap<>();
        same.put("input", inputs.equals(other.inputs));
        same.put("output", outputs.equals(other.outputs));
        same.put("prp-lan", pipeline.prpLan() == other.pipeline.prpLan());
        same.put("http", http.equals(other.http));
        same.put("port", port.resolved() == other.port.resolved());
        same.put("busy-poll", busyPoll == other.busyPoll);
        same.put("cpu", cpu == other.cpu);
        same.put("priority", priority == other.priority);
        same.put("backend", backend.equals(other.backend));
        boolean software = backend.equals(BackendStatus.SOFTWARE.configured());
        same.put("backend-deadline", software || backendDeadline.equals(other.backendDeadline));
        same.put("backend-check-every", software || backendCheckEvery == other.backendCheckEvery);
        same.put("goose", Objects.equals(effectiveGoose(), other.effectiveGoose()));
        return same.entrySet().stream()
                .filter(key -> !key.getValue())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    /** With its interface filled in. */
    public @Nullable GooseSettings effectiveGoose() {
        return goose == null || goose.networkInterface() != null || outputs.isEmpty()
                ? goose
                : goose.withNetworkInterface(outputs.get(0));
    }

    /** Whether the copies go out beside the originals. */
    public boolean oneInterface() {
        return !Collections.disjoint(inputs, outputs);
    }
}
