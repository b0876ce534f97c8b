package dfc.gateway.engine.publishing;

import dfc.gateway.engine.composing.ComposedSample;
import dfc.gateway.engine.composing.Composer;
import dfc.gateway.engine.composing.Composition;
import dfc.gateway.engine.composing.Source;
import dfc.gateway.engine.correction.ReadyFrame;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.RecentPeak;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.TimedStream;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;

/** A composed stream, under a header that no unit carries. It packs the samples into frames. */
@SuppressWarnings("NullAway.Init") // it is configured before its first sample
final class ComposedOutput extends Output implements Composition.Sink {
    /** Where a complete frame goes. */
    interface Exit {
        /** {@code last} is its last sample. */
        void send(ComposedOutput from, ComposedSample last);
    }

    final ByteBuf buffer = FrameBuffers.allocate();
    final SvFrame frame = new SvFrame();
    Composition composition;
    ComposedFigures shown;

    private final Exit exit;
    private final RecentPeak heldSeconds = new RecentPeak();
    private Source[] sources;
    private ByteBuf blank = Unpooled.EMPTY_BUFFER;
    private double latencyNanos = Double.NaN;

    // Of the frame that is being filled.
    private int packed;
    private int flaggedSamples;
    private int saturatedSamples;
    private boolean usable;

    ComposedOutput(@Nullable PairHalf pair, Lapses.Group group, Exit exit) {
        super(new StreamFigures(), pair, group);
        this.exit = exit;
    }

    /** A frame that is half filled stays, unless its header changes. */
    void configure(Composition newComposition) {
        ComposedSettings settings = newComposition.settings;
        if (!newComposition.blankFrame.equals(blank)) {
            blank = newComposition.blankFrame;
            frame.wrap(buffer.clear().writeBytes(blank, 0, blank.writerIndex()));
            packed = 0;
        }
        composition = newComposition;
        composition.sink = this;
        sources = composition.sources;
        shown = new ComposedFigures(settings.svId(), figures, composition.mentions);
        counting.set(
                settings.publication().rate(),
                settings.publication().asdus(),
                settings.publication().rate());
    }

    /** A frame goes out only with all its samples. One is missing only if no source had it. */
    @Override
    public boolean accept(ComposedSample sample) {
        if (counting.asdus == 1 || sample.smpCnt % counting.asdus == 0) {
            smpCnt = sample.smpCnt;
            packed = flaggedSamples = saturatedSamples = 0;
            usable = true;
        } else if (packed == 0 || sample.smpCnt != smpCnt + packed) {
            packed = 0;
            return false;
        }
        pack(sample, frame.asdu(packed++));
        if (packed < counting.asdus) {
            return false;
        }
        packed = 0;
        return complete(sample);
    }

    private void pack(ComposedSample sample, Asdu asdu) {
        asdu.setSmpCnt(sample.smpCnt);
        asdu.setSmpSynch(sample.smpSynch);
        asdu.setGmIdentity(sample.gmIdentity);
        for (int c = 0; c < sample.values.length; c++) {
            asdu.setPair(c, sample.values[c], sample.quality[c] & ReadyFrame.WIRE_BITS);
        }
        flaggedSamples += sample.lowered() ? 1 : 0;
        saturatedSamples += sample.lowered() && (sample.marks & Quality.OUT_OF_RANGE) != 0 ? 1 : 0;
        usable &= !sample.lowered() && sample.smpSynch != 0;
    }

    private boolean complete(ComposedSample last) {
        nowNanos = last.nowNanos;
        if (!order.admits(smpCnt, last.smpCnt, counting.rate, counting.rate, counting.rate, nowNanos)) {
            figures.add(StreamCounter.SAMPLES_BACKWARDS, counting.asdus);
            return false;
        }
        lapses.note(order.follows, usable, false, nowNanos);
        figures.add(StreamCounter.SAMPLES_FLAGGED, flaggedSamples);
        figures.add(StreamCounter.SAMPLES_SATURATED, saturatedSamples);
        heldSeconds.add(last.heldNanos * 1e-9);
        latencyNanos = last.latencyNanos;
        measured = false;
        for (Source source : sources) {
            measured |= source.measured();
        }
        unsent += counting.asdus;
        buffer.setIndex(0, blank.writerIndex());
        passedOver = last.passedOver;
        exit.send(this, last);
        return true;
    }

    /** One half may have lost a source that the other still has. */
    @Override
    int flagged(Asdu sample) {
        int flagged = 0;
        for (int c = 0; c < sample.channels(); c++) {
            flagged += Quality.isGood(sample.quality(c)) ? 0 : 1;
        }
        return flagged;
    }

    @Override
    long relayWaitNanos() {
        return composition.settings.relayWaitNanos();
    }

    @Override
    int units() {
        return sources.length;
    }

    @Override
    @Nullable
    TimedStream timing(int unit) {
        return sources[unit].timing();
    }

    @Override
    long unitKey(int unit) {
        return sources[unit].unitKey();
    }

    @Override
    public void tick(long stampNanos, long tickNanos) {
        super.tick(stampNanos, tickNanos);
        heldSeconds.tick(tickNanos);
    }

    /** Collects its figures and alarms, and shows them to other threads. */
    void report(Composer composer, long reportNanos) {
        figures.begin();
        figures.set(Figure.HOLD_SECONDS, heldSeconds.get());
        figures.set(Figure.UNIT_LATENCY_NANOS, latencyNanos);
        report((counting.asdus - 1.0) / counting.rate, reportNanos);
        composer.report(composition, shown);
        figures.publish();
    }
}
