package dfc.gateway.engine.composing;

import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.Limits;
import org.jspecify.annotations.Nullable;

/**
 * When a composed stream's samples were taken, and so how long each may wait for a source. It goes by arrivals alone: the wait
 * begins when the first source brings a sample, so neither the host's clock nor a delay that all sources share makes one late.
 */
final class Pace {
    /** Whatever relay-wait says, a sample must leave before it is too old to be sent. */
    static final long LONGEST_WAIT_NANOS = Limits.WAIT_NANOS / 2;

    /** A sample that waited in vain leaves so long before relay-wait, since waking and sending take time. */
    private static final long GUARD_NANOS = 200_000;

    /** A source is not overdue until so long after its usual time. */
    private static final long LEAST_GRACE_NANOS = 250_000;

    /** IEC 61869-9 lets a unit for protection take 2 ms, so two of them may be that far apart. */
    private static final long LEAST_APART_NANOS = 2_000_000;

    /** The leader may fall behind by one part in so many, as a crystal does. A queue grows faster, and makes it late. */
    private static final int SLOWEST_PARTS = 2000;

    /** The settled pace changes by one part in so many at most. Each source's usual age can follow that. */
    private static final int SETTLING_PARTS = 8;

    // Of the sample before the next: its instant, and the same by the settled pace, which a passing queue hardly moves.
    private long lastNanos;
    private long settledNanos;

    private final Input[] inputs;
    private final long periodNanos;
    private final long relayWaitNanos;
    private final long apartNanos;

    /** @param packingNanos how long the first sample of a frame waits for the last */
    Pace(Input[] inputs, long relayWaitNanos, long packingNanos) {
        this.inputs = inputs;
        this.periodNanos = inputs[0].source.periodNanos;
        this.relayWaitNanos = Math.min(relayWaitNanos, LONGEST_WAIT_NANOS) - packingNanos;
        this.apartNanos = Math.max(
                Math.min(relayWaitNanos, LONGEST_WAIT_NANOS) - ComposedSettings.ASSUMED_LATENCY_NANOS,
                LEAST_APART_NANOS);
    }

    /** The next sample was taken then, whatever came before. */
    void start(long instantNanos) {
        lastNanos = settledNanos = instantNanos - periodNanos;
    }

    /** The sample that was taken then is done with. */
    void passed(long instantNanos) {
        lastNanos = instantNanos;
        settledNanos = Math.min(instantNanos, settledNanos + periodNanos + periodNanos / SETTLING_PARTS);
    }

    /**
     * Whether a source's newest sample, which is so many after the next, has come sooner than any path could bring it: by what
     * would make the others late, against the pace and against every other source of its clock. Its clock has then stepped, though it does not say so.
     */
    boolean runsAhead(Input input, int ahead, long timeNanos) {
        Source source = input.source;
        long latestNanos = source.newest.instantNanos + apartNanos;
        if (latestNanos >= settledNanos + (ahead + 1) * periodNanos) {
            return false;
        }
        boolean alone = false;
        for (Input other : inputs) {
            Source its = other.source;
            if (!other.equals(input)
                    && !its.outOfService
                    && !its.silent(timeNanos)
                    && its.newest.clock.sameAs(source.newest.clock)) {
                if (its.newest.instantNanos + source.ahead(source.newestCount, its.newestCount) * periodNanos
                        <= latestNanos) {
                    return false;
                }
                alone = true;
            }
        }
        return alone;
    }

    /** The instant of the sample that is so many after the next, if the pace is kept. */
    long foreseenNanos(int ahead) {
        return lastNanos + (ahead + 1) * periodNanos;
    }

    /** The instant of the next sample, or the largest long if no source has reached it. */
    long instantNanos(@Nullable Input leader) {
        long earliest = Long.MAX_VALUE;
        for (Input input : inputs) {
            earliest = input.reached ? Math.min(earliest, input.instantNanos()) : earliest;
        }
        long paced = foreseenNanos(0) + periodNanos / SLOWEST_PARTS;
        // Another source may show that the leader's latency is longer than is assumed, but its clock cannot hurry the
        // rest.
        long led = leader != null && leader.reached
                ? Math.min(paced, leader.instantNanos() - leader.source.doubtNanos())
                : paced;
        return Math.max(Math.max(earliest, led), settledNanos + periodNanos - periodNanos / SETTLING_PARTS);
    }

    /** The age by which a sample should leave. */
    long dueNanos() {
        return relayWaitNanos - GUARD_NANOS;
    }

    /**
     * The age at which a sample is certainly past relay-wait, so that no source is waited for. If even the quickest source
     * takes longer, giving the others up would gain nothing.
     */
    long limitNanos(@Nullable Input leader) {
        long limit = relayWaitNanos + (leader == null ? 0 : leader.source.doubtNanos());
        long quickest = Long.MAX_VALUE;
        for (Input input : inputs) {
            quickest = input.awaited ? Math.min(quickest, input.usualAgeNanos) : quickest;
        }
        return quickest == Long.MAX_VALUE || quickest <= limit ? limit : quickest + mostGraceNanos();
    }

    /** The age at which that source is overdue. */
    long patienceNanos(Input input, long limitNanos) {
        long grace = Math.max(LEAST_GRACE_NANOS, Math.min(dueNanos() - input.usualAgeNanos, mostGraceNanos()));
        return Math.min(limitNanos, input.usualAgeNanos + grace);
    }

    private long mostGraceNanos() {
        return Math.max(relayWaitNanos / 2, ComposedSettings.ASSUMED_LATENCY_NANOS);
    }
}
