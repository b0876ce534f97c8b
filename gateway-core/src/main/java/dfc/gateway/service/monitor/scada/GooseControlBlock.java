package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.GooseEncoder;
import io.netty.buffer.ByteBuf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * GOOSE's numbering and retransmission: a change goes out at once, and again after waits that double up to a heartbeat.
 *
 * @param <T> what its dataset holds
 */
abstract class GooseControlBlock<T> {
    static final int MIN_TIME_MILLIS = 4;
    static final int MAX_TIME_MILLIS = 1000;
    /** Our thread is an ordinary one, so it cannot promise the first repeats to the millisecond. */
    private static final int LEAST_TIME_TO_LIVE_MILLIS = 200;

    private static final long LAST_NUMBER = 0xFFFF_FFFFL;

    final GooseEncoder encoder;
    List<T> values = List.of();
    long stNum;
    long changedUtcTime;
    private long sqNum;
    private int waitMillis;
    private long dueMillis;

    GooseControlBlock(GooseSettings settings, GooseSettings.Block block) {
        String node = settings.iedName() + "GW/LLN0$";
        encoder = new GooseEncoder(
                block.destination(),
                Ethernet.vlanTci(settings.vlanPriority(), settings.vlanId()),
                block.appId(),
                node + "GO$" + block.name(),
                node + block.dataSet(),
                block.goId(),
                settings.confRev());
    }

    /** What is to be published now. The status is null if the gateway does not know. */
    abstract List<T> read(@Nullable PipelineStatus status);

    abstract ByteBuf encode(long source, long number, int timeAllowedToLiveMillis);

    /** Both counters skip 0 when they wrap: in sqNum it marks a change, and stNum never has it. */
    static long after(long number) {
        return number == LAST_NUMBER ? 1 : number + 1;
    }

    /** Begins a new state if the values differ from the last. Times in milliseconds are of a clock that never steps. */
    void update(@Nullable PipelineStatus status, long utcTime, long nowMillis) {
        List<T> now = read(status);
        if (!now.equals(values)) {
            values = now;
            stNum = after(stNum);
            changedUtcTime = utcTime;
            sqNum = 0;
            waitMillis = MIN_TIME_MILLIS;
            dueMillis = nowMillis;
        }
    }

    long dueMillis() {
        return dueMillis;
    }

    /** The frame that is due. */
    ByteBuf next(long source, long nowMillis) {
        ByteBuf frame = encode(source, sqNum, Math.max(2 * waitMillis, LEAST_TIME_TO_LIVE_MILLIS));
        sqNum = after(sqNum);
        dueMillis = nowMillis + waitMillis;
        waitMillis = Math.min(2 * waitMillis, MAX_TIME_MILLIS);
        return frame;
    }
}
