package dfc.gateway.engine.timing;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.LanProgress;
import dfc.gateway.engine.sequence.Layout;
import dfc.gateway.engine.sequence.SampleRate;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.sequence.Sequencer;
import dfc.gateway.engine.sequence.StepWitness;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.clock.StepFinder;
import dfc.gateway.engine.timing.common.CommonClock;
import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.Event;
import dfc.gateway.engine.timing.measurement.OffsetHistory;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.Sample;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.UtcTime;
import org.jspecify.annotations.Nullable;

/** Timing's part of one stream: it turns what happens to the stream into {@link Event}s, and drives the mode. */
public final class TimedStream implements Stage.Part, StepWitness {
    private static final long LOST_NANOS = 100_000_000;
    private static final long ONE_LAN_NANOS = 1_000_000_000;

    /** After this silence, nothing that was learned is in any history. */
    private static final long RETIRED_NANOS = (long) (OffsetHistory.SECONDS * 1e9);

    private final SvStream stream;
    private final Station station;
    private final CommonClock common;
    private final ChangeLog changes;
    private final Supervision supervision;
    private final boolean outOfService;
    private final Tenure tenure = new Tenure();
    private final Run run = new Run();
    private final VoltageFeed voltages;

    // What the unit last said of any clock, and of the tenure's.
    private final ClockFields said = new ClockFields();
    private final ClockFields kept = new ClockFields();
    private boolean saysClock;

    // What a step is asked about.
    private final Arrival asked = new Arrival();
    private final Sample sample = new Sample();
    private long lastStampNanos;

    private StreamTiming timing;
    private StreamSettings settings;
    private @Nullable Layout layout;
    private @Nullable LanProgress lans;
    private boolean forwardOnly;
    private boolean reloaded = true;
    private boolean oneLan;
    private int phasesVersion;
    private boolean listed;
    private boolean member;
    private boolean retired;
    /** There is no rate, or it is in doubt. A doubt suspends the run like a silence, and only another rate ends it. */
    private boolean untimed = true;

    private double unitLatencyNanos = Double.NaN;
    private StreamState state = StreamState.LEARNING;
    private Cause cause = Cause.FIRST_FRAME;

    TimedStream(SvStream stream, Station station, CommonClock common, ChangeLog changes) {
        this.common = common;
        this.stream = stream;
        this.station = station;
        this.changes = changes;
        this.supervision = new Supervision(stream.figures);
        this.settings = stream.settings();
        this.outOfService = settings.outOfService();
        this.voltages = new VoltageFeed(stream, station, tenure);
        this.timing = openTiming(0);
    }

    private TimingMode mode() {
        return forwardOnly ? TimingMode.TRUST : settings.timing();
    }

    private StreamTiming openTiming(double hostSeconds) {
        if (member) {
            TimedUnit unit = new TimedUnit(stream.key.svId, stream.number, tenure, run, said);
            MemberTiming joined = new MemberTiming(station, common, unit, voltages);
            joined.join(hostSeconds);
            return joined;
        }
        return switch (mode()) {
            case TRUST, AUTO -> new AutoTiming(station, tenure, run, stream.number, mode() == TimingMode.AUTO);
            case ARRIVAL -> new ArrivalTiming(station, tenure, run);
            case MDC -> new CycleTiming(station, tenure, run, supervision, settings.delayCounter());
        };
    }

    static void stamp(Arrival arrival, ReceivedFrame received) {
        arrival.lan = received.lan;
        arrival.stampNanos = received.stampNanos;
        arrival.hostSeconds = received.nowNanos * 1e-9;
        arrival.waitNanos = received.waitNanos;
    }

    @Override
    public double lateBeforeStep(SequencedFrame frame, int asdu, int passedOver, boolean foundClock) {
        if (untimed) {
            return Double.NaN;
        }
        int last = frame.layout.asdus() - 1;
        stamp(asked, frame.received);
        asked.smpCnt = frame.received.frame.asdu(last).smpCnt();
        asked.index = frame.sequencer.newest() + 1 + last - asdu;
        return timing.steps()
                .lateBefore(asked, sample(frame, asdu, frame.sequencer.newest() + 1), passedOver, foundClock);
    }

    private Sample sample(SequencedFrame frame, int asdu, long index) {
        sample.index = index;
        sample.pairs = frame.pairs;
        sample.at = asdu * frame.layout.channels();
        return sample;
    }

    /** Has the sequencer ask it about what may be a step. */
    void witness(Sequencer sequencer) {
        // A queue may hide a step that other members have just taken, so then even a punctual frame is asked about.
        int evenNanos = tenure.position.expectsStep ? 0 : StepFinder.LEAST_NANOS;
        sequencer.suspicion.ask(this, member, lastStampNanos + run.frameNanos, evenNanos);
    }

    /** Whether a reload has taken it out of service, or back. It then starts anew, since a unit in maintenance sees a test set's voltages. */
    boolean changesService() {
        return reloaded && stream.settings().outOfService() != outOfService;
    }

    /** Whether it is a member of the common clock. */
    public boolean member() {
        return member;
    }

    /** Takes in a frame that brought new samples. */
    void observe(SequencedFrame frame, Arrival arrival) {
        boolean otherClock = tenure.reported.set(frame.sequencer.smpSynch(), frame.sequencer.gmIdentity());
        if (otherClock) {
            station.clockChanges++;
        }
        Event event = event(frame);
        if (event != null) {
            begin(event, frame);
        }
        timing.heard(arrival.hostSeconds);
        lastStampNanos = arrival.stampNanos;
        supervision.arrived(arrival.smpCnt, frame.received.nowNanos);
        if (otherClock && event == null && run.rate != 0) {
            timing.clockChanged(arrival);
        }
        untimed = frame.sequencer.rate().usable() == 0;
        if (untimed) {
            pause(StreamState.LEARNING, frame.sequencer.rate().whyUnknown(), arrival.stampNanos);
            return;
        }

        voltages.feed(frame, run.rate);
        if (member) {
            trace(frame);
        }
        noteSaid(frame);
        timing.observe(arrival);
        follow(arrival);
        if (tenure.synchronised()) {
            kept.set(said);
        }

        if (settings.latency().channel() >= 0 && !Double.isNaN(arrival.latencyNanos)) {
            unitLatencyNanos = arrival.latencyNanos;
        }
    }

    private void trace(SequencedFrame frame) {
        if (phasesVersion != station.linksVersion) {
            phasesVersion = station.linksVersion;
            timing.steps().phases(voltages.phases(), frame.layout.channels());
        }
        for (int i = 0; i < frame.layout.asdus(); i++) {
            if (frame.places[i].newest()) {
                timing.steps().add(sample(frame, i, frame.indices[i]));
            }
        }
    }

    /** Takes in a frame whose samples have come over the other LAN before. */
    void observeCopy(SequencedFrame frame, Arrival arrival) {
        if (!untimed) {
            voltages.feed(frame, run.rate);
            timing.observeCopy(arrival);
            follow(arrival);
        }
    }

    /** A frame may end with samples that were refused, such as the first after a step, and their word does not count. */
    private void noteSaid(SequencedFrame frame) {
        int last = frame.layout.asdus() - 1;
        while (!frame.places[last].newest()) {
            last--;
        }
        Asdu newest = frame.received.frame.asdu(last);
        if ((newest.hasGmIdentity() || newest.hasRefrTm()) && newest.smpSynch() != 0) {
            saysClock = true;
            said.set(newest.smpSynch(), newest.gmIdentity(), UtcTime.timeQuality(newest.refrTm()));
        }
    }

    /** A shed stream is still timed, and only shown as lost. */
    private void follow(Arrival arrival) {
        if (!stream.shed()) {
            enter(timing.state(), timing.cause(), arrival.stampNanos);
        } else if (cause != Cause.SHED) {
            tenure.on(Event.SHEDDING);
            enter(StreamState.LOST, Cause.SHED, arrival.stampNanos);
        }
    }

    /** The event with which a new run of samples begins in this frame, or null. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable Event event(SequencedFrame frame) {
        SampleRate known = frame.sequencer.rate();
        boolean otherTiming =
                (reloaded || frame.forwardOnly != forwardOnly || member != belongs(frame)) && adopt(frame);
        boolean carried = frame.stepAt >= 0
                && !otherTiming
                && timing.steps()
                        .begin(frame.indices[frame.stepAt], frame.stepCounts, frame.lateBeforeStep, frame.foundClock);
        if (frame.restarted && !carried) {
            return frame.layout != layout ? Event.NEW_CONF_REV : Event.COUNT_JUMPED;
        }
        if (known.perSecond() != run.rate || known.countsSeconds() != run.countsSeconds) {
            return Event.NEW_RATE;
        }
        return otherTiming ? Event.NEW_TIMING : retired ? Event.RETIREMENT : null;
    }

    /** Whether it is to be a member of the common clock. */
    private boolean belongs(SequencedFrame frame) {
        return listed
                && !frame.forwardOnly
                && (member
                        ? tenure.position.member()
                        : common.hasRoomFor(stream.key.svId, frame.received.nowNanos * 1e-9));
    }

    private void begin(Event event, SequencedFrame frame) {
        SampleRate known = frame.sequencer.rate();
        layout = frame.layout;
        retired = false;
        phasesVersion = -1;
        lans = frame.lans;
        run.set(known.perSecond(), frame.layout.asdus(), known.countsSeconds());
        tenure.on(event);
        timing.tenureEnded();
        if (run.rate != 0) {
            tune(frame);
            supervision.start(run.rate, run.frequency);
            timing.start();
        }
    }

    /** Takes up the mains frequency, and tells whether it is another. */
    private boolean tune(SequencedFrame frame) {
        int frequency = station.frequency(frame.layout.frequency(run.rate));
        if (frequency == run.frequency) {
            return false;
        }
        run.frequency = frequency;
        supervision.start(run.rate, frequency);
        voltages.start(frequency);
        return true;
    }

    /** Takes up the settings, and tells whether that undoes what has been measured. Only effective values count. */
    private boolean adopt(SequencedFrame frame) {
        StreamSettings before = settings;
        settings = stream.settings();
        forwardOnly = frame.forwardOnly;
        reloaded = false;
        tenure.on(Event.RELOAD);
        boolean otherCycle = run.rate != 0 && tune(frame);
        listed = common.lists(stream.key.svId) && learnsLatency();
        boolean otherMode = member != belongs(frame)
                || !timing.continueAs(mode())
                || settings.delayCounter() != before.delayCounter();
        if (otherMode) {
            member = belongs(frame);
            timing.close();
            timing = openTiming(frame.received.nowNanos * 1e-9);
        }
        timing.links(voltages.configure(settings, run.frequency, frame.received.nowNanos));
        return otherMode
                || (otherCycle && mode() == TimingMode.MDC)
                || (!learnsLatency() && !settings.latency().equals(before.latency()));
    }

    private boolean learnsLatency() {
        return mode().followsUnit();
    }

    private void pause(StreamState now, Cause why, long stampNanos) {
        enter(now, why, stampNanos);
        timing.pause();
        voltages.pause();
    }

    private void enter(StreamState now, Cause why, long stampNanos) {
        if (now == state && why == cause) {
            return;
        }
        if (now != state && run.frequency != 0) { // A stream that never had a rate may be a stray frame.
            stream.figures.add(StreamCounter.STATE_CHANGES, 1);
            if (!stream.settings().outOfService()) {
                changes.add(stampNanos, stream.number, stream.key.svId, stream.key.simulated, state, now, why);
            }
        }
        if (state == StreamState.LOST || state == StreamState.LEARNING) {
            station.clockChanges++; // Its clock is in use again.
        }
        state = now;
        cause = why;
    }

    /** Fills in what the other half of a pair needs to take up the holdover, and tells whether there is one. */
    public boolean describe(Handover own) {
        own.clock.set(kept);
        own.member = member;
        return !untimed && timing.describe(own);
    }

    /** The other half holds the unit. */
    public void offer(Handover twins) {
        if (!untimed && twins.member == member && timing.offer(twins)) {
            kept.set(twins.clock);
            saysClock = true;
        }
    }

    StreamTiming timing() {
        return timing;
    }

    @Nullable
    ClockFields clockFields() {
        return !saysClock ? null : timing.state() == StreamState.HOLDOVER && !member ? kept : said;
    }

    Holdability holdability() {
        return state == StreamState.SYNCHRONISED && !outOfService ? timing.holdability() : Holdability.NOT_APPLICABLE;
    }

    int settledRate() {
        return untimed || timing.state() == StreamState.LEARNING ? 0 : run.rate;
    }

    @Override
    public void configure() {
        reloaded = true;
    }

    @Override
    public void tick(long stampNanos, long nowNanos) {
        long silentNanos = supervision.silentNanos(nowNanos);
        if (silentNanos > LOST_NANOS) {
            tenure.on(Event.SILENCE);
            pause(StreamState.LOST, stream.unexpected(nowNanos) ? Cause.UNEXPECTED : Cause.SILENT, stampNanos);
        }
        if (silentNanos > RETIRED_NANOS && !retired) {
            retired = true;
            tenure.on(Event.RETIREMENT);
            timing.tenureEnded();
        }
        if (oneLan != (lans != null && lans.oneLanNanos() > ONE_LAN_NANOS)) {
            oneLan = !oneLan;
            tenure.on(Event.LAN_LOST_OR_BACK);
        }
    }

    @Override
    public void report(long nowNanos) {
        StreamFigures figures = stream.figures;
        double hostSeconds = nowNanos * 1e-9;
        boolean claimed = state == StreamState.SYNCHRONISED || state == StreamState.HOLDOVER;
        figures.set(Figure.STATE, state.ordinal());
        figures.set(Figure.CAUSE, cause.ordinal());
        figures.set(Figure.HOLDABILITY, holdability().ordinal());
        figures.set(Figure.FREQUENCY, run.frequency);
        if (state != StreamState.LEARNING && state != StreamState.LOST) {
            reportMeasured(figures, hostSeconds);
        }
        if (forwardOnly) {
            figures.set(Figure.SHIFT_NANOS, 0);
        }
        figures.set(Figure.SYNC_STATUS, claimed && run.countsSeconds && supervision.secondHolds());
        figures.set(Figure.CLAIM_BASIS, (claimed ? timing.basis() : ClaimBasis.NONE).ordinal());
        figures.raise(Alarm.CLOCK_SUSPECT, tenure.suspected(hostSeconds));
        figures.raise(Alarm.OTHER_CLOCK, timing.onOtherClock() && state != StreamState.LOST);
        figures.raise(Alarm.SOURCES_DISAGREE, cause == Cause.SOURCES_DISAGREE);
        figures.raise(Alarm.DATA_LOST, supervision.dataLost(nowNanos));
        figures.raise(
                Alarm.NOT_A_MEMBER,
                common.lists(stream.key.svId)
                        && state != StreamState.LOST
                        && state != StreamState.LEARNING
                        && !(member && run.countsSeconds));
        timing.reportMembership(figures);
        figures.raise(Alarm.ONE_LAN, oneLan);
        voltages.report(timing.lateAgainstReferences(), nowNanos);
    }

    /** A latency that the user or the unit states wins over one that the mode has measured. */
    private void reportMeasured(StreamFigures figures, double hostSeconds) {
        figures.set(Figure.SHIFT_NANOS, settings.delayNanos() + timing.latestShiftNanos());
        figures.set(Figure.UNCERTAINTY_NANOS, timing.uncertaintyNanos);
        timing.report(figures, hostSeconds);
        if (settings.latency().channel() >= 0) {
            figures.set(Figure.UNIT_LATENCY_NANOS, unitLatencyNanos);
        } else if (settings.latency().nanos() != 0) {
            figures.set(Figure.UNIT_LATENCY_NANOS, (double) settings.latency().nanos());
        }
    }

    @Override
    public void close() {
        tenure.on(Event.RETIREMENT);
        timing.close();
        voltages.close();
    }
}
