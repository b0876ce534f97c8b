package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.GooseEncoder.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The published points: Data Lost and then Sync Status, for each place. deploy/scada/dfc-gateway.icd describes the same. */
final class Dataset {
    private static final int POINTS = 2 * GooseSettings.PLACES;

    /** For when the gateway does not know. */
    static final List<Point> UNKNOWN = Collections.nCopies(POINTS, Point.INVALID);

    private Dataset() {}

    static List<Point> of(List<String> svIds, PipelineStatus status) {
        List<Point> points = new ArrayList<>(POINTS);
        for (String svId : svIds) {
            // A test set or a replaced unit may share the svID. What counts is what relays get from a real one, at its
            // worst.
            List<StreamStatus> publishers = status.streams().stream()
                    .filter(stream -> stream.svId().equals(svId) && !stream.simulated())
                    .filter(stream -> stream.state() != StreamState.LOST
                            && !stream.alarms().contains(Alarm.WITHHELD))
                    .toList();
            points.add(Point.of(publishers.isEmpty() || publishers.stream().anyMatch(StreamStatus::dataLost)));
            points.add(Point.of(!publishers.isEmpty() && publishers.stream().allMatch(StreamStatus::syncStatus)));
        }
        points.addAll(UNKNOWN.subList(points.size(), POINTS));
        return points;
    }
}
