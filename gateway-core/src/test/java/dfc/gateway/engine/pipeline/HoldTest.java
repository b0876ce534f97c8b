package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.RecorderClock;
import dfc.gateway.engine.correction.Hold;
import dfc.gateway.engine.settings.PipelineSettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "37, 0", "212, 0", "600, 0", "-100, 0", "212, 4800"})
    void holdThatIsWorkedOutIsTheOneThatIsMeasured(int delayMicros, int publishedRate) {
        PipelineSettings settings = Lab.all(Lab.delay(delayMicros * 1e-6));
        settings = publishedRate == 0 ? settings : Lab.converted(settings, publishedRate, 1);
        Hold hold = Hold.of(settings.defaults(), 4000);
        // For twelve frames the path is longer, so that their samples wait as long as any can.
        MergingUnit unit = MergingUnit.named("MU")
                .latency(0.5e-3)
                .jitter(1e-6)
                .with(Fault.clockLost(3, Fault.FOREVER, 3, 0))
                .with(Fault.pathChanged(4, 4.003, 40e-6));
        Lab lab = new Lab(
                settings,
                RecorderClock.TRUE,
                5,
                1,
                unit,
                MergingUnit.named("PEER").latency(0.6e-3));

        assertThat(lab.until(2.9).status(unit).holdSeconds())
                .isBetween(hold.usualSeconds() - 250.1e-6, hold.usualSeconds() + 1e-9);
        assertThat(lab.until(4.5).status(unit).holdSeconds())
                .isBetween(hold.holdoverSeconds() - 750.1e-6, hold.holdoverSeconds());
    }
}
