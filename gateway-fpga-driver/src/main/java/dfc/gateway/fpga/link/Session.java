package dfc.gateway.fpga.link;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * What the frame thread and the device's thread share while a connection is healthy. Every request is answered, in
 * order, or the session ends. The next session has queues of its own, so a late answer can never reach it.
 */
public final class Session {
    /** The frame thread keeps the sum of {@link #cost} over its unanswered requests within this. */
    public static final int CAPACITY_WORDS = 1 << 16;

    /** A STATUS this often shows a dead device, or a lost last request, even when no stream is running. */
    private static final long HEARTBEAT_NANOS = 10_000_000;

    /** Kept free in the device's buffer for heartbeats. */
    private static final int HEARTBEAT_WORDS = 16;

    private final PacketQueue requests = new PacketQueue(CAPACITY_WORDS);
    private final PacketQueue answers = new PacketQueue(CAPACITY_WORDS);
    private final AtomicBoolean open = new AtomicBoolean(true);
    private volatile long roundTripNanos;
    private volatile long edgeNanos = CounterReading.NO_EDGE;
    private volatile long edgeConfirmedNanos;

    Session(long roundTripNanos, long nowNanos) {
        this.roundTripNanos = roundTripNanos;
        this.edgeConfirmedNanos = nowNanos;
    }

    /** The room that a request and its answer may take in either queue. */
    public static int cost(int requestWords) {
        return 1 + requestWords + requestWords / Integer.SIZE;
    }

    /** Sleeps for as long as the device's thread does between looks. */
    public static void pause() {
        LockSupport.parkNanos(Connection.POLL_NANOS);
    }

    public boolean isOpen() {
        return open.get();
    }

    public void send(int[] request, int words) {
        requests.add(request, words);
    }

    /** Moves the next answer into the array, if it has come. */
    public boolean receive(int[] answer) {
        return answers.take(answer) > 0;
    }

    /** How long the latest request took from leaving this thread until its answer came. */
    public long roundTripNanos() {
        return roundTripNanos;
    }

    /** The delay counter's latest reading, as {@link CounterReading#edgeNanos} gives it. */
    public long edgeNanos() {
        return edgeNanos;
    }

    /** {@link #edgeNanos} knows of every edge before this instant of the monotonic clock. */
    public long edgeConfirmedNanos() {
        return edgeConfirmedNanos;
    }

    /** Whether this call was the one that ended it. */
    boolean end() {
        return open.compareAndSet(true, false);
    }

    /** The device thread's duty cycle, until the session ends. */
    void serve(Connection connection, LongSupplier clock) throws IOException {
        int[] packet = new int[Protocol.MAX_PACKET_WORDS];
        long nextHeartbeat = clock.getAsLong();
        while (isOpen()) {
            long now = clock.getAsLong();
            if (now - nextHeartbeat >= 0 && connection.hasRoomFor(1)) {
                packet[0] = Protocol.STATUS;
                connection.send(packet, 1);
                nextHeartbeat = now + HEARTBEAT_NANOS;
            }
            while (requests.nextWords() > 0 && connection.hasRoomFor(requests.nextWords() + HEARTBEAT_WORDS)) {
                connection.send(packet, requests.take(packet));
            }
            int words = connection.receive(packet);
            if (words == 0) {
                pause();
            } else if ((packet[0] & Protocol.OPERATION_MASK) == Protocol.STATUS) {
                edgeNanos = connection.edgeNanos(packet);
                edgeConfirmedNanos = connection.lastAskedNanos();
            } else {
                answers.add(packet, words);
                roundTripNanos = clock.getAsLong() - connection.lastAskedNanos();
            }
        }
    }
}
