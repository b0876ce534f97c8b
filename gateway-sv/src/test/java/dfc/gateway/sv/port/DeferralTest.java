package dfc.gateway.sv.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeferralTest {
    private static final long ADDRESS = 0x00_1B_21_00_00_0AL;

    @TempDir
    Path folder;

    private Card with(int irqs, long timeoutNanos, long cardNanos, long address) throws IOException {
        Files.writeString(folder.resolve("address"), "00:1b:21:00:00:0a\n");
        Files.writeString(folder.resolve("napi_defer_hard_irqs"), irqs + "\n");
        Files.writeString(folder.resolve("gro_flush_timeout"), timeoutNanos + "\n");
        return new Deferral(folder)
                .addTo(new Card("igb", 1000, cardNanos, false, Card.Stamps.NOT_ENABLED, "ethtool"), address);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 200000, 0, 200000",
        "2, 200000, 20000, 220000",
        "2, 400000, -1, 650000",
        "0, 200000, 0, 0",
        "2, 0, -1, -1"
    })
    void timerAddsToTheCardsDelayIfBothSettingsAreOn(int irqs, long timeout, long card, long whole) throws IOException {
        assertThat(with(irqs, timeout, card, ADDRESS).interruptDelayNanos()).isEqualTo(whole);
    }

    @Test
    void commandSwitchesOffWhatIsOn() throws IOException {
        String off = "echo 0 > " + folder.resolve("napi_defer_hard_irqs");
        assertThat(with(2, 200_000, 0, ADDRESS).moderationOffCommand()).isEqualTo(off);
        assertThat(with(2, 200_000, 20_000, ADDRESS).moderationOffCommand()).isEqualTo("ethtool; " + off);
    }

    @Test
    void namesakeInAnotherNetworkIsNotBelieved() throws IOException {
        assertThat(with(2, 200_000, 0, ADDRESS + 1).interruptDelayNanos()).isZero();
    }
}
