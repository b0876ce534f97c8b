package dfc.gateway.service.frames;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.port.Rehearsal;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * Runs the {@link Drill} through frame loops of its own, so that no event in service is the first of its kind. The first
 * round has every kind of stream. The others have the user's, and go on until the JIT has no more to do.
 */
final class WarmUp {
    private static final double STEP_SECONDS = 250e-6;
    private static final int STEPS = step(Drill.SECONDS);
    private static final int LEAST_ROUNDS = 3;

    /** The JIT has caught up once the other threads use less than this share of the time that a round takes. */
    private static final double QUIET_SHARE = 0.3;

    /** A machine that has not got there by then is better off carrying frames. */
    private static final long LONGEST_NANOS = 25_000_000_000L;

    private static final long OWN_ADDRESS = 0x02_00_00_00_FF_FFL;

    private record Arrival(ByteBuf frame, long stampNanos) {}

    private final Configuration configuration;

    /** Made once, so that the JIT spends its time on the gateway and not on the simulator. */
    private final List<Arrival> recording = new ArrayList<>();

    WarmUp(Configuration configuration) {
        this.configuration = configuration;
        try (Bus bus = Drill.bus()) {
            bus.deliverAll((frame, stampNanos) ->
                    recording.add(new Arrival(FrameBuffers.copyOf(ByteBufUtil.getBytes(frame)), stampNanos)));
        }
    }

    static void run(Configuration configuration, BooleanSupplier cancelled) throws IOException {
        if (Host.isLinux()) {
            new WarmUp(configuration).rounds(cancelled);
            Host.deferCompilers();
            // What start-up left is moved out of the young generation now, and not in a pause with traffic.
            System.gc();
            Host.trimMemory();
        }
    }

    private void rounds(BooleanSupplier cancelled) throws IOException {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long startNanos = System.nanoTime();
        boolean quiet = false;
        for (int round = 0;
                !cancelled.getAsBoolean()
                        && (round < LEAST_ROUNDS || (!quiet && System.nanoTime() - startNanos < LONGEST_NANOS));
                round++) {
            // The JIT's own figure leaves out a compilation that is still running, and those take up to a second.
            long ownNanos = -threads.getCurrentThreadCpuTime();
            long allNanos = -processNanos();
            round(round);
            ownNanos += threads.getCurrentThreadCpuTime();
            allNanos += processNanos();
            quiet = allNanos - ownNanos < QUIET_SHARE * ownNanos;
        }
    }

    private static long processNanos() {
        return ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .orElse(Duration.ZERO)
                .toNanos();
    }

    /** Returns the pipeline of the half that started last, for its figures. */
    Pipeline round(int round) throws IOException {
        PipelineSettings users = configuration.pipeline();
        List<StreamSettings> kinds = round == 0 ? Drill.everyKind() : Drill.usersKinds(users);
        // A reload may bring a common clock, and one that is there need not have all streams.
        boolean commonClock = users.commonClock().members().isEmpty() ? round == 2 : round > 0;
        PipelineSettings settings = Drill.settings(users, kinds, round == 0 ? 0 : 6 * round, commonClock);
        try (StandIn own = new StandIn(settings);
                StandIn twin = users.prpLan() == PrpLan.NONE
                        ? null
                        : new StandIn(settings.withPrpLan(users.prpLan() == PrpLan.A ? PrpLan.B : PrpLan.A))) {
            long startNanos = recording.get(0).stampNanos;
            for (int step = 1, next = 0; step <= STEPS; step++) {
                long nowNanos = startNanos + Math.round(step * STEP_SECONDS * 1e9);
                StandIn other = step > step(Drill.TWIN_STARTS) ? twin : null;
                for (; next < recording.size() && recording.get(next).stampNanos <= nowNanos; next++) {
                    own.hear(recording.get(next), step);
                    if (other != null) {
                        other.hear(recording.get(next), step);
                    }
                }
                own.turn(step, nowNanos, other);
                if (other != null) {
                    other.turn(step, nowNanos, own);
                }
            }
            return (twin == null ? own : twin).loop.pipeline();
        }
    }

    private static int step(double seconds) {
        return (int) Math.round(seconds / STEP_SECONDS);
    }

    /** A gateway with the user's number of inputs and outputs, none of which is an interface. */
    private final class StandIn implements AutoCloseable {
        private final List<Rehearsal> lans = List.of(new Rehearsal(), new Rehearsal());
        private final int inputs = Math.max(1, configuration.inputs().size());
        private final ByteBuf copy = FrameBuffers.allocate();
        private final LoopClock clock = new LoopClock();
        private final PipelineSettings settings;
        private final FrameLoop loop;
        private final Supervisor supervisor;

        StandIn(PipelineSettings settings) throws IOException {
            this.settings = settings;
            Interfaces interfaces = new Interfaces(
                    lans.stream().limit(inputs).map(Rehearsal::input).toList(),
                    lans.stream()
                            .limit(Math.max(1, configuration.outputs().size()))
                            .map(Rehearsal::output)
                            .toList());
            Backend backend = new SoftwareBackend();
            loop = new FrameLoop(settings, backend, interfaces, clock, configuration.busyPoll());
            loop.pipeline().ownAddress(OWN_ADDRESS);
            supervisor = new Supervisor("", configuration.withPipeline(settings), loop, backend, NOPLogger.NOP_LOGGER);
        }

        void hear(Arrival arrival, int step) {
            boolean lanAOut = inputs > 1 && step > step(Drill.LAN_LOST) && step < step(Drill.LAN_BACK);
            for (int lan = lanAOut ? 1 : 0; lan < inputs; lan++) {
                copy.clear().writeBytes(arrival.frame, 0, arrival.frame.writerIndex());
                // Some units are PRP nodes, and some are not.
                if (copy.getByte(Ethernet.TYPE_AT - 1) % 2 == 0) {
                    Prp.appendTrailer(copy, step, lan == 1);
                }
                lans.get(lan).accept(copy, arrival.stampNanos + lan * 5000L);
            }
        }

        void turn(int step, long nowNanos, @Nullable StandIn twin) throws IOException {
            // Toward the end the machine stalls now and then.
            clock.set(nowNanos + (step > STEPS / 2 && step % 1000 < 150 ? 3_000_000 : 0));
            long published = loop.figures.get(GatewayFigure.FRAMES_PUBLISHED);
            loop.cycle();
            // An empty poll ends at once while there is output to drain, and else would take its whole timeout.
            boolean idles = loop.figures.get(GatewayFigure.FRAMES_PUBLISHED) > published;
            for (int idle = step % 1000 != 0 ? step % 2 : configuration.busyPoll() ? 3000 : 3;
                    idles && idle > 0;
                    idle--) {
                loop.cycle();
            }
            for (Rehearsal lan : lans) {
                lan.drain(twin == null ? (frame, stampNanos) -> {} : twin.lans.get(inputs - 1), nowNanos);
            }
            if (step % 200 == 0) {
                supervisor.answers.rehearse(step % 2000 == 0 ? List.of() : List.of(1));
            }
            if (step == step(Drill.RELOAD) || step == step(Drill.CHANGING_RELOAD)) {
                reload(step == step(Drill.CHANGING_RELOAD));
            } else if (step == step(Drill.OVERLOAD)) {
                loop.pipeline().shed(0.1);
            } else if (step == step(Drill.OVERLOAD_OVER)) {
                loop.pipeline().restore(1);
            }
        }

        /** With a copy, as from a file, whose every part must be compared. */
        private void reload(boolean changes) throws IOException {
            PipelineSettings copy = Json.read(Json.compact(settings), PipelineSettings.class);
            Map<String, StreamSettings> streams = new HashMap<>(copy.streams());
            streams.replaceAll((svId, stream) -> changes
                    ? stream.withBridge(stream.bridge() == 1 ? 2 : 1).withVoltageReferences(List.of())
                    : stream);
            if (changes) { // Only an unlisted stream is checked against the file's publish-as names.
                streams.remove(Drill.name(2));
                streams.computeIfPresent(
                        Drill.name(0),
                        (svId, stream) -> stream.withOutOfService(
                                copy.commonClock().members().isEmpty()));
                streams.put("", Drill.everyKind().get(1));
            }
            supervisor.reload(
                    () -> configuration.withPipeline(copy.withStreams(streams).withForwardOthers(true)));
        }

        @Override
        public void close() {
            loop.close();
            lans.forEach(Rehearsal::close);
        }
    }
}
