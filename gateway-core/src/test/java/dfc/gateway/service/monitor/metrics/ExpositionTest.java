package dfc.gateway.service.monitor.metrics;

import static dfc.gateway.service.link.Statuses.SOURCE;
import static dfc.gateway.service.link.Statuses.holding;
import static dfc.gateway.service.link.Statuses.learning;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.Golden;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Statuses;
import dfc.gateway.testing.Machine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpositionTest {
    private final Exposition exposition = new Exposition();

    @AfterEach
    void close() {
        exposition.close();
    }

    @Test
    void theScrapeIsTheOneThatIsCheckedIn() throws IOException {
        String ours = scrape(Statuses.example())
                .lines()
                .filter(line -> line.matches("(# \\w+ )?dfc_.*"))
                .collect(Collectors.joining("\n", "", "\n"));

        Golden.check("metrics.txt", ours);
    }

    @Test
    void promtoolFindsNothingWrongWithTheScrape(@TempDir Path folder) throws IOException {
        Machine.requireTool("promtool");
        System.gc();
        Machine.await("the pause to be counted", () -> scrape(List.of()).contains("jvm_gc_pause_seconds_count"));
        String scrape = scrape(Statuses.example());
        Path file = Files.writeString(folder.resolve("scrape"), scrape);

        Machine.run(new ProcessBuilder("promtool", "check", "metrics").redirectInput(file.toFile()))
                .succeeded();
        assertThat(scrape).contains("jvm_memory_used_bytes{", "process_start_time_seconds");
    }

    @Test
    void everyCounterOfAStreamIsExported() {
        String scrape = scrape(List.of(holding(0, "MU01")));

        for (StreamCounter counter : StreamCounter.values()) {
            String series = StreamCounter.UNPUBLISHED.contains(counter)
                    ? "samples_unpublished_total{cause=\"" + counter.cause() + '"'
                    : counter.label().replace('-', '_') + "_total{";
            assertThat(scrape)
                    .containsPattern(Pattern.quote("\ndfc_stream_" + series) + ".*} " + (101 + counter.ordinal()));
        }
    }

    @Test
    void streamsThatLookAlikeNeverShareASeries() {
        String scrape = scrape(List.of(
                learning(0, "MU\n", SOURCE, false),
                learning(1, "MU\n", SOURCE, true),
                learning(2, "MU\n", "02-00-00-00-00-02", false),
                learning(3, "MU\n", SOURCE, false),
                learning(4, "MU\\x0A", SOURCE, false)));

        assertThat(scrape.lines().filter(line -> line.startsWith("dfc_data_lost{")))
                .hasSize(5)
                .doesNotHaveDuplicates();
    }

    @Test
    void aStreamThatHasGoneLeavesNoSeries() {
        assertThat(scrape(List.of(holding(0, "MU01"), holding(1, "MU02")))).contains("MU01", "MU02");
        assertThat(scrape(List.of(holding(1, "MU02")))).doesNotContain("MU01").contains("MU02");
    }

    @Test
    void aFloodOfSvIdsIsCountedAndDoesNotCrowdOutARealStream() {
        List<StreamStatus> streams = new ArrayList<>();
        for (int number = 0; number < DetailedStreams.LIMIT + 9; number++) {
            streams.add(learning(number, "FLOOD" + number, SOURCE, false));
        }
        streams.add(holding(streams.size(), "MU01"));

        String scrape = scrape(streams);

        assertThat(scrape.lines().filter(line -> line.startsWith("dfc_data_lost{")))
                .hasSize(DetailedStreams.LIMIT);
        assertThat(scrape).contains("MU01", "dfc_streams_unlabelled 10.0", "dfc_streams{state=\"learning\"} 265.0");
    }

    private String scrape(List<StreamStatus> streams) {
        return scrape(Statuses.service(ServiceStatus.Health.OK, streams));
    }

    private String scrape(ServiceStatus status) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            exposition.write(status, out);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        return out.toString(StandardCharsets.UTF_8);
    }
}
