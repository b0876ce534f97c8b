package dfc.gateway.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dfc.gateway.service.link.Golden;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Statuses;
import dfc.gateway.service.monitor.http.Monitor;
import dfc.gateway.service.monitor.http.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusCommandTest {
    private final Monitor monitor = Monitor.listen(Web.ANY_PORT);
    private final String address = new Web(monitor.address()).hostAndPort();

    StatusCommandTest() throws IOException {}

    @AfterEach
    void close() {
        monitor.close();
    }

    @Test
    void theTableShowsEachStreamAndNothingThatSteersATerminal() throws IOException {
        monitor.watch(Statuses::example, tap -> {});

        String table = Invocation.of("status", "--http", address).result();

        assertThat(table).doesNotContain("\u001b");
        Golden.check("status.txt", table);
    }

    @Test
    void aConfigurationForAllInterfacesIsAskedOnLoopback(@TempDir Path folder) throws IOException {
        monitor.watch(Statuses::example, tap -> {});
        Path file = Files.writeString(
                folder.resolve("gateway.yaml"),
                "http: 0.0.0.0:" + monitor.address().getPort());

        String json = Invocation.of("status", "--config", file, "--json").result();

        assertThat(Json.read(json, JsonNode.class).at("/streams/0/shiftSeconds").asDouble())
                .isEqualTo(0.0002625);
    }

    @Test
    void anUnhealthyGatewayIsShownAndFails() {
        monitor.watch(() -> Statuses.service(ServiceStatus.Health.failing("eth2 is down"), List.of()), tap -> {});

        Invocation status = Invocation.of("status", "--http", address);

        assertThat(status.exitCode()).isEqualTo(Main.FAILED);
        assertThat(status.out()).contains("have arrived, but were refused: 21 cut-short, 23 stream-limit");
        assertThat(status.err()).isEqualTo(address + ": not healthy: eth2 is down\n");
    }

    @Test
    void aGatewayThatIsNotReadyOrHasGoneIsOneLine() {
        assertThat(Invocation.of("status", "--http", address).error(Main.FAILED))
                .startsWith(address + ": not ready yet");

        monitor.close();

        assertThat(Invocation.of("status", "--http", address).error(Main.FAILED))
                .isEqualTo(address
                        + ": no gateway answers (Connection refused); start one, or give its address with --http");
    }

    @Test
    void anotherServerIsNotTakenForAGateway() throws IOException {
        HttpServer other = HttpServer.create(Web.ANY_PORT, 0);
        other.start();
        try {
            assertThat(Invocation.of("status", "--http", other.getAddress().getPort())
                            .error(Main.FAILED))
                    .contains("what answers there (HTTP 404) is no gateway");
        } finally {
            other.stop(0);
        }
    }
}
