package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Takes the composed streams. Other judges answer for the units' own copies, so this one holds each part against those: a good
 * part must be on the time that its sources' copies had under the same clock, and it is owed while each term has a steady source.
 */
final class LineRelay implements FrameSink {
    /** A part is compared with what the copies showed within so many slots. */
    private static final int NEAR = 3;

    /** A published count never runs backwards, so a stream may wait half a second after its leader's count has jumped. */
    private static final int SETTLING = 70;

    private static final double ROUNDING_SECONDS = 0.6e-6;
    private static final double CHANGING_SECONDS = 2e-6;

    /** Units that name one clock and are further apart than this may be whole cycles apart too, and then cannot all be in time. */
    private static final double APART_SECONDS = 20e-6;

    private static final double AMPLITUDE = 0.01;
    private static final int EVERY = 4;

    private final Substation station;
    private final Host host;
    private final List<ComposedSettings> outputs;
    private final Judge others;
    private final Ledger slots;
    private final Trail[] copies;
    private final Trail[][] parts;
    private final MergingUnit truth;
    private final SvFrame view = new SvFrame();
    private long samples;

    /** @param others gets all other frames */
    LineRelay(Substation station, Host host, List<ComposedSettings> outputs, Judge others) {
        this.station = station;
        this.host = host;
        this.outputs = outputs;
        this.others = others;
        this.slots = station.bays.get(0).ledger;
        this.truth = station.bays.get(station.bays.size() - 1).unit;
        this.copies = trails(station.bays.size());
        this.parts =
                outputs.stream().map(output -> trails(output.parts().size())).toArray(Trail[][]::new);
        view.wrap(new SvEncoder("MU").asdus(8).channels(8).encode());
    }

    private Trail[] trails(int count) {
        return Stream.generate(() -> new Trail(slots.size(), station.hertz))
                .limit(count)
                .toArray(Trail[]::new);
    }

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        view.wrap(frame);
        int output = view.appId() - Compositions.FIRST_APP_ID;
        for (int i = 0; i < view.asduCount(); i++) {
            if (output >= 0) {
                composed(output, view.asdu(i));
            } else {
                copy(station.bays.get(view.appId() - RecommendedRange.SV.firstAppId()), view.asdu(i));
            }
        }
        if (output < 0) {
            others.accept(frame, stampNanos);
        }
    }

    private void copy(Bay bay, Asdu asdu) {
        see(copies[bay.number], asdu, 1, bay.publishedRate(host.arrivalSeconds), asdu.smpCnt() % EVERY == 0);
    }

    private void composed(int output, Asdu asdu) {
        for (int part = 0; part < parts[output].length; part++) {
            samples += see(
                            parts[output][part],
                            asdu,
                            2 * part,
                            outputs.get(output).publication().rate(),
                            true)
                    ? 1
                    : 0;
        }
    }

    /** Tells whether the sample was good. */
    private boolean see(Trail trail, Asdu asdu, int channel, int rate, boolean measure) {
        if (!Quality.isGood(asdu.quality(channel) | asdu.quality(channel + 1))) {
            return false;
        }
        int slot = slots.slot(host.arrivalSeconds);
        long clock = Trail.clock(asdu, station.namesGrandmaster);
        trail.note(slot, asdu.smpCnt(), rate, clock);
        if (measure) {
            double fraction = (double) asdu.smpCnt() / rate;
            double label = Math.rint(host.arrivalSeconds - fraction) + fraction;
            trail.measure(
                    slot,
                    clock,
                    asdu.value(channel),
                    asdu.value(channel + 1),
                    truth.truth(1, label),
                    truth.truth(2, label));
        }
        return true;
    }

    /** The life is over. */
    void finish(Tally tally) {
        tally.composedSamples = samples;
        for (int o = 0; o < outputs.size(); o++) {
            List<List<List<Bay>>> sources = outputs.get(o).parts().stream()
                    .map(part -> part.terms().stream().map(this::bays).toList())
                    .toList();
            for (int slot = NEAR; slot < slots.size() - 2 * NEAR; slot++) {
                boolean owed = slot > SETTLING && owed(sources, parts[o][0], slot);
                tally.composedOwedSeconds += owed ? Ledger.SLOT_SECONDS : 0;
                for (int p = 0; p < sources.size(); p++) {
                    String where = outputs.get(o).svId() + " part " + p;
                    if (owed && parts[o][p].steadyClock(slot, slot) == Trail.NOTHING) {
                        throw new Finding(
                                Finding.Kind.MISSING_SAMPLE,
                                where,
                                slot * Ledger.SLOT_SECONDS,
                                "each term has a steady source");
                    }
                    for (int which = 0; which < Trail.CLOCKS; which++) {
                        judge(where, parts[o][p], parts[o][p].clock(slot, which), sources.get(p), slot);
                    }
                }
            }
        }
    }

    private List<Bay> bays(ComposedSettings.Term term) {
        return station.bays.stream()
                .filter(bay ->
                        term.sources().stream().anyMatch(source -> source.svId().equals(bay.unit.svId())))
                .toList();
    }

    private void judge(String where, Trail part, long clock, List<List<Bay>> terms, int slot) {
        if (clock == Trail.NOTHING) {
            return;
        }
        double seconds = slot * Ledger.SLOT_SECONDS;
        if (clock == 0 && terms.size() > 1) {
            throw new Finding(Finding.Kind.WRONG_SAMPLE, where, seconds, "a sum is good without a clock");
        }
        double[] allowed = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        boolean known = true;
        // As a source changes its clock, it may have a third for less time than one frame of its copy takes, and its
        // shift may move.
        boolean changes = terms.stream()
                .flatMap(List::stream)
                .anyMatch(bay -> copies[bay.number].steadyClock(slot - NEAR, slot + NEAR) == Trail.SEVERAL);
        for (List<Bay> term : terms) {
            // A copy may be held back while its count would run backwards, and then it shows nothing.
            boolean shown = term.stream()
                    .allMatch(bay -> copies[bay.number].steadyClock(slot - NEAR, slot + NEAR) != Trail.NOTHING
                            || bay.ledger.all(Mark.ABSENT, seconds - 0.03, seconds + 0.03));
            boolean borne = term.stream().anyMatch(bay -> copies[bay.number].bears(clock, slot - NEAR, slot + NEAR));
            if (shown && !borne && !changes) {
                throw new Finding(
                        Finding.Kind.WRONG_SAMPLE,
                        where,
                        seconds,
                        "it is good, and none of " + term + " has its clock");
            }
            known &= shown && borne && !(changes && clock == 0);
            term.forEach(bay -> copies[bay.number].cover(clock, slot - NEAR, slot + NEAR, allowed));
        }
        double[] seen = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        part.cover(clock, slot, slot, seen);
        // A sum magnifies what its terms are apart.
        double margin = (changes ? CHANGING_SECONDS : ROUNDING_SECONDS)
                + (terms.size() > 1 ? 2 : 0.1) * (allowed[1] - allowed[0]);
        if (known
                && (seen[0] < allowed[0] - margin
                        || seen[1] > allowed[1] + margin
                        || part.excess(slot, clock) > AMPLITUDE + 2 * Math.PI * station.hertz * margin)) {
            throw new Finding(
                    Finding.Kind.WRONG_SAMPLE,
                    where,
                    seconds,
                    String.format(
                            Locale.ROOT,
                            "it is %.2f to %.2f us late and %.2f %% off, and its sources %.2f to %.2f us",
                            seen[0] * 1e6,
                            seen[1] * 1e6,
                            100 * part.excess(slot, clock),
                            allowed[0] * 1e6,
                            allowed[1] * 1e6));
        }
    }

    /**
     * Whether every term has a source that came whole and punctually, all under one clock. A frame is flagged as the stream goes over
     * to that clock.
     */
    private boolean owed(List<List<List<Bay>>> sources, Trail first, int slot) {
        for (Bay candidate : sources.get(0).get(0)) {
            long clock = steadyClock(candidate, slot);
            boolean comes = first.bears(clock, slot, slot + 1)
                    && first.clock(slot - 2, 0) != clock
                    && first.clock(slot - 2, 0) != Trail.NOTHING;
            if (clock > 0
                    && !comes
                    && sources.stream()
                            .flatMap(List::stream)
                            .allMatch(term -> term.stream().anyMatch(bay -> steadyClock(bay, slot) == clock))) {
                double[] span = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
                sources.stream()
                        .flatMap(List::stream)
                        .flatMap(List::stream)
                        .forEach(bay -> copies[bay.number].cover(clock, slot - SETTLING, slot + NEAR, span));
                return span[1] - span[0] < APART_SECONDS;
            }
        }
        return false;
    }

    private long steadyClock(Bay bay, int slot) {
        double seconds = slot * Ledger.SLOT_SECONDS;
        boolean skewed = Arrays.stream(station.lanSeconds).max().orElseThrow() > Compositions.RELAY_WAIT_SECONDS / 4;
        int late = skewed ? Mark.bits(Mark.MOVED, Mark.LOSSY, Mark.LAN_CHANGED) : Mark.bits(Mark.MOVED);
        return bay.ledger.any(late, seconds - 0.2, seconds + 0.03)
                ? Trail.NOTHING
                : copies[bay.number].steadyClock(slot - SETTLING, slot + NEAR);
    }
}
