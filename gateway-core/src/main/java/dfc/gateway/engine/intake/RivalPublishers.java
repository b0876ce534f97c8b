package dfc.gateway.engine.intake;

import dfc.gateway.engine.status.StreamCounter;
import java.util.ArrayList;
import java.util.List;

/** The publishers of one svID. Decides which of them are withheld, so that no subscriber takes one for another. */
@SuppressWarnings("ReferenceEquality")
final class RivalPublishers {
    /** A unit has a name to itself if it came this long before the other. */
    private static final long SENIOR_NANOS = 1_000_000_000;

    /** The oldest first. */
    private final List<SvStream> streams = new ArrayList<>();

    private long settledNanos = -1;

    RivalPublishers(SvStream first) {
        streams.add(first);
    }

    void join(SvStream stream, long nowNanos) {
        streams.add(stream);
        stream.withheld = true;
        settledNanos = -1;
        settle(nowNanos);
    }

    void leave(SvStream stream) {
        streams.remove(stream);
    }

    /** Withholds first and releases afterwards, so that two are never published at once. */
    void settle(long nowNanos) {
        if (nowNanos == settledNanos) {
            return;
        }
        settledNanos = nowNanos;
        for (int i = 0; i < streams.size(); i++) {
            SvStream stream = streams.get(i);
            if (!stream.alive(nowNanos)) {
                stream.contested = false;
                stream.withheld = anyAlive(nowNanos, stream.key) || (stream.withheld && streams.size() > 1);
            }
        }
        for (int i = 0; i < streams.size(); i++) {
            if (streams.get(i).alive(nowNanos)) {
                judge(streams.get(i), nowNanos);
            }
        }
    }

    private void judge(SvStream stream, long nowNanos) {
        stream.contested = stream.withheld = false;
        for (int i = 0; i < streams.size(); i++) {
            SvStream other = streams.get(i);
            if (other == stream) {
                continue;
            }
            stream.contested |= other.alive(nowNanos) && other.established();
            if (stream.key.sharesAddress(other.key)) {
                // A unit that was replaced: its successor takes over once it is silent.
                stream.withheld |= other.alive(nowNanos) && !other.withheld;
            } else if (stream.settings.publishAs() != null || !stream.feeds.isEmpty()) {
                // Another unit altogether. The name stays with the one that clearly had it first, or goes to neither.
                boolean real = other.established() || other.alive(nowNanos);
                boolean senior = other.firstNanos < stream.firstNanos + SENIOR_NANOS;
                boolean lone = other.figures.get(StreamCounter.FRAMES_RECEIVED) <= 1;
                stream.withheld |= real && senior && !(lone && stream.established());
            }
        }
    }

    private boolean anyAlive(long nowNanos, StreamKey at) {
        for (int i = 0; i < streams.size(); i++) {
            if (streams.get(i).alive(nowNanos) && at.sharesAddress(streams.get(i).key)) {
                return true;
            }
        }
        return false;
    }
}
