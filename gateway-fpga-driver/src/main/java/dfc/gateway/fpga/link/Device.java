package dfc.gateway.fpga.link;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * A device, and the thread that alone touches it, so that no port or bus can hold the frame thread up. After a fault
 * the thread connects and tests again until the device is well, unless it has ever computed wrongly.
 */
public final class Device implements AutoCloseable {
    private static final long MIN_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** The wait doubles up to this, and starts again after a session that lasted as long. */
    private static final long LONGEST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Address address;
    private final int mainsHertz;
    private final long patienceNanos;
    private final LongSupplier clock;
    private final int channels;
    private final long quickestNanos;
    private final Thread thread;
    private final CountDownLatch closing = new CountDownLatch(1);

    private final AtomicLong timeouts = new AtomicLong();
    private final AtomicLong mismatches = new AtomicLong();
    private final AtomicLong failovers = new AtomicLong();
    private final AtomicLong returns = new AtomicLong();
    private volatile Session session;
    private volatile String reason = "";

    /** Connects, and runs the self-test. The exception's message is the cause and the way out. */
    public Device(Address address, int mainsHertz, Duration deadline, LongSupplier clock) throws IOException {
        this.address = address;
        this.mainsHertz = mainsHertz;
        this.patienceNanos = Math.max(MIN_PATIENCE_NANOS, deadline.toNanos());
        this.clock = clock;
        Connection first = connect();
        try {
            first.greet();
            quickestNanos = SelfTest.run(first);
        } catch (IOException e) {
            first.close();
            if (e instanceof Fault.Raised raised) {
                throw new IOException(
                        raised.fault() == Fault.WRONG
                                ? "the self-test failed: the device computes wrongly; replace or reload it"
                                : "the self-test failed: " + e.getMessage() + "; check the link",
                        e);
            }
            throw e;
        }
        channels = first.channels();
        session = new Session(quickestNanos, clock.getAsLong());
        thread = new Thread(() -> supervise(first), "fpga-link");
        thread.setDaemon(true);
        thread.start();
    }

    /** How many channels of history the device has. */
    public int channels() {
        return channels;
    }

    /** The quickest round trip of the first self-test. */
    public long quickestNanos() {
        return quickestNanos;
    }

    /** The latest session, which may have ended. */
    public Session session() {
        return session;
    }

    /** Ends a session. Any thread may, and it neither blocks nor allocates. */
    public void fail(Session failed, Fault fault) {
        if (fault == Fault.WRONG) {
            mismatches.incrementAndGet();
        }
        if (failed.end()) {
            reason = fault.reason();
            timeouts.addAndGet(fault == Fault.LATE ? 1 : 0);
            failovers.incrementAndGet();
        }
    }

    /** Whether the device has computed wrongly. It is then never used again. */
    public boolean condemned() {
        return mismatches.get() > 0;
    }

    public long timeouts() {
        return timeouts.get();
    }

    public long mismatches() {
        return mismatches.get();
    }

    public long failovers() {
        return failovers.get();
    }

    public long returns() {
        return returns.get();
    }

    /** Why the device is out, or was out last; or empty. */
    public String reason() {
        return condemned() ? Fault.WRONG.reason() : reason;
    }

    private Connection connect() throws IOException {
        return new Connection(address.open(), mainsHertz, patienceNanos, clock);
    }

    private void supervise(Connection first) {
        try (first) {
            serve(first);
        }
        long retryNanos = FIRST_RETRY_NANOS;
        while (!condemned() && !closedWithin(retryNanos)) {
            retryNanos = Math.min(2 * retryNanos, LONGEST_RETRY_NANOS);
            try (Connection connection = connect()) {
                takeBack(connection);
                long start = clock.getAsLong();
                serve(connection);
                if (clock.getAsLong() - start > LONGEST_RETRY_NANOS) {
                    retryNanos = FIRST_RETRY_NANOS;
                }
            } catch (Fault.Raised e) {
                fail(session, e.fault());
            } catch (IOException e) {
                reason = String.valueOf(e.getMessage());
            }
        }
    }

    private void takeBack(Connection connection) throws IOException {
        connection.greet();
        if (connection.channels() < channels) {
            throw new IOException("the device came back with fewer channels; restart the gateway");
        }
        session = new Session(SelfTest.run(connection), clock.getAsLong());
        returns.incrementAndGet();
        if (condemned() || closing.getCount() == 0) {
            session.end();
        }
    }

    private void serve(Connection connection) {
        try {
            session.serve(connection, clock);
        } catch (Fault.Raised e) {
            fail(session, e.fault());
        } catch (IOException | InternalError e) {
            // InternalError is how the JVM reports a mapping whose memory has been taken away.
            fail(session, Fault.GONE);
        }
    }

    private boolean closedWithin(long nanos) {
        try {
            return closing.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    @Override
    public void close() {
        closing.countDown();
        session.end();
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, 2 * MIN_PATIENCE_NANOS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
