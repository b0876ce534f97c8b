package dfc.gateway.sv.codec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;

/** Jazzer's target: no bytes make the decoder throw, and whatever it accepts survives copying, relabelling and changing. */
public final class FrameFuzzer {
    private static final Identity RENAMED = new Identity("RENAMED_BY_THE_GATEWAY", 0x4321, 0x01_0C_CD_04_01_01L, 7, 5);
    private static final Relabel RELABEL = new Relabel(RENAMED);

    // Reused as the pipeline reuses them, so that state left by one frame would show in the next.
    private static final SvFrame FRAME = new SvFrame();
    private static final SvFrame VIEW = new SvFrame();
    private static final ByteBuf OUT = FrameBuffers.allocate();

    private FrameFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        // The array ends where the frame does, so a read past it throws.
        ByteBuf in = FrameBuffers.allocate(3 + bytes.length)
                .writeZero(3)
                .writeBytes(bytes)
                .skipBytes(3);
        if (FRAME.wrap(in) == Verdict.OK) {
            checkCopy(null, Frames.identity(FRAME));
            checkCopy(RELABEL, RENAMED);
            checkAgain(in, bytes, Math.floorMod(Arrays.hashCode(bytes), bytes.length));
        }
    }

    /** Changes one byte, and tells whether the frame is still known. If so, it must read as if it had been decoded. */
    static boolean checkAgain(ByteBuf in, byte[] bytes, int at) {
        SvFrame known = new SvFrame();
        known.wrap(in);
        known.remember();
        byte[] changed = bytes.clone();
        changed[at] ^= (byte) (1 << at % Byte.SIZE);
        ByteBuf other = FrameBuffers.copyOf(changed);
        if (!known.wrapAgain(other)) {
            return false;
        }
        SvFrame decoded = new SvFrame();
        assertEquals(Verdict.OK, decoded.wrap(other));
        assertEquals(Frames.identity(decoded), Frames.identity(known));
        assertEquals(Frames.content(decoded), Frames.content(known));
        assertEquals(decoded.hasPrpTrailer(), known.hasPrpTrailer());
        assertEquals(decoded.cameOverLanB(), known.cameOverLanB());
        assertEquals(decoded.hasHsrTag(), known.hasHsrTag());
        return true;
    }

    private static void checkCopy(Relabel relabel, Identity expected) {
        FRAME.copyTo(OUT, relabel, VIEW);
        assertEquals(expected, Frames.identity(VIEW));
        assertEquals(Frames.content(FRAME), Frames.content(VIEW));

        Asdu last = VIEW.asdu(VIEW.asduCount() - 1);
        last.setSmpCnt(14_399);
        last.setSmpSynch(254);
        last.setRefrTm(-1);
        if (last.channels() > 0) {
            last.setPair(last.channels() - 1, Integer.MIN_VALUE, Quality.TEST);
        }
        if (OUT.readableBytes() <= FrameBuffers.MAX_FRAME_BYTES) {
            SvFrame reread = new SvFrame();
            assertEquals(Verdict.OK, reread.wrap(OUT));
            assertEquals(expected, Frames.identity(reread));
            assertEquals(Frames.content(VIEW), Frames.content(reread));
            assertEquals(List.of(14_399, 254), List.of(last.smpCnt(), last.smpSynch()));
            assertFalse(reread.hasHsrTag() || reread.hasPrpTrailer());
        }
    }
}
