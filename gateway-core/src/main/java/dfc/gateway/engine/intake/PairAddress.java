package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.SvFrame;
import java.util.Comparator;
import java.util.Optional;

/** The source address under which both halves of a pair of gateways publish a stream. It follows from the published identity alone. */
public final class PairAddress {
    /** Locally administered, and not multicast. */
    private static final long PREFIX = 0xDEL << 40;

    private static final long MIX = 0x9E3779B97F4A7C15L;

    private PairAddress() {}

    public static long of(SvFrame frame) {
        return of((frame.destination() * MIX + frame.svIdHash()) * MIX
                + 2L * frame.appId()
                + (frame.simulated() ? 1 : 0));
    }

    /** That of the pair itself, for its supervision frames. It follows from the first of the published svIDs. */
    public static long of(PipelineSettings settings) {
        return of((long) settings.streams().entrySet().stream()
                                .map(stream -> Optional.ofNullable(
                                                stream.getValue().publishAs())
                                        .map(Identity::svId)
                                        .orElse(stream.getKey()))
                                .min(Comparator.naturalOrder())
                                .orElse("")
                                .hashCode()
                        * MIX
                + 1);
    }

    private static long of(long hash) {
        return PREFIX | ((hash ^ (hash >>> Integer.SIZE)) * MIX) >>> 24;
    }

    static boolean sent(SvFrame frame) {
        return frame.source() >>> 40 == PREFIX >>> 40 && frame.source() == of(frame);
    }
}
