package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StreamFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the user of one composed stream's sources: the state of each, and the alarms that follow. */
final class SourceWatch {
    /** Sources are compared this long after their sample has left, so that a slower spare has it too. */
    private static final int LAGS_A_SECOND = 200;

    private final Term[] terms;

    /** By term, or null for one with nothing to watch. */
    private final @Nullable Plausibility[] checks;

    private final int rate;
    private int samples;

    SourceWatch(Part[] parts, ComposedSettings settings) {
        List<@Nullable Plausibility> all = new ArrayList<>();
        List<Publication.Scale> scales = settings.publication().scales();
        for (Part part : parts) {
            for (Term term : part.terms) {
                boolean zero = part.terms.length > 1 && term.outOfService();
                List<Publication.Scale> its = IntStream.range(part.first, part.first + term.picks[0].channels.length)
                        .mapToObj(c -> c < scales.size() ? scales.get(c) : Publication.Scale.UNKNOWN)
                        .toList();
                all.add(zero || term.picks.length > 1 ? new Plausibility(term, zero, its) : null);
            }
        }
        this.terms = Stream.of(parts).flatMap(part -> Stream.of(part.terms)).toArray(Term[]::new);
        this.checks = all.toArray(new Plausibility[0]);
        this.rate = settings.publication().rate();
    }

    /** The sample with this count has been made. */
    void made(int smpCnt, long timeNanos) {
        if (++samples == Plausibility.EVERY) {
            samples = 0;
            for (Plausibility check : checks) {
                if (check != null) {
                    check.look(Math.floorMod(smpCnt - rate / LAGS_A_SECOND, rate), timeNanos);
                }
            }
        }
    }

    /** @param alarming whether the sources have had their time to arrive */
    void report(ComposedFigures to, boolean alarming, long timeNanos) {
        int place = 0;
        for (int t = 0; t < terms.length; t++) {
            Term term = terms[t];
            Plausibility check = checks[t];
            for (int i = 0; i < term.picks.length; i++) {
                SourceState state =
                        check != null && check.showsCurrent(i) ? SourceState.SHOWS_CURRENT : term.state(i, timeNanos);
                boolean gives = !term.picks[i].source.outOfService
                        && state != SourceState.ABSENT
                        && state != SourceState.LATE
                        && state != SourceState.OFF_TIME;
                to.set(place++, state, term.picks[i].earlier, gives && term.picks[i].equals(term.used()));
                to.figures.raise(Alarm.SOURCES_DIFFER, check != null && check.differs(i));
                raise(to.figures, state, alarming && term.picks.length > 1);
            }
        }
    }

    private static void raise(StreamFigures figures, SourceState state, boolean reserve) {
        switch (state) {
            case GOOD, RETURNING, OUT_OF_SERVICE -> {}
            case SHOWS_CURRENT -> figures.raise(Alarm.CURRENT_OUT_OF_SERVICE, true);
            case NO_SUCH_CHANNEL -> figures.raise(Alarm.NO_SUCH_CHANNEL, true);
            default -> figures.raise(Alarm.SOURCE_UNFIT, reserve);
        }
    }
}
