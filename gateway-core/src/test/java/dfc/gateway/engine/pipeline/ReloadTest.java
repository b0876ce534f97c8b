package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.sv.codec.Identity;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReloadTest {
    private static final StreamSettings DELAYED = Lab.delay(330e-6);
    private static final PipelineSettings BEFORE =
            PipelineSettings.DEFAULT.withStreams(StreamSettings.DEFAULT, Map.of("MU", DELAYED));

    private final MergingUnit unit = MergingUnit.named("MU").delay(330e-6).jitter(3e-6);
    private final MergingUnit peer = MergingUnit.named("PEER").latency(0.7e-3).jitter(3e-6);

    private static PipelineSettings naming(StreamSettings settings) {
        return BEFORE.withStreams(StreamSettings.DEFAULT, Map.of("MU", settings));
    }

    private static PipelineSettings publishedAs(String svId) {
        return naming(Lab.with(DELAYED, 0, 0, new Identity(svId, 0x4101, null, null, null)));
    }

    private Lab reloaded(double at, PipelineSettings after) {
        Lab lab = new Lab(BEFORE, RecorderClock.drifting(0.01, 30), at + 1.5, 1, unit, peer).until(at);
        lab.pipeline.reload(after);
        return lab.finish();
    }

    static Stream<PipelineSettings> sameInEffect() {
        return Stream.of(
                naming(Lab.with(DELAYED, 4000, 0, null)),
                naming(Lab.with(DELAYED, 0, 2, null)),
                Lab.at(50, BEFORE),
                PipelineSettings.DEFAULT
                        .withForwardOthers(false)
                        .withStreams(BEFORE.streams())
                        .withReferences(Set.of("PEER")));
    }

    @ParameterizedTest
    @MethodSource("sameInEffect")
    void statingWhatWasLearnedLosesNoSampleAndEndsNoHoldover(PipelineSettings after) {
        unit.with(Fault.clockLost(1, 9, 35, 0));
        Lab lab = reloaded(1.5, after);

        assertThat(lab.missing(unit, 0.1, 2.9)).isZero();
        assertThat(lab.outputs(unit)).hasSizeGreaterThan(7000).allMatch(o -> o.synch() == 2 && o.micros() < 1);
    }

    @Test
    void delayThatIsTakenAwayLosesNoSampleEither() {
        assertThat(reloaded(0.5, naming(StreamSettings.DEFAULT)).missing(unit, 0.1, 1.9))
                .isZero();
    }

    @Test
    void publishAsThatTakesALiveStreamsNameIsAnAlarmAtTheStartAndAfterAReload() {
        for (Lab lab : List.of(Lab.run(publishedAs("PEER"), 0.5, unit, peer), reloaded(0.5, publishedAs("PEER")))) {
            assertThat(lab.status(unit).alarms()).contains(Alarm.NAME_TAKEN);
        }
        assertThat(reloaded(0.5, publishedAs("FREE")).status(unit).alarms()).isEmpty();
    }

    @Test
    void reloadForgetsASilentStreamUnlessTheFileNamesIt() {
        unit.with(Fault.silence(0.3, 2.5));
        peer.with(Fault.silence(0.3, 9));
        Lab lab = new Lab(BEFORE, RecorderClock.TRUE, 3, 1, unit, peer, MergingUnit.named("LIVE")).until(2);
        assertThat(lab.status(peer).state()).isEqualTo(StreamState.LOST);
        lab.pipeline.reload(BEFORE);

        assertThat(lab.until(2.1).status().streams())
                .extracting(StreamStatus::svId)
                .containsExactlyInAnyOrder("MU", "LIVE");
    }
}
