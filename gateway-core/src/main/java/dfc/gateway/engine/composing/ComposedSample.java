package dfc.gateway.engine.composing;

import dfc.gateway.engine.correction.ReadyFrame;

/** From the composing to the publishing: one sample of a composed stream. It is used again and again. */
public final class ComposedSample {
    public final int[] values;

    /** With the marks of {@link ReadyFrame}. */
    public final int[] quality;

    /** The bits of all quality words together. */
    public int marks;

    /** How many sources that the user prefers were passed over for it, in all its terms. */
    public int passedOver;

    public int smpCnt;
    public int smpSynch;
    public long gmIdentity;

    /** When the frame arrived or the deadline passed that completed it, by the host's clock and by the steady one. */
    public long stampNanos;

    public long nowNanos;

    /** How much longer it could have waited. */
    public long roomNanos;

    /** How long it has waited since it would have come from the unit, and that unit's latency or NaN. */
    public long heldNanos;

    public double latencyNanos;

    ComposedSample(int channels) {
        this.values = new int[channels];
        this.quality = new int[channels];
    }

    void set(int channel, int value, int word) {
        values[channel] = value;
        quality[channel] = word;
        marks |= word;
    }

    /** Whether the gateway has flagged any channel. */
    public boolean lowered() {
        return (marks & ReadyFrame.LOWERED) != 0;
    }
}
