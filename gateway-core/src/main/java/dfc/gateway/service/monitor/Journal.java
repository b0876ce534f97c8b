package dfc.gateway.service.monitor;

import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.codec.WireText;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Logs each change once. A stream that flaps cannot flood the log: past an allowance, lines are only counted. */
final class Journal {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final int BURST_LINES = 2000;
    private static final int LINES_PER_REVIEW = 10;

    private Map<Integer, StreamStatus> streams = Map.of();
    private String activeBackend = "";
    private Set<String> failedLans = Set.of();
    /** What was dropped before the first review is no news: an earlier monitor has logged it. */
    private long dropped = Long.MAX_VALUE;

    private boolean dropping;
    private int allowance = BURST_LINES;
    private long unlogged;

    void changed(StateChange change) {
        boolean well = change.to() == StreamState.SYNCHRONISED;
        write(well ? Level.INFO : Level.WARN, change.line());
    }

    /** Logs what differs from the status of the last review. */
    void review(ServiceStatus status) {
        allowance = Math.min(BURST_LINES, allowance + LINES_PER_REVIEW);
        if (unlogged > 0) {
            LOG.warn("{} more changes were not logged; the metrics count them", unlogged);
            unlogged = 0;
        }
        Map<Integer, StreamStatus> now = new HashMap<>();
        for (StreamStatus stream : status.pipeline().streams()) {
            now.put(stream.number(), stream);
            review(stream, streams.get(stream.number()));
        }
        streams = now;
        review(status.facts().backend());
        reviewDrops(status);
        Set<String> failing = status.facts().lans().stream()
                .filter(lan -> !lan.healthy())
                .map(lan -> "LAN " + lan.lan() + " of the " + lan.port() + " (" + lan.name() + ")")
                .collect(Collectors.toSet());
        failing.stream()
                .filter(lan -> !failedLans.contains(lan))
                .forEach(lan -> write(Level.WARN, lan + " is down or silent"));
        failedLans.stream().filter(lan -> !failing.contains(lan)).forEach(lan -> write(Level.INFO, lan + " is back"));
        failedLans = failing;
    }

    /** An alarm is logged again if its values change, since the advice changes with them. */
    private void review(StreamStatus stream, @Nullable StreamStatus before) {
        for (Alarm alarm : Alarm.values()) {
            String said = before != null && before.alarms().contains(alarm) ? before.explain(alarm) : null;
            boolean raised = stream.alarms().contains(alarm);
            if (raised && !stream.explain(alarm).equals(said)) {
                write(
                        Level.WARN,
                        WireText.printable(stream.svId()) + ": " + alarm.label() + ": " + stream.explain(alarm));
            } else if (!raised && said != null) {
                write(Level.INFO, WireText.printable(stream.svId()) + ": " + alarm.label() + " has cleared");
            }
        }
    }

    private void review(ServiceStatus.Backend backend) {
        if (!backend.active().equals(activeBackend) && !backend.equals(ServiceStatus.Backend.SOFTWARE)) {
            boolean software = backend.active().equals(ServiceStatus.Backend.SOFTWARE.active());
            String doing = software ? "software computes: " + backend.reason() : "the device computes";
            write(software ? Level.WARN : Level.INFO, backend.configured() + ": " + doing);
        }
        activeBackend = backend.active();
    }

    private void reviewDrops(ServiceStatus status) {
        String input = status.facts().ports().input();
        long total = status.figures().get(GatewayFigure.KERNEL_DROPS)
                + status.figures().get(GatewayFigure.FRAMES_SHED);
        if (total > dropped && !dropping) {
            write(Level.WARN, input + ": frames come faster than they can be handled, and are being dropped");
        } else if (total == dropped && dropping) {
            write(Level.INFO, input + ": no more frames are dropped; " + total + " were since the start");
        }
        dropping = total > dropped;
        dropped = total;
    }

    private void write(Level level, String line) {
        if (allowance == 0) {
            unlogged++;
        } else {
            allowance--;
            LOG.atLevel(level).log("{}", line);
        }
    }
}
