package dfc.gateway.engine.timing.voltage;

/** One sample of a stream, among the pairs of value and quality of its frame. One instance is filled anew. */
@SuppressWarnings("NullAway.Init") // filled in before it is used
public final class Sample {
    public long index;
    public long[] pairs;

    /** Where its first channel stands. */
    public int at;
}
