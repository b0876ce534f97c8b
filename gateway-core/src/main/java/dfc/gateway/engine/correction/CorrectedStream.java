package dfc.gateway.engine.correction;

import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.Layout;
import dfc.gateway.engine.sequence.Place;
import dfc.gateway.engine.sequence.SampleRate;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.sequence.Sequencer;
import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.RecentPeak;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.StreamTiming;
import dfc.gateway.engine.timing.TimedFrame;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.fpga.backend.Backend;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One stream on its way to one output, or to the composed streams of one rate: its history, and the label that goes out next. It accounts for every sample
 * that it takes: each is passed on, still waits, or is counted under a cause.
 */
@SuppressWarnings({"NullAway.Init", "ReferenceEquality"}) // the first frame sets its layout
final class CorrectedStream {
    /** Output that has waited over a longer gap is stale, and is dropped. */
    private static final double STALE_SECONDS = 1.0 / 160;

    private final SvStream stream;
    private final StreamFigures figures;
    private final Backend backend;
    private final GapBridge bridge;
    private final StepBridge stepBridge;

    /** Null for the stream's own output. */
    private @Nullable Feed feed;

    private StreamSettings settings;
    private Layout layout;
    private SampleHistory history;
    private boolean delayed;
    private int highestNamedChannel;
    /** Null until the rate is known, and for a foreign dataset. */
    private @Nullable Resampler resampler;

    private final OutputGrid grid = new OutputGrid();
    private final RecentPeak heldSeconds = new RecentPeak();
    private boolean twoLans;
    private boolean converts;
    private boolean inconvertible;

    /** Whether the settings name channels as 9-2LE does, and the unit has another dataset. */
    private boolean misnamed;

    private boolean corrects;
    private boolean forwardOnly;

    /** Whether the frame in hand may still go out as it came. */
    private boolean forwardable;

    /** Whether nothing is to be corrected, but older samples wait: from a correction that has ended, or for the slower LAN. */
    private boolean catchingUp;

    private long waiting;

    CorrectedStream(SvStream stream, @Nullable Feed feed, Backend backend, GapBridge bridge, StepBridge stepBridge) {
        this.stream = stream;
        this.feed = feed;
        // A stream's counters add up for its own output alone.
        this.figures = feed == null ? stream.figures : new StreamFigures();
        this.backend = backend;
        this.bridge = bridge;
        this.stepBridge = stepBridge;
    }

    /** Puts a frame's samples into the history, and tells whether any was of use. */
    boolean record(TimedFrame timed) {
        SequencedFrame frame = timed.sequenced;
        fit(frame);
        if (timed.jumped) {
            grid.moveTo(OutputGrid.NONE);
        }
        boolean resampled = corrects || catchingUp;
        boolean correcting = !frame.forwardOnly && (delayed || timed.timing.corrects());
        int taken = 0;
        for (int i = 0; i < frame.received.frame.asduCount(); i++) {
            taken += record(timed, i, correcting || catchingUp) ? 1 : 0;
        }
        if (taken == 0) {
            return false;
        }
        // The frame in which a unit finds its clock again may begin with samples that needed correcting.
        boolean straddles = corrects && history.start() > history.head() - layout.asdus() + 1;
        forwardable = frame.newest == layout.asdus() && !straddles;
        forwardOnly = frame.forwardOnly;
        corrects = correcting;
        catchingUp = !corrects && !forwardOnly && timed.rate != 0 && (history.uneven() || olderWait(frame, resampled));
        waiting += taken;
        settle(timed);
        return true;
    }

    /** No gap is bridged across a step that has yet to be settled. */
    private void settle(TimedFrame timed) {
        SequencedFrame frame = timed.sequenced;
        if (history.uneven() && !timed.timing.steps().open()) {
            settleStep(frame, timed.timing);
        }
        int pardoned = catchingUp ? GapBridge.KEEP_GAPS : settings.bridge();
        int bridged = history.uneven() ? 0 : bridge.settle(history, pardoned, frame.completeIndex);
        if (bridged > 0 && corrects) {
            figures.add(StreamCounter.SAMPLES_BRIDGED, bridged);
        }
    }

    private void settleStep(SequencedFrame frame, StreamTiming timing) {
        if (timing.steps().dismissed()) {
            history.dismissStep();
            return;
        }
        double late = timing.steps().settledLateBefore(history.lateBeforeStep());
        if (resampler == null || grid.label() == OutputGrid.NONE || Double.isNaN(late)) {
            history.settleStep(history.step());
            return;
        }
        history.lateBeforeStep(late);
        resampler.restart(timing, history.head());
        stepBridge.settle(history, resampler.firstRead(grid.label()), settings.profile(), frame.completeIndex);
    }

    /**
     * Whether samples from before this frame have yet to go out. A gap that no LAN can fill is not made up. If the unit's frames
     * begin at other counts after a step, ours keep theirs, since changing over would leave samples out.
     */
    private boolean olderWait(SequencedFrame frame, boolean resampled) {
        long unsent = grid.label() == OutputGrid.NONE ? 0 : history.head() + 1 - grid.label();
        return unsent > frame.newest
                && (resampled || (unsent % layout.asdus() == 0 && frame.completeIndex < history.lastHole()));
    }

    /** Sees that the history and the resampler suit the frame. */
    private void fit(SequencedFrame frame) {
        if (frame.layout != layout) {
            layOut(frame.layout);
        }
        int rate = frame.sequencer.rate().perSecond();
        if (rate != 0
                && !frame.foreign
                && (resampler == null || rate != resampler.unitRate || frame.twoLans != twoLans)) {
            twoLans = frame.twoLans;
            prepare(rate);
        }
    }

    private void layOut(Layout newLayout) {
        layout = newLayout;
        settings = wanted();
        history = new SampleHistory(layout, SampleHistory.capacity(layout.asdus(), settings, 0));
        grid.moveTo(OutputGrid.NONE);
        adopt();
    }

    /** Builds all that output at this rate may need, so that no later event allocates. */
    private void prepare(int rate) {
        close();
        Publication to = settings.publication();
        int extra = Resampler.extraSamples(rate, to) + (twoLans ? SequencedFrame.skewSamples(rate, layout.asdus()) : 0);
        history = history.withRoomFor(SampleHistory.capacity(layout.asdus(), settings, extra));
        List<Integer> used = feed == null ? List.of() : feed.channels();
        boolean all = used.isEmpty() || used.get(0) >= layout.channels();
        resampler = new Resampler(history, c -> all || used.contains(c), settings, rate, layout.asdus(), backend);
        grid.shape(rate, converts ? to.rate() : rate, resampler.asdus);
    }

    private boolean record(TimedFrame timed, int i, boolean takesLate) {
        SequencedFrame frame = timed.sequenced;
        long index = frame.indices[i];
        int at = i * layout.channels();
        long refrTm = layout.hasRefrTm() ? frame.received.frame.asdu(i).refrTm() : 0;
        if (frame.places[i] == Place.LATE) {
            boolean filled = takesLate && history.fillLate(index, frame.pairs, at, refrTm);
            figures.add(StreamCounter.SAMPLES_LATE, filled ? 0 : 1);
            return filled;
        }
        if (!frame.places[i].newest()) {
            return false;
        }
        long missing = index - history.head() - 1;
        if (i == frame.stepAt && bridges(timed.timing)) {
            history.stepNext(frame.lateBeforeStep, timed.wasClaimed);
            grid.countStepped(frame.stepCounts);
        } else if (frame.breaks[i] || (missing > Limits.BRIDGE_SAMPLES && stale(frame, missing))) {
            history.startAt(index);
            grid.moveTo(OutputGrid.NONE);
        }
        while (history.head() + 1 < index) {
            history.appendLost();
        }
        history.append(frame.pairs, at, refrTm, frame.sameQuality[i]);
        return true;
    }

    private boolean bridges(StreamTiming timing) {
        return grid.label() != OutputGrid.NONE
                && (!timing.corrects() || timing.steps().shiftFollows());
    }

    private boolean stale(SequencedFrame frame, long missing) {
        boolean awaited = frame.completeIndex <= history.head() && resampler != null;
        return !awaited
                && (missing >= history.capacity() / 4
                        || missing > STALE_SECONDS * frame.sequencer.rate().perSecond());
    }

    /** Fills in the next frame that the input has made ready, if there is one. */
    boolean next(TimedFrame timed, ReadyFrame out) {
        SequencedFrame frame = timed.sequenced;
        // A subscriber expects the published rate, so a converted stream never goes out as it came.
        inconvertible = converts
                && (forwardOnly || (timed.rate != 0 && !frame.sequencer.rate().countsSeconds()));
        if (stream.shed()) {
            return skip(StreamCounter.SAMPLES_SHED);
        }
        if (inconvertible || misnamed || stream.withheld() || frame.sequencer.disputed(frame.received.nowNanos)) {
            return skip(StreamCounter.SAMPLES_WITHHELD);
        }
        if (!corrects && !catchingUp) {
            return forward(frame, out);
        }
        if (timed.rate == 0 || resampler == null) {
            return skip(StreamCounter.SAMPLES_LEARNING);
        }
        return !history.uneven() && resample(resampler, timed, out);
    }

    private boolean resample(Resampler active, TimedFrame timed, ReadyFrame out) {
        Sequencer sequencer = timed.sequenced.sequencer;
        long released = Math.min(timed.timing.releasedIndex(), sequencer.rate().releasedIndex());
        long ready = Math.min(history.settled(), released);
        if (grid.label() == OutputGrid.NONE) {
            grid.moveTo(active.newestLabel(timed.timing, ready));
        }
        while ((!converts || aligned(sequencer)) && active.plan(grid, timed.timing, ready, out)) {
            long last = active.lastLabel(out);
            if (last > history.head() && sequencer.countAt(last) < 0) {
                break; // Only the unit can show whether its count wraps there.
            }
            out.smpCnt[0] = converts ? grid.smpCnt() : sequencer.countAt(out.label);
            grid.nextFrame();
            if (out.smpCnt[0] >= 0 && active.judge(timed.timing, out)) {
                describe(active, timed, out);
                return true;
            }
        }
        return account(StreamCounter.SAMPLES_UNUSED, history.receivedFrom(active.position(grid.label())));
    }

    /** Moves the grid to the start of a frame, unless only the unit can show whether its count wraps before that. */
    private boolean aligned(Sequencer sequencer) {
        while (true) {
            int count = sequencer.countAt(grid.label());
            if (count >= 0 && grid.align(count)) {
                return true;
            }
            if (count < 0) {
                if (grid.label() > history.head()) {
                    return false;
                }
                grid.moveTo(grid.label() + 1);
            }
        }
    }

    /** A frame stands for the unit's samples from its label to the next frame's. The difference in number is counted. */
    private void describe(Resampler active, TimedFrame timed, ReadyFrame out) {
        count(timed.sequenced, active.asdus, out);
        out.resampler = active;
        out.channels = layout.channels();
        boolean claimable = active.firstRead(out.label) >= history.claimableFrom();
        for (int s = 0; s < out.asdus; s++) {
            out.smpCnt[s] = converts || s == 0 ? out.smpCnt[0] + s : timed.sequenced.sequencer.countAt(out.label + s);
            ClockFields common = timed.timing.name(out.smpCnt[s], out.rate);
            out.smpSynch[s] = !claimable ? 0 : common != null ? common.smpSynch : timed.timing.smpSynch(out.around[s]);
            out.clock[s] = common != null ? common : timed.clock;
            out.refrTm[s] = layout.hasRefrTm() ? active.refrTm(out, s) : 0;
        }
        long spanned = grid.label() - out.label;
        if (spanned != out.asdus) {
            StreamCounter difference =
                    spanned > out.asdus ? StreamCounter.SAMPLES_THINNED : StreamCounter.SAMPLES_INSERTED;
            figures.add(difference, Math.abs(spanned - out.asdus));
        }
        waiting -= spanned;
        out.heldSeconds = active.heldSeconds(timed.timing, out);
        heldSeconds.add(out.heldSeconds);
    }

    /** Says how the published stream counts. */
    private void count(SequencedFrame frame, int asdus, ReadyFrame out) {
        SampleRate known = frame.sequencer.rate();
        out.received = frame.received;
        out.feed = feed;
        out.asdus = asdus;
        out.unitRate = known.perSecond();
        out.rateUsable = known.usable() != 0;
        out.rate = converts ? settings.publication().rate() : known.perSecond();
        out.modulus = converts ? out.rate : known.modulus();
        out.wrap = converts ? out.rate : known.wrap();
    }

    private boolean forward(SequencedFrame frame, ReadyFrame out) {
        grid.moveTo(history.head() + 1);
        if (!forwardable) {
            return account(StreamCounter.SAMPLES_UNUSED, 0);
        }
        forwardable = false;
        count(frame, layout.asdus(), out);
        out.channels = 0;
        for (int s = 0; s < layout.asdus(); s++) {
            out.smpCnt[s] = frame.received.frame.asdu(s).smpCnt();
            out.smpSynch[s] = frame.received.frame.asdu(s).smpSynch();
        }
        waiting -= layout.asdus();
        heldSeconds.add(0);
        return true;
    }

    /** Output is not wanted just now, and what waits would be stale later. */
    private boolean skip(StreamCounter cause) {
        grid.moveTo(OutputGrid.NONE);
        return account(cause, 0);
    }

    /** Of the samples that waited, only so many can still go out. Returns false, since no frame is ready. */
    private boolean account(StreamCounter cause, long stillWaiting) {
        if (waiting < 0) {
            figures.add(StreamCounter.SAMPLES_INSERTED, -waiting);
            waiting = 0;
        } else if (waiting > stillWaiting) {
            figures.add(cause, waiting - stillWaiting);
            waiting = stillWaiting;
        }
        return false;
    }

    /** The history and the next label stay, so that no sample is lost to a reload. */
    void configure(@Nullable Feed newFeed) {
        boolean same = Objects.equals(newFeed, feed);
        feed = newFeed;
        if (layout != null && !(same && wanted().equals(settings))) {
            settings = wanted();
            adopt();
        }
    }

    private StreamSettings wanted() {
        return feed == null ? stream.settings() : Feed.at(feed.rate(), stream.settings());
    }

    boolean feedsAt(int rate) {
        return feed != null && feed.rate() == rate;
    }

    private void adopt() {
        close();
        converts = settings.publication().converts();
        inconvertible = false;
        misnamed = (settings.assumesLight() || (feed != null && feed.assumesLight()))
                && layout.channels() != Limits.LIGHT_CHANNELS;
        delayed = converts || IntStream.range(0, layout.channels()).anyMatch(c -> settings.delayNanos(c) != 0);
        highestNamedChannel = settings.channelDelayNanos().keySet().stream()
                .reduce(settings.latency().channel(), Math::max);
    }

    void tick(long nowNanos) {
        heldSeconds.tick(nowNanos);
    }

    /** Its figures replace those that another of the stream's has written, and its alarms add to them. */
    void report(StreamFigures to) {
        if (layout == null) {
            return;
        }
        double hold = heldSeconds.get();
        to.set(Figure.HOLD_SECONDS, hold);
        to.set(Figure.SAMPLES_WAITING, feed == null ? (double) waiting : 0);
        to.set(Figure.ACCELERATED, resampler != null && resampler.accelerated());
        to.raise(Alarm.NOT_CONVERTIBLE, inconvertible);
        to.raise(Alarm.HOLD_OVER_BUDGET, hold > settings.holdBudgetNanos() / 1e9);
        to.raise(Alarm.NO_SUCH_CHANNEL, misnamed || (!forwardOnly && highestNamedChannel >= layout.channels()));
    }

    void finish() {
        skip(StreamCounter.SAMPLES_UNUSED);
    }

    void close() {
        if (resampler != null) {
            resampler.close();
            resampler = null;
        }
    }
}
