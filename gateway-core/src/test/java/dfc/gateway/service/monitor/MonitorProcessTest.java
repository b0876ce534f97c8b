package dfc.gateway.service.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Outcome;
import org.junit.jupiter.api.Test;

class MonitorProcessTest {
    @Test
    void missingLibraryIsLoggedBeforeTheMonitorEnds() {
        ProcessBuilder monitor =
                Machine.java(MonitorProcess.class, "{\"host\": \"127.0.0.1\", \"port\": 0, \"kind\": \"RING\"}");

        Outcome outcome = Machine.run(monitor.command().stream()
                .map(word -> word.replace("netty-transport", "absent"))
                .toList());

        assertThat(outcome.exitCode()).isOne();
        assertThat(outcome.err()).contains("internal error in the monitor", "NoClassDefFoundError");
    }
}
