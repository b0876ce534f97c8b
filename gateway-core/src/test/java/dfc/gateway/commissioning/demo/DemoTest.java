package dfc.gateway.commissioning.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.command.Invocation;
import dfc.gateway.cli.text.DemoText;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DemoTest {
    @Test
    void meetsItsLimitsOnOneScreen() {
        String text = Invocation.of("demo").result();

        assertThat(text).contains("within the limits").doesNotContain("NaN");
        assertThat(text.lines()).hasSizeLessThanOrEqualTo(25).isNotEmpty().allMatch(line -> line.length() <= 100);
        // 400 us at 50 Hz is 0.126 rad, which is 100 A of 800 A; the harmonics add a little.
        assertThat(text).containsPattern("loses its clock +10[0-5]\\.\\d A +0\\.\\d+ A");
        assertThat(text).containsPattern("without the gateway +5\\.\\d+ s.*\\R.*with common-clock +0\\.00 s");
    }

    @Test
    void noticesADelayThatIsOffByFiveMicrosecondsAndAClockThatIsNotHeld() {
        Scenario scenario = new Scenario();
        PipelineSettings right = scenario.settings();
        Map<String, StreamSettings> streams = new HashMap<>(right.streams());
        streams.compute("LINE2_A", (svId, own) -> own.withDelay(own.delayNanos() + 5000, Map.of()));
        streams.compute("LINE3_B", (svId, own) -> own.withTiming(TimingMode.TRUST, Latency.ZERO));

        Demo demo = Demo.run(scenario, right.withStreams(right.defaults(), streams));

        assertThat(demo.missed()).containsExactly("LINE2_A", "LINE3_B");
        assertThat(DemoText.of(demo)).doesNotContain("within the limits");
    }
}
