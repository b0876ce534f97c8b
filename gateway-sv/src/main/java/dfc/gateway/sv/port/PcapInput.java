package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.host.Host;
import io.netty.buffer.ByteBuf;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;

/** Receives through libpcap, a frame at a time. */
final class PcapInput extends LiveInput {
    private static final int BUFFER_BYTES = 16 << 20;
    /** Beside the MTU: the header, tags and a trailer. libpcap gives every frame a slot of the snap length, so it is kept tight. */
    private static final int LINK_OVERHEAD_BYTES = 64;

    private final PcapSession session;
    private final ByteBuf frame = FrameBuffers.allocate();

    /** On Linux a blocking libpcap sleeps past its timeout until a frame comes, so there we do the waiting. */
    private final @Nullable Readiness readiness = Host.isLinux() ? new Readiness() : null;
    /** Elsewhere, the handle that has been told to block, if any. */
    private @Nullable PcapHandle blocking;

    private long earlierDrops;
    private volatile long drops;

    PcapInput(Link link) {
        super(link);
        session = new PcapSession(link, "capture");
    }

    @Override
    public int poll(FrameSink sink, long waitNanos) {
        PcapHandle handle = session.handle();
        if (handle != null) {
            try {
                return receive(handle, sink, waitNanos);
            } catch (TimeoutException e) {
                return 0;
            } catch (PcapNativeException | EOFException | NotOpenException e) {
                session.fail(handle);
            }
        }
        LockSupport.parkNanos(Math.min(waitNanos, IDLE_NANOS));
        return 0;
    }

    @Override
    public long drops() {
        return drops;
    }

    private int receive(PcapHandle handle, FrameSink sink, long waitNanos)
            throws PcapNativeException, EOFException, TimeoutException, NotOpenException {
        // libpcap has only the one timeout, so a shorter wait is left to the caller.
        boolean wait = waitNanos >= IDLE_NANOS;
        if (readiness != null) {
            if (!readiness.await(session.descriptor(), waitNanos)) {
                return 0;
            }
        } else if (wait != handle.equals(blocking)) {
            handle.setBlockingMode(wait ? PcapHandle.BlockingMode.BLOCKING : PcapHandle.BlockingMode.NONBLOCKING);
            blocking = wait ? handle : null;
        }
        byte[] bytes = handle.getNextRawPacketEx();
        Instant stamp = handle.getTimestamp().toInstant();
        sink.accept(
                frame.clear().writeBytes(bytes), TimeUnit.SECONDS.toNanos(stamp.getEpochSecond()) + stamp.getNano());
        return 1;
    }

    @Override
    void acquire() throws IOException {
        session.acquire();
    }

    @Override
    void attach() throws IOException {
        if (session.stale()) {
            PcapHandle.Builder builder = new PcapHandle.Builder(name())
                    .snaplen(Math.min(link.mtu(), FrameBuffers.MAX_FRAME_BYTES) + LINK_OVERHEAD_BYTES)
                    .bufferSize(BUFFER_BYTES)
                    .promiscuousMode(PromiscuousMode.PROMISCUOUS)
                    .immediateMode(true)
                    .timeoutMillis(IDLE_MILLIS)
                    .timestampPrecision(PcapHandle.TimestampPrecision.NANO)
                    .direction(PcapHandle.PcapDirection.IN);
            session.reopen(builder, SvFilter.expression());
            earlierDrops = drops;
        }
    }

    @Override
    void tend() {
        PcapHandle handle = session.handle();
        if (handle != null) {
            try {
                drops = earlierDrops + handle.getStats().getNumPacketsDropped();
            } catch (PcapNativeException | NotOpenException e) {
                session.fail(handle);
            }
        }
    }

    @Override
    void release() {
        session.close();
    }
}
