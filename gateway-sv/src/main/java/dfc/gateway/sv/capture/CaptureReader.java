package dfc.gateway.sv.capture;

import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.codec.MacAddress;
import io.netty.buffer.ByteBuf;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The Ethernet frames of a pcap or pcapng file, gzipped or not, in the file's order. The file may be a pipe. */
public final class CaptureReader implements FrameSource {
    private static final int BATCH_RECORDS = 256;
    private static final int GZIP_BUFFER_BYTES = 1 << 16;
    private static final int GZIP_MAGIC = 0x1F8B;
    private static final String FOREIGN =
            "not a pcap or pcapng capture, gzipped or not; save it as pcapng from Wireshark";

    private final String name;
    private final CountedStream file;
    private final InputStream content;
    private final long totalBytes;
    private final Window window;
    private final Records records;
    private final Records.Listener listener = this::deliver;

    private @Nullable FrameSink sink;
    private long frameNumber;
    private long deliveredFrames;
    private long snappedFrames;
    private long foreignFrames;
    private int foreignLinkType;
    private boolean cooked;
    private boolean cutOff;

    CaptureReader(String name, InputStream in, long totalBytes) throws IOException {
        this.name = name;
        this.totalBytes = totalBytes;
        file = new CountedStream(in);
        try {
            content = unzipped(file);
            window = new Window(content);
            records = recognise(window);
        } catch (EOFException e) {
            throw new IOException(name + ": the file ends inside its header; capture or copy it again", e);
        } catch (Damage e) {
            throw new IOException(name + ": " + e.getMessage(), e);
        } catch (IOException e) {
            throw FileErrors.cannot("read", name, e);
        }
    }

    /** Every IOException of a reader has one whole line for the user as its message. */
    public static CaptureReader open(Path path) throws IOException {
        InputStream in;
        try {
            // Unlike a channel's stream, this one reads pipes too.
            in = new FileInputStream(path.toFile());
        } catch (IOException e) {
            throw FileErrors.cannot("read", FileErrors.name(path), e);
        }
        try {
            return new CaptureReader(FileErrors.name(path), in, path.toFile().length());
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Never returns 0. A file that is cut off ends with its last whole frame, and with a warning. */
    @Override
    public int poll(FrameSink target) throws IOException {
        sink = target;
        long before = deliveredFrames;
        try {
            for (long i = 0; (i < BATCH_RECORDS || deliveredFrames == before) && !cutOff && !window.atEnd(); i++) {
                records.next(listener);
            }
        } catch (EOFException e) {
            cutOff = true;
        } catch (ZipException e) {
            // A wrong checksum at the end puts every frame before it in doubt.
            throw new IOException(name + ": the compressed file is damaged; copy it again", e);
        } catch (Damage e) {
            String wayOut = frameNumber == 0
                    ? "capture or copy it again"
                    : "keep what is sound with editcap -r IN OUT 1-" + frameNumber;
            throw new IOException(
                    name + ": frame " + (frameNumber + 1) + ": the file is damaged: " + e.getMessage() + "; " + wayOut,
                    e);
        } catch (IOException e) {
            throw FileErrors.cannot("read", name, e);
        }
        if (deliveredFrames == 0 && foreignFrames > 0) {
            throw new IOException(
                    name + ": link type " + foreignLinkType + " is not Ethernet; capture on an Ethernet interface");
        }
        return deliveredFrames == before ? END : (int) (deliveredFrames - before);
    }

    /** Of the frame that is being delivered, or else the last one; from 1, as Wireshark counts. */
    public long frameNumber() {
        return frameNumber;
    }

    /** Of the file as it is on disk, for progress. */
    public long bytesRead() {
        return file.count();
    }

    /** 0 for a pipe. */
    public long totalBytes() {
        return totalBytes;
    }

    /** What the user should know about the part read so far, each as one whole line. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>();
        if (cutOff) {
            lines.add(
                    name + ": the capture is cut off after frame " + frameNumber + "; everything up to there was read");
        }
        if (snappedFrames > 0) {
            lines.add(name + ": the snap length cut " + snappedFrames + " of the frames short; capture with -s 0");
        }
        if (foreignFrames > 0) {
            lines.add(name + ": skipped " + foreignFrames + " of the frames, since link type " + foreignLinkType
                    + " is not Ethernet");
        }
        if (cooked) {
            lines.add(name + ": a Linux cooked capture has no destination addresses, so "
                    + MacAddress.format(LinkType.COOKED_DESTINATION)
                    + " stands in; capture on one interface to keep them");
        }
        return lines;
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    private void deliver(ByteBuf frame, long stampNanos, int linkType, long originalBytes) {
        frameNumber++;
        if (frame.readableBytes() < originalBytes) {
            snappedFrames++;
        }
        if (linkType == LinkType.COOKED || linkType == LinkType.COOKED_V2) {
            cooked = true;
            LinkType.uncook(frame, linkType);
        } else if (linkType != LinkType.ETHERNET) {
            foreignFrames++;
            foreignLinkType = linkType;
            return;
        }
        // The zeros that a crash leaves at a file's end read as empty frames from 1970.
        if (sink != null && frame.isReadable()) {
            deliveredFrames++;
            sink.accept(frame, stampNanos);
        }
    }

    private static InputStream unzipped(InputStream file) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, Short.BYTES);
        byte[] magic = in.readNBytes(Short.BYTES);
        in.unread(magic);
        boolean gzip =
                magic.length == Short.BYTES && ((magic[0] & 0xFF) << Byte.SIZE | (magic[1] & 0xFF)) == GZIP_MAGIC;
        return gzip ? new GZIPInputStream(in, GZIP_BUFFER_BYTES) : in;
    }

    private static Records recognise(Window window) throws IOException {
        if (window.atEnd()) {
            throw new Damage("the file is empty; give a pcap or pcapng capture");
        }
        try {
            window.require(Integer.BYTES);
        } catch (EOFException e) {
            throw new Damage(FOREIGN);
        }
        if (window.i32(0) == PcapngRecords.SECTION) {
            return new PcapngRecords(window);
        }
        if (PcapRecords.beginsWith(window.i32(0))) {
            return new PcapRecords(window);
        }
        throw new Damage(FOREIGN);
    }
}
