package dfc.gateway.cli.command;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.cli.text.StatusText;
import dfc.gateway.service.link.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Show a running gateway's streams. Exits 1 unless it is healthy.")
final class StatusCommand extends Subcommand {
    private static final int PATIENCE_MILLIS = 5000;
    /** Several times the status of as many streams as a gateway takes. */
    private static final int ANSWER_BYTES = 16 << 20;

    @Mixin
    private HttpOption http;

    @Option(names = "--config", paramLabel = "FILE", description = "Take the address from this configuration.")
    private @Nullable Path file;

    @Option(names = "--json", description = "Print /api/status instead of the table.")
    private boolean json;

    private record Reply(int code, String body) {}

    @Override
    public Integer call() throws IOException {
        String gateway = HttpOption.reachable(http.address(file));
        JsonNode status = parse(gateway, ask(gateway));
        out().print(json ? Json.pretty(status) + "\n" : StatusText.of(status));
        if (!status.at("/health/healthy").asBoolean()) {
            out().flush();
            throw new IOException(
                    gateway + ": not healthy: " + status.at("/health/reason").asText());
        }
        return Main.DONE;
    }

    private static Reply ask(String gateway) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://" + gateway + "/api/status").toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(PATIENCE_MILLIS);
        connection.setReadTimeout(PATIENCE_MILLIS);
        connection.setInstanceFollowRedirects(false);
        try {
            int code = connection.getResponseCode();
            boolean ok = code == HttpURLConnection.HTTP_OK;
            try (InputStream body = ok ? connection.getInputStream() : connection.getErrorStream()) {
                byte[] bytes = body == null ? new byte[0] : body.readNBytes(ANSWER_BYTES);
                return new Reply(code, new String(bytes, StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new IOException(
                    gateway + ": no gateway answers (" + e.getMessage()
                            + "); start one, or give its address with --http",
                    e);
        } finally {
            connection.disconnect();
        }
    }

    private static JsonNode parse(String gateway, Reply reply) throws IOException {
        if (reply.code() == HttpURLConnection.HTTP_UNAVAILABLE) {
            throw new IOException(gateway + ": not ready yet; ask again in a moment");
        }
        String foreign = gateway + ": what answers there (HTTP " + reply.code()
                + ") is no gateway; give its address with --http";
        try {
            JsonNode status = Json.read(reply.body(), JsonNode.class);
            if (status == null || !status.path("streams").isArray() || !status.has("health")) {
                throw new IOException(foreign);
            }
            return status;
        } catch (JsonProcessingException e) {
            throw new IOException(foreign, e);
        }
    }
}
