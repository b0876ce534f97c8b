package dfc.gateway.fpga.backend;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.SimulatedDevice;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real driver against the Verilated device. {@link Workload} compares every result with software's. */
@ParameterizedClass
@ValueSource(strings = {"uart", "pcie"})
class FailoverIT {
    private static final boolean WAITING = true;
    private static final boolean LIVE = false;
    private static final int NEVER = Integer.MAX_VALUE;

    @Parameter
    String kind;

    private SimulatedDevice device;
    private Backend backend = new SoftwareBackend();

    @BeforeEach
    void powerOn(@TempDir Path folder) {
        device = new SimulatedDevice(kind, folder);
    }

    @AfterEach
    void powerOff() {
        backend.close();
        if (device != null) {
            device.close();
        }
    }

    private Workload open(boolean waiting, Duration deadline, int checkEvery) throws IOException {
        backend = Backends.open(device.spec(), new BackendOptions(waiting, deadline, checkEvery, 50, List.of()));
        Workload workload = new Workload(backend);
        workload.open(8, Profile.PROTECTION, 4000);
        workload.open(1, Profile.PAPER, 4000);
        workload.open(3, Profile.METERING, 4000);
        return workload;
    }

    /** With checks off, so that what is compared can only have come from the device. */
    @Test
    void theDeviceComputesEveryShapeOfSubmit() throws IOException {
        Workload workload = open(WAITING, Machine.PATIENCE, NEVER);
        workload.open(32, Profile.METERING, 4000);
        workload.run(2000);

        BackendStatus status = backend.status();
        assertThat(status.active()).isEqualTo(kind);
        assertThat(status.computedOnDevice()).isGreaterThan(2000);
        assertThat(status.roundTripNanos()).isPositive();
        assertThat(status.fallbacks() + status.failovers()).isZero();
    }

    /** With checks off: the link's own guards must keep a stale history from showing. */
    @ParameterizedTest
    @ValueSource(strings = {"reset", "corrupt request", "corrupt answer", "drop request", "drop answer"})
    void aMishapChangesNoBitAndTheDeviceIsTakenBack(String mishap) throws IOException {
        Workload workload = open(WAITING, Machine.PATIENCE, NEVER);
        workload.submit(100);
        // Damage may hit only the padding between frames, and then there is nothing to notice.
        Machine.await("a failover", () -> {
            device.command(mishap);
            workload.run(20);
            return backend.status().failovers() > 0;
        });

        assertTakenBack(workload);
        assertThat(backend.status().timeouts()).isZero();
    }

    @Test
    void aKilledDeviceChangesNoBitAndIsTakenBackWhenItStartsAgain() throws IOException {
        Workload workload = open(WAITING, BackendOptions.WAITING_DEADLINE, NEVER);
        workload.submit(100);
        device.kill();
        workload.run(100);

        assertThat(backend.status().active()).isEqualTo("software");
        assertThat(backend.status().fallbacks()).isGreaterThanOrEqualTo(100);
        device.powerOn();
        assertTakenBack(workload);
    }

    @Test
    void liveAStalledDeviceIsReplacedAtTheDeadline() throws IOException {
        Workload workload = open(LIVE, Duration.ofSeconds(1), NEVER);
        device.command("stall");
        workload.submit(10);
        Machine.await("the deadline", workload::check);

        assertThat(backend.status().timeouts()).isEqualTo(1);
        assertThat(backend.status().active()).isEqualTo("software");
        assertThat(backend.status().reason()).contains("answer");
        device.command("resume");
        assertTakenBack(workload);
    }

    /** The deadline is longer than the test may take, so any wait would fail it. */
    @Test
    void liveNeitherAFullQueueNorADrainWaitsForTheDevice() throws IOException {
        Workload workload = open(LIVE, Duration.ofDays(1), 1);
        device.command("stall");
        workload.submit(1500);
        assertThat(backend.completed()).isZero();
        workload.run(0);

        assertThat(backend.status().computedOnDevice()).isZero();
        device.command("resume");
        assertComputesAgain(workload);
        assertThat(backend.status().failovers()).isZero();
    }

    @Test
    void aDeviceThatComputesWronglyIsCaughtAndStaysOut() throws IOException, InterruptedException {
        Workload workload = open(WAITING, Machine.PATIENCE, 1);
        workload.run(50);
        device.command("break");
        workload.run(50);
        device.command("mend");
        long computed = backend.status().computedOnDevice();
        // Ten times the wait before a device is otherwise tried again.
        Thread.sleep(500);
        workload.run(50);

        BackendStatus status = backend.status();
        assertThat(List.of(status.mismatches(), status.failovers(), status.returns()))
                .containsExactly(1L, 1L, 0L);
        assertThat(status.computedOnDevice()).isEqualTo(computed);
        assertThat(status.active()).isEqualTo("software");
        assertThat(status.reason()).contains("wrong result");
    }

    @Test
    void spotChecksCatchAWrongDeviceAtTheLanesNextTurn() throws IOException {
        backend = Backends.open(device.spec(), new BackendOptions(WAITING, Machine.PATIENCE, 8, 50, List.of()));
        Lane lane = backend.open(new History(1, 16), 0, 1, Profile.PROTECTION, 4000);
        for (int i = 0; i < 20; i++) {
            lane.submit(i, 1, 1, new long[1], 0);
            backend.drain();
            device.command("break");
        }

        assertThat(backend.status().computedOnDevice()).isEqualTo(8);
        assertThat(backend.status().mismatches()).isEqualTo(1);
    }

    @Test
    void aDeviceThatComesBackBrokenIsNotTakenBack() throws IOException {
        Workload workload = open(WAITING, Machine.PATIENCE, NEVER);
        device.command("break");
        device.command("reset");
        Machine.await("the self-test", () -> backend.status().mismatches() == 1);
        workload.run(50);

        assertThat(backend.status().returns() + backend.status().computedOnDevice())
                .isZero();
    }

    @Test
    void theFramePathAllocatesNothing() throws IOException {
        open(WAITING, Machine.PATIENCE, 1);
        Lane lane = backend.open(new History(8, 64), 0, 8, Profile.PROTECTION, 4000);
        long[] results = new long[8];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The JVM allocates a little of its own as it links and compiles, but not in every round.
        for (int round = 0; round < 5; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 100; i++) {
                lane.submit(i, i, 1, results, 0);
                backend.completed();
            }
            backend.drain();
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertThat(least).isZero();
    }

    private void assertTakenBack(Workload workload) {
        Machine.await("the device's return", () -> {
            workload.run(1);
            return backend.status().returns() > 0;
        });
        assertComputesAgain(workload);
        assertThat(backend.status().failovers()).isPositive();
        assertThat(backend.status().mismatches()).isZero();
    }

    private void assertComputesAgain(Workload workload) {
        long before = backend.status().computedOnDevice();
        Machine.await("answers from the device", () -> {
            workload.submit(10);
            return backend.status().computedOnDevice() > before + 50;
        });
        workload.run(0);
    }
}
