package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.intake.Stage;
import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.sv.codec.SvEncoder;
import io.netty.channel.ChannelHandlerContext;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StageChainTest {
    private static final int STRAYS = 500;

    private final List<WeakReference<Object>> streams = new ArrayList<>();
    private final List<WeakReference<Object>> parts = new ArrayList<>();

    private final class Watching extends Stage<Stage.Part> {
        @Override
        protected Part open(SvStream stream) {
            Part part = new Part() {};
            streams.add(new WeakReference<>(stream));
            parts.add(new WeakReference<>(part));
            return part;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            part(((ReceivedFrame) message).stream);
        }
    }

    /** The first stray has an APPID of its own, so no other takes its place among the known frames. */
    @Test
    void forgottenStreamKeepsNeitherItsPartsNorOtherStreamsInMemory() {
        StageChain chain =
                new StageChain(PipelineSettings.DEFAULT, new GatewayFigures(), (frame, settings) -> 0, new Watching());
        for (int i = 0; i < STRAYS; i++) {
            SvEncoder stray = new SvEncoder("stray " + (1000 + i)).appId(i == 0 ? 0x4000 : 0x4001);
            chain.accept(stray.channels(8).encode(), i * 6_000_000_000L);
        }
        System.gc();

        assertThat(parts).hasSize(STRAYS);
        assertThat(reachable(parts))
                .as("parts, of the two that came within 10 s")
                .isEqualTo(2);
        assertThat(reachable(streams)).as("those two, and three known frames").isBetween(2L, 5L);
        Reference.reachabilityFence(chain);
    }

    @Test
    void everyStreamReportsEveryTenMillisecondsButNotInTheSameFrame() {
        List<List<Long>> reports = new ArrayList<>();
        Stage<Stage.Part> reporting = new Stage<>() {
            @Override
            protected Part open(SvStream stream) {
                List<Long> own = new ArrayList<>();
                reports.add(own);
                return new Part() {
                    @Override
                    public void report(long nowNanos) {
                        own.add(nowNanos);
                    }
                };
            }

            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                part(((ReceivedFrame) message).stream);
            }
        };
        StageChain chain =
                new StageChain(PipelineSettings.DEFAULT, new GatewayFigures(), (frame, settings) -> 0, reporting);
        for (int i = 0; i < 4000; i++) {
            chain.accept(new SvEncoder("MU" + i % 5).channels(8).encode(), i * 50_000L);
        }

        assertThat(reports).hasSize(5).allSatisfy(own -> assertThat(own).hasSizeBetween(19, 21));
        assertThat(reports.stream().flatMap(List::stream)).doesNotHaveDuplicates();
    }

    private static long reachable(List<WeakReference<Object>> references) {
        return references.stream().filter(each -> each.get() != null).count();
    }
}
