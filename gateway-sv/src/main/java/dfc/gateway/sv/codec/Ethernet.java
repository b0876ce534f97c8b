package dfc.gateway.sv.codec;

/** The numbers of the link layer. */
public final class Ethernet {
    public static final int ADDRESS_BYTES = 6;
    /** Where the first EtherType or tag stands, after both addresses. */
    public static final int TYPE_AT = 2 * ADDRESS_BYTES;

    public static final int HEADER_BYTES = TYPE_AT + 2;
    public static final int VLAN_TAG_BYTES = 4;
    public static final int HSR_TAG_BYTES = 6;

    public static final int TYPE_SV = 0x88BA;
    public static final int TYPE_VLAN = 0x8100;
    public static final int TYPE_OUTER_VLAN = 0x88A8;
    public static final int TYPE_HSR = 0x892F;

    static final int TYPE_GOOSE = 0x88B8;
    static final int PRP_SUFFIX = 0x88FB;
    static final int PRP_TRAILER_BYTES = 6;
    /** Without the frame check sequence. */
    static final int MIN_FRAME_BYTES = 60;

    private static final int PRIORITY_SHIFT = 13;
    private static final int VLAN_ID_MASK = 0x0FFF;

    private Ethernet() {}

    /** A VLAN tag's control word. */
    public static int vlanTci(int priority, int vlanId) {
        return priority << PRIORITY_SHIFT | vlanId;
    }

    public static int vlanId(int vlanTci) {
        return vlanTci & VLAN_ID_MASK;
    }

    public static int vlanPriority(int vlanTci) {
        return vlanTci >>> PRIORITY_SHIFT;
    }
}
