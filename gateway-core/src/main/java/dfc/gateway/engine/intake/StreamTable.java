package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.SvFrame;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/** Finds a frame's stream, and admits new ones within the limits. An established stream is never displaced. */
public final class StreamTable {
    private static final int BUCKETS = 4096;
    /** A stream that never showed a rate is forgotten after this silence. */
    private static final long STRAY_NANOS = 10_000_000_000L;
    /** When the table is full, such a stream gives up its place after this silence, and another after ten minutes. */
    private static final long CROWDED_NANOS = 20_000_000;

    private static final long RETIRED_NANOS = 600_000_000_000L;
    /** When the table is full, a newcomer that is refused this often in a row is a stream and no flood. */
    private static final int KNOCKS = 8;

    private final GatewayFigures counts;
    private final ToLongBiFunction<SvFrame, StreamSettings> memory;
    private final int stages;
    private final @Nullable SvStream[] buckets = new SvStream[BUCKETS];
    /** The same streams, for any thread to read. The spare half admits configured streams when strays fill the limit. */
    private final AtomicReferenceArray<@Nullable SvStream> slots = new AtomicReferenceArray<>(2 * Limits.STREAMS);

    private final int[] knockers = new int[BUCKETS];
    private final byte[] knocks = new byte[BUCKETS];
    private ConfiguredNames names;

    private long freeBytes = Limits.HISTORY_BYTES;
    private int size;
    private volatile int usedSlots;
    private int admitted;
    /** The slot whose stream reported last, and when the next is due. */
    private int turn;

    private long turnNanos;

    /** @param memory how many bytes the later stages need for a stream of such frames */
    public StreamTable(
            ConfiguredNames names,
            GatewayFigures counts,
            ToLongBiFunction<SvFrame, StreamSettings> memory,
            int stages) {
        this.names = names;
        this.counts = counts;
        this.memory = memory;
        this.stages = stages;
    }

    /** The frame's stream, or null if the frame is discarded, which is then counted. */
    @Nullable
    SvStream find(SvFrame frame, long nowNanos) {
        SvStream stream = search(frame, nowNanos);
        int dataBytes = frame.asduCount() * frame.asdu(0).dataLength();
        if (stream == null || dataBytes <= stream.dataBytes) {
            return stream;
        }
        long more = memory.applyAsLong(frame, stream.settings) - stream.memoryBytes;
        if (more > freeBytes && !stream.configured) {
            return discard(Discard.STREAM_LIMIT);
        }
        stream.dataBytes = dataBytes;
        stream.memoryBytes += more;
        freeBytes -= more;
        return stream;
    }

    private @Nullable SvStream search(SvFrame frame, long nowNanos) {
        int hash = frame.svIdHash();
        SvStream stream = buckets[bucket(hash)];
        while (stream != null && !(stream.key.svIdHash == hash && stream.key.matches(frame))) {
            stream = stream.nextInBucket;
        }
        return stream != null ? stream : admit(frame, hash, nowNanos);
    }

    private @Nullable SvStream admit(SvFrame frame, int hash, long nowNanos) {
        String name = names.find(frame, hash);
        ConfiguredNames.Copy copy = names.copy(name);
        StreamSettings named = name == null ? null : names.settings.named(name);
        StreamSettings settings = named != null ? named : names.settings.defaults();
        if (copy != null) {
            copy.heardNanos = nowNanos;
            if (copy.mayBeSentTo(frame.destination(), frame.appId())) {
                return discard(Discard.OWN_OUTPUT);
            }
        }
        if (named == null && !names.settings.forwardOthers()) {
            return discard(Discard.NOT_CONFIGURED);
        }
        if (!room(frame, hash, settings, named == null ? null : name, nowNanos)) {
            return discard(Discard.STREAM_LIMIT);
        }
        int slot = 0;
        while (slots.getPlain(slot) != null) {
            slot++;
        }
        SvStream stream = new SvStream(++admitted, slot, stages, new StreamKey(frame), settings, nowNanos);
        apply(stream);
        stream.nextInBucket = buckets[bucket(hash)];
        buckets[bucket(hash)] = stream;
        slots.setRelease(slot, stream);
        usedSlots = Math.max(usedSlots, slot + 1);
        size++;
        return stream;
    }

    private @Nullable SvStream discard(Discard why) {
        counts.discarded(why);
        return null;
    }

    /** @param name the svID, if the configuration takes it in by name */
    private boolean room(SvFrame frame, int hash, StreamSettings settings, @Nullable String name, long nowNanos) {
        // Strangers cannot use up the expected unit's place, and get none beyond the limit on streams.
        boolean expected = name == null || names.binding(name).allows(settings, frame);
        int publishers = 0;
        for (SvStream other = buckets[bucket(hash)]; other != null; other = other.nextInBucket) {
            boolean counts = other.accepted || !expected;
            publishers += counts && other.key.svIdHash == hash && other.key.hasSvIdOf(frame) ? 1 : 0;
        }
        if (name != null && expected && publishers == 0) {
            return size < slots.length();
        }
        long bytes = memory.applyAsLong(frame, settings);
        return publishers < Limits.PUBLISHERS_PER_SVID
                && ((size < Limits.STREAMS && bytes <= freeBytes)
                        || (insistent(hash) && evict(nowNanos) && bytes <= freeBytes));
    }

    private boolean insistent(int hash) {
        int at = bucket(hash);
        knocks[at] = (byte) (knockers[at] == hash ? (knocks[at] + 1) % KNOCKS : 1);
        knockers[at] = hash;
        return knocks[at] == 0;
    }

    /** Removes the stream that has been silent longest, of those that may go. */
    private boolean evict(long nowNanos) {
        SvStream victim = null;
        long longest = 0;
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            if (!stream.configured) {
                long overdue = nowNanos - stream.lastNanos - (stream.established() ? RETIRED_NANOS : CROWDED_NANOS);
                victim = overdue > longest ? stream : victim;
                longest = Math.max(longest, overdue);
            }
        }
        if (victim != null) {
            remove(victim);
        }
        return victim != null;
    }

    /** Whether a frame that is unlike its stream's last may pass. Only a stream that passes is a rival to others. */
    boolean judge(SvStream stream, SvFrame frame, long edition, long nowNanos) {
        boolean passes = stream.check.passes(frame, stream.withheld, nowNanos);
        stream.passingEdition = passes && stream.check.settled() ? edition : ReceivedFrame.NO_EDITION;
        if (passes && !stream.accepted) {
            accept(stream, nowNanos);
        } else if (!passes && stream.check.disqualified()) {
            reject(stream);
        }
        return passes;
    }

    private void accept(SvStream stream, long nowNanos) {
        stream.firstNanos = stream.firstNanos < 0 ? nowNanos : stream.firstNanos;
        joinRivals(stream, nowNanos);
        stream.accepted = true;
        lendAddress(stream);
    }

    private static void reject(SvStream stream) {
        if (stream.rivals != null) {
            stream.rivals.leave(stream);
        }
        stream.rivals = null;
        stream.accepted = stream.contested = stream.withheld = stream.shed = false;
    }

    private void joinRivals(SvStream newcomer, long nowNanos) {
        for (SvStream other = buckets[bucket(newcomer.key.svIdHash)]; other != null; other = other.nextInBucket) {
            if (other.accepted && other.key.rivals(newcomer.key)) {
                other.rivals = other.rivals != null ? other.rivals : new RivalPublishers(other);
                newcomer.rivals = other.rivals;
                newcomer.rivals.join(newcomer, nowNanos);
                return;
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void remove(SvStream stream) {
        int bucket = bucket(stream.key.svIdHash);
        if (buckets[bucket] == stream) {
            buckets[bucket] = stream.nextInBucket;
        }
        for (SvStream before = buckets[bucket]; before != null; before = before.nextInBucket) {
            if (before.nextInBucket == stream) {
                before.nextInBucket = stream.nextInBucket;
            }
        }
        reject(stream);
        slots.setRelease(stream.slot, null);
        freeBytes += stream.memoryBytes;
        size--;
        stream.forget();
    }

    /** The stream in the next slot that has one, or null. After null comes the first. */
    @Nullable
    SvStream after(@Nullable SvStream stream) {
        SvStream next = null;
        for (int slot = stream == null ? 0 : stream.slot + 1; next == null && slot < usedSlots; slot++) {
            next = slots.getAcquire(slot);
        }
        return next;
    }

    /** Lets time pass for every stream. */
    public void tick(long stampNanos, long nowNanos) {
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            if (nowNanos - stream.lastNanos > STRAY_NANOS && !stream.established()) {
                remove(stream);
            } else if (stream.rivals != null) {
                stream.rivals.settle(nowNanos);
            }
        }
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            stream.tick(stampNanos, nowNanos);
        }
    }

    /** Lets the streams report whose turn has come. Each has one turn in a period, so that no frame waits for all. */
    public void reportInTurn(long nowNanos, long periodNanos) {
        if (nowNanos < turnNanos) {
            return;
        }
        int turns = usedSlots;
        for (int left = turns; left > 0 && nowNanos >= turnNanos; left--) {
            turn = (turn + 1) % turns;
            turnNanos += periodNanos / turns;
            SvStream stream = slots.get(turn);
            if (stream != null) {
                stream.report(nowNanos);
            }
        }
        turnNanos = Math.max(turnNanos, nowNanos);
    }

    public void report(long nowNanos) {
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            stream.report(nowNanos);
        }
    }

    public void eachPart(Consumer<Stage.Part> action) {
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            stream.eachPart(action);
        }
    }

    /** A reload forgets a silent stream, unless the configuration expects it and no other publisher has taken over. */
    public void configure(ConfiguredNames other, long nowNanos) {
        names = other;
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            apply(stream);
        }
        for (SvStream stream = after(null); stream != null; stream = after(stream)) {
            if (!wanted(stream, nowNanos)) {
                remove(stream);
            }
        }
    }

    private boolean wanted(SvStream stream, long nowNanos) {
        if (stream.configured) {
            return stream.alive(nowNanos) || (stream.check.fits() && !replaced(stream, nowNanos));
        }
        boolean ownCopy =
                stream.namesake != null && stream.namesake.mayBeSentTo(stream.key.destination, stream.key.appId);
        return stream.alive(nowNanos) && names.settings.forwardOthers() && !ownCopy;
    }

    private boolean replaced(SvStream silent, long nowNanos) {
        for (SvStream other = buckets[bucket(silent.key.svIdHash)]; other != null; other = other.nextInBucket) {
            if (other.alive(nowNanos) && other.check.fits() && other.key.rivals(silent.key)) {
                return true;
            }
        }
        return false;
    }

    private void apply(SvStream stream) {
        StreamSettings named = names.settings.named(stream.key.svId);
        stream.settings = named != null ? named : names.settings.defaults();
        stream.configured = named != null;
        stream.figures.set(Figure.DELAY_NANOS, (double) stream.settings.delayNanos());
        stream.figures.set(Figure.HOLD_BUDGET_NANOS, (double) stream.settings.holdBudgetNanos());
        stream.figures.set(Figure.RELAY_WAIT_NANOS, (double) stream.settings.relayWaitNanos());
        stream.reference = names.settings.references().contains(stream.key.svId);
        stream.needed = names.voltageReferences.contains(stream.key.svId);
        stream.namesake = names.copy(stream.key.svId);
        Identity as = stream.settings.publishAs();
        stream.copy = as == null ? null : names.copy(as.svId());
        // A test set's stream never enters a composed one, whose relay could not tell.
        stream.feeds = stream.key.simulated ? List.of() : names.feeds.getOrDefault(stream.key.svId, List.of());
        stream.check.configure(stream.settings, !stream.feeds.isEmpty(), names.binding(stream.key.svId));
        stream.passingEdition = ReceivedFrame.NO_EDITION;
        lendAddress(stream);
    }

    /** A copy goes to its original's address, unless it has one of its own. */
    private static void lendAddress(SvStream stream) {
        if (stream.copy != null && stream.accepted) {
            stream.copy.original = stream.key;
        }
    }

    /** For any thread: the next stream, with what it last published in {@code shown}. A lone frame is no stream yet. */
    public @Nullable SvStream shownAfter(@Nullable SvStream stream, StreamFigures shown) {
        SvStream next = after(stream);
        while (next != null && next.figures.published(shown).get(StreamCounter.FRAMES_RECEIVED) <= 1) {
            next = after(next);
        }
        return next;
    }

    private static int bucket(int hash) {
        return (hash * 0x9E3779B9) >>> (Integer.SIZE - Integer.numberOfTrailingZeros(BUCKETS));
    }
}
