package dfc.gateway.fpga.backend;

import dfc.gateway.fpga.backend.BackendOptions.Load;
import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.fpga.link.Device;
import dfc.gateway.fpga.link.Fault;
import dfc.gateway.fpga.link.Protocol;
import dfc.gateway.fpga.link.Session;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Computes on an FPGA. Whatever is late, missing or wrong, software computes from the same samples. */
final class DeviceBackend implements Backend {
    /** A power of two: 35 ms of six 4800 Hz streams. */
    private static final int MAX_REQUESTS = 1024;

    /** Ten heartbeats. A reading that has gone unconfirmed for longer may be a whole second old, and look new. */
    private static final long EDGE_LIFETIME_NANOS = 100_000_000;

    private final String spec;
    private final String kind;
    private final Device device;
    private final Capacity capacity;
    private final BackendOptions options;
    private final long deadlineNanos;
    private final LongSupplier clock;
    private final int[] packet = new int[Protocol.MAX_PACKET_WORDS];
    private final AtomicLong computedOnDevice = new AtomicLong();
    private final AtomicLong fallbacks = new AtomicLong();
    private Session session;
    private long submitted;

    // Of the requests sent, the first have been answered; and those or more have their results in place.
    private final Request[] requests = new Request[MAX_REQUESTS];
    private long answered;
    private long settled;
    private long sent;
    private int queuedWords;
    private long lastAnswerNanos;

    DeviceBackend(
            String spec, String kind, Device device, Capacity capacity, BackendOptions options, LongSupplier clock) {
        this.spec = spec;
        this.kind = kind;
        this.device = device;
        this.capacity = capacity;
        this.options = options;
        this.deadlineNanos = options.deadline().toNanos();
        this.clock = clock;
        this.session = device.session();
        this.lastAnswerNanos = clock.getAsLong();
        Arrays.setAll(requests, i -> new Request());
    }

    @Override
    public Lane open(History history, int firstChannel, int channelCount, Profile profile, int rate) {
        Datapath software = new Datapath(history, firstChannel, channelCount, profile);
        Load load = new Load(rate, channelCount);
        int place = capacity.take(load);
        DeviceLane lane =
                place == Capacity.NO_PLACE ? null : new DeviceLane(history, firstChannel, channelCount, profile, place);
        return new Lane() {
            private boolean closed;

            @Override
            public void submit(long index, int fraction, int count, long[] results, int offset) {
                if (lane == null) {
                    software.interpolate(index, fraction, count, results, offset);
                }
                for (int done = 0; lane != null && done < count; done += lane.maxCount()) {
                    int part = Math.min(lane.maxCount(), count - done);
                    int to = offset + done * history.channels();
                    if (makeRoom()) {
                        send(lane, index + done, fraction, part, results, to);
                    } else {
                        software.interpolate(index + done, fraction, part, results, to);
                        increment(fallbacks);
                    }
                }
                submitted++;
            }

            @Override
            public boolean accelerated() {
                return lane != null;
            }

            @Override
            public void close() {
                if (!closed) {
                    closed = true;
                    capacity.release(load, place);
                }
            }
        };
    }

    /** Whether the device can take another request. */
    private boolean makeRoom() {
        if (!usable() || full()) {
            poll();
        }
        while (options.waiting() && full()) {
            Session.pause();
            poll();
        }
        return usable() && !full();
    }

    private boolean usable() {
        return session.isOpen() && !device.condemned();
    }

    private boolean full() {
        return sent - answered == MAX_REQUESTS
                || queuedWords + Session.cost(Protocol.MAX_PACKET_WORDS) > Session.CAPACITY_WORDS;
    }

    private void send(DeviceLane lane, long index, int fraction, int count, long[] results, int offset) {
        Request request = request(sent++);
        request.lane = lane;
        request.fraction = fraction;
        request.count = count;
        request.results = results;
        request.offset = offset;
        request.submit = submitted;
        request.sentNanos = clock.getAsLong();
        int words = lane.encode(request, index, session, packet);
        request.cost = Session.cost(words);
        queuedWords += request.cost;
        session.send(packet, words);
    }

    private void poll() {
        if (answered < sent) {
            // Read before looking, so that a pause of this thread is not blamed on the device.
            long now = clock.getAsLong();
            while (answered < sent && session.isOpen() && session.receive(packet)) {
                takeAnswer();
                lastAnswerNanos = now;
            }
            if (answered < sent && overdue(request(answered), now)) {
                device.fail(session, Fault.LATE);
            }
        }
        if (!session.isOpen()) {
            settleBySoftware();
            answered = sent;
            queuedWords = 0;
            session = device.session();
        }
    }

    private void takeAnswer() {
        Request request = request(answered);
        // After a drain, software has already answered, and the results may be in other use.
        if (answered == settled) {
            if (!Objects.requireNonNull(request.lane).accept(request, packet, options.checkEvery())) {
                device.fail(session, Fault.WRONG);
                return;
            }
            settled++;
            increment(computedOnDevice);
        }
        answered++;
        queuedWords -= request.cost;
    }

    /** A job on a file keeps the queue full, so there the deadline is for the device to make any progress. */
    private boolean overdue(Request oldest, long now) {
        return now - oldest.sentNanos > deadlineNanos && (!options.waiting() || now - lastAnswerNanos > deadlineNanos);
    }

    private void settleBySoftware() {
        for (; settled < sent; settled++) {
            Request request = request(settled);
            Objects.requireNonNull(request.lane).fallBack(request);
            increment(fallbacks);
        }
    }

    private Request request(long number) {
        return requests[(int) number & (MAX_REQUESTS - 1)];
    }

    private static void increment(AtomicLong counter) {
        counter.setRelease(counter.getPlain() + 1);
    }

    @Override
    public long submitted() {
        return submitted;
    }

    @Override
    public long completed() {
        poll();
        return settled == sent ? submitted : request(settled).submit;
    }

    @Override
    public void drain() {
        poll();
        while (options.waiting() && settled < sent) {
            Session.pause();
            poll();
        }
        settleBySoftware();
    }

    @Override
    public boolean synchronous() {
        return false;
    }

    @Override
    public long dataReadyNanos() {
        long now = clock.getAsLong();
        poll();
        while (options.waiting()
                && usable()
                && session.edgeConfirmedNanos() - now < 0
                && clock.getAsLong() - now < deadlineNanos) {
            Session.pause();
        }
        return usable() && now - session.edgeConfirmedNanos() < EDGE_LIFETIME_NANOS ? session.edgeNanos() : NO_EDGE;
    }

    @Override
    public BackendStatus status() {
        Session latest = device.session();
        boolean active = latest.isOpen() && !device.condemned();
        String shortage = capacity.shortage();
        return new BackendStatus(
                spec,
                active ? kind : BackendStatus.SOFTWARE.active(),
                active ? latest.roundTripNanos() : 0,
                computedOnDevice.get(),
                fallbacks.get(),
                device.timeouts(),
                device.mismatches(),
                device.failovers(),
                device.returns(),
                active && !shortage.isEmpty() ? shortage : device.reason());
    }

    @Override
    public void close() {
        device.close();
    }
}
