package dfc.gateway.engine.pipeline;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Runs simulated units through the real pipeline, and holds each published sample against the unit's truth. */
final class Lab implements Tap {
    /** Rounding in and out, as a share of the smallest channel's peak. */
    static final double ROUNDING = 1.5e-5;

    /**
     * One published sample.
     *
     * @param error of the worst good channel, as a share of its peak
     * @param uncertaintySeconds what the status said at that moment; read only if the error is more than rounding
     * @param ownError with smpSynch 0, the error against the unit's own clock and the shift that the status states
     * @param sentSeconds when it was published
     */
    record Output(
            double seconds,
            double error,
            boolean good,
            int synch,
            int[] quality,
            double uncertaintySeconds,
            double ownError,
            double sentSeconds,
            int smpCnt) {
        double micros() {
            return error / (2 * Math.PI * 50) * 1e6;
        }
    }

    /** A published sample was taken about so long before, whatever held it up. */
    private static final double[] AGES = {0, 3e-3, 10e-3, 30e-3, 60e-3};

    final Pipeline pipeline;
    final Bus bus;
    private boolean timeOnly;
    final List<StateChange> changes = new ArrayList<>();
    private final Map<String, MergingUnit> units = new HashMap<>();
    private final Map<String, DoubleToIntFunction> rates = new HashMap<>();
    private final Map<Integer, List<Output>> outputs = new HashMap<>();

    Lab(PipelineSettings settings, RecorderClock host, double seconds, long seed, MergingUnit... all) {
        bus = new Bus(List.of(all), seconds, seed, host, Bus.EPOCH_SECOND);
        pipeline = new Pipeline(settings, new SoftwareBackend(), (frame, stamp) -> {});
        pipeline.tap(this);
        for (MergingUnit unit : all) {
            units.putIfAbsent(unit.svId(), unit);
            rates.putIfAbsent(unit.svId(), at -> unit.rate());
        }
    }

    static Lab run(PipelineSettings settings, double seconds, MergingUnit... units) {
        return new Lab(settings, RecorderClock.TRUE, seconds, 1, units).finish();
    }

    static StreamSettings delay(double seconds) {
        return StreamSettings.DEFAULT.withDelay(Math.round(seconds * 1e9), Map.of());
    }

    static PipelineSettings all(StreamSettings settings) {
        return PipelineSettings.DEFAULT.withStreams(settings, Map.of());
    }

    static StreamSettings with(StreamSettings s, int rate, int bridge, Identity as) {
        return s.withRate(rate).withBridge(bridge).withPublishAs(as);
    }

    /** With every stream published at this rate. */
    static PipelineSettings converted(PipelineSettings all, int rate, int asdus) {
        Publication to = Publication.AS_IT_CAME.withRate(rate).withAsdus(asdus);
        UnaryOperator<StreamSettings> convert =
                s -> s.withPublishAs(new Identity(null, null, null, null, null)).withPublication(to);
        Map<String, StreamSettings> streams = new HashMap<>(all.streams());
        streams.replaceAll((svId, s) -> convert.apply(s));
        return all.withStreams(convert.apply(all.defaults()), streams);
    }

    static PipelineSettings at(int frequency, PipelineSettings s) {
        return s.withFrequency(frequency);
    }

    /** Takes the error from IB and IC alone, as one of time at 50 Hz, so that noise and faults elsewhere do not count. */
    Lab timeOnly() {
        timeOnly = true;
        return this;
    }

    /** Checks only this unit's samples, which is quicker. */
    Lab only(MergingUnit unit) {
        units.keySet().retainAll(Set.of(unit.svId()));
        return this;
    }

    Lab over(Network network) {
        bus.over(network);
        return this;
    }

    /** Says that the unit's labels count another rate from that second on. */
    Lab rateChanges(MergingUnit unit, double at, int rate) {
        rates.put(unit.svId(), seconds -> seconds < at + unit.latencySeconds() + 0.015 ? unit.rate() : rate);
        return this;
    }

    /** Says that the unit is published at this rate. */
    Lab publishes(MergingUnit unit, int rate) {
        rates.put(unit.svId(), seconds -> rate);
        return this;
    }

    Lab until(double seconds) {
        bus.deliverUntil(seconds, pipeline);
        pipeline.drainChanges(changes::add);
        return this;
    }

    Lab finish() {
        until(Double.POSITIVE_INFINITY);
        pipeline.finish();
        return this;
    }

    @Override
    public void received(int stream, SvFrame frame, long stampNanos) {}

    @Override
    public void published(int stream, SvFrame frame, long stampNanos) {
        MergingUnit unit = units.get(frame.svId());
        if (unit == null) {
            return;
        }
        int rate = rates.get(unit.svId()).applyAsInt((stampNanos - bus.stampNanos(0)) * 1e-9);
        double sent = bus.seconds(stampNanos);
        StreamStatus status = null;
        for (int i = 0; i < frame.asduCount(); i++) {
            Asdu asdu = frame.asdu(i);
            double seconds = bus.labelSeconds(asdu.smpCnt(), rate, stampNanos);
            int[] quality =
                    IntStream.range(0, asdu.channels()).map(asdu::quality).toArray();
            double error = timeOnly
                    ? unit.timeErrorSeconds(seconds, asdu.value(1), asdu.value(2)) * 2 * Math.PI * 50
                    : error(unit, asdu, seconds);
            if (error > ROUNDING && status == null) {
                status = status().streams().stream()
                        .filter(s -> s.number() == stream)
                        .findFirst()
                        .orElse(null);
            }
            double shift =
                    status == null || Double.isNaN(status.shiftSeconds()) ? unit.delaySeconds() : status.shiftSeconds();
            outputs.computeIfAbsent(stream, number -> new ArrayList<>())
                    .add(new Output(
                            seconds,
                            error,
                            IntStream.of(quality).allMatch(Quality::isGood),
                            asdu.smpSynch(),
                            quality,
                            status == null ? Double.NaN : status.uncertaintySeconds(),
                            asdu.smpSynch() == 0 && error > ROUNDING && !timeOnly
                                    ? ownError(unit, asdu, rate, sent, shift)
                                    : error,
                            sent,
                            asdu.smpCnt()));
        }
    }

    private static double error(MergingUnit unit, Asdu asdu, double seconds) {
        double error = 0;
        for (int c = 0; c < asdu.channels(); c++) {
            if (Quality.isGood(asdu.quality(c))) {
                error = Math.max(error, Math.abs(asdu.value(c) - unit.truth(c, seconds)) / unit.peak(c));
            }
        }
        return error;
    }

    private static double ownError(MergingUnit unit, Asdu asdu, int rate, double sent, double shift) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < AGES.length && least > ROUNDING; i++) {
            double late = unit.lateSeconds(sent - AGES[i]);
            double fraction = (double) asdu.smpCnt() / rate;
            double label = Math.rint(sent - late - shift - fraction) + fraction;
            double drifted = unit.lateSeconds(label + shift + late);
            late = Math.abs(drifted - late) < 10e-6 ? drifted : late;
            least = Math.min(least, error(unit, asdu, label + late + shift - unit.delaySeconds()));
        }
        return least;
    }

    /** Whether what came in adds up to what went out, waits, or is counted under a cause. */
    static boolean addsUp(StreamStatus stream) {
        return stream.count(StreamCounter.SAMPLES_RECEIVED) + stream.count(StreamCounter.SAMPLES_INSERTED)
                == stream.count(StreamCounter.SAMPLES_PUBLISHED)
                        + stream.samplesWaiting()
                        + StreamCounter.UNPUBLISHED.stream()
                                .mapToLong(stream::count)
                                .sum();
    }

    PipelineStatus status() {
        return pipeline.status();
    }

    StreamStatus status(int stream) {
        return status().streams().stream()
                .filter(s -> s.number() == stream)
                .findFirst()
                .orElseThrow();
    }

    /** Of the first publisher with the unit's svID. */
    StreamStatus status(MergingUnit unit) {
        return status().streams().stream()
                .filter(s -> s.svId().equals(unit.svId()))
                .findFirst()
                .orElseThrow();
    }

    long count(MergingUnit unit, StreamCounter counter) {
        return status(unit).counters().get(counter);
    }

    List<Output> outputs(int stream) {
        return outputs.getOrDefault(stream, List.of());
    }

    List<Output> outputs(MergingUnit unit) {
        return outputs(status(unit).number());
    }

    List<Output> between(MergingUnit unit, double from, double until) {
        return outputs(unit).stream()
                .filter(o -> o.seconds >= from - 1e-9 && o.seconds < until - 1e-9)
                .toList();
    }

    /** How many samples of that stretch are absent or not good. */
    long missing(MergingUnit unit, double from, double until) {
        return Math.round((until - from) * unit.rate())
                - between(unit, from, until).stream().filter(Output::good).count();
    }

    double worstError(MergingUnit unit) {
        return outputs(unit).stream().mapToDouble(Output::error).max().orElseThrow();
    }

    static double worstMicros(List<Output> outputs) {
        return outputs.stream().mapToDouble(Output::micros).max().orElseThrow();
    }

    static List<Output> claimed(List<Output> outputs) {
        return outputs.stream().filter(o -> o.synch != 0).toList();
    }
}
