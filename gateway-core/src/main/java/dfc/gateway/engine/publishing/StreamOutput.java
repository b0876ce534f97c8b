package dfc.gateway.engine.publishing;

import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.timing.TimedStream;
import org.jspecify.annotations.Nullable;

/** The copy of one unit's stream, under a header that it takes over from that unit. */
final class StreamOutput extends Output implements Stage.Part {
    final SvStream stream;
    Header header;

    private @Nullable TimedStream timing;
    private StreamSettings settings;

    StreamOutput(SvStream stream, @Nullable PairHalf pair, Lapses.Group group) {
        super(stream.figures, pair, group);
        this.stream = stream;
        this.settings = stream.settings();
        this.header = new Header(settings);
    }

    /** Notes whether a relay could use the frame. */
    void admitted(ReadyFrame ready) {
        member = ready.timed.stream.member();
        int marks = 0;
        for (int i = 0; i < ready.asdus * ready.channels; i++) {
            marks |= ready.quality[i];
        }
        boolean good = (marks & ReadyFrame.LOWERED) == 0 && !ready.timed.timing.offTheBase();
        for (int s = 0; s < ready.asdus; s++) {
            good &= ready.smpSynch[s] != 0;
        }
        lapses.note(order.follows, good, member, ready.received.nowNanos);
    }

    /** Notes what a half of a pair needs to know of the frame. */
    void pairs(ReadyFrame ready) {
        counting.set(ready.rate, ready.asdus, ready.modulus);
        smpCnt = ready.smpCnt[0];
        nowNanos = ready.received.nowNanos;
        measured = ready.timed.timing.corrects();
        timing = ready.timed.stream;
    }

    @Override
    long relayWaitNanos() {
        return settings.relayWaitNanos();
    }

    @Override
    int units() {
        return 1;
    }

    @Override
    @Nullable
    TimedStream timing(int unit) {
        return timing;
    }

    @Override
    long unitKey(int unit) {
        return stream.key.source;
    }

    @Override
    public void configure() {
        if (!stream.settings().equals(settings)) {
            settings = stream.settings();
            header = new Header(settings);
        }
    }

    @Override
    public void report(long reportNanos) {
        figures.set(Figure.SAMPLES_WAITING, figures.get(Figure.SAMPLES_WAITING) + unsent);
        if (settings.published()) {
            header.report(figures);
            Publication to = settings.publication();
            report(
                    to.converts()
                            ? (to.asdus() - 1.0) / to.rate()
                            : (figures.get(Figure.ASDUS) - 1) / figures.get(Figure.RATE),
                    reportNanos);
        }
    }
}
