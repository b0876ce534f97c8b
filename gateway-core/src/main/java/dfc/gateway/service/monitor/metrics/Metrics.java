package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.Entry;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.codec.WireText;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Every metric: the catalogue's figures, and those whose labels come from the status. The manual's table is checked against it. */
final class Metrics {
    static final MetricMetadata LATENCY = new MetricMetadata(
            "dfc_latency_seconds", "The gateway's own latency, from a frame's arrival until what it released was sent");

    static final List<Metric<ServiceStatus>> SERVICE = new ArrayList<>();
    static final List<Metric<StreamStatus>> STREAM = new ArrayList<>();

    static final List<Metric<ComposedStatus>> COMPOSED = new ArrayList<>();

    private static final List<StreamState> STATES = List.of(StreamState.values());

    static {
        for (GatewayFigure figure : GatewayFigure.values()) {
            Metric.<ServiceStatus>of(figure.entry, s -> (double) s.figures().get(figure))
                    .forEach(SERVICE::add);
        }
        service(
                "dfc_build_info",
                "The gateway's version",
                (s, out) -> out.set(1, "version", s.facts().version()));
        service(
                "dfc_healthy",
                "1 while /health answers 200",
                (s, out) -> out.set(s.health().healthy()));
        service("dfc_port_up", "1 while the interface is up", (s, out) -> {
            ServiceStatus.Ports ports = s.facts().ports();
            out.set(ports.inputUp(), "port", "input", "interface", ports.input());
            out.set(ports.outputUp(), "port", "output", "interface", ports.output());
        });
        service(
                "dfc_lan_healthy",
                "1 while one LAN of a PRP pair is up, and not silent while the other is not",
                (s, out) -> {
                    for (ServiceStatus.Lan lan : s.facts().lans()) {
                        out.set(lan.healthy(), "lan", lan.lan(), "port", lan.port(), "interface", lan.name());
                    }
                });
        service("dfc_frames_malformed_total", "Frames that could not be decoded", (s, out) -> {
            s.pipeline().malformed().forEach((cause, count) -> out.set(count.doubleValue(), "cause", cause));
        });
        service("dfc_frames_discarded_total", "Well-formed frames that belong to no stream", (s, out) -> {
            s.pipeline().discarded().forEach((cause, count) -> out.set(count.doubleValue(), "cause", cause.label()));
        });
        service("dfc_streams", "Streams in each state", (s, out) -> {
            List<StreamState> states =
                    s.pipeline().streams().stream().map(StreamStatus::state).toList();
            STATES.forEach(state -> out.set(Collections.frequency(states, state), "state", state.label()));
        });
        service("dfc_streams_unlabelled", "Streams past the limit, which have no series of their own", (s, out) -> {
            out.set(Math.max(s.pipeline().streams().size() - DetailedStreams.LIMIT, 0));
        });
        service("dfc_stream_absent", "1 for a configured svID that has not been seen", (s, out) -> {
            s.pipeline().absentStreams().forEach(svId -> out.set(1, "sv_id", WireText.printable(svId)));
        });
        service("dfc_stream_out_of_service", "1 for an svID that is out of service", (s, out) -> {
            s.pipeline().outOfService().forEach(svId -> out.set(1, "sv_id", WireText.printable(svId)));
        });
        service("dfc_backend_info", "The backend that was asked for, and the one that computes now", (s, out) -> {
            ServiceStatus.Backend backend = s.facts().backend();
            out.set(1, "configured", backend.configured(), "active", backend.active());
        });
    }

    static {
        common("dfc_common_clock_info", "What the base of the common clock is, and what it follows", (c, out) -> {
            out.set(1, "base", c.base().label(), "follows", c.follows().label());
        });
        common(
                "dfc_common_clock_own",
                "1 while the base is the gateway's own",
                (c, out) -> out.set(c.base() == BaseState.OWN));
        common(
                "dfc_common_clock_to_go_seconds",
                "How far the base still is from the members that it follows",
                (c, out) -> out.set(c.toGoSeconds()));
        common("dfc_common_clock_members", "Members that are heard, and whether they go out on the base", (c, out) -> {
            out.set(c.placed(), "placed", "true");
            out.set(c.members() - c.placed(), "placed", "false");
        });
        common(
                "dfc_common_clock_rides_through",
                "1 if the members could be kept on one time if all lost their clock now",
                (c, out) -> out.set(c.ridesThrough()));
        common(
                "dfc_common_clock_lapses_total",
                "Times that a relay which takes all members would have blocked",
                (c, out) -> out.set((double) c.lapses()));
    }

    static {
        for (Figure figure : Figure.values()) {
            Metric.<StreamStatus>of(figure.entry, s -> s.figures().get(figure)).forEach(STREAM::add);
        }
        for (StreamCounter counter : StreamCounter.values()) {
            for (Entry entry : counter.entries()) {
                Metric.<StreamStatus>of(entry, s -> (double) s.count(counter)).forEach(STREAM::add);
            }
        }
        stream("dfc_stream_info", "How the stream is corrected, and why it is in its state", (s, out) -> {
            out.set(
                    1,
                    "profile",
                    s.profile(),
                    "timing",
                    s.timing(),
                    "cause",
                    s.cause().label());
        });
        stream("dfc_stream_published_as", "1 for the svID under which the stream goes out, if it does", (s, out) -> {
            String svId = s.publishedSvId();
            if (svId != null) {
                out.set(1, "published_sv_id", WireText.printable(svId));
            }
        });
        stream("dfc_stream_state", "1 for the state that the stream is in, 0 for the others", (s, out) -> {
            STATES.forEach(state -> out.set(s.state() == state, "state", state.label()));
        });
        stream("dfc_stream_alarm", "1 for each alarm that is raised", (s, out) -> {
            s.alarms().forEach(alarm -> out.set(1, "alarm", alarm.label()));
        });
        stream(
                "dfc_stream_holdable",
                "1 if a synchronised stream could be held on time if its clock went now",
                (s, out) -> {
                    if (s.holdability() != Holdability.NOT_APPLICABLE) {
                        out.set(
                                s.holdability() == Holdability.READY,
                                "cause",
                                s.holdability().label());
                    }
                });
        stream("dfc_stream_claim_basis", "1 for what the published smpSynch rests on", (s, out) -> {
            out.set(1, "basis", s.claimBasis().label());
        });
        stream(
                "dfc_stream_membership",
                "1 for a member's part in the common clock, and whether the base follows it",
                (s, out) -> {
                    if (s.membership() != Membership.NONE) {
                        out.set(1, "membership", s.membership().label(), "followed", String.valueOf(s.followed()));
                    }
                });
        stream("dfc_voltage_reference_usable", "1 while a stream's voltage reference is of use", (s, out) -> {
            for (StreamStatus.Reference each : s.voltageReferences()) {
                ReferenceState state = each.state();
                out.set(
                        state == ReferenceState.USABLE,
                        "reference",
                        WireText.printable(each.svId()),
                        "state",
                        state.label());
            }
        });
        stream(
                "dfc_voltage_reference_angle_radians",
                "By which the stream's corrected voltage leads that reference",
                (s, out) -> {
                    for (StreamStatus.Reference each : s.voltageReferences()) {
                        out.set(Math.toRadians(each.angleDegrees()), "reference", WireText.printable(each.svId()));
                    }
                });
    }

    static {
        for (StreamCounter counter : ComposedStatus.COUNTERS) {
            composed(
                    "dfc_composed_" + counter.name().toLowerCase(Locale.ROOT) + "_total",
                    counter.description(),
                    (c, out) -> out.set((double) c.count(counter)));
        }
        composed(
                "dfc_composed_switches_total",
                "Times that a first-of went over to another source",
                (c, out) -> out.set((double) c.switches()));
        composed("dfc_composed_smp_synch", "The smpSynch of its latest sample", (c, out) -> out.set(c.smpSynch()));
        composed(
                "dfc_composed_hold_seconds",
                "The longest that a sample lately waited, for its correction and for the other sources",
                (c, out) -> out.set(c.holdSeconds()));
        composed(
                "dfc_composed_age_seconds",
                "The age of a sample as it leaves, the unit's latency included",
                (c, out) -> out.set(c.ageSeconds()));
        composed("dfc_composed_alarm", "1 for each alarm that is raised", (c, out) -> {
            c.alarms().forEach(alarm -> out.set(1, "alarm", alarm.label()));
        });
        composed(
                "dfc_composed_source_in_use",
                "1 for a source that is in use, and 0 for one that is not, with its state",
                Metrics::sources);
    }

    private Metrics() {}

    private static void sources(ComposedStatus output, Metric.Series out) {
        for (ComposedStatus.Part part : output.parts()) {
            for (ComposedStatus.Term term : part.terms()) {
                for (ComposedStatus.Source source : term.sources()) {
                    out.set(
                            source.inUse(),
                            "first_channel",
                            String.valueOf(part.firstChannel()),
                            "sv_id",
                            WireText.printable(source.svId()),
                            "state",
                            source.state().label());
                }
            }
        }
    }

    private static void composed(String name, String help, BiConsumer<ComposedStatus, Metric.Series> reading) {
        COMPOSED.add(new Metric<>(name, help, reading));
    }

    private static void service(String name, String help, BiConsumer<ServiceStatus, Metric.Series> reading) {
        SERVICE.add(new Metric<>(name, help, reading));
    }

    /** It has no series without {@code common-clock}. */
    private static void common(String name, String help, BiConsumer<CommonClockStatus, Metric.Series> reading) {
        service(
                name,
                help,
                (status, out) -> Optional.ofNullable(status.pipeline().commonClock())
                        .ifPresent(common -> reading.accept(common, out)));
    }

    private static void stream(String name, String help, BiConsumer<StreamStatus, Metric.Series> reading) {
        STREAM.add(new Metric<>(name, help, reading));
    }
}
