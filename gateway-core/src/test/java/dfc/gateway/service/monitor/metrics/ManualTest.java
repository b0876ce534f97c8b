package dfc.gateway.service.monitor.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.status.Alarm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps docs/monitoring.md true to the catalogue, and the alert rules complete. */
class ManualTest {
    private final String manual = Files.readString(Path.of("../docs/monitoring.md"));
    private final String rules = Files.readString(Path.of("../deploy/prometheus/alerts.yml"));

    ManualTest() throws IOException {}

    @Test
    void theManualListsEveryMetricWithItsDescription() {
        Stream<String> figures = Stream.of(Metrics.SERVICE, Metrics.STREAM, Metrics.COMPOSED)
                .flatMap(List::stream)
                .map(metric -> metric.name() + ": " + metric.help())
                .distinct();
        String histogram = Metrics.LATENCY.getName() + ": " + Metrics.LATENCY.getHelp();

        assertThat(find("(?m)^\\| `(dfc_\\w+)\\S*` \\| (.*) \\|$", manual)
                        .map(row -> row.group(1) + ": " + row.group(2)))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(figures, Stream.of(histogram)).toList());
        assertThat(manual).contains(DetailedStreams.LIMIT + " streams");
    }

    @Test
    void everyAlertWaitsAndSaysWhatToDo() {
        assertThat(Stream.of(rules.split("- alert: ")).skip(1))
                .isNotEmpty()
                .allSatisfy(rule -> assertThat(rule).contains("for: ", "severity: ", "action: "));
    }

    @Test
    void everyAlertHasACase() throws IOException {
        String cases = Files.readString(Path.of("../deploy/prometheus/alerts.test.yml"));

        assertThat(find("alert: (\\w+)", rules))
                .isNotEmpty()
                .allSatisfy(alert -> assertThat(cases).contains('"' + alert.group(1) + '"'));
    }

    @Test
    void theManualSaysWhatToDoOnEveryAlarm() {
        assertThat(manual)
                .contains(Arrays.stream(Alarm.values())
                        .map(alarm -> "| `" + alarm.label() + "` |")
                        .toList());
    }

    private static Stream<MatchResult> find(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results();
    }
}
