package dfc.gateway.engine.publishing;

import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.RecentPeak;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;

/** One published stream: its header, its count and its numbers under PRP, and what became of its frames. */
final class Output implements Stage.Part {
    final SvStream stream;
    final OutputOrder order = new OutputOrder();
    final PairNumbers numbers = new PairNumbers();
    Header header;

    /** The samples that wait for the backend. */
    int unsent;

    private final RecentPeak waited = new RecentPeak();
    private StreamSettings settings;

    Output(SvStream stream) {
        this.stream = stream;
        this.settings = stream.settings();
        this.header = new Header(settings);
    }

    /** Counts a frame that is about to leave after this wait in the machine, and tells whether it still may. */
    boolean leaves(int samples, long waitedNanos) {
        boolean old = waitedNanos > Limits.WAIT_NANOS;
        unsent -= samples;
        if (waitedNanos > 0) {
            waited.add(waitedNanos * 1e-9);
        }
        stream.figures.add(old ? StreamCounter.SAMPLES_OLD : StreamCounter.SAMPLES_PUBLISHED, samples);
        stream.figures.add(StreamCounter.FRAMES_PUBLISHED, old ? 0 : 1);
        return !old;
    }

    @Override
    public void configure() {
        if (!stream.settings().equals(settings)) {
            settings = stream.settings();
            header = new Header(settings);
        }
    }

    @Override
    public void tick(long stampNanos, long nowNanos) {
        waited.tick(nowNanos);
    }

    @Override
    public void report(long nowNanos) {
        StreamFigures figures = stream.figures;
        figures.set(Figure.SAMPLES_WAITING, figures.get(Figure.SAMPLES_WAITING) + unsent);
        figures.raise(Alarm.PRP_NUMBERING, numbers.inDoubt(nowNanos));
        header.report(figures);
        reportAge(figures);
    }

    /** A frame's oldest sample has waited in the unit, for the rest of its frame, in the hold and in this machine. */
    private void reportAge(StreamFigures figures) {
        Publication to = settings.publication();
        double packing = to.converts()
                ? (to.asdus() - 1.0) / to.rate()
                : (figures.get(Figure.ASDUS) - 1) / figures.get(Figure.RATE);
        double inMachine = waited.get() > 0 ? waited.get() : 0;
        double added = packing + figures.get(Figure.HOLD_SECONDS) + inMachine;
        double age = figures.get(Figure.UNIT_LATENCY_NANOS) / 1e9 + added;
        double limit = settings.relayWaitNanos() / 1e9;
        figures.set(Figure.AGE_SECONDS, age);
        // Live, a frame may be too late even if the unit's latency is not known.
        boolean late = (inMachine > 0 && added > limit) || inMachine > Limits.WAIT_NANOS / 1e9;
        figures.raise(Alarm.AGE_OVER_LIMIT, age > limit || late);
    }
}
