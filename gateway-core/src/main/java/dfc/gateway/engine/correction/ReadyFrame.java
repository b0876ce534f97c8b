package dfc.gateway.engine.correction;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.timing.TimedFrame;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.SvFrame;
import org.jspecify.annotations.Nullable;

/** From the correction to the publishing: a frame that is to go out, as it came or corrected. Arrays go by ASDU. */
@SuppressWarnings("NullAway.Init") // filled in before it is sent
public final class ReadyFrame {
    /** Marks a quality word that is worse than the unit's own word on the two nearest samples. */
    public static final int LOWERED = WindowQuality.LOWERED;
    /** The bits of a quality word that go on the wire. */
    public static final int WIRE_BITS = SampleHistory.WIRE_BITS;

    /** The input that made it ready. */
    public ReceivedFrame received;

    public TimedFrame timed;

    /** Null if it is to be published. Otherwise it is one sample for composed streams, and has only the feed's channels. */
    public @Nullable Feed feed;

    /** How long after its last sample would have come from the unit it became ready. */
    public double heldSeconds;

    /** The unit's rate, or 0; and whether a frame can be numbered by it. */
    public int unitRate;

    public boolean rateUsable;

    // Of the published count: its rate or 0, where it is taken to wrap, and where it was last seen to.
    public int rate;
    public int modulus;
    public int wrap;

    public int asdus;
    /** How many channels are corrected. With 0 the input goes out as it came, and only smpCnt and smpSynch are filled in. */
    public int channels;

    public final int[] smpCnt = new int[SvFrame.MAX_ASDUS];
    public final int[] smpSynch = new int[SvFrame.MAX_ASDUS];
    public final long[] refrTm = new long[SvFrame.MAX_ASDUS];
    /** Of each channel, one ASDU after the other. */
    public final int[] quality = new int[FrameBuffers.MAX_FRAME_BYTES / Long.BYTES];

    /** What a sample that claims a clock says of it, or null if it says what the unit's frames do. */
    public final @Nullable ClockFields[] clock = new ClockFields[SvFrame.MAX_ASDUS];

    Resampler resampler;
    long label;

    // The resampler's plan. For each sample: its instant after the label, the measured shift, and where that was read.
    final long[] offsets = new long[SvFrame.MAX_ASDUS];
    final long[] shifts = new long[SvFrame.MAX_ASDUS];
    final long[] around = new long[SvFrame.MAX_ASDUS];

    /** Asks the backend for the values, in the order of the quality words. They are in place once it has completed. */
    public void compute(long[] results) {
        resampler.compute(this, results);
    }
}
