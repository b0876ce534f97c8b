package dfc.gateway.service.monitor.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.service.link.Golden;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Statuses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MonitorTest {
    private final Monitor monitor = Monitor.listen(Web.ANY_PORT);
    private final Web web = new Web(monitor.address());

    MonitorTest() throws IOException {}

    @AfterEach
    void close() {
        monitor.close();
    }

    @Test
    void healthFailsWithItsReasonUntilAllIsWell() throws Exception {
        assertThat(line("/health")).isEqualTo("503 warming up\n");

        AtomicBoolean up = new AtomicBoolean();
        monitor.watch(
                () -> Statuses.service(
                        up.get() ? ServiceStatus.Health.OK : ServiceStatus.Health.failing("eth1 is down"), List.of()),
                tap -> {});
        assertThat(line("/health")).isEqualTo("503 eth1 is down\n");
        assertThat(web.text("/metrics")).contains("\ndfc_healthy 0.0\n");

        up.set(true);
        Thread.sleep(HttpLimits.FRESH_NANOS / 1_000_000 + 1);
        assertThat(line("/health?from=docker")).isEqualTo("200 ok\n");
        assertThat(web.text("/metrics")).contains("\ndfc_healthy 1.0\n");
    }

    @Test
    void statusKeepsItsFieldsAndTheSvIdAsItCame() throws Exception {
        monitor.watch(Statuses::example, tap -> {});

        JsonNode status = Json.read(web.text("/api/status"), JsonNode.class);

        assertThat(status.at("/streams/1/svId").asText()).isEqualTo(Statuses.MARKUP);
        assertThat(status.at("/streams/1/shiftSeconds").isNull()).isTrue();
        Golden.check("status.json", Json.pretty(status) + "\n");
    }

    @Test
    void anUnknownPathNamesTheKnownOnes() throws Exception {
        monitor.watch(Statuses::example, tap -> {});

        assertThat(line("/page/../../etc/passwd")).startsWith("404 no such page; try /");
    }

    @Test
    void aFaultInOneAnswerDoesNotStopTheServer() throws Exception {
        AtomicBoolean broken = new AtomicBoolean();
        monitor.watch(() -> broken.getAndSet(false) ? List.<ServiceStatus>of().get(0) : Statuses.example(), tap -> {});
        broken.set(true);

        assertThat(line("/health")).startsWith("500 internal error");
        assertThat(line("/health")).isEqualTo("200 ok\n");
    }

    @Test
    void aPortInUseIsOneLine() {
        InetSocketAddress taken = monitor.address();

        assertThatThrownBy(() -> Monitor.listen(taken))
                .isInstanceOf(IOException.class)
                .hasMessage("127.0.0.1:" + taken.getPort()
                        + ": cannot serve HTTP (Address already in use); choose another address or port with --http");
    }

    private String line(String path) throws Exception {
        HttpResponse<String> response = web.get(path);
        return response.statusCode() + " " + response.body();
    }
}
