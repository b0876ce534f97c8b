package dfc.gateway.commissioning.inspection;

import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.pipeline.StageChain;
import dfc.gateway.engine.sequence.SequenceStage;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.timing.TimedFrame;
import dfc.gateway.engine.timing.TimingStage;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Takes a capture's frames, and makes an {@link Inspection} of them. */
public final class Inspector implements FrameSink {
    private static final long SECOND_NANOS = 1_000_000_000;
    /** Enough for 600 streams of 8 channels at 4800 Hz. */
    private static final long LOG_BYTES = 100 << 20;

    private static final long HELD_BYTES = 32 << 20;

    /** What all streams of a capture share. */
    record Setup(long startNanos, double keepTenthsSeconds, Allowance logs, Allowance heldSamples) {
        double startFraction() {
            return Math.floorMod(startNanos, SECOND_NANOS) / 1e9;
        }
    }

    private final GatewayFigures counts = new GatewayFigures();
    private final StageChain chain;
    private final List<PublisherLog> publishers = new ArrayList<>();
    private Setup setup;
    private long lastNanos;
    private long frames;
    private long refusedFrames;

    public Inspector() {
        this(0);
    }

    /** Also keeps each stream's first {@link PhasorFrame}s, up to this many seconds of them. */
    public Inspector(double keepTenthsSeconds) {
        this(keepTenthsSeconds, InputPath.UNKNOWN);
    }

    /** Also knows what held frames up before they were stamped. */
    public Inspector(double keepTenthsSeconds, InputPath path) {
        PipelineSettings settings = PipelineSettings.DEFAULT.withPath(path);
        chain = new StageChain(
                settings,
                counts,
                (frame, unused) -> TimingStage.BYTES,
                new SequenceStage(),
                new TimingStage(settings, new SoftwareBackend()),
                new LogStage());
        setup = new Setup(0, keepTenthsSeconds, new Allowance(LOG_BYTES), new Allowance(HELD_BYTES));
    }

    @Override
    public void accept(ByteBuf bytes, long stampNanos) {
        if (frames++ == 0) {
            setup = new Setup(stampNanos, setup.keepTenthsSeconds(), setup.logs(), setup.heldSamples());
        }
        lastNanos = stampNanos;
        chain.accept(bytes, stampNanos);
    }

    /** Stands where the engine has the correction. */
    private final class LogStage extends Stage<PublisherLog> {

        @Override
        protected PublisherLog open(SvStream stream) {
            publishers.add(new PublisherLog(setup));
            return publishers.get(publishers.size() - 1);
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            TimedFrame timed = (TimedFrame) message;
            SequencedFrame frame = timed.sequenced;
            if (publishers.size() == Limits.STREAMS && !opened(frame.received.stream)) {
                refusedFrames++;
            } else {
                part(frame.received.stream).accept(frame, timed.holdability, seconds());
            }
        }
    }

    /** From the first frame to the latest. */
    public double seconds() {
        return (lastNanos - setup.startNanos()) / 1e9;
    }

    /** Call it once, after the last frame. Streams are in the order of their svIDs. */
    public Inspection finish() {
        chain.close();
        List<FinishedStream> streams = publishers.stream()
                .flatMap(publisher -> publisher.finished().stream())
                .sorted(Comparator.comparing(each -> each.stream().svId()))
                .toList();
        Map<Discard, Long> discarded = counts.discardedByCause();
        long uninspected = refusedFrames
                + discarded.getOrDefault(Discard.STREAM_LIMIT, 0L)
                + publishers.stream().mapToLong(PublisherLog::uninspected).sum();
        Map<String, Long> malformed = counts.malformedByCause();
        malformed.values().removeIf(count -> count == 0);
        List<InspectedStream> inspected =
                streams.stream().map(FinishedStream::stream).toList();
        List<Inspection.VoltageCandidate> candidates = VoltageAngles.candidates(streams);
        return new Inspection(
                Instant.ofEpochSecond(0, setup.startNanos()).toString(),
                seconds(),
                frames,
                discarded.getOrDefault(Discard.NOT_SV, 0L),
                malformed,
                uninspected,
                inspected,
                candidates,
                RideThrough.of(inspected, candidates),
                BusFindings.of(streams, malformed, uninspected, seconds()));
    }
}
