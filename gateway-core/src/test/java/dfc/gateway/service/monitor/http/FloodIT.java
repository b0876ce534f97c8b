package dfc.gateway.service.monitor.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Ill-mannered clients at the live product, on its own network's loopback, for as long as the streams run. */
class FloodIT {
    private static final int UNITS = 4;
    private static final int SECONDS = 6;
    private static final int RATE = 4000;
    private static final int FRAMES = UNITS * SECONDS * RATE;
    private static final int MOST_CONNECTIONS_EACH = 500;
    private static final int PATIENCE_MILLIS = 3000;

    private static final List<String> READERS =
            List.of("/metrics", "/api/status", "/", "/page/stream/2", "/page/stream/1");

    @Test
    void slowAndFloodingClientsCostNoFrame() throws Exception {
        try (LiveGateway gateway = new LiveGateway("", "--delay=37us");
                Running units = gateway.simulate("--units " + UNITS + " --duration " + SECONDS + "s")) {
            int answers = gateway.network.call(() -> flood(units));
            units.awaitExit().succeeded();

            Machine.await("the last frame", () -> {
                JsonNode status = gateway.status();
                return status.path("framesReceived").asLong() + dropped(status) >= FRAMES;
            });
            JsonNode status = gateway.status();
            assertThat(answers).as("the flood arrived").isGreaterThan(HttpLimits.CONNECTIONS);
            assertThat(dropped(status)).as(status.toString()).isZero();
            assertThat(status.path("framesReceived").asLong()).isEqualTo(FRAMES);
            assertThat(status.path("streams")).hasSize(UNITS).allSatisfy(stream -> {
                assertThat(stream.at("/counters/samples-lost").asLong(-1)).isZero();
                // Frames are withheld until the rate is learned, which takes longer while the simulator starts
                // unevenly.
                assertThat(stream.at("/counters/frames-published").asLong()).isGreaterThan(FRAMES / UNITS - RATE);
            });
        }
    }

    private static long dropped(JsonNode status) {
        JsonNode ports = status.path("ports");
        return ports.path("kernelDrops").asLong()
                + ports.path("framesShed").asLong()
                + ports.path("sendFailures").asLong();
    }

    /** Returns how many requests were answered with 200. */
    private static int flood(Running units) throws Exception {
        List<Callable<Integer>> clients = new ArrayList<>();
        for (int copy = 0; copy < 4; copy++) {
            READERS.forEach(path -> clients.add(() -> repeat("GET " + path + " HTTP/1.0\r\n\r\n", true, units)));
            clients.add(() -> repeat("GET /metrics HTTP/1.1\r\n\r\n".repeat(200), true, units));
            clients.add(() -> repeat("x".repeat(100_000), true, units));
            clients.add(() -> repeat("GET /metrics HTTP/1.1\r\nHost: never finished", false, units));
            clients.add(() -> repeat("GET / HTTP/1.1\r\n\r\n", false, units));
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            int answers = 0;
            for (Future<Integer> client : threads.invokeAll(clients)) {
                answers += client.get();
            }
            return answers;
        } finally {
            threads.shutdownNow();
        }
    }

    private static int repeat(String request, boolean reads, Running units) throws InterruptedException {
        int answers = 0;
        for (int connection = 0; connection < MOST_CONNECTIONS_EACH && units.alive(); connection++) {
            try (Socket socket = new Socket()) {
                socket.setReceiveBufferSize(reads ? 1 << 16 : 1);
                socket.setSoTimeout(PATIENCE_MILLIS);
                socket.connect(LiveGateway.ADDRESS, PATIENCE_MILLIS);
                socket.getOutputStream().write(request.getBytes(ISO_8859_1));
                if (!reads) {
                    Thread.sleep(PATIENCE_MILLIS);
                } else if (new String(socket.getInputStream().readAllBytes(), ISO_8859_1).startsWith("HTTP/1.1 200")) {
                    answers++;
                }
            } catch (IOException cutOff) {
                // The server may well hang up on such a client.
            }
        }
        return answers;
    }
}
