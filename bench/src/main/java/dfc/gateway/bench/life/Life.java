package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.RecommendedRange;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One life of one substation, which follows from a seed and a length alone. */
final class Life {
    /** The ledgers note queues, and allocation is looked for, so often. */
    private static final double STEP_SECONDS = 0.05;

    /**
     * A life in which the thread allocated is run again up to this many times, to tell the gateway's allocations from the
     * JVM's. Once is too few, since a new JVM is still compiling then, and may allocate in the same step by chance.
     */
    private static final int REPEATS = 4;

    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    private record Errand(double seconds, Runnable work) {}

    final Tally tally = new Tally();

    private final long seed;
    private final List<String> story = new ArrayList<>();
    private final Substation station;
    private final Host host;
    private final Judge judge;
    private final List<ComposedSettings> composed;
    private final LineRelay line;
    private final FrameSink sent;
    private final boolean commonClock;
    private final Bus bus;
    private final Pipeline pipeline;
    private final PriorityQueue<Errand> errands = new PriorityQueue<>(Comparator.comparingDouble(Errand::seconds));
    private final List<Bay.Drift> ready = new ArrayList<>();
    private final List<StateChange> changes = new ArrayList<>();

    /** The steps in which the thread allocated, and the manual does not allow it. */
    private final List<Double> allocations = new ArrayList<>();

    private int edition;

    Life(long seed, double seconds, Substation.Role role) {
        this(seed, seconds, role, role != Substation.Role.NO_COMMON_CLOCK);
    }

    private Life(long seed, double seconds, Substation.Role role, boolean commonClock) {
        this.seed = seed;
        this.commonClock = commonClock;
        SplittableRandom random = new SplittableRandom(seed);
        station = new Substation(random.split(), seconds, role, story);
        Schedule schedule = new Schedule(station, random.split(), story);
        host = new Host(station, random.split());
        judge = switch (role) {
            case NO_COMMON_CLOCK -> new Relay(station, host);
            case CLOCKS_AGREE -> new Digest(station, host);
            case STATION_EVENTS -> new TwoRelays(station, host, story);
        };
        composed = Compositions.draw(station, schedule.reconfigured(), random.split(), story);
        line = new LineRelay(station, host, composed, judge);
        sent = (frame, trueNanos) -> {
            judge.sent(frame, trueNanos);
            host.accept(frame, trueNanos);
        };
        List<MergingUnit> units = Stream.concat(station.bays.stream().map(bay -> bay.unit), schedule.strangers.stream())
                .toList();
        bus = new Bus(units, seconds, seed, RecorderClock.TRUE, Bus.EPOCH_SECOND);
        pipeline = new Pipeline(
                station.settings(0, commonClock).withComposed(composed),
                new SoftwareBackend(),
                composed.isEmpty() ? judge : line);
        host.connect(pipeline);
        schedule.actions.forEach(action -> errands.add(new Errand(action.from(), () -> begin(action))));
        for (Bay bay : station.bays) {
            bay.drifts.forEach(drift -> errands.add(new Errand(drift.flagged() - 0.002, () -> askReady(bay, drift))));
        }
    }

    /** Lives it, and returns the first fault of the gateway's, or null. */
    @Nullable
    Finding live() {
        try {
            run(station.seconds);
            pipeline.finish();
            tally.seconds = station.seconds;
            line.finish(tally);
            judge.finish(tally);
            checkCounts(station.seconds);
            if (!commonClock) {
                station.bays.forEach(bay -> new Debts(station, bay, tally, at -> cause(bay, at)).settle(ready));
            } else if (judge instanceof Digest digest) {
                Life without = new Life(seed, station.seconds, station.role, false);
                without.run(station.seconds);
                tally.waits = digest.demandSame((Digest) without.judge);
            }
            checkAllocations();
            return null;
        } catch (Finding finding) {
            return finding;
        }
    }

    private void run(double seconds) {
        for (int step = 0; step * STEP_SECONDS < seconds; step++) {
            double from = step * STEP_SECONDS;
            double until = from + STEP_SECONDS;
            long bytes = 0;
            for (Errand next = errands.peek(); next != null && next.seconds < until; next = errands.peek()) {
                bytes += deliverUntil(next.seconds);
                errands.remove().work.run();
            }
            bytes += deliverUntil(until);
            host.noteQueues(from, until);
            pipeline.drainChanges(changes::add);
            int allowed = Mark.bits(Mark.MAY_ALLOCATE);
            if (bytes > 0 && station.bays.stream().noneMatch(bay -> bay.ledger.any(allowed, from - 0.02, until))) {
                allocations.add(from);
            }
            if (step % 20 == 19) {
                checkCounts(until);
            }
            if (step % 20 == 19 && station.role != Substation.Role.STATION_EVENTS) {
                pipeline.status().streams().forEach(stream -> checkAngles(stream, until));
            }
        }
    }

    /** Tells how many bytes that allocated. The units, the LANs and the relay allocate none. */
    private long deliverUntil(double seconds) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        bus.deliverUntil(seconds, sent);
        host.deliverUntil(seconds);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    private void begin(Schedule.Action action) {
        switch (action.kind()) {
            case RELOAD -> {
                pipeline.reload(station.settings(++edition, commonClock).withComposed(composed));
                if (station.guest != null) {
                    station.guest.ledger.note(Mark.RENEWED, action.from());
                }
            }
            case SHEDDING -> {
                pipeline.shed(action.amount());
                pipeline.status().streams().stream()
                        .filter(stream -> stream.alarms().contains(Alarm.SHED))
                        .map(stream -> station.bays.get(stream.appId() - RecommendedRange.SV.firstAppId()))
                        .forEach(bay -> bay.ledger.note(Mark.EXCUSED, action.from() - 0.02, action.until() + 0.02));
                station.bays.forEach(bay -> Allocations.allowAfterShedding(bay.ledger, action, station.seconds));
                errands.add(new Errand(action.until(), () -> pipeline.restore(Integer.MAX_VALUE)));
            }
            default -> host.begin(action);
        }
    }

    private void askReady(Bay bay, Bay.Drift drift) {
        if (pipeline.status().streams().stream()
                .anyMatch(
                        stream -> stream.svId().equals(bay.unit.svId()) && stream.holdability() == Holdability.READY)) {
            ready.add(drift);
        }
    }

    private void checkCounts(double seconds) {
        for (StreamStatus stream : pipeline.status().streams()) {
            long came = stream.count(StreamCounter.SAMPLES_RECEIVED) + stream.count(StreamCounter.SAMPLES_INSERTED);
            long went = stream.count(StreamCounter.SAMPLES_PUBLISHED)
                    + stream.samplesWaiting()
                    + StreamCounter.UNPUBLISHED.stream()
                            .mapToLong(stream::count)
                            .sum();
            if (came != went) {
                throw new Finding(
                        Finding.Kind.UNCOUNTED_SAMPLE, stream.svId(), seconds, came + " came, " + went + " went");
            }
        }
    }

    /** A voltage reference must have been learned once both units have been fit for long enough, whatever came before. */
    private void checkAngles(StreamStatus stream, double seconds) {
        Bay bay = station.bays.get(stream.appId() - RecommendedRange.SV.firstAppId());
        int unfit = Mark.bits(Mark.ABSENT, Mark.ADRIFT, Mark.RENEWED, Mark.FAULTED);
        for (int i = 0; stream.rate() != 0 && i < stream.voltageReferences().size(); i++) {
            ReferenceState state = stream.voltageReferences().get(i).state();
            boolean owed = Stream.of(bay, bay.voltageReferences.get(i))
                    .noneMatch(each -> each.ledger.any(unfit, seconds - Schedule.LEARNING_SECONDS, seconds + 0.02));
            // A meter that has fallen back to the slower LAN drops one cycle when it goes back to the faster.
            boolean passing = state == ReferenceState.UNSTEADY
                    || (state == ReferenceState.FLAGGED
                            && bay.ledger.any(Mark.bits(Mark.LOSSY), seconds - 0.1, seconds));
            if (owed && state != ReferenceState.USABLE && !passing) {
                throw new Finding(Finding.Kind.UNLEARNED, bay, seconds, "a voltage reference is " + state.label());
            }
        }
    }

    /** Loading a class and the JIT allocate too, but only once. So only what happens in every repeat of the life counts. */
    private void checkAllocations() {
        for (int repeat = 0; repeat < REPEATS && !allocations.isEmpty(); repeat++) {
            Life again = new Life(seed, station.seconds, station.role);
            again.run(allocations.get(allocations.size() - 1) + STEP_SECONDS / 2);
            allocations.retainAll(again.allocations);
        }
        if (!allocations.isEmpty()) {
            throw new Finding(Finding.Kind.ALLOCATION, "the frame path", allocations.get(0), "it allocates");
        }
    }

    /** The seed, the substation, all that happened, and the gateway's last changes of state before the fault. */
    String story(Finding finding) {
        List<String> before = changes.stream()
                .filter(change -> seconds(change) < finding.seconds + 0.1)
                .map(change -> String.format(
                        Locale.ROOT, "%8.3f s: %s %s, %s", seconds(change), change.svId(), change.to(), change.cause()))
                .toList();
        return String.join(
                "\n",
                "seed " + seed + ", " + station.seconds + " s: " + finding.getMessage(),
                String.join("\n", story),
                "The gateway, by the host's clock less its first error:",
                String.join("\n", before.subList(Math.max(0, before.size() - 30), before.size())));
    }

    private String cause(Bay bay, double at) {
        return changes.stream()
                .filter(change -> change.svId().equals(bay.unit.svId()) && change.to() == StreamState.FREE_RUNNING)
                .filter(change -> seconds(change) < at + 0.05)
                .reduce((earlier, later) -> later)
                .map(change -> change.cause().label())
                .orElse("no cause");
    }

    private double seconds(StateChange change) {
        return (bus.seconds(change.stampNanos()) - station.hostOffsetSeconds) / (1 + station.hostPpm * 1e-6);
    }
}
