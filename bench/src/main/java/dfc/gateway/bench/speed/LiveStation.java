package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Pacer;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.commissioning.simulation.StationClock;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureReader;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.PortKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** The station's clock dies and returns on a live wire. A differential relay judges a capture of what the gateway sent. */
final class LiveStation {
    private static final double SECONDS = 60;
    private static final double IN_SERVICE_SECONDS = 5;
    private static final int UNITS = 4;

    private LiveStation() {}

    static void run() throws IOException, InterruptedException {
        List<MergingUnit> units = IntStream.range(0, UNITS)
                .mapToObj(i -> MergingUnit.named("MU" + i)
                        .mains(49.95)
                        .voltageNoise(3e-4)
                        .latency(1e-3 + 60e-6 * i))
                .toList();
        new StationClock(units, 15, 40, 2, new SplittableRandom(1)).dies(20, 0);
        Path file = Files.writeString(Tools.SCRATCH.resolve("station.yaml"), configuration());
        Path capture = Tools.SCRATCH.resolve("station.pcapng");
        try (Contender gateway = Contender.gateway("", "--config=" + file)) {
            Process recorder = Tools.command(
                            "taskset",
                            "-c",
                            String.valueOf(Contender.CORE),
                            "dumpcap",
                            "-q",
                            "-B",
                            "200",
                            "-i",
                            "relay",
                            "-w",
                            capture.toString())
                    .start();
            Thread.sleep(2000);
            Bus bus = rehearse(units);
            CompletableFuture<Void> watcher = CompletableFuture.runAsync(() -> watch(gateway));
            send(bus);
            watcher.join();
            Thread.sleep(1000); // dumpcap takes its last frames from the kernel only after a while.
            recorder.destroy();
            recorder.waitFor();
            DifferentialRelay relay = new DifferentialRelay(units, bus::seconds, IN_SERVICE_SECONDS);
            try (CaptureReader reader = CaptureReader.open(capture)) {
                while (reader.poll(relay) != FrameSource.END) {
                    Thread.onSpinWait();
                }
            }
            say("the relay was %s", relay.finish(SECONDS));
        } finally {
            Files.deleteIfExists(capture);
        }
    }

    private static String configuration() {
        StringBuilder text = new StringBuilder("priority: 10\ncommon-clock: [MU0, MU1, MU2, MU3]\nstreams:\n");
        for (int i = 0; i < UNITS; i++) {
            text.append("  - {sv-id: MU%d, voltage-references: [{sv-id: MU%d}, {sv-id: MU%d}]}\n"
                    .formatted(i, (i + 1) % UNITS, (i + 3) % UNITS));
        }
        return text.toString();
    }

    /** Looks once the streams are open, and again once the base is back on the clock. */
    private static void watch(Contender gateway) {
        try {
            Thread.sleep(10_000);
            String before = Endurance.allocated(gateway);
            Thread.sleep(44_000);
            say(
                    "the frame thread had allocated %s before the clock died, and %s after it returned",
                    before, Endurance.allocated(gateway));
            JsonNode status = Counters.read().status();
            say("ports %s%ncommon clock %s", status.required("ports"), status.required("commonClock"));
        } catch (IOException | InterruptedException e) {
            throw new CompletionException(e);
        }
    }

    /** Lets the JIT compile the sender, and returns a bus that begins within two seconds. */
    private static Bus rehearse(List<MergingUnit> units) {
        LongSupplier clockNanos = new HostClock()::nowNanos;
        Bus rehearsal = new Bus(units, SECONDS, 1, RecorderClock.TRUE, 0);
        while (Pacer.deliverNext(rehearsal, clockNanos, (frame, stampNanos) -> {})) {
            Thread.onSpinWait();
        }
        return new Bus(units, SECONDS, 1, RecorderClock.TRUE, clockNanos.getAsLong() / 1_000_000_000 + 2);
    }

    private static void send(Bus bus) throws IOException {
        LongSupplier clockNanos = new HostClock()::nowNanos;
        try (LiveOutput wire = PortKind.RING.openOutput("unit")) {
            FrameSink punctual = Pacer.punctual(clockNanos, wire);
            while (Pacer.deliverNext(bus, clockNanos, punctual)) {
                Thread.onSpinWait();
            }
        }
    }
}
