package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.intake.TwinListener;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends each ready frame to the output, unless its count would run backwards or it has grown old. */
public final class PublishingStage extends Stage<Output> {
    private final @Nullable PairHalf pair;
    private final GatewayFigures counts;
    private final FrameSink output;
    private final Outbox outbox;
    private final Lapses.Group lapses;
    private final SharedFrame shared = new SharedFrame();
    private volatile @Nullable Tap tap;
    private volatile long ownAddress = -1;
    private @Nullable LongSupplier clock;

    public PublishingStage(PrpLan lan, Backend backend, FrameSink output, GatewayFigures counts) {

        this.counts = counts;
        this.output = output;
        this.lapses = new Lapses.Group(counts);
        this.pair = lan == PrpLan.NONE ? null : new PairHalf(lan == PrpLan.B, output, this::sendParked);
        this.outbox = new Outbox(backend, this::send);
    }

    public Outbox outbox() {
        return outbox;
    }

    /** Null unless the gateway is one half of a pair. */
    public @Nullable TwinListener twinListener() {
        return pair;
    }

    /** Any thread. */
    public void tap(@Nullable Tap newTap) {
        tap = newTap;
    }

    /** Any thread. Frames that the gateway has changed get this source address. */
    public void ownAddress(long address) {
        ownAddress = address;
    }

    /** The output is a wire, and this is the clock of the stamps. A frame that has waited too long is not sent. */
    public void live(LongSupplier hostNanos) {
        clock = hostNanos;
        outbox.live();
    }

    @Override
    protected Output open(SvStream stream) {
        return new Output(stream, pair, lapses);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ReadyFrame ready = (ReadyFrame) message;
        ReceivedFrame received = ready.received;
        Output to = part(received.stream);
        StreamCounter refusal = refusal(to, ready);
        if (refusal != null) {
            to.stream.figures.add(refusal, ready.asdus);
            return;
        }
        to.admitted(ready);
        if (received.streams == 1) {
            to.unsent += ready.asdus;
        } else if (!shared.completedBy(received, to)) {
            return;
        }
        Outgoing out = outbox.vacant(received.streams > 1);
        out.fill(to, ready);
        if (pair != null) {
            to.pairs(ready);
        }
        outbox.post(out);
    }

    private @Nullable StreamCounter refusal(Output to, ReadyFrame ready) {
        if (pair != null && !ready.rateUsable) {
            return StreamCounter.SAMPLES_LEARNING; // It cannot be numbered yet.
        }
        if (!to.header.follow(ready)) {
            return StreamCounter.SAMPLES_WITHHELD;
        }
        return to.order.admits(ready) ? null : StreamCounter.SAMPLES_BACKWARDS;
    }

    private void send(Outgoing out) {
        if (pair != null && clock != null && !out.shared) {
            out.encode(ownAddress);
            pair.offer(out, ownAddress);
            return;
        }
        long waitedNanos = waitedNanos(out.stampNanos);
        if (out.shared ? shared.leaves(waitedNanos) : out.output.leaves(out.frame.asduCount(), waitedNanos)) {
            out.encode(ownAddress);
            write(out.output, out.buffer, out.frame, out.stampNanos);
        }
    }

    private boolean sendParked(Output from, ByteBuf bytes, SvFrame frame, long stampNanos) {
        boolean leaves = from.leaves(frame.asduCount(), waitedNanos(stampNanos));
        if (leaves) {
            write(from, bytes, frame, stampNanos);
        }
        return leaves;
    }

    private long waitedNanos(long stampNanos) {
        return clock == null ? 0 : clock.getAsLong() - stampNanos;
    }

    private void write(Output from, ByteBuf bytes, SvFrame frame, long stampNanos) {
        if (pair != null) {
            pair.seal(from, bytes, frame, stampNanos);
        }
        output.accept(bytes, stampNanos);
        counts.count(GatewayFigure.FRAMES_PUBLISHED);
        Tap watching = tap;
        if (watching != null && frame.streamCount() == 1) {
            watching.published(from.stream.number, frame, stampNanos);
        }
    }
}
