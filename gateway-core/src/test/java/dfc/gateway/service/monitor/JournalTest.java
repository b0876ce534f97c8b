package dfc.gateway.service.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Statuses;
import dfc.gateway.sv.codec.SvEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class JournalTest {
    private final Logger log = (Logger) LoggerFactory.getLogger(Journal.class);
    private final ListAppender<ILoggingEvent> lines = new ListAppender<>();

    @BeforeEach
    void listen() {
        lines.start();
        log.addAppender(lines);
    }

    @AfterEach
    void stopListening() {
        log.detachAppender(lines);
    }

    @Test
    void alarmHasClearedOnlyIfItsStreamIsStillThere() {
        Journal journal = new Journal();
        journal.review(Statuses.service(
                ServiceStatus.Health.OK, List.of(Statuses.holding(1, "STAYS"), Statuses.holding(2, "GOES"))));
        lines.list.clear();
        journal.review(Statuses.service(
                ServiceStatus.Health.OK, List.of(Statuses.learning(1, "STAYS", Statuses.SOURCE, false))));

        assertThat(lines.list)
                .map(ILoggingEvent::getFormattedMessage)
                .filteredOn(line -> line.contains("svid-conflict"))
                .containsExactly(
                        "STAYS: svid-conflict has cleared",
                        "GOES: svid-conflict ends, since the stream is no longer listed");
    }

    @Test
    void newMonitorWarnsOnlyOfNewDrops() {
        Journal journal = new Journal();
        ServiceStatus status = Statuses.example();
        journal.review(status);
        journal.review(status);
        assertThat(lines.list).noneMatch(line -> line.getFormattedMessage().contains("dropped"));
        status.figures().count(GatewayFigure.KERNEL_DROPS);
        journal.review(status);
        assertThat(lines.list).anyMatch(line -> line.getFormattedMessage().contains("are being dropped"));
    }

    @Test
    void refusalIsLoggedOnceForEachValueWithTheLineToWrite() {
        StreamSettings bound = StreamSettings.DEFAULT.withExpect(new Expectation(Expectation.ANY, 3));
        PipelineSettings settings = PipelineSettings.DEFAULT.withStreams(Map.of("MU", bound));
        try (Pipeline pipeline = new Pipeline(settings, new SoftwareBackend(), (frame, stampNanos) -> {})) {
            Journal journal = new Journal();
            int n = 0;
            for (long confRev : new long[] {4, 4, 5}) {
                for (int end = n + 100; n < end; n++) {
                    pipeline.accept(
                            new SvEncoder("MU").confRev(confRev).smpCnt(n).encode(),
                            Statuses.STAMP_NANOS + n * 250_000L);
                }
                journal.review(Statuses.service(ServiceStatus.Health.OK, pipeline.status()));
            }
        }

        assertThat(lines.list)
                .map(ILoggingEvent::getFormattedMessage)
                .filteredOn(line -> line.startsWith("MU: unexpected"))
                .containsExactly(
                        "MU: unexpected: confRev is 4, and 3 is expected; if that is right, write expect: {conf-rev: 4} and reload",
                        "MU: unexpected: confRev is 5, and 3 is expected; if that is right, write expect: {conf-rev: 5} and reload");
    }

    @Test
    void sourceInUseAndAStreamOutOfServiceAreLoggedOnceAndATestSetIsNamed() {
        Journal journal = new Journal();
        StreamStatus twin = Statuses.holding(1, "MU01");
        twin.figures().set(Figure.SIMULATED, true);
        journal.review(Statuses.service(ServiceStatus.Health.OK, List.of(twin)));
        journal.review(Statuses.service(ServiceStatus.Health.OK, List.of(twin)));

        assertThat(lines.list)
                .map(ILoggingEvent::getFormattedMessage)
                .containsOnlyOnce(
                        "MU08 is out of service", "LINE1: channel 1: MU07 is in use; MU09: its samples do not arrive")
                .anyMatch(line -> line.startsWith("MU01 (simulated): svid-conflict"))
                .anyMatch(line -> line.startsWith("LINE1: source-unfit"));
    }
}
