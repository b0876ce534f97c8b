package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.PairAddress;
import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Prp;
import io.netty.channel.ChannelHandlerContext;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends each ready frame to the output, unless its count would run backwards or it has grown old. */
public final class PublishingStage extends Stage<Output> {
    private final PrpLan lan;
    private final GatewayFigures counts;
    private final FrameSink output;
    private final Outbox outbox;
    private final SharedFrame shared = new SharedFrame();
    private volatile @Nullable Tap tap;
    private volatile long ownAddress = -1;
    private @Nullable LongSupplier clock;

    public PublishingStage(PrpLan lan, Backend backend, FrameSink output, GatewayFigures counts) {

        this.lan = lan;
        this.counts = counts;
        this.output = output;
        this.outbox = new Outbox(backend, this::send);
    }

    public Outbox outbox() {
        return outbox;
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
        return new Output(stream);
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
        if (received.streams == 1) {
            to.unsent += ready.asdus;
        } else if (!shared.completedBy(received, to)) {
            return;
        }
        Outgoing out = outbox.vacant(received.streams > 1);
        out.fill(to, ready);
        if (lan != PrpLan.NONE) {
            out.prpNumber = to.numbers.number(
                    ready.smpCnt[0], ready.asdus, ready.rate, ready.modulus, received.stampNanos, received.nowNanos);
        }
        outbox.post(out);
    }

    private @Nullable StreamCounter refusal(Output to, ReadyFrame ready) {
        if (lan != PrpLan.NONE && !ready.rateUsable) {
            return StreamCounter.SAMPLES_LEARNING; // It cannot be numbered yet.
        }
        if (!to.header.follow(ready)) {
            return StreamCounter.SAMPLES_WITHHELD;
        }
        return to.order.admits(ready) ? null : StreamCounter.SAMPLES_BACKWARDS;
    }

    private void send(Outgoing out) {
        long waitedNanos = clock == null ? 0 : clock.getAsLong() - out.stampNanos;
        if (!(out.shared ? shared.leaves(waitedNanos) : out.output.leaves(out.frame.asduCount(), waitedNanos))) {
            return;
        }
        out.encode(ownAddress);
        if (lan != PrpLan.NONE) {
            Prp.setSource(out.buffer, PairAddress.of(out.frame));
            Prp.appendTrailer(out.buffer, out.prpNumber, lan == PrpLan.B);
        }
        output.accept(out.buffer, out.stampNanos);
        counts.count(GatewayFigure.FRAMES_PUBLISHED);
        Tap watching = tap;
        if (watching != null && !out.shared) {
            watching.published(out.output.stream.number, out.frame, out.stampNanos);
        }
    }
}
