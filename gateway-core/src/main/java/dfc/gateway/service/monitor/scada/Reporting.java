package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.UtcTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The publisher's duty cycle: look at the streams, and send what is due. It reads no clock. */
final class Reporting {
    /** Well inside the second for which Data Lost stays up. */
    static final long LOOK_MILLIS = 100;
    /** The pipeline's time moves even on a silent bus, so a status that stands still this long is from a stuck loop. */
    private static final long STALE_MILLIS = 1000;

    private static final int ACCURACY_UNSPECIFIED = 0x1F;
    private static final int CLOCK_NOT_SYNCHRONISED = 0x20;

    /**
     * One reading of the host's clocks.
     *
     * @param millis of a clock that never steps
     */
    record Moment(long millis, long epochNanos, boolean synchronised) {}

    private final Supplier<PipelineStatus> source;
    private final List<GooseControlBlock<?>> blocks = new ArrayList<>();
    private final FrameSink output;
    private long lookMillis = Long.MIN_VALUE;
    private long stampNanos = Long.MIN_VALUE;
    private long movedMillis;

    Reporting(GooseSettings settings, Supplier<PipelineStatus> source, FrameSink output) {
        this.source = source;
        blocks.add(new Indications(settings));
        GooseSettings.Block distances = settings.distances();
        if (distances != null) {
            blocks.add(new Distances(settings, distances));
        }
        this.output = output;
    }

    /** Returns how many milliseconds may pass until the next turn. */
    long turn(Moment now, long sourceAddress) {
        if (now.millis() >= lookMillis) {
            look(now); // If it throws, nothing is sent until a look succeeds, so old values never pass for new.
            lookMillis = now.millis() + LOOK_MILLIS;
        }
        long nextMillis = lookMillis;
        for (GooseControlBlock<?> block : blocks) {
            if (now.millis() >= block.dueMillis()) {
                output.accept(block.next(sourceAddress, now.millis()), now.epochNanos());
            }
            nextMillis = Math.min(nextMillis, block.dueMillis());
        }
        return nextMillis - now.millis();
    }

    private void look(Moment now) {
        PipelineStatus status = source.get();
        if (status.stampNanos() != stampNanos) {
            stampNanos = status.stampNanos();
            movedMillis = now.millis();
        }
        boolean stale = now.millis() - movedMillis >= STALE_MILLIS;
        long time =
                UtcTime.of(now.epochNanos(), ACCURACY_UNSPECIFIED | (now.synchronised() ? 0 : CLOCK_NOT_SYNCHRONISED));
        blocks.forEach(block -> block.update(stale ? null : status, time, now.millis()));
    }
}
