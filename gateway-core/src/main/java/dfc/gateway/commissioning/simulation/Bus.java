package dfc.gateway.commissioning.simulation;

import static java.util.Objects.requireNonNullElse;

import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.SvEncoder;
import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * The frames of some merging units, in the order of their arrival at one host. The same arguments give the same bytes
 * and stamps. It allocates nothing per frame, and its memory does not grow with time.
 */
public final class Bus implements FrameSource {
    /** The second since 1970 at which a simulation starts, unless it is told another: 2026-01-01T00:00:00Z. */
    public static final long EPOCH_SECOND = 1_767_225_600;

    /** The units' source addresses count up from here, unless they are given one. */
    public static final long FIRST_SOURCE = 0x02_00_00_00_00_01L;

    private static final int BATCH = 64;

    private final double endSeconds;
    private final RecorderClock host;
    private final long epochNanos;
    private final SplittableRandom random;
    private Queues queues;
    private final PriorityQueue<Delivery> underWay =
            new PriorityQueue<>(Comparator.comparingDouble(delivery -> delivery.arrivalSeconds));
    private final ArrayDeque<Delivery> spare = new ArrayDeque<>();

    /** With a true host clock. */
    public static Bus of(double seconds, long seed, MergingUnit... units) {
        return new Bus(List.of(units), seconds, seed, RecorderClock.TRUE, EPOCH_SECOND);
    }

    /**
     * Starts the units at time 0.
     *
     * @param seconds how long they sample; may be infinite
     * @param epochSecond time 0, since 1970
     * @throws IllegalArgumentException with the cause, if a unit's frames would not be well-formed
     */
    public Bus(List<MergingUnit> units, double seconds, long seed, RecorderClock host, long epochSecond) {
        this.endSeconds = seconds;
        this.host = host;
        this.epochNanos = epochSecond * 1_000_000_000;
        this.random = new SplittableRandom(seed);
        this.queues = new Queues(Network.NONE, random);
        Map<String, Integer> numbers = new HashMap<>();
        for (int i = 0; i < units.size(); i++) {
            MergingUnit unit = units.get(i);
            numbers.putIfAbsent(unit.svId(), numbers.size());
            int number = numbers.getOrDefault(unit.svId(), 0);
            SvEncoder addressed = new SvEncoder(unit.svId())
                    .appId(requireNonNullElse(unit.appId, RecommendedRange.SV.firstAppId() + number))
                    .destination(RecommendedRange.SV.firstAddress() + number)
                    .source(requireNonNullElse(unit.source, FIRST_SOURCE + i));
            renew(new Sender(unit, addressed, this, random.split()));
        }
    }

    /** Lets the frames share this network from now on. */
    public Bus over(Network network) {
        queues = new Queues(network, random);
        return this;
    }

    @Override
    public int poll(FrameSink sink) {
        if (underWay.isEmpty()) {
            return END;
        }
        int delivered = 0;
        for (int i = 0; i < BATCH && !underWay.isEmpty(); i++) {
            delivered += deliverNext(sink) ? 1 : 0;
        }
        return delivered;
    }

    /** Delivers every frame that arrives before this true second. */
    public void deliverUntil(double seconds, FrameSink sink) {
        while (nextSeconds() < seconds) {
            deliverNext(sink);
        }
    }

    /** Delivers every frame that is left. */
    public void deliverAll(FrameSink sink) {
        deliverUntil(Double.POSITIVE_INFINITY, sink);
    }

    /** No frame arrives before this true second. Infinite at the end. */
    public double nextSeconds() {
        Delivery next = underWay.peek();
        return next == null ? Double.POSITIVE_INFINITY : next.arrivalSeconds;
    }

    /** What the host's clock reads at a true second. */
    public long stampNanos(double seconds) {
        return trueNanos(seconds + host.errorSeconds(seconds));
    }

    /**
     * The instant that a sample claims, for {@link MergingUnit#truth}. The stamp only chooses the second, so it may be
     * that of the sample's arrival or of its republishing.
     */
    public double labelSeconds(int smpCnt, int rate, long stampNanos) {
        double fraction = (double) smpCnt / rate;
        return Math.rint(seconds(stampNanos) - fraction) + fraction;
    }

    /** The true second at which the host's clock reads this. */
    public double seconds(long stampNanos) {
        double stamped = (stampNanos - epochNanos) / 1e9;
        return stamped - host.errorSeconds(stamped - host.offsetSeconds());
    }

    @Override
    public void close() {}

    long trueNanos(double seconds) {
        return epochNanos + Math.round(seconds * 1e9);
    }

    void sendCopy(ByteBuf frame, double arrivalSeconds) {
        Delivery copy = spare.isEmpty() ? new Delivery() : spare.remove();
        copy.frame.clear().writeBytes(frame, frame.readerIndex(), frame.readableBytes());
        copy.arrivalSeconds = arrivalSeconds;
        underWay.add(copy);
    }

    private boolean deliverNext(FrameSink sink) {
        Delivery next = underWay.remove();
        boolean arrives = !next.absent;
        if (arrives) {
            sink.accept(next.frame, stampNanos(queues.carry(next.arrivalSeconds, next.frame.readableBytes())));
        }
        if (next instanceof Sender sender) {
            renew(sender);
        } else {
            spare.add(next);
        }
        return arrives;
    }

    private void renew(Sender sender) {
        if (sender.advance(endSeconds)) {
            underWay.add(sender);
        }
    }
}
