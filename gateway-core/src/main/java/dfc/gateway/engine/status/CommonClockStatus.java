package dfc.gateway.engine.status;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The common clock at one moment. Each member's part stands with its stream.
 *
 * @param smpSynch what the members say, or 0 while there is no base
 * @param gmIdentity the same, or null if they name none
 * @param toGoSeconds how late the followed members still are against the base, which slews to them
 * @param members those that are heard, of which so many are {@code placed} on the base
 * @param ridesThrough whether all of them could be kept on one time, if all lost their clock now
 * @param lapses times that a relay which takes all members would have blocked
 */
public record CommonClockStatus(
        BaseState base,
        int smpSynch,
        @Nullable String gmIdentity,
        BaseSource follows,
        double toGoSeconds,
        int members,
        int placed,
        boolean ridesThrough,
        long lapses) {

    /** Null if the configuration has none. */
    static @Nullable CommonClockStatus of(GatewayFigures figures, List<StreamStatus> streams) {
        BaseState base = BaseState.values()[(int) figures.get(GatewayFigure.BASE)];
        if (base == BaseState.UNUSED) {
            return null;
        }
        List<StreamStatus> members = streams.stream()
                .filter(stream -> stream.membership() != Membership.NONE && !stream.simulated())
                .filter(stream -> stream.state() != StreamState.LOST || stream.cause() == Cause.SHED)
                .toList();
        long gmIdentity = figures.get(GatewayFigure.BASE_GM_IDENTITY);
        return new CommonClockStatus(
                base,
                (int) figures.get(GatewayFigure.BASE_SMP_SYNCH),
                gmIdentity == 0
                        ? null
                        : HexFormat.ofDelimiter("-")
                                .withUpperCase()
                                .formatHex(ByteBuffer.allocate(Long.BYTES)
                                        .putLong(gmIdentity)
                                        .array()),
                BaseSource.values()[(int) figures.get(GatewayFigure.BASE_FOLLOWS)],
                figures.get(GatewayFigure.BASE_TO_GO_NANOS) / 1e9,
                members.size(),
                (int) members.stream().filter(StreamStatus::onBase).count(),
                !members.isEmpty() && members.stream().allMatch(StreamStatus::ridesThrough),
                figures.get(GatewayFigure.COMMON_LAPSES));
    }

    /** Whether every member that is heard goes out on the base. */
    public boolean whole() {
        return base.named() && placed == members;
    }
}
