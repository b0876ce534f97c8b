package dfc.gateway.engine.publishing;

import dfc.gateway.engine.composing.ComposedSample;
import dfc.gateway.engine.composing.Composer;
import dfc.gateway.engine.composing.Compositions;
import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.intake.TwinListener;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends each ready frame to the output, unless its count would run backwards or it has grown old. A sample for composed streams
 * goes to the {@link Composer} instead, and comes back in their frames.
 */
public final class PublishingStage extends Stage<StreamOutput> {
    private final @Nullable PairHalf pair;
    private final GatewayFigures counts;
    private final FrameSink output;
    private final Outbox outbox;
    private final Lapses.Group lapses;
    private final SharedFrame shared = new SharedFrame();
    private final Composer composer = new Composer();

    private ComposedOutput[] composed = {};
    private volatile ComposedFigures[] shown = {};
    private volatile @Nullable Tap tap;
    private volatile long ownAddress = -1;
    private @Nullable LongSupplier clock;

    public PublishingStage(PrpLan lan, Backend backend, FrameSink output, GatewayFigures counts) {

        this.counts = counts;
        this.output = output;
        this.lapses = new Lapses.Group(counts);
        this.pair = lan == PrpLan.NONE ? null : new PairHalf(lan == PrpLan.B, output, this::sendEncoded);
        this.outbox = new Outbox(backend, this::send);
    }

    /** Goes over to these composed streams. The feeds get new numbers, so the samples of the old ones are dealt with first. */
    public void compose(Compositions compositions) {
        if (composed.length > 0) {
            outbox.drain();
        }
        Map<String, ComposedOutput> before = new HashMap<>();
        for (ComposedOutput each : composed) {
            before.put(each.shown.svId, each);
        }
        composer.configure(compositions);
        composed = new ComposedOutput[compositions.all.length];
        ComposedFigures[] figures = new ComposedFigures[composed.length];
        for (int i = 0; i < composed.length; i++) {
            ComposedOutput known = before.remove(compositions.all[i].settings.svId());
            composed[i] = known != null ? known : new ComposedOutput(pair, lapses, this::send);
            composed[i].configure(compositions.all[i]);
            composed[i].report(composer, composed[i].nowNanos);
            figures[i] = composed[i].shown;
        }
        before.values().forEach(Output::close);
        shown = figures;
    }

    /** Any thread. The array must not be changed. */
    public ComposedFigures[] composed() {
        return shown;
    }

    /** Lets the deadlines of composed streams pass, as far as no sample from before them waits for the backend. */
    public void advance(long nowNanos) {
        composer.advance(outbox.settledNanos(nowNanos));
    }

    /** As {@link Composer#deadlineNanos}. */
    public long deadlineNanos() {
        return composer.deadlineNanos();
    }

    @Override
    public void tick(long stampNanos, long nowNanos) {
        for (ComposedOutput each : composed) {
            each.tick(stampNanos, nowNanos);
        }
    }

    @Override
    public void report(GatewayFigures figures, long nowNanos) {
        for (ComposedOutput each : composed) {
            each.report(composer, nowNanos);
        }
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
        composer.live();
    }

    @Override
    protected StreamOutput open(SvStream stream) {
        return new StreamOutput(stream, pair, lapses);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ReadyFrame ready = (ReadyFrame) message;
        ReceivedFrame received = ready.received;
        if (ready.feed != null) {
            Outgoing out = outbox.vacant(false);
            out.fillSource(ready, ready.feed);
            outbox.post(out);
            return;
        }
        StreamOutput to = part(received.stream);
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

    private @Nullable StreamCounter refusal(StreamOutput to, ReadyFrame ready) {
        if (pair != null && !ready.rateUsable) {
            return StreamCounter.SAMPLES_LEARNING; // It cannot be numbered yet.
        }
        if (!to.header.follow(ready)) {
            return StreamCounter.SAMPLES_WITHHELD;
        }
        return to.order.admits(ready) ? null : StreamCounter.SAMPLES_BACKWARDS;
    }

    private void send(Outgoing out) {
        StreamOutput from = out.output;
        if (from == null) {
            composer.take(out.source);
            return;
        }
        if (clock == null) {
            composer.advance(out.nowNanos); // In a file, stamps stay in order.
        } else if (pair != null && !out.shared) {
            out.encode(from.figures, ownAddress);
            pair.offer(from, out.buffer, out.frame, out.stampNanos, Long.MAX_VALUE, ownAddress);
            return;
        }
        long waitedNanos = waitedNanos(out.stampNanos);
        if (out.shared ? shared.leaves(waitedNanos) : from.leaves(out.frame.asduCount(), waitedNanos)) {
            out.encode(from.figures, ownAddress);
            write(from, out.buffer, out.frame, out.stampNanos);
        }
    }

    private void send(ComposedOutput from, ComposedSample last) {
        if (ownAddress >= 0) {
            Prp.setSource(from.buffer, ownAddress);
        }
        if (pair != null && clock != null) {
            pair.offer(from, from.buffer, from.frame, last.stampNanos, last.roomNanos, ownAddress);
        } else {
            sendEncoded(from, from.buffer, from.frame, last.stampNanos);
        }
    }

    private boolean sendEncoded(Output from, ByteBuf bytes, SvFrame frame, long stampNanos) {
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
        if (watching != null && frame.streamCount() == 1 && from instanceof StreamOutput copy) {
            watching.published(copy.stream.number, frame, stampNanos);
        }
    }
}
