package dfc.gateway.bench.speed;

import com.fasterxml.jackson.databind.JsonNode;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.service.link.Json;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** The gateway's status at one moment. A figure that it lacks is an error, so that a new name cannot pass for a zero. */
record Counters(JsonNode status) {
    /** Twice as long as the server shares an answer. */
    private static final int SETTLE_MILLIS = 500;

    static Counters read() throws IOException {
        return new Counters(Json.read(Contender.fetch("/api/status"), JsonNode.class));
    }

    /** For after the probe has ended: no answer from before that is still being shared. */
    static Counters readSettled() throws IOException, InterruptedException {
        Thread.sleep(SETTLE_MILLIS);
        return read();
    }

    boolean reloaded() {
        return status.requiredAt("/reloads/succeeded").asInt() > 0;
    }

    long port(String name) {
        return status.requiredAt("/ports/" + name).asLong();
    }

    /** Over the probe's streams. */
    long samples(String counter) {
        return sum("/counters/samples-" + counter);
    }

    /** Over the probe's streams. */
    long waiting() {
        return sum("/samplesWaiting");
    }

    /** The causes that have any samples, apart from the other LAN's copies. */
    Map<String, Long> unpublished() {
        Map<String, Long> causes = new TreeMap<>();
        StreamCounter.UNPUBLISHED.forEach(counter -> causes.put(counter.cause(), samples(counter.cause())));
        causes.remove(StreamCounter.SAMPLES_DUPLICATE.cause());
        causes.values().removeIf(count -> count == 0);
        return causes;
    }

    private long sum(String pointer) {
        long sum = 0;
        for (JsonNode stream : status.required("streams")) {
            if (stream.required("svId").asText().startsWith("MU_")) {
                sum += stream.requiredAt(pointer).asLong();
            }
        }
        return sum;
    }
}
