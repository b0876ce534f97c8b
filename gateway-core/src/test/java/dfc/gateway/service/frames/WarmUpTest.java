package dfc.gateway.service.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(value = OS.LINUX, disabledReason = "the ring port is Linux's")
class WarmUpTest {
    private static PipelineStatus round(String yaml, int round) throws IOException {
        Pipeline pipeline = new WarmUp(ConfigurationFile.parse("gateway.yaml", yaml)).round(round);

        assertThat(pipeline.figures().get(GatewayFigure.RELOADS_SUCCEEDED)).isEqualTo(2);
        return pipeline.status();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delay: 0",
                "delay: 37us",
                "{input: [a, b], output: [c, d], delay: 37us}",
                "{other-streams: drop, streams: [{sv-id: MU, delay: 37us, expect: {source: 00-21-C1-12-34-56, conf-rev: 3}}]}"
            })
    void simulatedFramesPassBothPortsAndThePipeline(String yaml) throws IOException {
        PipelineStatus status = round(yaml, 1);

        ComposedStatus composed = status.composed().get(0);
        assertThat(status.framesPublished() - composed.count(StreamCounter.FRAMES_PUBLISHED))
                .isBetween(48_000L, 54_000L);
        assertThat(composed.count(StreamCounter.FRAMES_PUBLISHED)).isGreaterThan(10_000);
        assertThat(composed.count(StreamCounter.SAMPLES_FLAGGED)).isPositive();
        assertThat(composed.switches()).isGreaterThan(1);
        assertThat(status.streams().stream()
                        .filter(stream -> stream.count(StreamCounter.SAMPLES_PUBLISHED) > 1000)
                        .count())
                .isEqualTo(6);
    }

    @Test
    void commonClockIsRehearsedWhetherTheUserHasOneOrNot() throws IOException {
        assertThat(round("delay: 0", 1).commonClock()).isNull();
        for (PipelineStatus status : List.of(round("delay: 0", 2), round("common-clock: [A, B]", 1))) {
            assertThat(status.commonClock().members()).isEqualTo(5);
            assertThat(status.commonClock().lapses()).isPositive();
        }
    }

    @Test
    void halfOfAPairRehearsesTakingAHoldoverUp() throws IOException {
        PipelineStatus status = round(
                "{input: [a, b], output: a, prp-lan: A, streams: [{sv-id: MU, delay: 37us, publish-as: {sv-id: C}}], other-streams: drop}",
                0);

        StreamStatus held = status.streams().stream()
                .filter(stream -> stream.svId().equals("WARM_M1"))
                .findFirst()
                .orElseThrow();

        assertThat(held.count(StreamCounter.SAMPLES_YIELDED))
                .as(held.counters().toString())
                .isBetween(4000L, 6000L);
        assertThat(held.count(StreamCounter.SAMPLES_PUBLISHED)).isGreaterThan(1000);
    }
}
