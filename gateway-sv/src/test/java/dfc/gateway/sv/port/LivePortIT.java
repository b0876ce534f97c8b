package dfc.gateway.sv.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.sun.management.ThreadMXBean;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LivePortIT {
    private static final ByteBuf FRAME = new SvEncoder("MU01").encode();
    private static final ByteBuf LAST = new SvEncoder("LAST").encode();

    private final List<LivePort> ports = new ArrayList<>();
    private final List<Long> stamps = new ArrayList<>();
    private NetworkNamespace network;

    @BeforeEach
    void layCable() {
        network = NetworkNamespace.create().veth("unit", "gateway");
    }

    @AfterEach
    void closeAll() {
        ports.forEach(LivePort::close);
        if (network != null) {
            network.close();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void framesArriveByteForByteWithTheirTagsAndNanosecondStamps(PortKind kind) throws Exception {
        network.ip("link set unit mtu 9000");
        network.ip("link set gateway mtu 9000");
        LiveInput input = input(kind, "gateway");
        LiveOutput output = output(kind, "unit");
        ByteBuf twoTags =
                FrameBuffers.allocate().writeBytes(FRAME, 0, Ethernet.TYPE_AT).writeInt(0x88A8_0007);
        twoTags.writeBytes(FRAME, Ethernet.TYPE_AT, FRAME.readableBytes() - Ethernet.TYPE_AT);
        List<ByteBuf> sent = List.of(
                FRAME,
                twoTags,
                new SvEncoder("untagged").vlanTci(-1).encode(),
                new SvEncoder("tag of zeros").vlanTci(0).encode(),
                new SvEncoder("hsr").hsr(1, false).encode(),
                new SvEncoder("hsr untagged").vlanTci(-1).hsr(1, true).encode(),
                new SvEncoder("prp").prp(1, false).encode(),
                new SvEncoder("longer than a slot")
                        .vlanTci(0xA123)
                        .asdus(8)
                        .channels(16)
                        .encode(),
                new SvEncoder("short between").encode(),
                new SvEncoder("jumbo").asdus(8).channels(128).encode());
        HostClock clock = new HostClock();

        long before = clock.nowNanos();
        sent.forEach(frame -> output.accept(frame, 0));
        output.accept(LAST, 0);

        assertThat(receiveUntilLast(input))
                .isEqualTo(sent.stream().map(ByteBufUtil::hexDump).toList());
        assertThat(stamps)
                .isSorted()
                .isNotEmpty()
                .allSatisfy(stamp -> assertThat(stamp).isBetween(before, clock.nowNanos()));
        assertThat(stamps).anyMatch(stamp -> stamp % 1000 != 0);
        assertThat(output.sendFailures() + input.drops()).isZero();
        assertThat(network.ip("-d link show gateway")).contains("promiscuity 1");
        assertThat(network.ip("link show unit"))
                .containsIgnoringCase(MacAddress.format(output.address()).replace('-', ':'));
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void otherTrafficAndOurOwnOutputAreNeverInput(PortKind kind) throws Exception {
        LiveInput input = input(kind, "gateway");
        LiveOutput unit = output(kind, "unit");
        LiveInput farEnd = input(kind, "unit");

        LiveOutput own = output(kind, "gateway");
        own.accept(FRAME, 0);
        own.accept(LAST, 0);
        unit.accept(new SvEncoder("GOOSE").encode().setShort(16, 0x88B8), 0);
        unit.accept(new SvEncoder("IPv4").vlanTci(-1).appId(0x88BA).encode().setShort(12, 0x0800), 0);
        unit.accept(LAST, 0);

        assertThat(receiveUntilLast(input)).isEmpty();
        assertThat(receiveUntilLast(farEnd)).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void bothDirectionsSurviveAnInterfaceThatGoesDownOrIsMadeAgain(PortKind kind) throws Exception {
        LiveInput input = input(kind, "gateway");
        LiveOutput output = output(kind, "unit");

        for (String end : List.of("gateway", "unit")) {
            network.ip("link set " + end + " down");
            awaitState(false, input, output);
            assertIdles(input);
            network.ip("link set " + end + " up");
            assertCarries(input, output);
        }

        network.ip("link delete gateway");
        awaitState(false, input, output);
        assertIdles(input);
        long failures = output.sendFailures();
        output.accept(FRAME, 0);
        assertThat(output.sendFailures()).isEqualTo(failures + 1);
        network.veth("unit", "gateway");
        assertCarries(input, output);
        assertThat(network.ip("-d link show gateway")).contains("promiscuity 1");
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void anInterfaceThatIsDownAtTheStartIsWaitedFor(PortKind kind) throws Exception {
        network.ip("link set gateway down");
        network.ip("link set unit down");
        LiveInput input = input(kind, "gateway");
        LiveOutput output = output(kind, "unit");
        assertThat(input.up() || output.up()).isFalse();
        assertIdles(input);

        network.ip("link set gateway up");
        network.ip("link set unit up");

        assertCarries(input, output);
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void everyFrameOfAFloodIsDeliveredOrCountedAsDropped(PortKind kind) throws Exception {
        LiveInput input = input(kind, "gateway");
        LiveOutput output = output(kind, "unit");
        int sent = 20_000;
        long[] received = {0};

        for (int i = 0; i < sent; i++) {
            output.accept(FRAME, 0);
        }
        while (input.poll((frame, stamp) -> received[0]++, false) > 0) {
            Thread.onSpinWait();
        }

        assertThat(received[0]).isLessThan(sent);
        Machine.await("the drop counter", () -> input.drops() == sent - received[0]);
        if (kind == PortKind.RING) {
            assertThat(received[0]).as("200 ms of sixteen streams").isGreaterThan(16 * 4800 / 5);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void aFrameLongerThanTheMtuIsCountedAndHarmsNoOther(PortKind kind) throws Exception {
        LiveInput input = input(kind, "gateway");
        LiveOutput output = output(kind, "unit");

        output.accept(new SvEncoder("jumbo").asdus(8).channels(24).encode(), 0);
        output.accept(LAST, 0);

        assertThat(receiveUntilLast(input)).isEmpty();
        assertThat(output.sendFailures()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void theCardIsFollowedWhenItsInterfaceGoesAndComesBack(PortKind kind) throws Exception {
        LiveInput input = input(kind, "gateway");
        Card veth = new Card("veth", 10_000, Card.UNKNOWN_DELAY, false, Card.Stamps.NOT_SUPPORTED, "");
        assertThat(input.card()).isEqualTo(veth);

        network.ip("link delete gateway");
        assertThat(input.card()).isEqualTo(Card.UNKNOWN);
        network.veth("unit", "gateway");
        assertThat(input.card()).isEqualTo(veth);

        input.close();
        assertThat(input.card()).isEqualTo(Card.UNKNOWN);
    }

    @Test
    void aRingThatAsksForStampsWhichTheCardLacksGetsTheKernels() throws Exception {
        RingInput input = (RingInput) input(PortKind.RING, "gateway");
        LiveOutput output = output(PortKind.RING, "unit");
        HostClock clock = new HostClock();
        assertThat(input.cardStampsEveryFrame()).isFalse();
        assertThat(input.requestStamps(true)).isTrue();

        long before = clock.nowNanos();
        output.accept(LAST, 0);
        receiveUntilLast(input);

        assertThat(stamps).singleElement().satisfies(stamp -> assertThat(stamp).isBetween(before, clock.nowNanos()));
        assertThat(input.stampedByCard()).isFalse();
    }

    @Test
    void theRingAllocatesNothingPerFrame() throws Exception {
        LiveInput input = input(PortKind.RING, "gateway");
        LiveOutput output = output(PortKind.RING, "unit");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        HostClock clock = new HostClock();
        FrameSink sink = (frame, stamp) -> clock.nowNanos();
        int frames = 20_000;
        long allocated = 0;
        long received = 0;

        for (int round = 0; round < 2; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < frames; i++) {
                output.accept(FRAME, 0);
                received += input.poll(sink);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(received).isGreaterThan(frames);
        assertThat(allocated / frames).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"RING", "PCAP"})
    void aWrongInterfaceIsRefusedWithTheKnownOnes(PortKind kind) {
        for (String name : List.of("eth9", "", "a-name-longer-than-the-kernel-takes", "gateway:1")) {
            assertThatIOException()
                    .isThrownBy(() -> input(kind, name))
                    .withMessageStartingWith(name + ": no such interface; this machine has ")
                    .withMessageContainingAll("gateway", "lo", "unit");
        }
        assertThatIOException()
                .isThrownBy(() -> output(kind, "eth9"))
                .withMessageStartingWith("eth9: no such interface");
    }

    /** A port that is down must sleep in a blocking poll, not spin or throw. */
    private static void assertIdles(LiveInput input) {
        long start = System.nanoTime();
        int polls = 0;
        while (System.nanoTime() - start < 50_000_000) {
            assertThat(input.poll((frame, stamp) -> {})).isZero();
            polls++;
        }
        assertThat(polls).isLessThan(60);
    }

    private void assertCarries(LiveInput input, LiveOutput output) {
        awaitState(true, input, output);
        output.accept(FRAME, 0);
        output.accept(LAST, 0);
        assertThat(receiveUntilLast(input)).containsExactly(ByteBufUtil.hexDump(FRAME));
    }

    private static void awaitState(boolean up, LiveInput input, LiveOutput output) {
        Machine.await("both ports to be " + (up ? "up" : "down"), () -> input.up() == up && output.up() == up);
    }

    /** Blocking and spinning polls take turns. */
    private List<String> receiveUntilLast(LiveInput input) {
        List<String> frames = new ArrayList<>();
        FrameSink sink = (frame, stamp) -> {
            frames.add(ByteBufUtil.hexDump(frame));
            stamps.add(stamp);
        };
        Machine.await("the last frame", () -> {
            input.poll(sink, false);
            input.poll(sink, true);
            return frames.remove(ByteBufUtil.hexDump(LAST));
        });
        return frames;
    }

    private LiveInput input(PortKind kind, String name) throws Exception {
        requireLibrary(kind);
        LiveInput input = network.call(() -> kind.openInput(name));
        ports.add(input);
        return input;
    }

    private LiveOutput output(PortKind kind, String name) throws Exception {
        requireLibrary(kind);
        LiveOutput output = network.call(() -> kind.openOutput(name));
        ports.add(output);
        return output;
    }

    private static void requireLibrary(PortKind kind) {
        if (kind == PortKind.PCAP) {
            Machine.requireLibrary("pcap");
        }
    }
}
