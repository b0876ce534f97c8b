package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.demo.DifferentialRelay;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Busbar.Make;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Both halves of a pair keep the common clock. A relay takes whichever copy comes first, so it mixes their streams. */
class CommonClockPairTest {
    private Busbar bar;
    private Pair pair;
    private DifferentialRelay relay;
    private final List<Map<String, String>> names = List.of(new HashMap<>(), new HashMap<>());

    static Stream<Arguments> events() {
        Map<String, Consumer<Busbar>> events = new TreeMap<>(Map.of(
                "dies and returns", bar -> bar.clock(2, 6.5).dies(8, 0),
                "satellites", bar -> bar.clock(2, 6.5).losesSatellites(0.05),
                "replaced", bar -> bar.clock(2, Fault.FOREVER).isReplaced(15e-6, 1),
                "steps", bar -> bar.clock(2, Fault.FOREVER).steps(900e-6)));
        return events.entrySet().stream()
                .flatMap(event -> LongStream.rangeClosed(1, Long.getLong("dfc.seeds", 1))
                        .mapToObj(seed -> Arguments.of(event.getKey(), event.getValue(), seed)));
    }

    private void start(Consumer<Busbar> event, long seed) {
        bar = new Busbar(Make.BY_BOTH, 4, seed);
        event.accept(bar);
        pair = new Pair(bar.settings(), seed, bar.units.toArray(MergingUnit[]::new));
        relay = new DifferentialRelay(bar.units, pair.bus::seconds, Busbar.IN_SERVICE);
        pair.b.hostErrorNanos = 7_000_000;
        SvFrame view = new SvFrame();
        for (Pair.Half half : List.of(pair.a, pair.b)) {
            // Each half is the first with some of the streams, and has jitter of its own.
            SplittableRandom random = new SplittableRandom(seed + half.lan);
            half.laterNanos = svId -> random.nextLong(400) + (svId.hashCode() % 2 == half.lan ? 20_000 : 0);
            half.tap = (frame, stampNanos) -> {
                relay.accept(frame, stampNanos);
                if (view.wrap(frame) == Verdict.OK) {
                    Asdu asdu = view.asdu(0);
                    String sample = view.svId() + " "
                            + Math.round(pair.bus.labelSeconds(asdu.smpCnt(), 4000, stampNanos) * 4000);
                    names.get(half.lan).put(sample, asdu.smpSynch() + " " + asdu.gmIdentity());
                }
            };
            half.start();
        }
    }

    private void assertUnnoticed(double seconds) {
        pair.until(seconds);
        relay.finish(seconds);
        assertThat(relay.lapses() + relay.misledSeconds())
                .withFailMessage(relay::toString)
                .isZero();
        assertThat(names.get(0).entrySet())
                .allMatch(own ->
                        names.get(1).getOrDefault(own.getKey(), own.getValue()).equals(own.getValue()));
        for (Pair.Half half : List.of(pair.a, pair.b)) {
            assertThat(half.pipeline.status().commonClock().whole()).isTrue();
            assertThat(half.pipeline.status().streams())
                    .allMatch(stream -> !stream.alarms().contains(Alarm.TWIN_DIFFERS));
        }
    }

    @ParameterizedTest(name = "{0}, seed {2}")
    @MethodSource("events")
    void halvesThatDoNotHearEachOtherChooseTheSameBaseNameAndSample(String name, Consumer<Busbar> event, long seed) {
        start(event, seed);
        pair.a.hearsTwin = pair.b.hearsTwin = false;

        assertUnnoticed(11);
        assertThat(names.get(0).keySet()).hasSizeGreaterThan(170_000).containsAll(Set.of("MU0 20000"));
    }

    @ParameterizedTest(name = "{0}, seed {2}")
    @MethodSource("events")
    void halvesThatRestartInTurnTakeTheBaseOver(String name, Consumer<Busbar> event, long seed) {
        start(event, seed);
        pair.until(3.3 + 0.07 * (seed % 5)).a.kill();
        pair.until(3.7).a.start();
        pair.until(5.4).b.kill();
        pair.until(5.6).b.start();

        assertUnnoticed(12);
    }

    @Test
    void halfThatHasMissedAStepComesToTheOthersBase() {
        start(each -> each.units.get(0).with(Fault.clockStepped(2, Fault.FOREVER, 90e-6)), 1);
        pair.until(1.9).a.kill();
        pair.a.hearsTwin = false;
        pair.until(2.1).a.start();
        pair.until(4).a.hearsTwin = true;
        pair.until(6).b.kill();
        relay = new DifferentialRelay(bar.units, pair.bus::seconds, 6.01);

        pair.until(7);
        assertThat(relay.finish(7).lapses() + relay.misledSeconds())
                .withFailMessage(relay::toString)
                .isZero();
    }
}
