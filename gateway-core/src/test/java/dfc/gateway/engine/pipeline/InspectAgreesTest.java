package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.inspection.InspectedStream;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.status.StreamCounter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code inspect} and {@code correct} say the same of any capture. */
class InspectAgreesTest {
    @ParameterizedTest
    @MethodSource("dfc.gateway.engine.pipeline.RandomFaults#seeds")
    void onRateLossesDuplicatesAndRestarts(long seed) {
        RandomFaults faults = new RandomFaults(seed);
        SplittableRandom random = new SplittableRandom(seed);
        MergingUnit first = faults.units()[0];
        switch (random.nextInt(6)) {
            case 0 ->
                first.with(Fault.rateChanged(random.nextDouble(3), random.nextInt(2000, 16_000), random.nextInt(1, 3)));
            case 1 -> first.with(Fault.bursts(0, 9, random.nextDouble(0.15)));
            case 2 -> first.with(Fault.reordering(0, 9, random.nextDouble(0.01), random.nextDouble(0.1)));
            case 3 -> first.with(Fault.loss(0, 9, random.nextDouble(0.6)));
            default -> {}
        }
        Inspector inspector = new Inspector();
        Lab lab = new Lab(
                faults.settings(0), faults.host, random.nextDouble(0.02, RandomFaults.SECONDS), seed, faults.units());
        lab.pipeline.tap(null);
        lab.bus.deliverAll((frame, stampNanos) -> {
            inspector.accept(frame, stampNanos);
            lab.pipeline.accept(frame, stampNanos);
        });
        List<InspectedStream> inspected = inspector.finish().streams();

        assertThat(lab.finish().status().streams())
                .hasSameSizeAs(faults.subjects)
                .isNotEmpty()
                .allMatch(Lab::addsUp)
                .allSatisfy(stream -> {
                    List<InspectedStream> parts = inspected.stream()
                            .filter(part -> part.svId().equals(stream.svId()))
                            .toList();
                    assertThat(List.of(
                                    (long) parts.stream()
                                            .mapToInt(InspectedStream::rate)
                                            .reduce(0, (before, rate) -> rate == 0 ? before : rate),
                                    sum(parts, InspectedStream::samples),
                                    sum(parts, InspectedStream::samplesLost),
                                    sum(parts, InspectedStream::samplesDuplicate),
                                    sum(parts, InspectedStream::samplesReordered),
                                    sum(parts, InspectedStream::restarts)))
                            .as("%s", faults.story)
                            .containsExactly(
                                    (long) stream.rate(),
                                    stream.count(StreamCounter.SAMPLES_RECEIVED),
                                    stream.count(StreamCounter.SAMPLES_LOST),
                                    stream.count(StreamCounter.SAMPLES_DUPLICATE),
                                    stream.count(StreamCounter.SAMPLES_REORDERED),
                                    stream.count(StreamCounter.RESTARTS));
                });
    }

    private static long sum(List<InspectedStream> parts, ToLongFunction<InspectedStream> figure) {
        return parts.stream().mapToLong(figure).sum();
    }
}
