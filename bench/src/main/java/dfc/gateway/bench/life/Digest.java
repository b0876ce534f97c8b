package dfc.gateway.bench.life;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Sums up all that the gateway publishes, and when, so that two lives can be compared bit for bit. */
final class Digest implements Judge {
    private static final double STRETCH_SECONDS = 0.1;

    private final Host host;
    private final long[] sums;
    private final CRC32C sum = new CRC32C();
    private long frames;

    Digest(Substation station, Host host) {
        this.host = host;
        this.sums = new long[(int) (station.seconds / STRETCH_SECONDS) + 2];
    }

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        sum.reset();
        sum.update(frame.array(), frame.arrayOffset() + frame.readerIndex(), frame.readableBytes());
        int stretch = (int) (host.arrivalSeconds / STRETCH_SECONDS);
        sums[stretch] = (sums[stretch] * 31 + sum.getValue()) * 31 + stampNanos;
        frames++;
    }

    @Override
    public void finish(Tally tally) {
        tally.alikeFrames = frames;
    }

    void demandSame(Digest other) {
        int stretch = Arrays.mismatch(sums, other.sums);
        if (stretch >= 0) {
            throw new Finding(
                    Finding.Kind.KEY_CHANGES_OUTPUT, "the output", stretch * STRETCH_SECONDS, "all clocks agree");
        }
    }
}
