package dfc.gateway.sv.capture;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.codec.SvFrame;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** Jazzer's target: any bytes are read to their end, or refused in one line that names the file. */
public final class CaptureFuzzer {
    private CaptureFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        try (CaptureReader reader = new CaptureReader("in.pcap", new ByteArrayInputStream(bytes), bytes.length)) {
            SvFrame decoder = new SvFrame();
            for (int polled = 0; polled != FrameSource.END; ) {
                polled = reader.poll((frame, stampNanos) -> {
                    assertTrue(frame.isReadable() && stampNanos >= 0);
                    decoder.wrap(frame);
                });
            }
            assertTrue(reader.bytesRead() <= bytes.length);
        } catch (IOException e) {
            assertTrue(
                    e.getMessage().matches("in\\.pcap: .+") && !e.getMessage().contains("null"), e.getMessage());
        }
    }
}
