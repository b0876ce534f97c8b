package dfc.gateway.service.frames;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.Questions;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.sv.port.LiveInput;
import dfc.gateway.sv.port.Rehearsal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.slf4j.LoggerFactory;

@EnabledOnOs(value = OS.LINUX, disabledReason = "the ring port is Linux's")
class SupervisorTest {
    private static final String FILE = "{input: eth1, output: eth2, delay: 100us";

    private final Rehearsal ports = new Rehearsal();
    private final Configuration configuration = parse(FILE + "}");
    private final LoopClock clock = new LoopClock();
    private final FrameLoop loop = new FrameLoop(
            configuration.pipeline(),
            new SoftwareBackend(),
            new Interfaces(List.of(ports.input()), List.of(ports.output())),
            clock,
            true);
    private final Bus bus = Bus.of(9, 1, MergingUnit.named("A"), MergingUnit.named("B"));
    private final Supervisor supervisor =
            new Supervisor("1", configuration, loop, new SoftwareBackend(), LoggerFactory.getLogger(Supervisor.class));
    private int millis;

    SupervisorTest() throws IOException {}

    private static Configuration parse(String yaml) {
        return ConfigurationFile.parse("gateway.yaml", yaml);
    }

    @AfterEach
    void close() {
        loop.close();
        ports.close();
    }

    private ServiceStatus status() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ask(1, bytes);
        return new Questions(new ByteArrayInputStream(bytes.toByteArray()), OutputStream.nullOutputStream()).status();
    }

    /** Asks for the status so many times, as one monitor. */
    private void ask(int times, OutputStream answers) throws IOException {
        byte[] questions = new byte[times];
        Arrays.fill(questions, (byte) 1);
        serve(questions, answers, supervisor.readings::take);
    }

    private void serve(byte[] questions, OutputStream answers, Runnable asked) throws IOException {
        supervisor.answers.serve(
                new DataInputStream(new ByteArrayInputStream(questions)), new DataOutputStream(answers), asked);
    }

    private List<Long> reloads() throws IOException {
        return Stream.of(GatewayFigure.RELOADS_SUCCEEDED, GatewayFigure.RELOADS_FAILED, GatewayFigure.RELOAD_REFUSED)
                .map(status().figures()::get)
                .toList();
    }

    @Test
    void beingWatchedMakesNoGarbage() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        framesOfATenth();
        supervisor.ready();
        ask(1, OutputStream.nullOutputStream());
        long before = threads.getCurrentThreadAllocatedBytes();
        ask(1000, OutputStream.nullOutputStream());
        // The questions are a byte each. The smallest object has 16 bytes, and asking for this figure costs a few.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before - 1000).isLessThan(1000);
        assertThat(status().pipeline().streams()).hasSize(2);
    }

    private int framesOfATenth() {
        int frames = 0;
        for (int end = millis + 100; millis < end; millis++) {
            bus.deliverUntil(millis / 1e3, ports);
            clock.set(bus.stampNanos(millis / 1e3));
            loop.cycle();
            frames += ports.drain();
        }
        return frames;
    }

    @Test
    void noFileAndNoExceptionStopsTheFrames() throws IOException {
        framesOfATenth();
        supervisor.reload(() -> parse("{input: eth1, delay: 100us}"));
        supervisor.reload(() -> parse("delay: 100"));
        supervisor.reload(() -> parse(FILE + ", streams: [{sv-id: A, publish-as: {sv-id: B}}]}"));
        supervisor.reload(() -> {
            throw new StackOverflowError();
        });
        LiveInput input = loop.interfaces.inputs.remove(0);
        IntStream.range(0, 2).forEach(round -> supervisor.round());
        loop.interfaces.inputs.add(input);

        assertThat(framesOfATenth()).isEqualTo(800);
        assertThat(reloads()).containsExactly(0L, 4L, 1L);
        assertThat(status().figures().get(GatewayFigure.INTERNAL_ERRORS)).isEqualTo(3);
    }

    @Test
    void reloadThatCannotBeShownStillTakesEffect() throws IOException {
        framesOfATenth();
        LiveInput input = loop.interfaces.inputs.remove(0);
        supervisor.reload(() -> parse(FILE + ", streams: [{sv-id: GONE}]}"));
        loop.interfaces.inputs.add(input);
        supervisor.round();

        assertThat(framesOfATenth()).isEqualTo(800);
        assertThat(reloads()).containsExactly(1L, 0L, 0L);
        assertThat(status().figures().get(GatewayFigure.INTERNAL_ERRORS)).isEqualTo(1);
        assertThat(Json.compact(status().pipeline())).contains("GONE");
    }

    @Test
    void newMonitorGetsNoFramesThatTheLastOneLeft() throws IOException {
        framesOfATenth();
        // Question 3 asks for frames, and names four streams by number. An answer without frames is four zero bytes.
        byte[] watchFirstStream =
                ByteBuffer.allocate(17).put((byte) 3).putInt(1).array();
        ByteArrayOutputStream first = new ByteArrayOutputStream();
        ByteArrayOutputStream next = new ByteArrayOutputStream();

        // The first monitor fetches the frames of one tenth, and ends before it has fetched those of the next.
        byte[] questions = ByteBuffer.allocate(35)
                .put(watchFirstStream)
                .put(watchFirstStream)
                .put((byte) 1)
                .array();
        serve(questions, first, this::framesOfATenth);
        serve(watchFirstStream, next, () -> {});

        assertThat(first.size()).isGreaterThan(800 * 100);
        assertThat(next.toByteArray()).containsExactly(0, 0, 0, 0);
    }

    @Test
    void monitorSeesWhatThePipelineSees() throws IOException {
        supervisor.reload(() -> parse(FILE + """
            , streams: [{sv-id: GONE}, {sv-id: A, profile: metering, channel-names: [a, b, c, d, e, f, g, h],
              voltage-references: [{sv-id: B, through: {r: 1ohm, x: 9ohm, b: 170uS}}], expect: {conf-rev: 1},
              publish-as: {sv-id: C, rate: 4800, asdus: 2, channels: [1, 0], omit: [smp-rate]}}]}
            """));
        framesOfATenth();

        String own = Json.compact(loop.pipeline().status());
        assertThat(Json.compact(status().pipeline())).isEqualTo(own).contains("metering", "GONE", "4800");
    }

    @Test
    void statingADefaultTakesNoRestart() throws IOException {
        supervisor.reload(() ->
                parse(FILE + ", port: ring, backend-deadline: 2ms, streams: [{sv-id: A, publish-as: {sv-id: C}}]}"));

        assertThat(reloads()).containsExactly(1L, 0L, 0L);
    }

    @Test
    void silentLanIsNotBackJustBecauseTheOtherFallsSilentToo() throws IOException {
        loop.interfaces.inputs.add(ports.input()); // as LAN B, from which the loop reads nothing
        for (int round = 0; round < 12; round++) {
            if (round < 6) {
                framesOfATenth();
            }
            supervisor.round();
        }

        assertThat(status().facts().lans())
                .extracting(ServiceStatus.Lan::healthy)
                .containsExactly(true, false);
    }
}
