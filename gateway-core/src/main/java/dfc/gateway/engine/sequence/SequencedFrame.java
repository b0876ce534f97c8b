package dfc.gateway.engine.sequence;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.SvFrame;

/** From the sequencer to timing, or to the inspection: a frame whose samples have their places. Arrays go by ASDU. */
@SuppressWarnings("NullAway.Init") // filled in before it is sent
public final class SequencedFrame {
    public ReceivedFrame received;
    /** Both are replaced when the unit is reconfigured. */
    public Layout layout;

    public Sequencer sequencer;

    public LanProgress lans;

    public final Place[] places = new Place[SvFrame.MAX_ASDUS];
    /** The running index, which neither wraps nor runs backwards. */
    public final long[] indices = new long[SvFrame.MAX_ASDUS];
    /** By how many samples it added to those that are missing; negative if it was one of them, or shows that they were skipped. */
    public final long[] missing = new long[SvFrame.MAX_ASDUS];
    /** Whether no earlier sample may share a window with it, as they stand. */
    public final boolean[] breaks = new boolean[SvFrame.MAX_ASDUS];
    /** Whether its quality words are those of the newest sample before it. */
    public final boolean[] sameQuality = new boolean[SvFrame.MAX_ASDUS];

    /** Value and quality of each channel, one ASDU after the other. */
    public final long[] pairs = new long[FrameBuffers.MAX_FRAME_BYTES / Long.BYTES];

    /** The ASDU with which the unit's clock has stepped, as a witness bears out; or -1. */
    public int stepAt;
    /** So many counts were passed over in that step, or repeated if it is negative. */
    public long stepCounts;
    /** The rest of the step: by what part of a sample the earlier ones lie after their places on the new grid. */
    public double lateBeforeStep;
    /** Whether the unit names another clock with it. */
    public boolean foundClock;

    /** How many of the samples became the newest. */
    public int newest;
    /** A sample after this one that is missing may still come over the slower LAN. */
    public long completeIndex;

    /** Whether its last sample is the newest that its LAN has brought. */
    public boolean advancesLan;

    /** Whether the stream has come over both LANs. */
    public boolean twoLans;

    /** Whether the stream starts anew here, with a jump or another layout. */
    public boolean restarted;
    /** Whether the dataset is something else than INT32 and quality. */
    public boolean foreign;
    /** Whether the stream cannot be corrected, for that reason or because it shares its frames. */
    public boolean forwardOnly;

    /** By how many samples one LAN may be behind the other, and be waited for. */
    public static int skewSamples(int rate, int asdus) {
        return (int) (rate * Limits.LAN_SKEW_NANOS / 1_000_000_000) + 2 * asdus;
    }
}
