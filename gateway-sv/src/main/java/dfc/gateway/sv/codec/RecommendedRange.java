package dfc.gateway.sv.codec;

import java.util.Locale;

/** The APPIDs and multicast addresses set aside for each protocol. One outside them deserves a warning, never a refusal. */
public enum RecommendedRange {
    SV(0x4000, 0x01_0C_CD_04_00_00L),
    GOOSE(0x0000, 0x01_0C_CD_01_00_00L);

    private static final int APP_IDS = 0x4000;
    private static final int ADDRESSES = 0x200;

    private final int firstAppId;
    private final long firstAddress;

    RecommendedRange(int firstAppId, long firstAddress) {
        this.firstAppId = firstAppId;
        this.firstAddress = firstAddress;
    }

    public int firstAppId() {
        return firstAppId;
    }

    public long firstAddress() {
        return firstAddress;
    }

    public boolean hasAppId(int appId) {
        return appId >= firstAppId && appId < firstAppId + APP_IDS;
    }

    public boolean hasAddress(long destination) {
        return destination >= firstAddress && destination < firstAddress + ADDRESSES;
    }

    /** Such as {@code 0x4000 to 0x7FFF}. */
    public String appIds() {
        return String.format(Locale.ROOT, "0x%04X to 0x%04X", firstAppId, firstAppId + APP_IDS - 1);
    }

    public String addresses() {
        return MacAddress.format(firstAddress) + " to " + MacAddress.format(firstAddress + ADDRESSES - 1);
    }
}
