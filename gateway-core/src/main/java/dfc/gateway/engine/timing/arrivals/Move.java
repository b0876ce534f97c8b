package dfc.gateway.engine.timing.arrivals;

/** How far one frame shows a stream's arrivals to have moved. One instance is filled anew. */
public final class Move {
    public double nanos;

    // What jitter and queues leave open.
    public double leastNanos;
    public double mostNanos;

    /** Whether the frame travelled alone, and so did those before it. */
    public boolean measured;

    public boolean allows(double stepNanos, double toleranceNanos) {
        return stepNanos >= leastNanos - toleranceNanos && stepNanos <= mostNanos + toleranceNanos;
    }
}
