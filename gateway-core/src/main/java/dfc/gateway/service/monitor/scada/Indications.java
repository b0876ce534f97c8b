package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.GooseEncoder.Point;
import dfc.gateway.sv.codec.GooseEncoder.State;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The published points: Data Lost and then Sync Status, for each place. deploy/scada/dfc-gateway.icd describes the same. Those
 * of the common clock may follow, as {@link GooseSettings} lists them.
 */
final class Indications extends GooseControlBlock<Point> {
    private static final double APART_SECONDS = Limits.CLAIM_NANOS / 1e9;
    private static final int PLACE_POINTS = 2 * GooseSettings.PLACES;
    private static final int CLOCK_POINTS = 2 * GooseSettings.COMMON_CLOCK_NODES.size();

    private final GooseSettings settings;

    Indications(GooseSettings settings) {
        super(settings, settings.signals());
        this.settings = settings;
    }

    @Override
    ByteBuf encode(long source, long number, int timeAllowedToLiveMillis) {
        return encoder.encode(source, new State(stNum, changedUtcTime, values), number, timeAllowedToLiveMillis);
    }

    private List<Point> unknown() {
        return Collections.nCopies(
                settings.commonClock() ? 2 * PLACE_POINTS + CLOCK_POINTS : PLACE_POINTS, Point.INVALID);
    }

    @Override
    List<Point> read(@Nullable PipelineStatus status) {
        if (status == null) {
            return unknown();
        }
        List<Point> points = new ArrayList<>(unknown());
        CommonClockStatus common = settings.commonClock() ? status.commonClock() : null;
        for (int place = 0; place < settings.streams().size(); place++) {
            if (status.outOfService().contains(settings.streams().get(place))) {
                continue; // Its points stay invalid, like those of a place that is not used.
            }
            List<StreamStatus> publishers = publishers(settings.streams().get(place), status);
            set(
                    points,
                    2 * place,
                    publishers.isEmpty() || publishers.stream().anyMatch(StreamStatus::dataLost),
                    !publishers.isEmpty() && publishers.stream().allMatch(StreamStatus::syncStatus));
            if (common != null) {
                set(
                        points,
                        PLACE_POINTS + CLOCK_POINTS + 2 * place,
                        !publishers.isEmpty() && publishers.stream().allMatch(StreamStatus::onBase),
                        publishers.stream().anyMatch(stream -> Math.abs(stream.fromBaseSeconds()) > APART_SECONDS));
            }
        }
        if (common != null) {
            set(
                    points,
                    PLACE_POINTS,
                    common.whole(),
                    common.base() == BaseState.OWN,
                    common.follows() == BaseSource.GLOBAL_CLOCK || common.follows() == BaseSource.LOCAL_CLOCK,
                    common.follows() == BaseSource.GLOBAL_CLOCK,
                    common.ridesThrough(),
                    Math.abs(common.toGoSeconds()) > APART_SECONDS);
        }
        return points;
    }

    /** A test set or a replaced unit may share the svID. What counts is what relays get from a real one, at its worst. */
    static List<StreamStatus> publishers(String svId, PipelineStatus status) {
        return status.streams().stream()
                .filter(stream -> stream.svId().equals(svId) && !stream.simulated())
                .filter(stream ->
                        stream.state() != StreamState.LOST && !stream.alarms().contains(Alarm.WITHHELD))
                .toList();
    }

    private static void set(List<Point> points, int from, boolean... values) {
        for (int i = 0; i < values.length; i++) {
            points.set(from + i, Point.of(values[i]));
        }
    }
}
