package dfc.gateway.engine.intake;

import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.jspecify.annotations.Nullable;

/** Decodes each frame, and passes it on with its stream. Every frame that goes no further is counted. */
public final class Intake extends ChannelInboundHandlerAdapter {
    /** In place of an input's number: there is only one, and a frame's trailer tells its LAN. */
    public static final int ONLY_INPUT = -1;

    private final ReceivedFrame received = new ReceivedFrame();
    private final KnownFrames known = new KnownFrames();
    private final SvFrame decoded = new SvFrame();
    private final SvFrame oneStream = new SvFrame();
    private final StreamTable streams;
    private final GatewayFigures counts;
    private final Queueing[] queues;
    private final boolean paired;
    private volatile long ownAddress = -1;
    private @Nullable TwinListener twin;
    private long editions;
    private boolean wrongLan;

    @SuppressWarnings("NullAway.Init") // Netty gives it before the first frame
    private ChannelHandlerContext context;

    /** @param queues one for each input */
    public Intake(StreamTable streams, GatewayFigures counts, Queueing[] queues, boolean paired) {
        this.queues = queues;
        this.paired = paired;
        this.streams = streams;
        this.counts = counts;
    }

    /** Any thread. Input from this source address is the gateway's own. */
    public void ownAddress(long address) {
        ownAddress = address;
    }

    public void listen(TwinListener listener) {
        twin = listener;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext added) {
        context = added;
    }

    /** Frames enter the pipeline here. */
    public void accept(ByteBuf bytes, int input, long stampNanos, long nowNanos) {
        received.stampNanos = stampNanos;
        received.nowNanos = nowNanos;
        SvStream stream = known.find(bytes);
        Verdict verdict = stream == null ? decoded.wrap(bytes) : Verdict.OK;
        received.whole = stream == null ? decoded : stream.known;
        received.edition = stream == null ? ++editions : stream.knownEdition;
        received.streams = received.whole.streamCount();
        if (verdict == Verdict.NOT_SV) {
            counts.discarded(Discard.NOT_SV);
            if (twin != null) {
                twin.other(bytes, nowNanos);
            }
            return;
        }
        int named = received.whole.cameOverLanB() ? 1 : 0;
        received.lan = input == ONLY_INPUT ? named : input;
        wrongLan = received.whole.hasPrpTrailer() && named != received.lan;
        received.queueing = queues[Math.max(0, input)];
        received.waitNanos = received.queueing.waitNanos(bytes.readableBytes(), stampNanos, nowNanos);
        if (received.streams == 0) {
            counts.count(GatewayFigure.FRAMES_RECEIVED);
            counts.malformed(verdict);
        } else if ((ownAddress >= 0 && received.whole.source() == ownAddress)
                || (paired && PairAddress.sent(received.whole))) {
            counts.discarded(Discard.OWN_OUTPUT);
            if (twin != null) {
                twin.copy(received.whole, bytes, nowNanos);
            }
        } else {
            counts.count(GatewayFigure.FRAMES_RECEIVED);
            if (stream != null) {
                pass(stream, stream.known);
            } else {
                search(bytes);
            }
        }
    }

    private void search(ByteBuf bytes) {
        for (int i = 0; i < received.streams; i++) {
            SvFrame frame = received.streams == 1 ? decoded : decoded.selectStream(i, oneStream);
            SvStream stream = streams.find(frame, received.nowNanos);
            if (stream != null && received.streams == 1) {
                known.learn(stream, bytes, received.edition, received.nowNanos);
            }
            if (stream != null) {
                pass(stream, frame);
            }
        }
    }

    private void pass(SvStream stream, SvFrame frame) {
        stream.heard(frame, received.nowNanos);
        if (wrongLan) {
            stream.wrongLanNanos = received.nowNanos;
        }
        if (received.edition != stream.passingEdition
                && !streams.judge(stream, frame, received.edition, received.nowNanos)) {
            return;
        }
        if (stream.shed) {
            counts.count(GatewayFigure.FRAMES_SHED);
        }
        received.frame = frame;
        received.stream = stream;
        context.fireChannelRead(received);
    }
}
