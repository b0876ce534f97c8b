package dfc.gateway.engine.intake;

import dfc.gateway.sv.codec.SvFrame;

/** What tells one publisher's stream from every other. The two LANs of PRP give the same key. */
public final class StreamKey {
    public final boolean simulated;
    public final String svId;
    final int svIdHash;
    public final long source;
    final long destination;
    final int appId;
    private final byte[] svIdBytes;

    StreamKey(SvFrame frame) {
        svId = frame.svId();
        svIdHash = frame.svIdHash();
        svIdBytes = frame.svIdBytes();
        source = frame.source();
        destination = frame.destination();
        appId = frame.appId();
        simulated = frame.simulated();
    }

    boolean matches(SvFrame frame) {
        return frame.appId() == appId
                && frame.source() == source
                && frame.destination() == destination
                && frame.simulated() == simulated
                && hasSvIdOf(frame);
    }

    boolean hasSvIdOf(SvFrame frame) {
        return frame.svIdEquals(svIdBytes);
    }

    /** Whether both claim one svID. A simulated stream may stand beside the real one. */
    boolean rivals(StreamKey other) {
        return simulated == other.simulated && svId.equals(other.svId);
    }

    /** Whether a subscriber, which does not look at the source address, sees both at one address. */
    boolean sharesAddress(StreamKey other) {
        return destination == other.destination && appId == other.appId;
    }
}
