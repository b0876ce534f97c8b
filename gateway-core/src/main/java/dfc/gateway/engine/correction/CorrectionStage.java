package dfc.gateway.engine.correction;

import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.Layout;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.timing.TimedFrame;
import dfc.gateway.engine.timing.TimingStage;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.channel.ChannelHandlerContext;

/** Takes in each frame's samples, and passes on every output frame that they make ready: none, one or several. */
public final class CorrectionStage extends Stage<Corrections> {
    /** About what the stages keep of a stream beside its history. */
    private static final int FIXED_BYTES = (12 << 10) + TimingStage.BYTES;

    private final ReadyFrame ready = new ReadyFrame();
    private final GapBridge bridge = new GapBridge();
    private final StepBridge stepBridge = new StepBridge();
    private final Backend backend;

    public CorrectionStage(Backend backend) {
        this.backend = backend;
    }

    /** About how much memory a stream of such frames takes. */
    public static long bytes(SvFrame frame, StreamSettings settings) {
        long capacity = SampleHistory.capacity(frame.asduCount(), settings, 0);
        return FIXED_BYTES + capacity * (Layout.channels(frame) + 1) * Long.BYTES;
    }

    @Override
    protected Corrections open(SvStream stream) {
        return new Corrections(stream, feed -> new CorrectedStream(stream, feed, backend, bridge, stepBridge));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        TimedFrame timed = (TimedFrame) message;
        Corrections corrections = part(timed.sequenced.received.stream);
        corrections.count(timed.sequenced);
        ready.timed = timed;
        for (CorrectedStream stream : corrections.all) {
            if (stream.record(timed)) {
                while (stream.next(timed, ready)) {
                    context.fireChannelRead(ready);
                }
            }
        }
    }
}
