package dfc.gateway.engine.settings;

import java.util.List;

/**
 * The streams that are published on one time base.
 *
 * @param members svIDs as they arrive, in the user's order
 * @param smpSynch what they say while the base is a clock of the gateway's own
 */
public record CommonClockSettings(List<String> members, int smpSynch) {
    public static final CommonClockSettings NONE = new CommonClockSettings(List.of(), 1);

    /** A locally administered EUI-64 that begins 02-DF-C0, which no grandmaster has from its maker. */
    private static final long OWN_IDENTITY = 0x02_DF_C0_00_00_00_00_00L;

    public CommonClockSettings {
        members = List.copyOf(members);
    }

    /** The gmIdentity of that clock. It follows from the first member, so both halves of a pair have the same, and two groups do not. */
    public long gmIdentity() {
        return OWN_IDENTITY
                | (members.isEmpty() ? 0 : Integer.toUnsignedLong(members.get(0).hashCode()));
    }
}
