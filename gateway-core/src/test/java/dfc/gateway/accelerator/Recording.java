package dfc.gateway.accelerator;

import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps every sample that it is sent. */
final class Recording implements FrameSink {
    record Sample(String svId, int smpCnt, List<Integer> values, List<Integer> qualities) {}

    final List<Sample> samples = new ArrayList<>();
    private final SvFrame view = new SvFrame();

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        view.wrap(frame);
        for (int i = 0; i < view.asduCount(); i++) {
            Asdu asdu = view.asdu(i);
            samples.add(new Sample(
                    view.svId(),
                    asdu.smpCnt(),
                    IntStream.range(0, asdu.channels()).mapToObj(asdu::value).toList(),
                    IntStream.range(0, asdu.channels()).mapToObj(asdu::quality).toList()));
        }
    }
}
