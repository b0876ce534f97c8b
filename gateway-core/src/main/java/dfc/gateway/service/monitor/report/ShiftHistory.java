package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * One stream's shift over time, in constant memory. When it is full its points get twice as wide, and at their widest
 * the oldest goes. A wide point keeps the whole range of shift and uncertainty, and the worst state, so that a short
 * excursion still shows.
 */
final class ShiftHistory {
    static final int POINTS = 600;

    private static final List<StreamState> BEST_FIRST = List.of(
            StreamState.SYNCHRONISED,
            StreamState.LEARNING,
            StreamState.HOLDOVER,
            StreamState.FREE_RUNNING,
            StreamState.LOST);
    /** A clock that is set back further than this starts the history anew. */
    private static final double SET_BACK_SECONDS = 10;

    private final double widestSeconds;
    private final double[] time = new double[POINTS];
    private final double[] shift = new double[POINTS];
    private final double[] low = new double[POINTS];
    private final double[] high = new double[POINTS];
    private final double[] latency = new double[POINTS];
    private final StreamState[] state = new StreamState[POINTS];
    /** By the svID of each voltage reference. */
    private final Map<String, double[]> degrees = new LinkedHashMap<>();

    private double widthSeconds;
    private int size;

    /** In columns, as the page plots them. All but the angles are seconds, and {@code time} counts from 1970. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared; boxed numbers would be garbage.
    record Points(
            double[] time,
            double[] shift,
            double[] low,
            double[] high,
            double[] latency,
            List<StreamState> state,
            List<Angle> angles) {}

    @SuppressWarnings("ArrayRecordComponent") // as above
    record Angle(String svId, double[] degrees) {}

    ShiftHistory(double widthSeconds, double widestSeconds) {
        this.widthSeconds = widthSeconds;
        this.widestSeconds = widestSeconds;
    }

    void add(double seconds, StreamStatus stream) {
        if (size > 0 && seconds < time[size - 1] - SET_BACK_SECONDS) {
            size = 0;
        }
        while (size == POINTS) {
            makeRoom();
        }
        time[size] = seconds;
        shift[size] = stream.shiftSeconds();
        low[size] = stream.shiftSeconds() - stream.uncertaintySeconds();
        high[size] = stream.shiftSeconds() + stream.uncertaintySeconds();
        latency[size] = stream.latencySeconds();
        state[size] = stream.state();
        degrees.keySet()
                .retainAll(stream.voltageReferences().stream()
                        .map(StreamStatus.Reference::svId)
                        .toList());
        for (StreamStatus.Reference reference : stream.voltageReferences()) {
            degrees.computeIfAbsent(
                                    reference.svId(),
                                    any -> DoubleStream.generate(() -> Double.NaN)
                                            .limit(POINTS)
                                            .toArray())[size] =
                    reference.angleDegrees();
        }
        append(size);
    }

    Points points() {
        return new Points(
                Arrays.copyOf(time, size),
                Arrays.copyOf(shift, size),
                Arrays.copyOf(low, size),
                Arrays.copyOf(high, size),
                Arrays.copyOf(latency, size),
                List.of(Arrays.copyOf(state, size)),
                degrees.entrySet().stream()
                        .map(angle -> new Angle(angle.getKey(), Arrays.copyOf(angle.getValue(), size)))
                        .toList());
    }

    private void makeRoom() {
        int first = 0;
        if (widthSeconds < widestSeconds) {
            widthSeconds *= 2;
        } else {
            first = 1;
        }
        size = 0;
        for (int point = first; point < POINTS; point++) {
            append(point);
        }
    }

    /** Makes a point that lies beyond the end the last one, or merges it into the last if they share an interval. */
    private void append(int point) {
        boolean merge = size > 0 && Math.floor(time[point] / widthSeconds) <= Math.floor(time[size - 1] / widthSeconds);
        int last = merge ? size - 1 : size++;
        shift[last] = shift[point];
        latency[last] = latency[point];
        for (double[] angle : degrees.values()) {
            angle[last] = angle[point];
        }
        if (!merge || time[point] > time[last]) {
            time[last] = time[point];
        }
        if (!merge || low[point] < low[last] || Double.isNaN(low[last])) {
            low[last] = low[point];
        }
        if (!merge || high[point] > high[last] || Double.isNaN(high[last])) {
            high[last] = high[point];
        }
        if (!merge || BEST_FIRST.indexOf(state[point]) > BEST_FIRST.indexOf(state[last])) {
            state[last] = state[point];
        }
    }
}
