package dfc.gateway.bench.life;

import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Sums up all that the gateway publishes, so that two lives can be compared bit for bit. It also compares when the frames left.
 * A member's frames wait for a moment when a late frame and the start of a fault together look like a step of its clock.
 */
final class Digest implements Judge {
    /** Each stream's frames are summed up in stretches of so many. */
    private static final int FRAMES = 256;

    /** Those of one stretch may have waited this much longer in all: six frames for the 1.5 ms in which a step is measured. */
    private static final long WAITED_NANOS = 9_000_000;

    private static final class Stream {
        final long[] bits;
        final long[] stamps;
        final double[] seconds;
        int frames;

        Stream(int stretches) {
            bits = new long[stretches];
            stamps = new long[stretches];
            seconds = new double[stretches];
        }
    }

    private final Host host;
    private final Stream[] streams = new Stream[Byte.MAX_VALUE / 4];
    private final SvFrame view = new SvFrame();
    private final CRC32C sum = new CRC32C();

    Digest(Substation station, Host host) {
        this.host = host;
        Arrays.setAll(streams, i -> new Stream((int) (station.seconds * 15_000 / FRAMES)));
    }

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        sum.reset();
        sum.update(frame.array(), frame.arrayOffset() + frame.readerIndex(), frame.readableBytes());
        view.wrap(frame);
        Stream stream = streams[view.appId() % streams.length];
        int stretch = stream.frames++ / FRAMES;
        stream.bits[stretch] = stream.bits[stretch] * 31 + sum.getValue();
        stream.stamps[stretch] += stampNanos;
        stream.seconds[stretch] = host.arrivalSeconds;
    }

    @Override
    public void finish(Tally tally) {
        tally.alikeFrames =
                Arrays.stream(streams).mapToLong(stream -> stream.frames).sum();
    }

    /** Tells how often frames waited here that did not in the other life. */
    int demandSame(Digest other) {
        int waits = 0;
        for (int i = 0; i < streams.length; i++) {
            for (int at = 0; at < streams[i].bits.length; at++) {
                long waited = streams[i].stamps[at] - other.streams[i].stamps[at];
                if (streams[i].bits[at] != other.streams[i].bits[at] || waited < 0 || waited > WAITED_NANOS) {
                    throw new Finding(
                            Finding.Kind.KEY_CHANGES_OUTPUT,
                            "stream " + i,
                            streams[i].seconds[at],
                            "all clocks agree; waited " + waited + " ns");
                }
                waits += waited > 0 ? 1 : 0;
            }
        }
        return waits;
    }
}
