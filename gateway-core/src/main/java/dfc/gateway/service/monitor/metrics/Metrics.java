package dfc.gateway.service.monitor.metrics;

import static dfc.gateway.service.monitor.metrics.Metric.series;

import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.codec.WireText;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import java.util.List;
import java.util.stream.Stream;

/** Every metric: the catalogue's figures, and those whose labels come from the status. The manual's table is checked against it. */
final class Metrics {
    static final MetricMetadata LATENCY = new MetricMetadata(
            "dfc_latency_seconds", "The gateway's own latency, from a frame's arrival until what it released was sent");

    static final List<Metric<ServiceStatus>> SERVICE = Stream.concat(
                    Stream.of(GatewayFigure.values())
                            .flatMap(figure -> Metric.<ServiceStatus>of(
                                    figure.entry, s -> (double) s.figures().get(figure))),
                    Stream.<Metric<ServiceStatus>>of(
                            series("dfc_build_info", "The gateway's version", Metrics::build),
                            series(
                                    "dfc_healthy",
                                    "1 while /health answers 200",
                                    (s, series) -> series.set(s.health().healthy())),
                            series("dfc_port_up", "1 while the interface is up", Metrics::ports),
                            series(
                                    "dfc_lan_healthy",
                                    "1 while one LAN of a PRP pair is up, and not silent while the other is not",
                                    Metrics::lans),
                            series(
                                    "dfc_frames_malformed_total",
                                    "Frames that could not be decoded",
                                    Metrics::malformed),
                            series(
                                    "dfc_frames_discarded_total",
                                    "Well-formed frames that belong to no stream",
                                    Metrics::discarded),
                            series("dfc_streams", "Streams in each state", Metrics::streamsByState),
                            series(
                                    "dfc_streams_unlabelled",
                                    "Streams past the limit, which have no series of their own",
                                    Metrics::unlabelled),
                            series(
                                    "dfc_stream_absent",
                                    "1 for a configured svID that has not been seen",
                                    Metrics::absent),
                            series(
                                    "dfc_backend_info",
                                    "The backend that was asked for, and the one that computes now",
                                    Metrics::backend)))
            .toList();

    static final List<Metric<StreamStatus>> STREAM = Stream.of(
                    Stream.of(Figure.values())
                            .flatMap(figure -> Metric.<StreamStatus>of(
                                    figure.entry, s -> s.figures().get(figure))),
                    Stream.of(StreamCounter.values())
                            .flatMap(counter -> counter.entries().stream()
                                    .flatMap(entry -> Metric.<StreamStatus>of(entry, s -> (double) s.count(counter)))),
                    Stream.<Metric<StreamStatus>>of(
                            series(
                                    "dfc_stream_info",
                                    "How the stream is corrected, and why it is in its state",
                                    Metrics::treatment),
                            series(
                                    "dfc_stream_state",
                                    "1 for the state that the stream is in, 0 for the others",
                                    Metrics::state),
                            series("dfc_stream_alarm", "1 for each alarm that is raised", Metrics::alarms),
                            series(
                                    "dfc_stream_holdable",
                                    "1 if a synchronised stream could be held on time if its clock went now",
                                    Metrics::holdable),
                            series(
                                    "dfc_stream_claim_basis",
                                    "1 for what the published smpSynch rests on",
                                    Metrics::basis),
                            series(
                                    "dfc_voltage_reference_usable",
                                    "1 while a stream's voltage reference is of use",
                                    Metrics::referenceStates),
                            series(
                                    "dfc_voltage_reference_angle_radians",
                                    "By which the stream's corrected voltage leads that reference",
                                    Metrics::referenceAngles)))
            .flatMap(metrics -> metrics)
            .toList();

    private static final List<StreamState> STATES = List.of(StreamState.values());

    private Metrics() {}

    private static void basis(StreamStatus stream, Series series) {
        series.with("basis", stream.claimBasis().label()).set(1);
    }

    private static void unlabelled(ServiceStatus status, Series series) {
        series.set(Math.max(status.pipeline().streams().size() - DetailedStreams.LIMIT, 0));
    }

    private static void build(ServiceStatus status, Series series) {
        series.with("version", status.facts().version()).set(1);
    }

    private static void backend(ServiceStatus status, Series series) {
        series.with("configured", status.facts().backend().configured())
                .with("active", status.facts().backend().active())
                .set(1);
    }

    private static void ports(ServiceStatus status, Series series) {
        ServiceStatus.Ports ports = status.facts().ports();
        series.with("port", "input").with("interface", ports.input()).set(ports.inputUp());
        series.with("port", "output").with("interface", ports.output()).set(ports.outputUp());
    }

    private static void lans(ServiceStatus status, Series series) {
        status.facts()
                .lans()
                .forEach(lan -> series.with("lan", lan.lan())
                        .with("port", lan.port())
                        .with("interface", lan.name())
                        .set(lan.healthy()));
    }

    private static void malformed(ServiceStatus status, Series series) {
        status.pipeline()
                .malformed()
                .forEach((cause, count) -> series.with("cause", cause).set(count));
    }

    private static void discarded(ServiceStatus status, Series series) {
        status.pipeline()
                .discarded()
                .forEach((cause, count) -> series.with("cause", cause.label()).set(count));
    }

    private static void streamsByState(ServiceStatus status, Series series) {
        for (StreamState state : STATES) {
            long count = status.pipeline().streams().stream()
                    .filter(s -> s.state() == state)
                    .count();
            series.with("state", state.label()).set(count);
        }
    }

    private static void absent(ServiceStatus status, Series series) {
        status.pipeline().absentStreams().stream()
                .map(WireText::printable)
                .distinct()
                .forEach(svId -> series.with("sv_id", svId).set(1));
    }

    private static void treatment(StreamStatus stream, Series series) {
        series.with("profile", stream.profile())
                .with("timing", stream.timing())
                .with("cause", stream.cause().label())
                .set(1);
    }

    private static void holdable(StreamStatus stream, Series series) {
        if (stream.holdability() != Holdability.NOT_APPLICABLE) {
            series.with("cause", stream.holdability().label()).set(stream.holdability() == Holdability.READY);
        }
    }

    private static void referenceStates(StreamStatus stream, Series series) {
        stream.voltageReferences()
                .forEach(reference -> series.with("reference", WireText.printable(reference.svId()))
                        .with("state", reference.state().label())
                        .set(reference.state() == ReferenceState.USABLE));
    }

    private static void referenceAngles(StreamStatus stream, Series series) {
        stream.voltageReferences()
                .forEach(reference -> series.with("reference", WireText.printable(reference.svId()))
                        .set(Math.toRadians(reference.angleDegrees())));
    }

    private static void state(StreamStatus stream, Series series) {
        for (StreamState state : STATES) {
            series.with("state", state.label()).set(stream.state() == state);
        }
    }

    private static void alarms(StreamStatus stream, Series series) {
        stream.alarms().forEach(alarm -> series.with("alarm", alarm.label()).set(1));
    }
}
