package dfc.gateway.cli.command;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.Pacer;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.PortKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Simulate merging units with chosen delays and faults, to a file or live.")
final class SimulateCommand extends Subcommand {
    private static final double FILE_SECONDS = 10;
    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int WARM_UP_FRAMES = 50_000;
    private static final double LONGEST_OFFSET_SECONDS = 86_400;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Written as pcap, or as pcapng if the name ends so.")
    private @Nullable Path file;

    @Option(names = "--output", paramLabel = "IF", description = "Send live instead, in step with the host's second.")
    private @Nullable String output;

    @Option(names = "--duration", paramLabel = "TIME", description = "Default: 10s to a file, and endless live.")
    private @Nullable String duration;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same file (default 1).")
    private long seed = 1;

    @Option(
            names = "--host-clock",
            paramLabel = "TERMS",
            description = "The recorder's error, as in offset=262ms,drift=48,at=2s,step=10ms. Files only.")
    private @Nullable String hostClock;

    @Option(
            names = "--links",
            paramLabel = "SPEEDS",
            description = "Links that all frames share and queue on, as in 100Mbit/s,1Gbit/s.")
    private @Nullable String links;

    @Option(
            names = "--background",
            paramLabel = "SHARE",
            description = "The chance of a long frame ahead on each of those, as in 10%%.")
    private String background = "0%";

    @Option(
            names = "--interrupt-delay",
            paramLabel = "TIME",
            description = "The recorder's interrupt moderation, as in 50us.")
    private String interruptDelay = "0";

    @Mixin
    private UnitOptions options;

    @Override
    public Integer call() throws IOException {
        List<MergingUnit> units = options.units(seed);
        try {
            if (file != null && output == null) {
                write(units, file);
            } else if (output != null && file == null) {
                send(units, output);
            } else {
                throw new UsageException("name either a FILE or --output IF; see dfc-gateway simulate --help");
            }
        } catch (IllegalArgumentException e) {
            throw new UsageException("cannot simulate that: " + e.getMessage());
        }
        return Main.DONE;
    }

    private void write(List<MergingUnit> units, Path target) throws IOException {
        double seconds = seconds(FILE_SECONDS);
        Bus bus = new Bus(units, seconds, seed, hostClock(), Bus.EPOCH_SECOND).over(network());
        try (CaptureWriter writer = CaptureWriter.create(target);
                Progress progress = new Progress("simulating")) {
            while (bus.poll(writer) != FrameSource.END) {
                progress.update(bus.nextSeconds() / seconds);
            }
            writer.commit();
        }
    }

    private void send(List<MergingUnit> units, String name) throws IOException {
        if (hostClock != null) {
            throw new UsageException("--host-clock is for files; live, the receiver's own clock stamps the frames");
        }
        double seconds = seconds(Double.POSITIVE_INFINITY);
        Network network = network();
        LongSupplier clockNanos = new HostClock()::nowNanos;
        // The first frames must be as punctual as the rest, so compile the path on frames that were due in 1970.
        Bus rehearsal = new Bus(units, Double.POSITIVE_INFINITY, seed, RecorderClock.TRUE, 0);
        for (int i = 0; i < WARM_UP_FRAMES; i++) {
            Pacer.deliverNext(rehearsal, clockNanos, (frame, stampNanos) -> {});
        }
        try (LiveOutput port = PortKind.AUTO.openOutput(name);
                Progress progress = new Progress("sending")) {
            long startSecond = (clockNanos.getAsLong() + SECOND_NANOS / 10) / SECOND_NANOS + 1;
            Bus bus = new Bus(units, seconds, seed, RecorderClock.TRUE, startSecond).over(network);
            FrameSink wire = Pacer.punctual(clockNanos, port);
            while (Pacer.deliverNext(bus, clockNanos, wire)) {
                progress.update(bus.nextSeconds() / seconds);
            }
            if (port.sendFailures() > 0) {
                throw new IOException(name + ": " + port.sendFailures()
                        + " frames could not be sent; the link is down or too slow, or its MTU too small");
            }
        }
    }

    private double seconds(double otherwise) {
        try {
            return duration == null
                    ? otherwise
                    : FaultParameters.seconds(duration, 1e-3, FaultParameters.LONGEST_SECONDS);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--duration " + e.getMessage());
        }
    }

    private Network network() {
        List<Integer> speeds = links == null
                ? List.of()
                : Stream.of(links.split(",", -1))
                        .map(speed -> ConfigurationFile.load(null, Map.of("link-speed", speed))
                                .pipeline()
                                .path()
                                .linkMbps())
                        .toList();
        long interruptNanos = ConfigurationFile.load(null, Map.of("interrupt-delay", interruptDelay))
                .pipeline()
                .path()
                .interruptDelayNanos();
        try {
            double share = FaultParameters.share(background, 100);
            if (share > 0 && speeds.isEmpty()) {
                throw new UsageException("--background needs a link to travel on; add --links 100Mbit/s");
            }
            return new Network(speeds, share, interruptNanos / 1e9);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--background " + e.getMessage());
        }
    }

    private RecorderClock hostClock() {
        try {
            FaultParameters terms =
                    new FaultParameters("offset=0,drift=0,at=2s,step=0", hostClock == null ? "" : hostClock);
            return new RecorderClock(
                    FaultParameters.seconds(terms.get("offset"), -LONGEST_OFFSET_SECONDS, LONGEST_OFFSET_SECONDS),
                    FaultParameters.ppm(terms.get("drift")),
                    terms.from(),
                    FaultParameters.seconds(terms.get("step"), -LONGEST_OFFSET_SECONDS, LONGEST_OFFSET_SECONDS));
        } catch (IllegalArgumentException e) {
            throw new UsageException("--host-clock " + e.getMessage());
        }
    }

    @Spec
    void listFaultsInHelp(CommandSpec command) {
        Stream<String> heading =
                Stream.of("", "Faults, with the default of each term (drift, wander and walk in ppm):");
        Stream<String> faults = Arrays.stream(NamedFault.values())
                .map(fault -> "  " + fault.example().replace("%", "%%"));
        Stream<String> events = Stream.concat(
                Stream.of("", "Events of the station's clock, which the units notice within spread of each other:"),
                Arrays.stream(StationEvent.values()).map(event -> "  " + event.example()));
        command.usageMessage()
                .footer(Stream.of(heading, faults, events)
                        .flatMap(lines -> lines)
                        .toArray(String[]::new));
    }
}
