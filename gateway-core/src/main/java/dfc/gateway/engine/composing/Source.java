package dfc.gateway.engine.composing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.TimedStream;
import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Quality;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The latest corrected samples of one stream at one rate, by smpCnt. All composed streams of that rate share it. */
public final class Source {
    /** The timing {@code mdc} releases a cycle's samples at once. */
    private static final long BURST_NANOS = 25_000_000;

    private static final int MARKS = Quality.VALIDITY | Quality.TEST;
    private static final long LACKING = Quality.INVALID | ReadyFrame.LOWERED;

    final String svId;
    final String key;
    final int rate;
    final long periodNanos;
    final boolean outOfService;

    /** It keeps the samples of this long at least. After as long a silence it has none, since smpCnt comes round again. */
    final long spanNanos;

    /** The value in the high half, and the quality with the correction's marks in the low. */
    long[] pairs;

    /** The composed streams that use it. */
    Input[] inputs = {};

    // As of the newest sample.
    Row newest;
    int newestCount;
    int unitChannels;
    double latencyNanos = Double.NaN;

    /** Whether the newest sample follows the one before without a gap. */
    boolean follows;

    private final int[] channels;
    private Row[] rows;
    private int head;
    private int held;
    private @Nullable SvStream stream;
    private @Nullable TimedStream timing;
    private boolean measured;

    Source(Feed feed, boolean outOfService) {
        this.svId = feed.svId();
        this.key = key(svId, feed.rate());
        this.rate = feed.rate();
        this.periodNanos = 1_000_000_000L / rate;
        this.outOfService = outOfService;
        this.spanNanos = Math.min(feed.relayWaitNanos(), Pace.LONGEST_WAIT_NANOS) + BURST_NANOS;
        this.channels = feed.channels().stream().mapToInt(Integer::intValue).toArray();
        int stride = channels[channels.length - 1] + 1;
        int capacity = Integer.highestOneBit((int) (spanNanos / periodNanos)) << 1;
        this.rows = IntStream.range(0, capacity)
                .mapToObj(row -> new Row(row * stride))
                .toArray(Row[]::new);
        this.pairs = new long[capacity * stride];
        this.newest = rows[0];
        Arrays.fill(pairs, LACKING);
    }

    static String key(String svId, int rate) {
        return rate + " " + svId;
    }

    /** Goes on from the same stream's source under the settings before a reload. Channels that it did not keep are invalid. */
    void takeOver(Source old) {
        held = Math.min(old.held, rows.length);
        newestCount = old.newestCount;
        unitChannels = old.unitChannels;
        latencyNanos = old.latencyNanos;
        stream = old.stream;
        timing = old.timing;
        if (rows.length == old.rows.length && Arrays.equals(channels, old.channels)) {
            rows = old.rows;
            pairs = old.pairs;
            head = old.head;
            newest = old.newest;
            return;
        }
        for (int back = 0; back < held; back++) {
            Row from = old.row(back);
            Row to = row(back);
            to.clock.set(from.clock);
            to.gmIdentity = from.gmIdentity;
            to.present = from.present;
            to.marked = true;
            to.readyNanos = from.readyNanos;
            to.stampNanos = from.stampNanos;
            to.instantNanos = from.instantNanos;
            for (int c : channels) {
                pairs[to.at + c] = Arrays.binarySearch(old.channels, c) >= 0 ? old.pairs[from.at + c] : LACKING;
            }
        }
    }

    void append(SourceSample sample, long timeNanos) {
        int step = ahead(sample.smpCnt, newestCount);
        if (step <= 0 || step > rows.length || silent(timeNanos) || !sample.stream.equals(stream)) {
            step = 1;
            held = 0;
        }
        follows = step == 1 && held > 0;
        held = Math.min(held + step, rows.length);
        for (; step > 0; step--) {
            newest = rows[++head & (rows.length - 1)];
            newest.present = step == 1;
        }
        stream = sample.stream;
        timing = sample.timing;
        measured = sample.measured;
        newestCount = sample.smpCnt;
        unitChannels = sample.channels;
        latencyNanos = sample.latencyNanos;
        newest.clock.set(sample.smpSynch, sample.gmIdentity);
        newest.gmIdentity = sample.gmIdentity;
        newest.readyNanos = timeNanos;
        newest.stampNanos = sample.stampNanos;
        newest.instantNanos = timeNanos - sample.heldNanos - reckonedLatencyNanos();
        newest.marked = (store(sample, newest.at) & MARKS) != 0;
    }

    /** Returns the bits of all quality words together. */
    private int store(SourceSample sample, int at) {
        int marks = 0;
        for (int c : channels) {
            long result = c < sample.channels ? sample.results[c] : 0;
            int word = c < sample.channels ? sample.quality[c] : (int) LACKING;
            if (Datapath.overflowed(result)) {
                result = Datapath.value(result);
                word = Quality.merge(word, Limits.SATURATED | ReadyFrame.LOWERED);
            }
            pairs[at + c] = result << Integer.SIZE | Integer.toUnsignedLong(word);
            marks |= word;
        }
        return marks;
    }

    long reckonedLatencyNanos() {
        return Double.isNaN(latencyNanos) ? ComposedSettings.ASSUMED_LATENCY_NANOS : (long) latencyNanos;
    }

    /** By how much a sample may have been taken later than is reckoned. */
    long doubtNanos() {
        return Double.isNaN(latencyNanos) ? ComposedSettings.ASSUMED_LATENCY_NANOS : 0;
    }

    boolean silent(long timeNanos) {
        return held == 0 || timeNanos - newest.readyNanos > spanNanos;
    }

    /** By how many samples one smpCnt is ahead of the other, within half a second either way. */
    int ahead(int smpCnt, int other) {
        int ahead = smpCnt - other;
        return 2 * ahead >= rate ? ahead - rate : 2 * ahead < -rate ? ahead + rate : ahead;
    }

    int capacity() {
        return rows.length;
    }

    /** The sample so many before the newest, or null if there is none. */
    @Nullable
    Row before(int back) {
        return back >= 0 && back < held && row(back).present ? row(back) : null;
    }

    private Row row(int back) {
        return rows[(head - back) & (rows.length - 1)];
    }

    /** Null until a sample has come. */
    public @Nullable TimedStream timing() {
        return timing;
    }

    /** Whether its shift is a measured one. */
    public boolean measured() {
        return measured;
    }

    /** Its unit's address, with some bits of the svID above it, since a unit may send several streams. */
    public long unitKey() {
        return stream == null ? 0 : stream.key.source | (long) svId.hashCode() << (Byte.SIZE * Ethernet.ADDRESS_BYTES);
    }
}
