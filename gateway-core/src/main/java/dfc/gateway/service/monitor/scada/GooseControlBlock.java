package dfc.gateway.service.monitor.scada;

import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.GooseEncoder;
import dfc.gateway.sv.codec.GooseEncoder.Point;
import dfc.gateway.sv.codec.GooseEncoder.State;
import io.netty.buffer.ByteBuf;
import java.util.List;

/** GOOSE's numbering and retransmission: a change goes out at once, and again after waits that double up to a heartbeat. */
final class GooseControlBlock {
    static final int MIN_TIME_MILLIS = 4;
    static final int MAX_TIME_MILLIS = 1000;
    /** Our thread is an ordinary one, so it cannot promise the first repeats to the millisecond. */
    private static final int LEAST_TIME_TO_LIVE_MILLIS = 200;

    private static final long LAST_NUMBER = 0xFFFF_FFFFL;

    private final GooseEncoder encoder;
    private State state = new State(0, 0, List.of());
    private long sqNum;
    private int waitMillis;
    private long dueMillis;

    GooseControlBlock(GooseSettings settings) {
        String node = settings.iedName() + "GW/LLN0$";
        encoder = new GooseEncoder(
                settings.destination(),
                Ethernet.vlanTci(settings.vlanPriority(), settings.vlanId()),
                settings.appId(),
                node + "GO$gcbStreams",
                node + "dsStreams",
                settings.goId(),
                settings.confRev());
    }

    /** Both counters skip 0 when they wrap: in sqNum it marks a change, and stNum never has it. */
    static long after(long number) {
        return number == LAST_NUMBER ? 1 : number + 1;
    }

    /** Begins a new state if the points differ from the last. Times in milliseconds are of a clock that never steps. */
    void update(List<Point> points, long utcTime, long nowMillis) {
        if (!points.equals(state.points())) {
            state = new State(after(state.stNum()), utcTime, points);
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
        ByteBuf frame = encoder.encode(source, state, sqNum, Math.max(2 * waitMillis, LEAST_TIME_TO_LIVE_MILLIS));
        sqNum = after(sqNum);
        dueMillis = nowMillis + waitMillis;
        waitMillis = Math.min(2 * waitMillis, MAX_TIME_MILLIS);
        return frame;
    }
}
