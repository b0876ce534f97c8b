package dfc.gateway.service.frames;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.port.Rehearsal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(value = OS.LINUX, disabledReason = "the ring port is Linux's")
class WarmUpTest {
    @ParameterizedTest
    @ValueSource(strings = {"0", "37us"})
    void simulatedFramesPassBothPortsAndThePipeline(String delay) throws IOException {
        Configuration configuration = ConfigurationFile.load(null, Map.of("delay", delay));
        try (Rehearsal ports = new Rehearsal()) {
            assertThat(WarmUp.rehearse(configuration, ports, 0)).isBetween(20_000L, 27_000L);
        }
    }

    @Test
    void simulatedUnitsStandInForThoseThatAreExpected(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("gateway.yaml"), """
        other-streams: drop
        streams: [{sv-id: MU, delay: 37us, expect: {source: 00-21-C1-12-34-56, conf-rev: 3}}]
        """);
        try (Rehearsal ports = new Rehearsal()) {
            assertThat(WarmUp.rehearse(ConfigurationFile.load(file, Map.of()), ports, 0))
                    .isBetween(20_000L, 27_000L);
        }
    }
}
