package dfc.gateway.sv.codec;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** An {@link Identity}, prepared once so that {@link SvFrame#copyTo} applies it without allocating. */
public final class Relabel {
    /** For a frame that came without a tag and is given half of one: the usual priority of SV, and no VLAN. */
    private static final int DEFAULT_TCI = Ethernet.vlanTci(4, 0);

    private final Identity identity;
    private final byte @Nullable [] svId;

    public Relabel(Identity identity) {
        this.identity = identity;
        String name = identity.svId();
        svId = name == null ? null : name.getBytes(StandardCharsets.ISO_8859_1);
        if (svId != null && svId.length > SvFrame.MAX_SVID_BYTES) {
            throw new IllegalArgumentException(Verdict.SVID_TOO_LONG.description());
        }
    }

    byte @Nullable [] svId() {
        return svId;
    }

    int appId(int original) {
        Integer appId = identity.appId();
        return appId == null ? original : appId;
    }

    long destination(long original) {
        Long destination = identity.destination();
        return destination == null ? original : destination;
    }

    /** Both the argument and the result are -1 for no tag. */
    int vlanTci(int original) {
        Integer id = identity.vlanId();
        Integer priority = identity.vlanPriority();
        if (id == null && priority == null) {
            return original;
        }
        int tci = original < 0 ? DEFAULT_TCI : original;
        return Ethernet.vlanTci(
                priority == null ? Ethernet.vlanPriority(tci) : priority, id == null ? Ethernet.vlanId(tci) : id);
    }
}
