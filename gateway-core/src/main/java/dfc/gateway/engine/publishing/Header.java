package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Relabel;
import dfc.gateway.sv.codec.Reshape;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * An output's own frame, with every field that the correction does not write. It takes those over when the unit's
 * change, under the published identity and in the published shape.
 */
final class Header {
    final ByteBuf buffer = FrameBuffers.allocate();
    final SvFrame frame = new SvFrame();

    /** The unit's channel behind each published one, or null if they are the same. */
    final int @Nullable [] channels;

    private final @Nullable Relabel relabel;
    private final @Nullable Reshape reshape;
    // What it was last taken over from, and its length without a trailer.
    private long edition;
    private int unitRate;
    private int claimed;
    private int length;

    private boolean lacksChannel;
    private boolean tooLong;

    Header(StreamSettings settings) {
        Identity as = settings.publishAs();
        Publication to = settings.publication();
        relabel = as == null ? null : new Relabel(as);
        reshape = as == null || !to.reshapes()
                ? null
                : new Reshape(as, to.rate(), to.asdus(), to.channels(), to.confRev(), to.datSet(), to.omitted());
        channels = reshape == null || to.channels().isEmpty()
                ? null
                : to.channels().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Makes it ready for this frame's samples, and tells whether the unit's frames can be given the published shape. */
    boolean follow(ReadyFrame ready) {
        // A claim overwrites gmIdentity, so the unit's own must be taken over again when smpSynch changes.
        int claims = ready.smpSynch[0] << Byte.SIZE | ready.smpSynch[ready.asdus - 1];
        // A frame that goes out as it came brings its own samples, so it is always taken over.
        long nowEdition = ready.channels == 0 ? ReceivedFrame.NO_EDITION : ready.received.edition;
        if (ready.channels > 0 && nowEdition == edition && claims == claimed && ready.unitRate == unitRate) {
            buffer.setIndex(0, length);
            return true;
        }
        unitRate = ready.unitRate;
        claimed = claims;
        boolean suits = takeOver(ready.received);
        edition = suits ? nowEdition : ReceivedFrame.NO_EDITION;
        length = buffer.writerIndex();
        return suits;
    }

    private boolean takeOver(ReceivedFrame received) {
        if (reshape == null) {
            received.whole.copyTo(buffer, relabel, frame);
            return true;
        }
        lacksChannel = !reshape.findsChannels(received.frame);
        tooLong = !lacksChannel && !reshape.fits(received.frame, unitRate);
        if (!lacksChannel && !tooLong) {
            reshape.copy(received.frame, unitRate, buffer, frame);
        }
        return !lacksChannel && !tooLong;
    }

    /** Whether it is the unit's own. */
    boolean unchanged() {
        return relabel == null;
    }

    void report(StreamFigures figures) {
        figures.raise(Alarm.NO_SUCH_CHANNEL, lacksChannel);
        figures.raise(Alarm.FRAME_TOO_LONG, tooLong);
    }
}
