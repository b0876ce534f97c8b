package dfc.gateway.status;

/** A stream went from one state to another. {@code stream} is its {@link StreamStatus#number()}. */
public record StateChange(long stampNanos, int stream, String svId, StreamState from, StreamState to, Cause cause) {}
