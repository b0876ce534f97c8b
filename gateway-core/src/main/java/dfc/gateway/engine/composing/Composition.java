package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.SourceState;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One composed stream. It makes its samples in order, each when every part has it or what is missing is overdue. */
public final class Composition {
    static final long NEVER = Long.MAX_VALUE;

    /** The sources learn their rates at different moments. For so long, the first sample waits for them all. */
    private static final long STARTING_NANOS = 100_000_000;

    private static final long ALARM_NANOS = 1_000_000_000;

    /** Where its samples go. */
    public interface Sink {
        /** Tells whether the sample has completed a frame that may go out. */
        boolean accept(ComposedSample sample);
    }

    public final ComposedSettings settings;

    /** Its sources, each once. */
    public final Source[] sources;

    /** {@link ComposedSettings#blankFrame}, and how many sources the settings name. */
    public final ByteBuf blankFrame;

    public final int mentions;

    public Sink sink = sample -> false;

    final Input[] inputs;

    /** When the next sample stops waiting for a source, or {@link #NEVER}. */
    long deadlineNanos = NEVER;

    private final Part[] parts;
    private final OutputClock clock;
    private final Pace pace;
    private final SourceWatch watch;
    private final ComposedSample sample;
    private final int rate;
    private final int invalid;

    /** The next sample's smpCnt. */
    private int next;

    /** The waveform may have jumped, and no frame has said so yet. */
    private boolean seam;

    private int switches;
    private long openedNanos;
    private boolean starting = true;
    private long startNanos = NEVER;
    private long movedNanos;
    private long flaggedNanos = Long.MIN_VALUE;

    Composition(ComposedSettings settings, Function<String, Source> find) {
        Publication to = settings.publication();
        Map<String, Input> named = new LinkedHashMap<>();
        List<Part> all = new ArrayList<>();
        int channel = 0;
        for (ComposedSettings.Part part : settings.parts()) {
            all.add(new Part(
                    channel,
                    part.terms().stream()
                            .map(term -> new Term(
                                    term.sources().stream()
                                            .map(source -> new Pick(
                                                    named.computeIfAbsent(
                                                            source.svId(), svId -> new Input(find.apply(svId), this)),
                                                    source))
                                            .toArray(Pick[]::new),
                                    Math.round(term.returnAfterNanos() * 1e-9 * to.rate())))
                            .toArray(Term[]::new)));
            channel += part.width();
        }
        this.settings = settings;
        this.blankFrame = settings.blankFrame();
        this.mentions = settings.sources().size();
        this.rate = to.rate();
        this.invalid = to.invalid(rate, to.asdus(), channel);
        this.inputs = named.values().toArray(Input[]::new);
        this.sources = Stream.of(inputs).map(input -> input.source).toArray(Source[]::new);
        this.parts = all.toArray(Part[]::new);
        this.clock = new OutputClock(parts, inputs);
        this.pace = new Pace(inputs, settings.relayWaitNanos(), (to.asdus() - 1) * inputs[0].source.periodNanos);
        this.watch = new SourceWatch(parts, settings);
        this.sample = new ComposedSample(channel);
    }

    /** @param old the stream of the same svID before a reload */
    void begin(@Nullable Composition old, long timeNanos) {
        openedNanos = movedNanos = timeNanos;
        if (old != null) {
            takeOver(old);
        }
    }

    /** Goes on where the old one stood, so that no sample is lost. */
    private void takeOver(Composition old) {
        switches = old.switches;
        for (Input input : inputs) {
            for (Input before : old.inputs) {
                if (before.source.svId.equals(input.source.svId) && old.rate == rate) {
                    input.takeOver(before, old.pace.dueNanos());
                    clock.leader = clock.leader == null || before.equals(old.clock.leader) ? input : clock.leader;
                }
            }
        }
        for (int p = 0; p < Math.min(parts.length, old.parts.length); p++) {
            for (int t = 0; t < Math.min(parts[p].terms.length, old.parts[p].terms.length); t++) {
                parts[p].terms[t].takeOver(old.parts[p].terms[t]);
            }
        }
        if (clock.leader != null) {
            clock.name.set(old.clock.name);
            pace.start(old.pace.foreseenNanos(0));
            seam = old.seam;
            next = old.next;
            deadlineNanos = old.deadlineNanos;
            openedNanos = old.openedNanos;
            starting = old.starting;
            startNanos = old.startNanos;
            movedNanos = old.movedNanos;
            flaggedNanos = old.flaggedNanos;
        }
    }

    /** That input's source has a new sample. {@code lagNanos} is how far the steady clock is ahead of the composer's. */
    void take(Input input, long timeNanos, long lagNanos) {
        Source source = input.source;
        if (source.outOfService) {
            return;
        }
        int ahead = source.ahead(source.newestCount, next);
        input.runsAhead = !starting && pace.runsAhead(input, ahead, timeNanos);
        input.awaited &= !input.runsAhead;
        boolean near = Math.abs(ahead) < source.capacity() && startNanos != NEVER && !input.runsAhead;
        boolean timely = near && (ahead >= 0 || timeNanos - pace.foreseenNanos(ahead) <= pace.limitNanos(clock.leader));
        if (!timely && (startNanos == NEVER || timeNanos - movedNanos > source.spanNanos || clock.yieldsTo(input))) {
            seam |= !starting && !clock.shares(input, source.newest);
            next = source.newestCount;
            pace.start(source.newest.instantNanos);
            input.runsAhead = false;
            startNanos = Math.min(startNanos, timeNanos);
            movedNanos = timeNanos;
            ahead = 0;
            timely = true;
        }
        if (timely) {
            // While no sample waits, this one is as old as its own arrival says, since all sources may have been held
            // up together.
            boolean first = ahead >= 0 && deadlineNanos == NEVER;
            input.delivered(timeNanos
                    - Math.max(pace.foreseenNanos(ahead), first ? source.newest.instantNanos : Long.MIN_VALUE));
        }
        observe(input, timely, near, timeNanos);
        run(timeNanos, source.newest.stampNanos, lagNanos);
    }

    private void observe(Input input, boolean timely, boolean near, long timeNanos) {
        boolean onClock = clock.leader == null || clock.shares(input, input.source.newest);
        input.onClockNanos = onClock && timely && !starting ? timeNanos : input.onClockNanos;
        for (int i = 0; i < input.picks.size(); i++) {
            Pick pick = input.picks.get(i);
            if (timely) {
                pick.observe(onClock);
            } else {
                pick.state = !onClock ? SourceState.OTHER_CLOCK : near ? SourceState.LATE : SourceState.OFF_TIME;
                pick.fitSamples = 0;
            }
        }
    }

    /** Its deadline has come. The stamp follows from a sample that waits, so that one which has grown old shows it. */
    void expire(long lagNanos) {
        long stampNanos = Long.MAX_VALUE;
        for (Input input : inputs) {
            input.locate(next, deadlineNanos);
            Row row = input.row != null ? input.row : input.source.newest;
            stampNanos =
                    input.reached ? Math.min(stampNanos, row.stampNanos + deadlineNanos - row.readyNanos) : stampNanos;
        }
        run(deadlineNanos, stampNanos, lagNanos);
    }

    private void run(long timeNanos, long stampNanos, long lagNanos) {
        for (boolean more = true; more; ) {
            boolean any = false;
            more = false;
            for (Input input : inputs) {
                input.locate(next, timeNanos);
                any |= input.row != null;
                more |= input.further();
            }
            long instantNanos = pace.instantNanos(clock.leader);
            deadlineNanos = instantNanos == NEVER ? NEVER : deadline(instantNanos, timeNanos);
            if (instantNanos == NEVER || waits()) {
                return;
            }
            if (any) {
                sample.stampNanos = stampNanos;
                sample.nowNanos = timeNanos + lagNanos;
                make(instantNanos, timeNanos);
            }
            pace.passed(instantNanos);
            movedNanos = timeNanos;
            next = next + 1 == rate ? 0 : next + 1;
            deadlineNanos = NEVER;
        }
    }

    /** Stops expecting the sources that are overdue, and returns when the next of the others is. */
    private long deadline(long instantNanos, long timeNanos) {
        long deadline = NEVER;
        long limitNanos = NEVER;
        for (Input input : inputs) {
            if (input.expected) {
                limitNanos = limitNanos == NEVER ? pace.limitNanos(clock.leader) : limitNanos;
                long overdueNanos = instantNanos + pace.patienceNanos(input, limitNanos);
                input.expected = overdueNanos > timeNanos;
                deadline = input.expected ? Math.min(deadline, overdueNanos) : deadline;
            }
        }
        return deadline;
    }

    private boolean waits() {
        for (int p = 0; deadlineNanos != NEVER && p < parts.length; p++) {
            for (Term term : parts[p].terms) {
                if (starting || term.waits()) {
                    return true;
                }
            }
        }
        return false;
    }

    private void make(long instantNanos, long timeNanos) {
        clock.leader = starting ? null : clock.leader;
        seam |= clock.elect(timeNanos);
        boolean whole = true;
        for (Input input : inputs) {
            input.awaited &= !input.overdue();
            whole &= input.row != null || input.source.outOfService;
        }
        sample.marks = 0;
        sample.passedOver = 0;
        for (Part part : parts) {
            for (Term term : part.terms) {
                switches += term.choose(starting) && !starting ? 1 : 0;
                sample.passedOver += term.passedOver();
            }
            part.compute(sample, seam, invalid);
        }
        clock.follow();
        starting &= !whole && timeNanos - startNanos < STARTING_NANOS;
        if (!starting) {
            send(instantNanos, timeNanos);
        }
    }

    private void send(long instantNanos, long timeNanos) {
        Source leader = Objects.requireNonNull(clock.leader).source;
        sample.smpCnt = next;
        sample.smpSynch = clock.name.smpSynch();
        sample.gmIdentity = clock.gmIdentity;
        sample.roomNanos = Math.max(0, instantNanos + pace.dueNanos() - timeNanos);
        sample.heldNanos = timeNanos - instantNanos - leader.reckonedLatencyNanos();
        sample.latencyNanos = leader.latencyNanos;
        flaggedNanos = sample.lowered() ? timeNanos : flaggedNanos;
        seam &= !sink.accept(sample);
        watch.made(next, timeNanos);
    }

    void report(ComposedFigures to, long timeNanos) {
        boolean wanted = false;
        for (Input input : inputs) {
            wanted |= !input.source.outOfService;
        }
        to.set(sample.smpSynch, switches);
        to.figures.raise(
                Alarm.NO_SOURCE,
                wanted && timeNanos - movedNanos > (startNanos == NEVER ? ALARM_NANOS : STARTING_NANOS));
        to.figures.raise(Alarm.PART_FLAGGED, timeNanos - ALARM_NANOS < flaggedNanos);
        watch.report(to, !starting || timeNanos - openedNanos > ALARM_NANOS, timeNanos);
    }
}
