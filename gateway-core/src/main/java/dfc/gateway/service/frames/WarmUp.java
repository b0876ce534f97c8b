package dfc.gateway.service.frames;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.port.Rehearsal;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Runs simulated frames through a frame loop of its own until the JIT has no more to do. The frames have the usual
 * faults, since compiled code falls back to the interpreter at the first branch that it has never seen taken.
 */
final class WarmUp {
    private static final double SECONDS = 1.25;
    private static final double STEP_SECONDS = 200e-6;
    private static final int LEAST_ROUNDS = 5;
    private static final int QUIET_ROUNDS = 2;
    private static final long QUIET_MILLIS = 25;

    private static final long LONGEST_MILLIS = 8000;
    /** At real-time priority, frames in slow code can keep the JIT off a shared core, and so stay slow. */
    private static final long LONGEST_REALTIME_MILLIS = 25_000;

    private static final int UNITS = 6;
    private static final int RELOAD_STEP = 4200;
    private static final long OWN_ADDRESS = 0x02_00_00_00_FF_FFL;

    private WarmUp() {}

    static void run(Configuration configuration, BooleanSupplier cancelled) throws IOException {
        if (!Host.isLinux()) {
            return;
        }
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long compiledMillis = 0;
        int quiet = 0;
        long longestMillis = configuration.priority() > 0 ? LONGEST_REALTIME_MILLIS : LONGEST_MILLIS;
        long endNanos = System.nanoTime() + longestMillis * 1_000_000;
        try (Rehearsal ports = new Rehearsal()) {
            for (int round = 0;
                    System.nanoTime() - endNanos < 0 && quiet < QUIET_ROUNDS && !cancelled.getAsBoolean();
                    round++) {
                rehearse(configuration, ports, round);
                long before = compiledMillis;
                compiledMillis = compiler == null ? 0 : compiler.getTotalCompilationTime();
                quiet = round + QUIET_ROUNDS >= LEAST_ROUNDS && compiledMillis - before < QUIET_MILLIS ? quiet + 1 : 0;
            }
        }
        Host.deferCompilers();
        System.gc(); // What start-up left is moved out of the young generation now, and not in a pause with traffic.
        Host.trimMemory();
    }

    /** One round. Returns how many frames came out. */
    static long rehearse(Configuration configuration, Rehearsal ports, int round) {
        LoopClock clock = new LoopClock();
        PipelineSettings settings = settings(configuration.pipeline(), round);
        long published = 0;
        try (Bus bus = Bus.of(SECONDS, round, units())
                        .over(round % 2 == 0 ? Network.NONE : new Network(List.of(100), 0.05, 0));
                FrameLoop loop = new FrameLoop(
                        settings,
                        new SoftwareBackend(),
                        new Interfaces(ports.input(), ports.output()),
                        clock,
                        configuration.busyPoll())) {
            loop.pipeline().ownAddress(OWN_ADDRESS);

            for (int step = 1; step * STEP_SECONDS < SECONDS; step++) {
                bus.deliverUntil(step * STEP_SECONDS, ports);
                long stallNanos = step % 500 == 0 ? 1L << (16 + step / 500) : 0;
                clock.set(bus.stampNanos(step * STEP_SECONDS) + stallNanos);
                loop.cycle();
                // An empty poll ends at once while the pair holds output, and else takes its whole timeout.
                for (int idle = 0; step % 1000 == 400 && idle < (configuration.busyPoll() ? 3000 : 3); idle++) {
                    loop.cycle();
                }
                published += ports.drain();
                if (step % 50 == 0) {
                    loop.pipeline().status();
                }
                if (step == RELOAD_STEP) {
                    loop.pipeline().reload(settings);
                }
            }
        }
        return published;
    }

    /** The user's own settings, in turn, so that what they need is what gets compiled. */
    private static PipelineSettings settings(PipelineSettings users, int round) {
        List<StreamSettings> kinds = new ArrayList<>(users.streams().values());
        if (users.forwardOthers() || kinds.isEmpty()) {
            kinds.add(users.defaults());
        }
        Map<String, StreamSettings> streams = new HashMap<>();
        for (int unit = 0; unit < UNITS; unit++) {
            StreamSettings kind = kinds.get((round * UNITS + unit) % kinds.size());
            String other = name(unit == 3 ? 1 : 3); // both run on 50 Hz mains
            streams.put(
                    name(unit),
                    kind.withExpect(standIn(kind.expect(), unit))
                            .withVoltageReferences(kind.voltageReferences().stream()
                                    .limit(1)
                                    .map(each -> new VoltageReference(
                                            other, each.channels(), each.referenceChannels(), each.through()))
                                    .toList()));
        }
        return users.withStreams(users.defaults(), streams);
    }

    /** Expects of a simulated unit what the user expects of the real one, so that it is checked and passes. */
    private static Expectation standIn(Expectation real, int unit) {
        return new Expectation(
                real.source() == Expectation.ANY ? Expectation.ANY : Bus.FIRST_SOURCE + unit,
                real.confRev() == Expectation.ANY ? Expectation.ANY : 1);
    }

    private static String name(int unit) {
        return "WARM" + "_MERGING_UNIT".substring(0, 2 * unit) + unit;
    }

    private static MergingUnit[] units() {
        return new MergingUnit[] {
            MergingUnit.named(name(0)).rate(4800, 1).jitter(3e-6).with(Fault.pathChanged(0.7, 9, 40e-6)),
            MergingUnit.named(name(1)).jitter(3e-6).with(Fault.clockLost(0.7, 1.2, 35, 4)),
            MergingUnit.named(name(2))
                    .rate(4800, 2)
                    .optionalFields()
                    .vlanTci(-1)
                    .with(Fault.bursts(0.4, 0.42, 3e-3))
                    .with(Fault.silence(0.6, 0.75)),
            MergingUnit.named(name(3)).rate(12_800, 8).jitter(3e-6).with(Fault.loss(0.5, 0.6, 0.05)),
            MergingUnit.named(name(4))
                    .noise(1e-3)
                    .jitter(30e-6)
                    .with(Fault.loss(0.3, 0.5, 0.02))
                    .with(Fault.duplicates(0.5, 0.6, 1, 300e-6))
                    .with(Fault.reordering(0.6, 0.7, 0.02, 300e-6))
                    .with(Fault.quality(0.8, 0.81, 3, Quality.INVALID))
                    .with(Fault.bursts(0.99, 1.01, 1e-3)),
            MergingUnit.named(name(5)).rate(4800, 1).latency(0).with(Fault.restart(0.9, 0.01, 0.1))
        };
    }
}
