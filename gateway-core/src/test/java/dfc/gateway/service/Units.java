package dfc.gateway.service;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.PortKind;
import dfc.gateway.testing.Machine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/** Merging units on both LANs, in real time and in step with the host's clock. */
final class Units implements AutoCloseable {
    private final long epochSecond = Instant.now().getEpochSecond() + 1;
    private final List<LiveOutput> lans = new ArrayList<>();
    private final Queue<Integer> move = new ConcurrentLinkedQueue<>();
    private final Thread thread;
    private volatile boolean closed;

    Units(Testbed bed, MergingUnit... units) throws Exception {
        for (String name : List.of("unit-a", "unit-b")) {
            lans.add(bed.network.call(() -> PortKind.RING.openOutput(name)));
        }
        Bus bus = new Bus(List.of(units), Fault.FOREVER, 1, RecorderClock.TRUE, epochSecond);
        thread = new Thread(() -> play(bus, bed.realtime), "units");
        thread.start();
    }

    private void play(Bus bus, boolean realtime) {
        try {
            if (realtime) {
                Host.setRealtimePriority(1);
            }
            while (!closed) {
                Integer core = move.poll();
                if (core != null) {
                    Host.pinThread(core);
                }
                bus.deliverUntil(seconds(), (frame, stampNanos) -> lans.forEach(lan -> lan.accept(frame, stampNanos)));
                LockSupport.parkNanos(Math.round(1e9 * (bus.nextSeconds() - seconds())));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void moveTo(int core) {
        move.add(core);
    }

    private double seconds() {
        Instant now = Instant.now();
        return now.getEpochSecond() - epochSecond + now.getNano() / 1e9;
    }

    void runFor(double span) {
        double until = Math.max(0, seconds()) + span;
        Machine.await("the units to run", () -> seconds() > until);
    }

    @Override
    public void close() throws InterruptedException {
        closed = true;
        thread.join();
        lans.forEach(LiveOutput::close);
    }
}
