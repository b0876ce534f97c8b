package dfc.gateway.bench.life;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.ComposedSettings.Part;
import dfc.gateway.engine.settings.ComposedSettings.Source;
import dfc.gateway.engine.settings.ComposedSettings.Term;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.RecommendedRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a life's composed streams. Each part is IB and IC, and its factors add up to one, so it should be the line's current. */
final class Compositions {
    static final int FIRST_APP_ID = 0x4200;

    /** The units' latencies, delays and filters add up to 4.5 ms. */
    static final double RELAY_WAIT_SECONDS = 0.01;

    private static final double[][] FACTORS = {{1}, {1}, {2, -1}, {0.5, 0.5}, {1, 1, -1}};

    private final SplittableRandom random;
    private final List<Bay> bays;

    private Compositions(SplittableRandom random, List<Bay> bays) {
        this.random = random;
        this.bays = bays;
    }

    /** None in half of the lives. A source is bound to its confRev, so a unit that gets another must be bound anyway. */
    static List<ComposedSettings> draw(
            Substation station, Set<Bay> reconfigured, SplittableRandom random, List<String> story) {
        List<Bay> bays = station.bays.stream()
                .filter(bay ->
                        !(station.line && bay.number == 0) && (bay.hidesConfRev() || !reconfigured.contains(bay)))
                .toList();
        Compositions drawing = new Compositions(random, bays);
        List<ComposedSettings> all = IntStream.range(
                        0, bays.size() < 2 || random.nextBoolean() ? 0 : random.nextInt(1, 3))
                .mapToObj(drawing::output)
                .toList();
        all.forEach(output -> story.add(output.svId() + " at "
                + output.publication().rate() + "/" + output.publication().asdus() + ": "
                + output.parts().stream().map(Compositions::words).collect(Collectors.joining("; "))));
        return all;
    }

    private static String words(Part part) {
        return part.terms().stream()
                .map(term -> term.sources().get(0).times() + " x "
                        + term.sources().stream().map(Source::svId).collect(Collectors.joining(" else ")))
                .collect(Collectors.joining(" + "));
    }

    private ComposedSettings output(int number) {
        int[] rate = Substation.RATES[random.nextInt(Substation.RATES.length)];
        return new ComposedSettings(
                new Identity("LINE" + number, FIRST_APP_ID + number, RecommendedRange.SV.firstAddress() + 0x100, 0, 4),
                Publication.AS_IT_CAME.withRate(rate[0]).withAsdus(rate[1]).withConfRev(1),
                true,
                List.of(),
                Math.round(RELAY_WAIT_SECONDS * 1e9),
                Stream.generate(this::part).limit(random.nextInt(1, 4)).toList());
    }

    /** No unit stands twice in one part. */
    private Part part() {
        double[] factors = FACTORS[random.nextInt(bays.size() < 3 ? FACTORS.length - 1 : FACTORS.length)];
        List<Bay> left = new ArrayList<>(bays);
        List<Term> terms = new ArrayList<>();
        for (double times : factors) {
            int most = Math.min(3, left.size() - (factors.length - terms.size() - 1));
            terms.add(new Term(
                    Stream.generate(() -> left.remove(random.nextInt(left.size())))
                            .limit(random.nextInt(1, most + 1))
                            .map(bay -> new Source(bay.unit.svId(), List.of(1, 2), times))
                            .toList(),
                    Math.round(Substation.logUniform(random, 0.01, 10) * 1e9)));
        }
        return new Part(terms);
    }
}
