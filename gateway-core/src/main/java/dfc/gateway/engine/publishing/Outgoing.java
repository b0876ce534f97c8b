package dfc.gateway.engine.publishing;

import dfc.gateway.engine.composing.SourceSample;
import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** A frame on its way out, which may wait for the backend's results. Instances are used again and again. */
@SuppressWarnings("NullAway.Init") // filled in before it is posted
final class Outgoing {
    private static final int USUAL_VALUES = 64;
    private static final long TIME_QUALITY_BITS = 0xFF;

    /** Null if it is no frame, but a sample for composed streams, which waits its turn like one. */
    @Nullable
    StreamOutput output;

    final SourceSample source = new SourceSample();

    long nowNanos;

    /** When the frame arrived that completed this one. */
    long stampNanos;

    /** Whether it holds several streams. */
    boolean shared;

    // The output's own header, or a copy of it if the frame may have to wait.
    ByteBuf buffer;
    SvFrame frame;

    private final boolean waits;
    private long[] results = new long[USUAL_VALUES];
    /** A copy if the frame may wait for an accelerator. Otherwise it is the {@link ReadyFrame}'s own array. */
    private int[] quality = new int[USUAL_VALUES];

    private int channels;

    /** The unit's channel behind each published one, or null if they are the same. */
    private int @Nullable [] chosen;

    private boolean changed;

    Outgoing(boolean waits) {
        this.waits = waits;
        this.buffer = FrameBuffers.allocate();
        this.frame = new SvFrame();
    }

    /** Writes all but the values into the output's header, and asks the backend for those. */
    void fill(StreamOutput to, ReadyFrame ready) {
        nowNanos = ready.received.nowNanos;
        Header header = to.header;
        if (waits) {
            header.frame.copyTo(buffer, null, frame);
        } else {
            buffer = header.buffer;
            frame = header.frame;
        }
        output = to;
        chosen = header.channels;
        stampNanos = ready.received.stampNanos;
        shared = ready.received.streams > 1;
        channels = ready.channels;
        changed = !header.unchanged() || channels > 0;
        if (channels == 0) {
            return;
        }
        int values = channels * frame.asduCount();
        if (values > results.length) {
            results = new long[values];
            quality = new int[values];
        }
        if (waits) {
            System.arraycopy(ready.quality, 0, quality, 0, values);
        } else {
            quality = ready.quality;
        }
        ready.compute(results);
        for (int s = 0; s < frame.asduCount(); s++) {
            Asdu asdu = frame.asdu(s);
            asdu.setSmpCnt(ready.smpCnt[s]);
            asdu.setSmpSynch(ready.smpSynch[s]);
            ClockFields clock = ready.clock[s];
            if (clock != null && ready.smpSynch[s] != 0) {
                asdu.setGmIdentity(clock.gmIdentity);
                asdu.setRefrTm((ready.refrTm[s] & ~TIME_QUALITY_BITS) | clock.timeQuality);
            } else {
                asdu.setRefrTm(ready.refrTm[s]);
            }
        }
    }

    void fillSource(ReadyFrame ready, Feed feed) {
        output = null;
        shared = false;
        channels = ready.channels;
        nowNanos = ready.received.nowNanos;
        source.fill(ready, feed);
    }

    /**
     * Writes the results into the frame, once the backend has completed them.
     *
     * @param ownAddress the source address for a frame that the gateway has changed, or -1 to keep the unit's
     */
    void encode(StreamFigures figures, long ownAddress) {
        int[] order = chosen;
        int published = order == null ? channels : order.length;
        for (int s = 0; channels > 0 && s < frame.asduCount(); s++) {
            Asdu asdu = frame.asdu(s);
            int marks = 0;
            boolean saturated = false;
            for (int c = 0; c < published; c++) {
                int at = s * channels + (order == null ? c : order[c]);
                int word = quality[at];
                int value = (int) results[at];
                if (Datapath.overflowed(results[at])) {
                    value = Datapath.value(results[at]);
                    if (!Quality.isInvalid(word)) {
                        word |= Limits.SATURATED;
                        saturated = true;
                    }
                }
                marks |= word;
                asdu.setPair(c, value, word & ReadyFrame.WIRE_BITS);
            }
            if (saturated || (marks & ReadyFrame.LOWERED) != 0) {
                figures.add(StreamCounter.SAMPLES_FLAGGED, 1);
                figures.add(StreamCounter.SAMPLES_SATURATED, saturated ? 1 : 0);
            }
        }
        if (changed && ownAddress >= 0) {
            Prp.setSource(buffer, ownAddress);
        }
    }

    /** Whether it holds results of the backend's. */
    boolean corrected() {
        return channels > 0;
    }
}
