package dfc.gateway.engine.timing;

import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.Place;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.CycleMeter;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.List;

/** Gives one stream's samples to the meters of its own voltage links, and of those in which it is the reference. */
final class VoltageFeed {
    /** A reference that has not come this long after the stream is an alarm. */
    private static final long PATIENCE_NANOS = 2_000_000_000L;

    private static final VoltageLink[] NONE = {};

    private final SvStream stream;
    private final Station station;
    private final Tenure tenure;
    private VoltageLink[] own = NONE;
    private VoltageLink[] served = NONE;
    private int version;
    private long configuredNanos;
    private long stepIndex = -1;
    private double stepSeconds;

    VoltageFeed(SvStream stream, Station station, Tenure tenure) {
        this.stream = stream;
        this.station = station;
        this.tenure = tenure;
    }

    /** Takes up the stream's settings. A link whose own are unchanged keeps what it has learned. */
    VoltageLink[] configure(StreamSettings settings, int frequency, long nowNanos) {
        if (!unchanged(settings.voltageReferences())) {
            List<VoltageLink> before = List.of(own);
            own = settings.voltageReferences().stream()
                    .map(wanted -> before.stream()
                            .filter(link -> link.settings.equals(wanted))
                            .findFirst()
                            .orElseGet(() -> open(wanted, frequency)))
                    .toArray(VoltageLink[]::new);
            before.forEach(tenure::remove);
            List.of(own).forEach(tenure::add);
            station.replaceLinks(before, List.of(own));
            configuredNanos = nowNanos;
        }
        for (VoltageLink link : own) {
            link.delay((double) settings.delayNanos(link.settings.channels().get(0)));
        }
        version = 0;
        return own;
    }

    private boolean unchanged(List<VoltageReference> wanted) {
        boolean same = wanted.size() == own.length;
        for (int i = 0; same && i < own.length; i++) {
            same = own[i].settings.equals(wanted.get(i));
        }
        return same;
    }

    private VoltageLink open(VoltageReference settings, int frequency) {
        VoltageLink link = new VoltageLink(settings, tenure);
        link.start(frequency == 0 ? 50 : frequency);
        return link;
    }

    /** Begins anew, at this mains frequency. */
    void start(int frequency) {
        stepIndex = -1;
        for (VoltageLink link : own) {
            link.start(frequency);
        }
    }

    /** Takes in a frame whose rate is known. */
    void feed(SequencedFrame frame, int rate) {
        if (version != station.linksVersion) {
            findServed();
        }
        for (VoltageLink link : own) {
            feed(link, link.own, frame, rate);
        }
        for (VoltageLink link : served) {
            if (link.servedBy(tenure)) {
                feed(link, link.reference, frame, rate);
            }
        }
    }

    private void findServed() {
        version = station.linksVersion;
        served = station.linksTo(stream.key.svId);
        for (VoltageLink link : served) {
            link.referenceDelay((double) stream.settings()
                    .delayNanos(link.settings.referenceChannels().get(0)));
        }
    }

    private void feed(VoltageLink link, CycleMeter meter, SequencedFrame frame, int rate) {
        int channels = frame.layout.channels();
        if (frame.foreign || !meter.fits(channels)) {
            link.fail(ReferenceState.NO_SUCH_CHANNEL);
            return;
        }
        if (!frame.sequencer.rate().countsSeconds() || frame.sequencer.disputed(frame.received.nowNanos)) {
            link.fail(ReferenceState.UNSYNCHRONISED);
            return;
        }
        meter.tune(rate, link.frequency());
        for (int i = 0; i < frame.layout.asdus(); i++) {
            Place place = frame.places[i];
            if (place.newest() && frame.indices[i] == stepIndex) {
                meter.stepping(stepIndex, stepSeconds);
            } else if (place.newest() && frame.breaks[i]) {
                meter.interrupt(frame.indices[i]);
            }
            if (place != Place.STRAY && place != Place.RIVAL && meter.wants(frame.indices[i], frame.completeIndex)) {
                meter.add(
                        frame.indices[i],
                        frame.received.frame.asdu(i).smpCnt(),
                        frame.pairs,
                        i * channels,
                        frame.received.nowNanos * 1e-9);
            }
        }
    }

    /** The three phases that a link names, or else those of 9-2LE. */
    List<Integer> phases() {
        for (VoltageLink link : own) {
            if (link.settings.channels().size() == 3) {
                return link.settings.channels();
            }
        }
        for (VoltageLink link : served) {
            if (link.settings.referenceChannels().size() == 3) {
                return link.settings.referenceChannels();
            }
        }
        return VoltageReference.VOLTAGES;
    }

    /** The unit's clock steps by about this much before that sample of the frame that is fed next. */
    void stepping(long index, double nanos) {
        stepIndex = index;
        stepSeconds = nanos * 1e-9;
    }

    /** The size of that step is settled. */
    void stepped(double unitSeconds, double nanos, double sigmaNanos) {
        stepIndex = -1;
        for (VoltageLink link : own) {
            link.stepped(link.own, unitSeconds, nanos, sigmaNanos);
        }
        for (VoltageLink link : served) {
            if (tenure.equals(link.served.tenure())) {
                link.stepped(link.reference, unitSeconds, nanos, sigmaNanos);
            }
        }
    }

    /** The unit's drift changes at this time. */
    void unsettle(double unitSeconds) {
        for (VoltageLink link : own) {
            link.unsettle(link.own, unitSeconds);
        }
        for (VoltageLink link : served) {
            if (tenure.equals(link.served.tenure())) {
                link.unsettle(link.reference, unitSeconds);
            }
        }
    }

    /** The stream has fallen silent, or is forgotten. */
    void pause() {
        for (VoltageLink link : served) {
            link.leftBy(tenure);
        }
    }

    void close() {
        pause();
        if (own.length > 0) {
            station.replaceLinks(List.of(own), List.of());
        }
    }

    void report(double appliedLateNanos, long nowNanos) {
        for (int i = 0; i < own.length; i++) {
            boolean excused = station.outOfService(own[i].settings.svId());
            ReferenceState state = excused ? ReferenceState.OUT_OF_SERVICE : own[i].state();
            stream.figures.set(i, state, own[i].angleDegrees(appliedLateNanos));
            stream.figures.raise(
                    Alarm.REFERENCE_ABSENT,
                    !excused && !own[i].present() && nowNanos - configuredNanos > PATIENCE_NANOS);
            stream.figures.raise(Alarm.NO_SUCH_CHANNEL, state == ReferenceState.NO_SUCH_CHANNEL);
        }
    }
}
