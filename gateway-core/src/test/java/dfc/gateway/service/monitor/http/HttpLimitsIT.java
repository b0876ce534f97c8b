package dfc.gateway.service.monitor.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.service.link.Statuses;
import dfc.gateway.testing.Machine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The server's limits, over real sockets on loopback. Times are only ever checked from below, so load cannot fail them. */
class HttpLimitsIT {
    private static final String HEALTH = "GET /health HTTP/1.1\r\nHost: gateway\r\n\r\n";

    private final Monitor monitor = Monitor.listen(Web.ANY_PORT);
    private final Web web = new Web(monitor.address());
    private final AtomicInteger statusesTaken = new AtomicInteger();
    private final List<Socket> sockets = new ArrayList<>();

    HttpLimitsIT() throws IOException {
        monitor.watch(
                () -> {
                    statusesTaken.incrementAndGet();
                    return Statuses.example();
                },
                tap -> {});
    }

    @AfterEach
    void close() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        monitor.close();
    }

    @Test
    void onlyReadingIsAllowed() throws IOException {
        for (String method : List.of("POST", "PUT", "DELETE", "TRACE")) {
            assertThat(exchange(method + " /api/status HTTP/1.1\r\n\r\n"))
                    .startsWith("HTTP/1.1 405")
                    .contains("allow: GET, HEAD");
        }
        assertThat(exchange("HEAD /health HTTP/1.0\r\n\r\n"))
                .startsWith("HTTP/1.1 200")
                .endsWith("\r\n\r\n");
    }

    @Test
    void whatIsTooLargeOrIsNotHttpIsRefusedAndClosed() throws IOException {
        String padding = "x".repeat(HttpLimits.REQUEST_BYTES);

        assertThat(exchange("GET /" + padding)).startsWith("HTTP/1.1 431");
        assertThat(exchange("GET / HTTP/1.1\r\nCookie: " + padding)).startsWith("HTTP/1.1 431");
        assertThat(exchange("\r\n".repeat(HttpLimits.REQUEST_BYTES / 2 + 1))).startsWith("HTTP/1.1 431");
        assertThat(exchange("GET / HTTP/1.1\r\nContent-Length: 9999999999\r\n\r\n"))
                .startsWith("HTTP/1.1 413");
        assertThat(exchange("GET / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"))
                .startsWith("HTTP/1.1 413");
        assertThat(exchange("hello there\r\n\r\n")).startsWith("HTTP/1.1 400");
        assertThat(exchange("GET /health HTTP/1.0\r\nCookie: " + padding.substring(100) + "\r\n\r\n"))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void pipelinedRequestsGetOneAnswer() throws IOException {
        assertThat(exchange(HEALTH.repeat(20))).containsOnlyOnce("HTTP/1.1 200").contains("connection: close");
    }

    @Test
    void aRequestThatNeverEndsIsCutOffWhileOthersAreServed() throws Exception {
        long start = System.nanoTime();
        Socket slow = connect("GET /metrics HTTP/1.1\r\nHost: ");

        assertThat(web.text("/health")).isEqualTo("ok\n");
        assertThat(readToEnd(slow)).isEmpty();
        assertThat(since(start)).isGreaterThanOrEqualTo(Duration.ofSeconds(HttpLimits.EXCHANGE_SECONDS));
    }

    @Test
    void idleConnectionsMakeRoomForANewOne() throws Exception {
        for (int idle = 0; idle < HttpLimits.CONNECTIONS; idle++) {
            connect("");
        }

        assertThat(web.text("/health")).isEqualTo("ok\n");

        assertThat(readToEnd(sockets.get(0))).isEmpty();
        // Had the first one only timed out, the second would have gone with it.
        sockets.get(1).getOutputStream().write("GET /health HTTP/1.0\r\n\r\n".getBytes(ISO_8859_1));
        assertThat(readToEnd(sockets.get(1))).startsWith("HTTP/1.1 200");
    }

    @Test
    void aFloodOfRequestsIsPacedAndSharesItsAnswers() throws Exception {
        long start = System.nanoTime();
        for (int request = 0; request < 2 * HttpLimits.REQUESTS_PER_SECOND + HttpLimits.CONNECTIONS; request++) {
            web.text("/metrics?" + request);
        }
        long taken = statusesTaken.get();

        assertThat(since(start)).isGreaterThanOrEqualTo(Duration.ofSeconds(2));
        assertThat(taken).isLessThanOrEqualTo(since(start).toNanos() / HttpLimits.FRESH_NANOS + 3);
    }

    @Test
    void aFloodOfConnectionsIsPaced() throws IOException {
        long start = System.nanoTime();
        for (int connection = 0;
                connection <= HttpLimits.CONNECTIONS_PER_SECOND + HttpLimits.CONNECTIONS;
                connection++) {
            assertThat(exchange("GET /health HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 200");
        }

        assertThat(since(start)).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    private String exchange(String request) throws IOException {
        return readToEnd(connect(request));
    }

    private Socket connect(String request) throws IOException {
        Socket socket =
                new Socket(monitor.address().getAddress(), monitor.address().getPort());
        sockets.add(socket);
        socket.setSoTimeout((int) Machine.PATIENCE.toMillis());
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        return socket;
    }

    private static String readToEnd(Socket socket) throws IOException {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        try {
            socket.getInputStream().transferTo(answer);
        } catch (SocketException reset) {
            // A server that closes with bytes unread ends the connection this way, after its answer.
        }
        return answer.toString(ISO_8859_1);
    }

    private static Duration since(long startNanos) {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }
}
