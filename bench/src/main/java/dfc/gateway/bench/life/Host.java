package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Queues;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From the units' ports to the pipeline: one or two LANs with their queues, the host's clock, and its stalls. Allocates nothing. */
final class Host implements FrameSink {
    private static final long EPOCH_NANOS = Bus.EPOCH_SECOND * 1_000_000_000;
    private static final int UNDER_WAY = 1024;

    /** A frame on one LAN. */
    private static final class Copy {
        final ByteBuf frame = FrameBuffers.allocate(1024);
        double seconds;
        double sentSeconds;
        int lan;
        boolean stamped;
    }

    /** When the frame in hand arrived, as if over the faster LAN, and when it is handled. Both are true seconds. */
    double arrivalSeconds;

    double handledSeconds;

    private final Substation station;
    private final SplittableRandom random;
    private final Queues[] queues;
    private final double[] lanSeconds;
    private final Schedule.@Nullable Action[] damage = new Schedule.Action[2];
    private final PriorityQueue<Copy> underWay =
            new PriorityQueue<>(UNDER_WAY, (a, b) -> Double.compare(a.seconds, b.seconds));
    private final ArrayDeque<Copy> spare = new ArrayDeque<>(UNDER_WAY);
    private @Nullable Pipeline pipeline;
    private double offsetSeconds;
    private double stalledFrom;
    private double stalledUntil;

    // By LAN: the last stamp, and for each unit by how many its frames that came alone lead those that did not.
    private final double[] lastSeconds = new double[2];
    private final int[][] alone;
    private final boolean[][] heard;

    Host(Substation station, SplittableRandom random) {
        this.station = station;
        this.random = random;
        this.lanSeconds = station.lanSeconds.clone();
        this.queues = new Queues[] {new Queues(station.network, random), new Queues(station.network, random)};
        this.offsetSeconds = station.hostOffsetSeconds;
        this.alone = new int[station.bays.size()][2];
        this.heard = new boolean[station.bays.size()][2];
        Stream.generate(Copy::new).limit(UNDER_WAY).forEach(spare::add);
    }

    void connect(Pipeline to) {
        pipeline = to;
        to.live(() -> stampNanos(handledSeconds));
    }

    static double seconds(long trueNanos) {
        return (trueNanos - EPOCH_NANOS) * 1e-9;
    }

    private long stampNanos(double seconds) {
        return EPOCH_NANOS + Math.round((seconds * (1 + station.hostPpm * 1e-6) + offsetSeconds) * 1e9);
    }

    /** A cut LAN returns by a path that is longer by the action's amount. */
    void begin(Schedule.Action action) {
        switch (action.kind()) {
            case HOST_STEP -> offsetSeconds += action.amount();
            case STALL -> {
                stalledFrom = action.from();
                stalledUntil = action.until();
            }
            case LAN_CUT -> {
                damage[action.lan()] = action;
                lanSeconds[action.lan()] = Math.abs(station.lanSeconds[action.lan()] + action.amount());
            }
            case LAN_LOSSY -> damage[action.lan()] = action;
            default -> {}
        }
    }

    /** Takes a unit's frame, stamped with the true time at which it would arrive over an empty network. */
    @Override
    public void accept(ByteBuf frame, long trueNanos) {
        double seconds = seconds(trueNanos);
        deliverUntil(seconds);
        for (int lan = 0; lan < lanSeconds.length; lan++) {
            Schedule.Action harm = damage[lan];
            if (harm == null
                    || seconds >= harm.until()
                    || (harm.kind() == Schedule.Kind.LAN_LOSSY && random.nextDouble() > harm.amount())) {
                Copy copy = spare.remove();
                System.arraycopy(frame.array(), 0, copy.frame.array(), 0, frame.writerIndex());
                copy.frame.writerIndex(frame.writerIndex());
                copy.sentSeconds = seconds;
                copy.seconds = seconds + lanSeconds[lan];
                copy.lan = lan;
                copy.stamped = false;
                underWay.add(copy);
            }
        }
    }

    void deliverUntil(double seconds) {
        for (Copy next = underWay.peek(); next != null && next.seconds < seconds; next = underWay.peek()) {
            underWay.remove();
            if (!next.stamped) {
                next.stamped = true;
                next.seconds = queues[next.lan].carry(next.seconds, next.frame.writerIndex());
                Copy after = underWay.peek();
                if (next.seconds >= seconds || (after != null && after.seconds < next.seconds)) {
                    underWay.add(next);
                    continue;
                }
            }
            deliver(next);
            spare.push(next);
        }
    }

    private void deliver(Copy copy) {
        boolean stalled = copy.seconds >= stalledFrom && copy.seconds < stalledUntil;
        int bay = copy.frame.getByte(5);
        double room = Math.max((copy.frame.writerIndex() + 24) * 80e-9, station.network.interruptSeconds() + 3e-6);
        alone[bay][copy.lan] += copy.seconds - lastSeconds[copy.lan] > 1.1 * room + 1e-6 ? 1 : -3;
        heard[bay][copy.lan] = true;
        lastSeconds[copy.lan] = copy.seconds;
        if (pipeline != null && !(stalled && copy.seconds > stalledFrom + station.ringSeconds)) {
            arrivalSeconds = copy.sentSeconds;
            handledSeconds = (stalled ? stalledUntil : copy.seconds) + 10e-6;
            pipeline.accept(copy.frame, copy.lan, stampNanos(copy.seconds));
        }
    }

    /** Notes whose frames have queued since the last call. */
    void noteQueues(double from, double until) {
        for (int bay = 0; bay < alone.length; bay++) {
            for (int lan = 0; lan < 2; lan++) {
                if (heard[bay][lan] && alone[bay][lan] <= 0) {
                    station.bays.get(bay).ledger.note(Mark.QUEUED, from, until);
                }
                alone[bay][lan] = 0;
                heard[bay][lan] = false;
            }
        }
    }
}
