package dfc.gateway.service.frames;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Answers;
import dfc.gateway.service.link.Json;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.port.Rehearsal;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link Drill} through frame loops of its own, so that no event in service is the first of its kind. The first
 * round has every kind of stream. The others have the user's, and go on until the JIT has no more to do.
 */
final class WarmUp {
    private static final double STEP_SECONDS = 1e-3;
    private static final int STEPS = (int) (Drill.SECONDS / STEP_SECONDS);
    private static final int LEAST_ROUNDS = 3;
    private static final long QUIET_MILLIS = Long.getLong("quiet", 25);
    private static final long LONGEST_MILLIS = Long.getLong("longest", 8000);

    /** At real-time priority, frames in slow code can keep the JIT off a shared core, and so stay slow. */
    private static final long LONGEST_REALTIME_MILLIS = 25_000;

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
            System.gc(); // What start-up left is moved out of the young generation now, and not in a pause with
            // traffic.
            Host.trimMemory();
        }
    }

    private void rounds(BooleanSupplier cancelled) throws IOException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long endNanos = System.nanoTime()
                + 1_000_000 * (configuration.priority() > 0 ? LONGEST_REALTIME_MILLIS : LONGEST_MILLIS);
        long compiledMillis = 0;
        for (int round = 0; !cancelled.getAsBoolean(); round++) {
            round(round);
            long before = compiledMillis;
            compiledMillis = compiler == null ? 0 : compiler.getTotalCompilationTime();
            if (Boolean.getBoolean("trace"))
                System.err.println("round " + round + " at "
                        + ManagementFactory.getRuntimeMXBean().getUptime() + " compiled " + (compiledMillis - before));
            if (round + 1 >= LEAST_ROUNDS
                    && (compiledMillis - before < QUIET_MILLIS || System.nanoTime() - endNanos > 0)) {
                return;
            }
        }
    }

    /** Returns every change of state, and the last status, of the half that started last. */
    PipelineStatus round(int round) throws IOException {
        PipelineSettings users = configuration.pipeline();
        List<StreamSettings> kinds = round == 0 ? Drill.everyKind() : Drill.usersKinds(users);
        PipelineSettings settings = Drill.settings(users, kinds, round == 0 ? 0 : 6 * round);
        try (StandIn own = new StandIn(settings);
                StandIn twin = users.prpLan() == PrpLan.NONE
                        ? null
                        : new StandIn(settings.withPrpLan(users.prpLan() == PrpLan.A ? PrpLan.B : PrpLan.A))) {
            long startNanos = recording.get(0).stampNanos;
            for (int step = 1, next = 0; step <= STEPS; step++) {
                long nowNanos = startNanos + Math.round(step * STEP_SECONDS * 1e9);
                StandIn other = step * STEP_SECONDS > Drill.TWIN_STARTS ? twin : null;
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
            return (twin == null ? own : twin).loop.pipeline().status();
        }
    }

    /** A gateway with the user's number of inputs and outputs, none of which is an interface. */
    private final class StandIn implements AutoCloseable {
        private final List<Rehearsal> lans = List.of(new Rehearsal(), new Rehearsal());
        private final int inputs = Math.max(1, configuration.inputs().size());
        private final LoopClock clock = new LoopClock();
        private final PipelineSettings settings;
        private final FrameLoop loop;
        private final Answers answers;

        StandIn(PipelineSettings settings) throws IOException {
            this.settings = settings;
            Interfaces interfaces = new Interfaces(
                    lans.stream().limit(inputs).map(Rehearsal::input).toList(),
                    lans.stream()
                            .limit(Math.max(1, configuration.outputs().size()))
                            .map(Rehearsal::output)
                            .toList());
            loop = new FrameLoop(settings, new SoftwareBackend(), interfaces, clock, configuration.busyPoll());
            loop.pipeline().ownAddress(OWN_ADDRESS);
            answers = new Answers(loop.pipeline(), loop.latency);
        }

        void hear(Arrival arrival, int step) {
            boolean lanAOut =
                    inputs > 1 && step * STEP_SECONDS > Drill.LAN_LOST && step * STEP_SECONDS < Drill.LAN_BACK;
            for (int lan = lanAOut ? 1 : 0; lan < inputs; lan++) {
                lans.get(lan).accept(arrival.frame, arrival.stampNanos + lan * 5000L);
            }
        }

        void turn(int step, long nowNanos, @Nullable StandIn twin) throws IOException {
            clock.set(nowNanos + (step % 500 < 40 && step > STEPS - 1000 ? 3_000_000 : 0));
            loop.cycle();
            // An empty poll ends at once while there is output to drain, and else takes its whole timeout.
            for (int idle = 0; step % 100 == 0 && idle < (configuration.busyPoll() ? 3000 : 3); idle++) {
                loop.cycle();
            }
            for (Rehearsal lan : lans) {
                lan.drain(twin == null ? (frame, stampNanos) -> {} : twin.lans.get(inputs - 1), nowNanos);
            }
            if (step % 100 == 0) {
                answers.rehearse(step % 500 == 0 ? List.of() : List.of(1));
            }
            if (step == Math.round(Drill.RELOAD / STEP_SECONDS) || step == STEPS - 100) {
                // A copy, as from a file, whose every part must be compared. The second changes each stream.
                PipelineSettings same = Json.read(Json.compact(settings), PipelineSettings.class);
                Map<String, StreamSettings> streams = new HashMap<>(same.streams());
                streams.replaceAll((svId, stream) -> step < STEPS - 100 ? stream : stream.withBridge(3));
                loop.reload(same.withStreams(streams));
            }
            if (step == Math.round(Drill.OVERLOAD / STEP_SECONDS)) {
                loop.pipeline().shed(0.1);
            } else if (step == Math.round(Drill.OVERLOAD / STEP_SECONDS) + 20) {
                loop.pipeline().restore(1);
            }
        }

        @Override
        public void close() {
            loop.close();
            lans.forEach(Rehearsal::close);
        }
    }
}
