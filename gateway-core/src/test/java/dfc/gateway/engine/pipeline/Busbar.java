package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.commissioning.simulation.StationClock;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Units on one busbar, all members of the common clock, and a differential relay on either side of the gateway. */
final class Busbar {
    static final double IN_SERVICE = 1.5;

    enum Make {
        /** Their frames travel alone, and they have no voltage references. */
        BY_ARRIVALS,
        /** The same, and no channel has a voltage. */
        CURRENTS_ONLY,
        /** Of one make, so that their frames queue, with voltage references. */
        BY_VOLTAGE,
        /** Their frames travel alone, and they have voltage references too. */
        BY_BOTH
    }

    /** A window that went out under a name. */
    record Named(double seconds, int stream, int smpSynch, long gmIdentity, double lateSeconds) {}

    final List<MergingUnit> units = new ArrayList<>();
    final Map<String, StreamSettings> streams = new HashMap<>();
    final List<Named> named = new ArrayList<>();
    final List<String> story = new ArrayList<>();
    final long seed;
    Network network;
    RecorderClock host = RecorderClock.drifting(0, 20);
    Bus bus;
    Pipeline pipeline;
    DifferentialRelay without;
    DifferentialRelay with;
    FrameSink tap = (frame, stampNanos) -> {};

    Busbar(Make make, int count, long seed) {
        this.seed = seed;
        network = Network.of(make == Make.BY_VOLTAGE ? 100 : 1000);
        for (int i = 0; i < count; i++) {
            MergingUnit unit = MergingUnit.named("MU" + i)
                    .mains(49.83)
                    .latency(make == Make.BY_VOLTAGE ? 800e-6 : 800e-6 + i * 250e-6 / count)
                    .ownJitter(0.2e-6)
                    .voltageNoise(3e-4)
                    .harmonic(5, 0.02)
                    .harmonic(7, 0.01)
                    .gain(4 + i % 3, 1.002)
                    .optionalFields();
            unit.site().wander(0.04);
            units.add(make == Make.CURRENTS_ONLY ? unit.channels(4) : unit);
            streams.put(unit.svId(), StreamSettings.DEFAULT);
        }
        for (int i = 0; i < count && (make == Make.BY_VOLTAGE || make == Make.BY_BOTH); i++) {
            int own = i;
            refer(
                    i,
                    IntStream.range(0, count)
                            .filter(other -> other != own)
                            .limit(4)
                            .toArray());
        }
    }

    void refer(int stream, int... references) {
        List<VoltageReference> list = IntStream.of(references)
                .mapToObj(i -> VoltageReference.of("MU" + i, null))
                .toList();
        set(stream, settings -> settings.withVoltageReferences(list));
    }

    void set(int stream, UnaryOperator<StreamSettings> change) {
        streams.compute("MU" + stream, (svId, settings) -> change.apply(settings));
    }

    StationClock clock(double from, double until) {
        return new StationClock(units, from, until, 1.2, new SplittableRandom(seed));
    }

    PipelineSettings settings() {
        return settings(units.stream().map(MergingUnit::svId).toList());
    }

    PipelineSettings settings(List<String> members) {
        return PipelineSettings.DEFAULT
                .withFrequency(50)
                .withPath(new InputPath(network.linkMbps().get(0), Math.round(network.interruptSeconds() * 1e9)))
                .withStreams(StreamSettings.DEFAULT, streams)
                .withCommonClock(new CommonClockSettings(members, 1));
    }

    int publishedRate(int stream) {
        Publication to = streams.get("MU" + stream).publication();
        return to.converts() ? to.rate() : units.get(stream).rate();
    }

    /** The relay behind the gateway takes the first so many units. */
    Busbar start(PipelineSettings settings, int subscribed) {
        bus = new Bus(units, Fault.FOREVER, seed, host, Bus.EPOCH_SECOND).over(network);
        without = new DifferentialRelay(units.subList(0, subscribed), bus::seconds, IN_SERVICE);
        with = new DifferentialRelay(units.subList(0, subscribed), bus::seconds, IN_SERVICE)
                .rates((stream, seconds) -> publishedRate(stream))
                .tell(new DifferentialRelay.Listener() {
                    @Override
                    public void named(double seconds, int stream, int smpSynch, long gmIdentity, double lateSeconds) {
                        named.add(new Named(seconds, stream, smpSynch, gmIdentity, lateSeconds));
                    }

                    @Override
                    public void blocked(double from, double until) {
                        story.add(String.format(Locale.ROOT, "%.4f blocked until %.4f", from, until));
                    }

                    @Override
                    public void misled(double seconds, int stream, int other, double apartSeconds) {
                        if (with.misledSeconds() < 0.005) {
                            story.add(String.format(
                                    Locale.ROOT,
                                    "%.4f %d and %d %.1f us apart",
                                    seconds,
                                    stream,
                                    other,
                                    apartSeconds * 1e6));
                        }
                    }
                });
        pipeline = new Pipeline(settings, new SoftwareBackend(), (frame, stampNanos) -> {
            with.accept(frame, stampNanos);
            tap.accept(frame, stampNanos);
        });
        return this;
    }

    Busbar until(double seconds) {
        if (pipeline == null) {
            start(settings(), units.size());
        }
        bus.deliverUntil(seconds, (frame, stampNanos) -> {
            without.accept(frame, stampNanos);
            pipeline.accept(frame, stampNanos);
        });
        pipeline.drainChanges(change -> story.add(String.format(
                Locale.ROOT,
                "%.4f %s %s, %s",
                bus.seconds(change.stampNanos()),
                change.svId(),
                change.to(),
                change.cause())));
        return this;
    }

    Busbar finish(double seconds) {
        until(seconds);
        without.finish(seconds);
        with.finish(seconds);
        assertThat(pipeline.status().streams()).allMatch(Lab::addsUp);
        return this;
    }

    StreamStatus status(int stream) {
        return pipeline.status().streams().stream()
                .filter(each -> each.svId().equals("MU" + stream))
                .findFirst()
                .orElseThrow();
    }

    CommonClockStatus common() {
        return pipeline.status().commonClock();
    }

    /** The relay behind the gateway blocked at most so often, each time for at most so long, and was never misled. */
    Busbar assertRidden(int lapses, double seconds) {
        assertThat(with.lapses() <= lapses && with.blockedSeconds() <= lapses * seconds && with.misledSeconds() == 0)
                .withFailMessage(this::toString)
                .isTrue();
        return this;
    }

    Busbar assertRidden() {
        assertThat(common().lapses()).withFailMessage(this::toString).isEqualTo(with.lapses());
        return assertRidden(0, 0);
    }

    /** Each sample that says smpSynch 2 is within 4 µs of a unit that has lately said so. */
    Busbar assertGlobalOnlyNear(double... lateSeconds) {
        assertThat(named.stream()
                        .filter(each -> each.smpSynch == 2)
                        .filter(each -> DoubleStream.of(lateSeconds)
                                .noneMatch(late -> Math.abs(each.lateSeconds - late) <= 4e-6))
                        .findFirst())
                .isEmpty();
        return this;
    }

    @Override
    public String toString() {
        return with + "; without the gateway " + without + "\n>> "
                + story.stream()
                        .filter(line -> !line.startsWith("0."))
                        .sorted()
                        .limit(40)
                        .collect(Collectors.joining("; "));
    }
}
