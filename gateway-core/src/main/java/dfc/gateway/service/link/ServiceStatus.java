package dfc.gateway.service.link;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dfc.gateway.engine.status.Entry;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.fpga.backend.BackendStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The live gateway at one moment: all that the metrics, the status page and the health check know. As JSON it is the
 * document of {@code /api/status}, so the names of its fields, and of theirs, are promises.
 *
 * @param latency from a frame's arrival stamp until what it released was sent
 */
public record ServiceStatus(
        @JsonIgnore Facts facts,
        @JsonUnwrapped PipelineStatus pipeline,
        @JsonIgnore GatewayFigures figures,
        @JsonIgnore LatencyHistogram.Snapshot latency) {
    /** What is no number, and seldom changes. */
    public record Facts(
            String version,
            Health health,
            Ports ports,
            Backend backend,
            @Nullable InputCard card,
            List<Lan> lans) {}

    /** Whether the gateway can do its job. {@code reason} is one line, such as "eth1 is down". */
    public record Health(boolean healthy, String reason) {
        public static final Health OK = new Health(true, "ok");
        public static final Health WARMING_UP = failing("warming up");

        public static Health failing(String reason) {
            return new Health(false, reason);
        }
    }

    /** The interfaces. Of a pair, both names are given, and it is up if either is. */
    public record Ports(String input, boolean inputUp, String output, boolean outputUp) {}

    /** The backend that was asked for, the one that computes now, and why that is another. */
    public record Backend(String configured, String active, String reason) {
        public static final Backend SOFTWARE = of(BackendStatus.SOFTWARE);

        public static Backend of(BackendStatus status) {
            return new Backend(status.configured(), status.active(), status.reason());
        }
    }

    /**
     * One interface of a pair for PRP.
     *
     * @param port {@code input} or {@code output}
     * @param healthy whether it is up, and as an input not silent while the other is not
     */
    public record Lan(String lan, String port, String name, boolean up, boolean healthy) {}

    public Health health() {
        return facts.health;
    }

    @JsonAnyGetter
    Map<String, Object> factsAndFigures() {
        Map<String, Object> document = Json.fields(facts);
        for (GatewayFigure figure : GatewayFigure.values()) {
            figure.entry.show((double) figures.get(figure), document);
        }
        Entry.put(document, "loop/latency", latency);
        return document;
    }
}
