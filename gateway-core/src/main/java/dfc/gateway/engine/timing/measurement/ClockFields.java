package dfc.gateway.engine.timing.measurement;

/** What a sample says of its clock. A frame in holdover says what the unit last said while it had the clock. */
public final class ClockFields {
    public int smpSynch;
    public long gmIdentity;

    /** The last byte of refrTm. */
    public int timeQuality;

    public void set(int newSynch, long newIdentity, int newQuality) {
        smpSynch = newSynch;
        gmIdentity = newIdentity;
        timeQuality = newQuality;
    }

    public void set(ClockFields other) {
        set(other.smpSynch, other.gmIdentity, other.timeQuality);
    }
}
