package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.SvFrame;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The svIDs of the configuration, prepared so that a frame can be looked up without allocating. */
public final class ConfiguredNames {
    /** A new svID under which the gateway publishes a stream. */
    static final class Copy {
        private final Identity as;
        /** The stream's own address, once it has been seen. */
        @Nullable
        StreamKey original;
        /** When a frame of somebody else's last came under this name. */
        long heardNanos = Long.MIN_VALUE;

        private Copy(Identity as) {
            this.as = as;
        }

        /** Whether frames to this address may be the copy itself, as in a recording of the gateway at work. */
        boolean mayBeSentTo(long destination, int appId) {
            long usualDestination = original == null ? destination : original.destination;
            int usualAppId = original == null ? appId : original.appId;
            return destination == (as.destination() == null ? usualDestination : as.destination())
                    && appId == (as.appId() == null ? usualAppId : as.appId());
        }
    }

    final PipelineSettings settings;
    final Set<String> voltageReferences = new HashSet<>();
    /** By svID. */
    final Map<String, List<Feed>> feeds;

    private final Map<String, Copy> copies = new HashMap<>();
    private final Map<String, UnitCheck.Binding> bindings = new HashMap<>();
    private final String[] names;
    private final byte[][] bytes;
    private final int[] hashes;

    public ConfiguredNames(PipelineSettings settings) {
        this.settings = settings;
        this.feeds = Feed.of(settings.composed()).stream().collect(Collectors.groupingBy(Feed::svId));
        Set<String> all = new HashSet<>(settings.named());
        for (StreamSettings stream : settings.streams().values()) {
            stream.voltageReferences().forEach(reference -> voltageReferences.add(reference.svId()));
        }
        for (Identity as : settings.identities()) {
            if (as.svId() != null && all.add(as.svId())) {
                copies.put(as.svId(), new Copy(as));
            }
        }
        settings.streams().keySet().forEach(svId -> bindings.put(svId, new UnitCheck.Binding()));
        names = all.toArray(String[]::new);
        bytes = Arrays.stream(names)
                .map(name -> name.getBytes(StandardCharsets.ISO_8859_1))
                .toArray(byte[][]::new);
        hashes = Arrays.stream(bytes).mapToInt(Arrays::hashCode).toArray();
    }

    /** The frame's svID, if the configuration has it. */
    @Nullable
    String find(SvFrame frame, int svIdHash) {
        for (int i = 0; i < hashes.length; i++) {
            if (hashes[i] == svIdHash && frame.svIdEquals(bytes[i])) {
                return names[i];
            }
        }
        return null;
    }

    /** That of a configured svID outlives its streams. Any other stream gets one to itself. */
    UnitCheck.Binding binding(String svId) {
        UnitCheck.Binding binding = bindings.get(svId);
        return binding != null ? binding : new UnitCheck.Binding();
    }

    @Nullable
    Copy copy(@Nullable String svId) {
        return copies.get(svId);
    }
}
