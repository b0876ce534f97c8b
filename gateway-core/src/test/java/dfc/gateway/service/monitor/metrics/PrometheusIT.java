package dfc.gateway.service.monitor.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.monitor.http.LiveGateway;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files in deploy/, unchanged, with a real Prometheus that scrapes the running product. */
class PrometheusIT {
    private static final Path DEPLOY = Path.of("../deploy");
    private static final String API = "http://127.0.0.1:9090/api/v1/";
    /** A series' name, with its matchers if it has any. No label or function that we use starts like one. */
    private static final Pattern SELECTOR = Pattern.compile("\\b(?:up|(?:dfc|jvm|process)_\\w+)\\b(?:\\{[^}]*})?");
    /** These need an accelerator, two LANs or a unit in holdover, so only the golden scrape has them. */
    private static final List<String> NOT_LIVE = List.of(
            "dfc_backend_round_trip_seconds",
            "dfc_backend_info{active=\"software\",configured",
            "dfc_stream_drift_ratio{",
            "dfc_lan_healthy");

    @TempDir
    private Path folder;

    @Test
    void theRulesPassTheirCases() {
        Machine.requireTool("promtool");

        Machine.run("promtool", "check", "config", DEPLOY + "/prometheus/prometheus.yml")
                .succeeded();
        Machine.run("promtool", "test", "rules", DEPLOY + "/prometheus/alerts.test.yml")
                .succeeded();
    }

    @Test
    void theTilesExcuseStreamsOutOfServiceAndCountTheAlarmsOfComposedOnes() throws IOException {
        Machine.requireTool("promtool");
        StringBuilder cases = new StringBuilder("""
                tests:
                  - input_series:
                      - {series: 'dfc_streams{state="lost", instance="a"}', values: "2"}
                      - {series: 'dfc_streams{state="free-running", instance="a"}', values: "3"}
                      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", instance="a"}', values: "1"}
                      - {series: 'dfc_stream_state{state="lost", sv_id="MU02", instance="a"}', values: "1"}
                      - {series: 'dfc_stream_state{state="free-running", sv_id="MU03", instance="a"}', values: "1"}
                      - {series: 'dfc_stream_out_of_service{sv_id="MU02", instance="a"}', values: "1"}
                      - {series: 'dfc_stream_out_of_service{sv_id="MU03", instance="a"}', values: "1"}
                      - {series: 'dfc_stream_out_of_service{sv_id="MU01", instance="b"}', values: "1"}
                      - {series: 'dfc_composed_alarm{alarm="no-source", instance="a"}', values: "1"}
                    promql_expr_test:
                """);
        Map<String, String> tiles = new HashMap<>();
        for (JsonNode panel : dashboard().path("panels")) {
            tiles.put(
                    panel.path("title").asText(),
                    panel.at("/targets/0/expr").asText().replace("$gateway", ".*"));
        }
        Map.of("Lost or absent", 1, "Not on time", 2, "Alarms", 1, "Out of service", 3)
                .forEach((title, count) ->
                        cases.append("      - {expr: '%s', exp_samples: [{labels: '{}', value: %s}]}\n"
                                .formatted(tiles.get(title), count)));

        Path file = Files.writeString(folder.resolve("tiles.yml"), cases);
        Machine.run("promtool", "test", "rules", file.toString()).succeeded();
    }

    @Test
    void everyQueryOfTheDashboardAndTheAlertsFindsItsSeries() throws IOException {
        Machine.requireTool("prometheus");
        // An absent stream, an unexpected one and an alarm give the series that only trouble has.
        Path configuration = Files.writeString(
                folder.resolve("gateway.yaml"),
                "streams: [{sv-id: ABSENT}, {sv-id: MU01, voltage-references: [{sv-id: MU02}]},"
                        + " {sv-id: MU03, expect: {conf-rev: 99}}, {sv-id: IDLE, out-of-service: true}]\ncommon-clock: [MU01, MU02]\n"
                        + "composed: [{publish-as: {sv-id: LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000},"
                        + " parts: [{first-of: [{sv-id: MU01}, {sv-id: ABSENT}]}, {sv-id: MU03}]}]");
        try (LiveGateway gateway = new LiveGateway("", "--delay=37us --hold-budget=100us --config " + configuration);
                Running units = gateway.simulate("--units 3 --duration 5min");
                Running prometheus = gateway.network.start(
                        "prometheus",
                        "--config.file=" + DEPLOY + "/prometheus/prometheus.yml",
                        "--storage.tsdb.path=" + folder.resolve("data"),
                        "--web.listen-address=127.0.0.1:9090")) {
            Machine.await(
                    "two scrapes with both streams",
                    () -> query(gateway, "rate(dfc_stream_frames_published_total[1m]) > 0")
                                    .at("/data/result")
                                    .size()
                            == 2);

            JsonNode rules = gateway.json(API + "rules");
            assertThat(rules.findValuesAsText("health")).isNotEmpty().doesNotContain("err");
            rules.findValuesAsText("query").forEach(alert -> check(gateway, alert));
            for (String panel : dashboardQueries()) {
                JsonNode result = check(gateway, panel);
                assertThat(!result.isEmpty() || NOT_LIVE.stream().anyMatch(panel::contains))
                        .as("%s has data", panel)
                        .isTrue();
            }
            assertThat(query(gateway, "dfc_shift_seconds{sv_id=\"MU01\"}")
                            .at("/data/result/0/value/1")
                            .asDouble())
                    .isEqualTo(37e-6);
            gateway.network
                    .run("sh", "-c", "curl -sf --noproxy '*' http://127.0.0.1:9850/metrics | promtool check metrics")
                    .succeeded();
            assertThat(units.alive() && prometheus.alive()).isTrue();
        }
        assertThat(Path.of("src/test/resources/golden/metrics.txt")).content().contains(NOT_LIVE);
    }

    private static JsonNode dashboard() throws IOException {
        Path file = DEPLOY.resolve("grafana/provisioning/dashboards/dfc-gateway.json");
        return Json.read(Files.readString(file), JsonNode.class);
    }

    /** The panels' and the variables' queries, filled in as Grafana would. */
    private static List<String> dashboardQueries() throws IOException {
        JsonNode dashboard = dashboard();
        List<String> queries = new ArrayList<>(dashboard.findValuesAsText("expr"));
        for (JsonNode variable : dashboard.at("/templating/list")) {
            if (variable.path("type").asText().equals("query")) {
                queries.add(variable.path("query")
                        .asText()
                        .replaceFirst("label_values\\((.*), (\\w+)\\)", "$1 unless on ($2) vector(1)"));
            }
        }
        assertThat(queries).isNotEmpty();
        return queries.stream()
                .map(query -> query.replace("$gateway", "127.0.0.1:9850")
                        .replace("$stream", "MU01")
                        .replace("$__rate_interval", "1m"))
                .toList();
    }

    /** Evaluates the query, and each of its selectors alone, which must match a series. */
    private static JsonNode check(LiveGateway gateway, String query) {
        List<String> selectors =
                SELECTOR.matcher(query).results().map(MatchResult::group).toList();
        assertThat(selectors).as(query).isNotEmpty();
        for (String selector : selectors) {
            if (NOT_LIVE.stream().noneMatch(selector::startsWith)) {
                assertThat(query(gateway, selector).at("/data/result"))
                        .as(selector)
                        .isNotEmpty();
            }
        }
        JsonNode answer = query(gateway, query);
        assertThat(answer.path("status").asText()).as("%s: %s", query, answer).isEqualTo("success");
        return answer.at("/data/result");
    }

    private static JsonNode query(LiveGateway gateway, String query) {
        return gateway.json("--data-urlencode", "query=" + query, API + "query");
    }
}
