package dfc.gateway.engine.timing;

import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.sequence.SequencedFrame;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.clock.Station;
import dfc.gateway.engine.timing.common.CommonClock;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import io.netty.channel.ChannelHandlerContext;
import java.util.function.Consumer;

/** Gives each arrival to its stream's timing, and keeps the streams' states. */
public final class TimingStage extends Stage<TimedStream> {
    /** About what it keeps of a stream. */
    public static final int BYTES = 12 << 10;

    private final TimedFrame timed = new TimedFrame();
    private final Arrival arrival = new Arrival();
    private final ChangeLog changes = new ChangeLog();
    private final Station station;

    /** A test set's streams are no reference for real ones. */
    private final Station simulated;

    private final CommonClock common;
    private final CommonClock simulatedCommon;

    private final CommonClock noCommon = new CommonClock(PipelineSettings.DEFAULT);
    private final Backend backend;

    /** The backend is asked only for its delay counter. */
    public TimingStage(PipelineSettings settings, Backend backend) {
        this.station = new Station(settings);
        this.simulated = new Station(settings);
        this.common = new CommonClock(settings);
        this.simulatedCommon = new CommonClock(settings);
        this.backend = backend;
    }

    @Override
    protected TimedStream open(SvStream stream) {
        if (stream.settings().outOfService()) {
            return new TimedStream(stream, station.apart(), noCommon, changes);
        }
        return stream.key.simulated
                ? new TimedStream(stream, simulated, simulatedCommon, changes)
                : new TimedStream(stream, station, common, changes);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        SequencedFrame sequenced = (SequencedFrame) message;
        TimedStream stream = part(sequenced.received.stream);
        if (stream.changesService()) {
            stream = reopen(sequenced.received.stream);
        }
        int last = sequenced.received.frame.asduCount() - 1;
        timed.wasClaimed = stream.timing().state() != StreamState.FREE_RUNNING;
        if (sequenced.newest > 0) {
            stream.observe(sequenced, arrival(sequenced, sequenced.sequencer.newest(), sequenced.newest));
        } else if (sequenced.advancesLan) {
            stream.observeCopy(sequenced, arrival(sequenced, sequenced.indices[last], last + 1));
        }
        stream.witness(sequenced.sequencer);
        timed.sequenced = sequenced;
        timed.timing = stream.timing();
        timed.stream = stream;
        timed.jumped = timed.timing.jumped;
        timed.timing.jumped = false;
        timed.clock = stream.clockFields();
        timed.rate = stream.settledRate();
        timed.holdability = stream.holdability();
        context.fireChannelRead(timed);
    }

    private Arrival arrival(SequencedFrame sequenced, long index, int samples) {
        arrival.index = index;
        arrival.samples = samples;
        arrival.smpCnt = sequenced.sequencer.countAt(index);
        TimedStream.stamp(arrival, sequenced.received);
        arrival.gridNanos = sequenced.received.queueing.gridNanos();
        arrival.interruptDelayNanos = sequenced.received.queueing.interruptDelayNanos();
        StreamSettings settings = sequenced.received.stream.settings();
        arrival.latencyNanos = latencyNanos(settings.latency(), sequenced);
        arrival.dataReadyNanos = settings.delayCounter() ? backend.dataReadyNanos() : Backend.NO_EDGE;
        return arrival;
    }

    private static double latencyNanos(Latency stated, SequencedFrame sequenced) {
        if (stated.channel() < 0) {
            return (double) stated.nanos();
        }
        Asdu last = sequenced.received.frame.asdu(sequenced.layout.asdus() - 1);
        if (stated.channel() >= sequenced.layout.channels() || !Quality.isGood(last.quality(stated.channel()))) {
            return Double.NaN;
        }
        double nanos = last.value(stated.channel()) * 1e3;
        return nanos >= 0 && nanos <= Limits.DELAY_NANOS ? nanos : Double.NaN;
    }

    @Override
    public void configure(PipelineSettings settings) {
        station.configure(settings);
        simulated.configure(settings);
        common.configure(settings);
        simulatedCommon.configure(settings);
    }

    @Override
    public void report(GatewayFigures figures, long nowNanos) {
        common.report(figures, nowNanos * 1e-9);
    }

    /** Any thread. */
    public void kernelSynchronised(boolean synchronised) {
        station.host.kernelSynchronised = synchronised;
        simulated.host.kernelSynchronised = synchronised;
    }

    /** Any thread. Gives each change of state once. */
    public void drainChanges(Consumer<StateChange> reader) {
        changes.drain(reader);
    }
}
