package dfc.gateway.engine.sequence;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

/** Gives each sample its place, and counts those that have none. */
public final class SequenceStage extends Stage<SequenceStage.Sequence> {
    private final SequencedFrame sequenced = new SequencedFrame();
    private final BusPace bus = new BusPace();
    private volatile @Nullable Tap tap;

    /** Any thread. */
    public void tap(@Nullable Tap newTap) {
        tap = newTap;
    }

    @Override
    protected Sequence open(SvStream stream) {
        return new Sequence(stream, bus);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ReceivedFrame received = (ReceivedFrame) message;
        part(received.stream).accept(received, sequenced);
        Tap watching = tap;
        if (watching != null && sequenced.newest > 0) {
            watching.received(received.stream.number, received.frame, received.stampNanos);
        }
        context.fireChannelRead(sequenced);
    }

    /** One stream's layout, with the sequencer and the check of the dataset that belong to it. */
    @SuppressWarnings("NullAway.Init") // the first frame sets them, and opens the part
    static final class Sequence implements Part {
        private final SvStream stream;
        private final BusPace bus;
        private Layout layout;
        private Sequencer sequencer;
        private DatasetCheck dataset;
        private LanProgress lans;
        private boolean shared;

        /** Frames of this edition are known to have the layout. */
        private long edition;
        /** The fingerprint of the last frame's layout, if that was another. */
        private long otherLayout = Layout.NONE;

        Sequence(SvStream stream, BusPace bus) {
            this.stream = stream;
            this.bus = bus;
        }

        void accept(ReceivedFrame received, SequencedFrame out) {
            SvFrame frame = received.frame;
            out.received = received;
            out.newest = 0;
            out.restarted = false;
            out.stepAt = -1;
            if (layout == null || received.edition == edition || layout.matches(frame)) {
                edition = received.edition;
                otherLayout = Layout.NONE;
            } else if (otherLayout == Layout.fingerprint(frame)) { // One odd frame does not restart the stream.
                finish();
                stream.figures.add(StreamCounter.RESTARTS, 1);
                out.restarted = true;
                otherLayout = Layout.NONE;
            } else {
                otherLayout = Layout.fingerprint(frame);
            }
            if (layout == null || out.restarted) {
                layOut(frame, out.restarted ? Cause.RECONFIGURED : Cause.FIRST_FRAME);
            }
            int last = frame.asduCount() - 1;
            out.layout = layout;
            out.sequencer = sequencer;
            sequencer.over(out, lans, received.lan, received.nowNanos);
            for (int i = 0; i <= last; i++) {
                place(received, i, out);
            }
            out.advancesLan = out.places[last] != Place.STRAY
                    && out.places[last] != Place.RIVAL
                    && lans.delivered(received.lan, out.indices[last], received.nowNanos);
            out.twoLans = lans.both();
            out.completeIndex = out.twoLans
                    ? lans.completeIndex(received.lan, sequencer.rate().perSecond(), last + 1, received.nowNanos)
                    : sequencer.newest();
            shared |= received.streams > 1 && otherLayout == Layout.NONE;
            out.lans = lans;
            out.foreign = dataset.foreign();
            out.forwardOnly = out.foreign || shared;
        }

        private void layOut(SvFrame frame, Cause why) {
            layout = Layout.of(frame);
            sequencer = new Sequencer(new SampleRate(layout, bus, why), layout.asdus(), stream.figures);
            dataset = new DatasetCheck(layout.channels());
            lans = new LanProgress();
            edition = ReceivedFrame.NO_EDITION;
            shared = false;
            configure();
        }

        private void place(ReceivedFrame received, int i, SequencedFrame out) {
            if (otherLayout != Layout.NONE) {
                stream.figures.add(StreamCounter.SAMPLES_STRAY, 1);
                out.places[i] = Place.STRAY;
                out.missing[i] = 0;
                return;
            }
            Asdu asdu = received.frame.asdu(i);
            long hash = dataset.read(asdu, out.pairs, i * layout.channels());
            Place place = sequencer.accept(
                    asdu.smpCnt(), asdu.smpSynch(), asdu.gmIdentity(), hash, layout.asdus() - 1 - i, received.nowNanos);
            out.places[i] = place;
            out.indices[i] = sequencer.index();
            out.missing[i] = sequencer.missing();
            if (place.newest()) {
                out.newest++;
                out.restarted |= place == Place.JUMP;
                out.sameQuality[i] = dataset.usual();
                boolean suspect = dataset.breaks(out.pairs, i * layout.channels());
                out.breaks[i] = suspect || sequencer.breaks();
                out.stepAt = suspect && out.stepAt == i ? -1 : out.stepAt;
            }
        }

        @Override
        public void configure() {
            sequencer.rate().state(stream.settings().rate());
            dataset.state(stream.settings().dataset());
        }

        @Override
        public void tick(long stampNanos, long nowNanos) {
            sequencer.tick(nowNanos);
        }

        @Override
        public void finish() {
            sequencer.finish();
        }

        @Override
        public void report(long nowNanos) {
            StreamFigures figures = stream.figures;
            SampleRate rate = sequencer.rate();
            if (rate.perSecond() != 0) {
                figures.set(Figure.RATE, rate.perSecond());
            }
            figures.set(Figure.RATE_STATE, rate.state().ordinal());
            figures.set(Figure.ASDUS, layout.asdus());
            figures.set(Figure.CHANNELS, dataset.foreign() ? 0 : layout.channels());
            figures.raise(Alarm.RATE_CONTRADICTED, rate.contradicted());
            figures.raise(Alarm.SVID_CONFLICT, sequencer.twoPublishers(nowNanos));
            figures.raise(Alarm.FOREIGN_DATASET, dataset.foreign());
            figures.raise(Alarm.SHARED_FRAME, shared);
        }
    }
}
