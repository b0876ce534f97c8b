package dfc.gateway.sv.codec;

/** The BER tags of an SV frame. */
final class Tags {
    static final int SAV_PDU = 0x60;
    static final int NO_ASDU = 0x80;
    static final int ASDU_SEQUENCE = 0xA2;
    static final int ASDU = 0x30;

    static final int SV_ID = 0x80;
    static final int DAT_SET = 0x81;
    static final int SMP_CNT = 0x82;
    static final int CONF_REV = 0x83;
    static final int REFR_TM = 0x84;
    static final int SMP_SYNCH = 0x85;
    static final int SMP_RATE = 0x86;
    static final int DATA = 0x87;
    static final int SMP_MOD = 0x88;
    static final int GM_IDENTITY = 0x89;

    private Tags() {}
}
