package dfc.gateway.engine.status;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A stream went from one state to another. {@code stream} is its {@link StreamStatus#number()}. */
public record StateChange(
        long stampNanos, int stream, String svId, boolean simulated, StreamState from, StreamState to, Cause cause) {
    /** For a log or a terminal. */
    public String line() {
        return StreamStatus.name(svId, simulated) + ": " + from.label() + " -> " + to.label() + ": "
                + cause.description();
    }

    /** For {@link #read} in the same build. */
    public void write(DataOutput out) throws IOException {
        out.writeLong(stampNanos);
        out.writeInt(stream);
        out.writeUTF(svId);
        out.writeBoolean(simulated);
        out.writeByte(from.ordinal());
        out.writeByte(to.ordinal());
        out.writeByte(cause.ordinal());
    }

    public static StateChange read(DataInput in) throws IOException {
        StreamState[] states = StreamState.values();
        return new StateChange(
                in.readLong(),
                in.readInt(),
                in.readUTF(),
                in.readBoolean(),
                states[in.readByte()],
                states[in.readByte()],
                Cause.values()[in.readByte()]);
    }
}
