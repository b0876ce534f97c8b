package dfc.gateway.engine.intake;

import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a frame that differs from an earlier one of its stream only in its samples. Such a frame needs no decoding and
 * no search, and its output needs no new header.
 */
final class KnownFrames {
    private static final int PLACES = 4096;

    /** The addresses, and the APPID with or without a VLAN tag. */
    private static final int HASHED_BYTES = 24;

    /** A stream whose frames keep changing is not learned anew with each. */
    private static final long RELEARN_NANOS = 10_000_000;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MIX = 0x9E3779B97F4A7C15L;

    /** A stream stands at the place of its frames' hash, or at the one beside it. */
    private final @Nullable SvStream[] streams = new SvStream[PLACES];

    /** Repeats each stream's {@link SvStream#known}. Reaching that through the stream would be two cache misses in a row. */
    private final @Nullable SvFrame[] frames = new SvFrame[PLACES];

    /** The frame's stream, whose {@link SvStream#known} then wraps it; or null. */
    @Nullable
    SvStream find(ByteBuf frame) {
        if (frame.readableBytes() < HASHED_BYTES) {
            return null;
        }
        int place = place(frame);
        return wraps(place, frame) ? streams[place] : wraps(place ^ 1, frame) ? streams[place ^ 1] : null;
    }

    private boolean wraps(int place, ByteBuf frame) {
        SvStream stream = streams[place];
        return stream != null && !stream.forgotten && frames[place].wrapAgain(frame);
    }

    /** Takes in a frame that was not known, and holds this stream alone. */
    void learn(SvStream stream, ByteBuf frame, long edition, long nowNanos) {
        if (nowNanos >= stream.relearnNanos) {
            stream.relearnNanos = nowNanos + RELEARN_NANOS;
            stream.knownEdition = edition;
            stream.known.wrap(frame);
            stream.known.remember();
            int place = place(frame);
            SvStream first = streams[place];
            place ^= first == null || first.forgotten || first.equals(stream) ? 0 : 1;
            streams[place] = stream;
            frames[place] = stream.known;
        }
    }

    private static int place(ByteBuf frame) {
        long hash = 0;
        for (int at = 0; at < HASHED_BYTES; at += Long.BYTES) {
            hash = (hash + (long) WORDS.get(frame.array(), frame.arrayOffset() + frame.readerIndex() + at)) * MIX;
            hash ^= hash >>> Integer.SIZE;
        }
        return (int) hash & (PLACES - 1);
    }
}
