package dfc.gateway.fpga.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dfc.gateway.fpga.backend.BackendOptions.Load;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.SimulatedDevice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is refused at start, and what finds no place on the device. */
class OpeningIT {
    private static final BackendOptions ON_A_FILE = options(true, List.of());

    @TempDir
    Path folder;

    private static BackendOptions options(boolean waiting, List<Load> load) {
        return new BackendOptions(waiting, Machine.PATIENCE, 1, 50, load);
    }

    private static void assertRefused(String spec, BackendOptions options, String cause) {
        assertThatIOException()
                .isThrownBy(() -> Backends.open(spec, options).close())
                .withMessageStartingWith(spec + ": ")
                .withMessageContaining(cause)
                .withMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "fpga", "uart:", "pcie:", "uart:/dev/x@", "uart:/dev/x@3M", "uart:/dev/x@9600", "pcie:\0"})
    void aWrongSpecSaysWhatToWrite(String spec) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Backends.validate(spec))
                .withMessageContaining("; write ");
    }

    @Test
    void whatIsNotADeviceIsNamedAndLeftUntouched() throws IOException {
        Machine.requireLinux();
        byte[] zeros = new byte[1 << 14];
        Path blank = Files.write(folder.resolve("blank"), zeros);
        Path empty = Files.createFile(folder.resolve("empty"));
        ByteBuffer bar = ByteBuffer.allocate(zeros.length).order(ByteOrder.LITTLE_ENDIAN);
        Path newer = Files.write(
                folder.resolve("newer"), bar.putInt(0x44464347).putInt(2).array());

        assertRefused("uart:" + folder.resolve("absent"), ON_A_FILE, "no such device");
        assertRefused("pcie:" + folder.resolve("absent"), ON_A_FILE, "no such device");
        assertRefused("uart:" + blank, ON_A_FILE, "not a serial port");
        assertRefused("pcie:" + empty, ON_A_FILE, "cannot map");
        assertRefused("pcie:" + folder, ON_A_FILE, "cannot map");
        assertRefused("pcie:" + blank, ON_A_FILE, "not a dfc-gateway accelerator (identity 00000000");
        assertRefused("pcie:" + newer, ON_A_FILE, "link version 2");
        assertThat(blank).hasBinaryContent(zeros);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uart", "pcie"})
    void aDeviceThatIsTakenSlowBrokenOrSilentIsRefused(String kind) throws IOException {
        try (SimulatedDevice device = new SimulatedDevice(kind, folder)) {
            try (Backend first = Backends.open(device.spec(), ON_A_FILE)) {
                assertRefused(device.spec(), ON_A_FILE, "another process is using the device");
                assertThat(first.status().active()).isEqualTo(kind);
            }
            BackendOptions hasty = new BackendOptions(false, Duration.ofNanos(1000), 1, 50, List.of());
            assertRefused(device.spec(), hasty, "raise backend-deadline");
            device.command("break");
            assertRefused(device.spec(), ON_A_FILE, "the self-test failed: the device computes wrongly");
            device.command("stall");
            assertRefused(device.spec(), BackendOptions.waiting(50), "does not answer");
        }
    }

    @Test
    void aLinkTooSlowIsRefusedWithTheArithmetic() throws IOException {
        try (SimulatedDevice device = new SimulatedDevice("uart", folder)) {
            List<Load> two = Collections.nCopies(2, new Load(4000, 8));
            assertRefused(
                    device.spec() + "@3000000",
                    options(false, two),
                    "4000 Hz x 45 bytes + 4000 Hz x 45 bytes = 3.60 Mbaud each way, and 95 % of 3.00 Mbaud is 2.85 Mbaud");

            // A file has no pace to keep, and a seventh stream would not be on the device.
            Backends.open(device.spec() + "@3000000", options(true, two)).close();
            Backends.open(device.spec(), options(false, Collections.nCopies(7, new Load(4000, 8))))
                    .close();
        }
    }

    @Test
    void aStreamFoundLaterThatTheLinkCannotCarryRunsInSoftware() throws IOException {
        try (SimulatedDevice device = new SimulatedDevice("uart", folder);
                Backend backend = Backends.open(device.spec() + "@3000000", options(false, List.of()))) {
            Workload workload = new Workload(backend);

            assertThat(workload.open(8, Profile.PROTECTION, 4000).accelerated()).isTrue();
            assertThat(workload.open(8, Profile.PROTECTION, 4800).accelerated()).isFalse();
            assertThat(backend.status().reason()).contains("run in software: the link would need 3.96 Mbaud");
            workload.run(100);
        }
    }

    @Test
    void aStreamBeyondTheDevicesChannelsRunsInSoftware() throws IOException {
        try (SimulatedDevice device = new SimulatedDevice("pcie", folder);
                Backend backend = Backends.open(device.spec(), ON_A_FILE)) {
            Workload workload = new Workload(backend);
            Lane first = workload.open(24, Profile.PROTECTION, 4000);
            assertThat(workload.open(24, Profile.PAPER, 4000).accelerated()).isTrue();
            Lane third = workload.open(8, Profile.PROTECTION, 4000);
            workload.run(200);

            assertThat(third.accelerated()).isFalse();
            assertThat(backend.status().reason()).contains("no room for 8 more channels, with 48 of 48 in use");
            assertThat(backend.status().fallbacks()).isZero();
            first.close();
            third.close();
            assertThat(workload.open(8, Profile.PROTECTION, 4000).accelerated()).isTrue();
            assertThat(backend.status().reason()).isEmpty();
        }
    }
}
