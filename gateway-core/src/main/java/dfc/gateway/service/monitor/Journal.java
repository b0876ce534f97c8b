package dfc.gateway.service.monitor;

import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.codec.WireText;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Logs each change once. A stream that flaps cannot flood the log: past an allowance, lines are only counted. */
final class Journal {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final int BURST_LINES = 2000;
    private static final int LINES_PER_REVIEW = 10;

    /** What is logged as a trouble begins, and as it ends. The second line is made from the status at its end. */
    private record Trouble(String begun, Function<ServiceStatus, String> ended) {}

    private Map<String, Trouble> standing = new HashMap<>();
    private String activeBackend = "";
    /** What was dropped before the first review is no news: an earlier monitor has logged it. */
    private long dropped = Long.MAX_VALUE;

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
        Map<String, Trouble> now = troubles(status);
        // A trouble is logged again if its words change, since the advice changes with its values.
        now.forEach((key, trouble) -> {
            Trouble before = standing.remove(key);
            if (before == null || !before.begun.equals(trouble.begun)) {
                write(Level.WARN, trouble.begun);
            }
        });
        standing.values().forEach(trouble -> write(Level.INFO, trouble.ended.apply(status)));
        standing = now;
        review(status.facts().backend());
    }

    private Map<String, Trouble> troubles(ServiceStatus status) {
        Map<String, Trouble> all = new LinkedHashMap<>();
        for (StreamStatus stream : status.pipeline().streams()) {
            for (Alarm alarm : stream.alarms()) {
                String name = stream.name() + ": " + alarm.label();
                all.put(
                        stream.number() + alarm.label(),
                        new Trouble(name + ": " + stream.explain(alarm), then -> name + ending(stream, then)));
            }
        }
        for (String svId : status.pipeline().outOfService()) {
            String name = WireText.printable(svId);
            all.put("service " + svId, new Trouble(name + " is out of service", then -> name + " is back in service"));
        }
        status.pipeline().composed().forEach(output -> add(output, all));
        for (ServiceStatus.Lan lan : status.facts().lans()) {
            String name = "LAN " + lan.lan() + " of the " + lan.port() + " (" + lan.name() + ")";
            if (!lan.healthy()) {
                all.put(name, new Trouble(name + " is down or silent", then -> name + " is back"));
            }
        }
        CommonClockStatus common = status.pipeline().commonClock();
        if (common != null && common.base() == BaseState.OWN) {
            all.put(
                    "base",
                    new Trouble(
                            "common-clock: " + BaseState.OWN.description(),
                            then -> "common-clock: the base is no longer the gateway's own"));
        }
        long total = status.figures().get(GatewayFigure.KERNEL_DROPS)
                + status.figures().get(GatewayFigure.FRAMES_SHED);
        if (total > dropped) {
            String input = status.facts().ports().input();
            String begun = input + ": frames come faster than they can be handled, and are being dropped";
            all.put(
                    "drops",
                    new Trouble(
                            begun, then -> input + ": no more frames are dropped; " + total + " were since the start"));
        }
        dropped = total;
        return all;
    }

    private static void add(ComposedStatus output, Map<String, Trouble> all) {
        for (Alarm alarm : output.alarms()) {
            String name = output.svId() + ": " + alarm.label();
            all.put("composed " + name, new Trouble(name + ": " + alarm.description(), then -> name + " has cleared"));
        }
        for (ComposedStatus.Part part : output.parts()) {
            for (int t = 0; t < part.terms().size(); t++) {
                ComposedStatus.Term term = part.terms().get(t);
                String name = output.svId() + ": " + part.name() + ": ";
                String first = WireText.printable(term.sources().get(0).svId());
                // Until its first sample, or its first alarm, the sources are only starting.
                if (!term.usual()
                        && (output.count(StreamCounter.SAMPLES_PUBLISHED) > 0
                                || !output.alarms().isEmpty())) {
                    all.put(
                            "composed " + name + t,
                            new Trouble(
                                    name + term.line(), then -> name + first + " is in use again, or no longer named"));
                }
            }
        }
    }

    private static String ending(StreamStatus stream, ServiceStatus then) {
        boolean listed = then.pipeline().streams().stream().anyMatch(each -> each.number() == stream.number());
        return listed ? " has cleared" : " ends, since the stream is no longer listed";
    }

    private void review(ServiceStatus.Backend backend) {
        if (!backend.active().equals(activeBackend) && !backend.equals(ServiceStatus.Backend.SOFTWARE)) {
            boolean software = backend.active().equals(ServiceStatus.Backend.SOFTWARE.active());
            String doing = software ? "software computes: " + backend.reason() : "the device computes";
            write(software ? Level.WARN : Level.INFO, backend.configured() + ": " + doing);
        }
        activeBackend = backend.active();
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
