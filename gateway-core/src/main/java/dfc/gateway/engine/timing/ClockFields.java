package dfc.gateway.engine.timing;

import dfc.gateway.sv.codec.Asdu;

/** What a unit says of its clock beside smpSynch. A frame in holdover says what the unit last said while it had the clock. */
public final class ClockFields {
    private static final long TIME_QUALITY_BITS = 0xFF;

    private long gmIdentity;
    private long timeQuality;

    void note(Asdu received) {
        gmIdentity = received.gmIdentity();
        timeQuality = received.refrTm() & TIME_QUALITY_BITS;
    }

    void note(Handover twins) {
        gmIdentity = twins.gmIdentity;
        timeQuality = twins.timeQuality;
    }

    void describe(Handover own) {
        own.gmIdentity = gmIdentity;
        own.timeQuality = (int) timeQuality;
    }

    public void write(Asdu published) {
        published.setGmIdentity(gmIdentity);
        published.setRefrTm((published.refrTm() & ~TIME_QUALITY_BITS) | timeQuality);
    }
}
