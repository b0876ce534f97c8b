package dfc.gateway.sv.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WrapAgainTest {
    @Test
    void frameIsKnownAgainExactlyIfItDiffersInItsSamplesAlone() {
        SvFrame view = new SvFrame();
        for (ByteBuf frame : Frames.varied(60)) {
            byte[] bytes = ByteBufUtil.getBytes(frame);
            assertThat(view.wrap(frame)).isEqualTo(Verdict.OK);
            Asdu asdu = view.asdu(0);
            int changing = view.asduCount() * (2 + asdu.dataLength() + (asdu.hasRefrTm() ? 8 : 0));
            int trailing = bytes.length - (view.end() - view.start());

            assertThat(IntStream.range(0, bytes.length).filter(at -> FrameFuzzer.checkAgain(frame, bytes, at)))
                    .hasSize(view.settable() ? changing + trailing : 0);
        }
    }

    @Test
    void decodingAnotherFrameForgetsTheRememberedOne() {
        ByteBuf first = new SvEncoder("MU01").encode();
        SvFrame view = new SvFrame();
        view.wrap(first);
        assertThat(view.wrapAgain(first)).isFalse();
        view.remember();
        assertThat(view.wrapAgain(first)).isTrue();
        view.wrap(new SvEncoder("ANOTHER").encode());

        assertThat(view.wrapAgain(first)).isFalse();
        assertThat(view.svId()).isEqualTo("ANOTHER");
    }
}
