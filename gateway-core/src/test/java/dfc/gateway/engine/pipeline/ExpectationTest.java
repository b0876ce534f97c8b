package dfc.gateway.engine.pipeline;

import static dfc.gateway.engine.settings.Expectation.ANY;
import static dfc.gateway.engine.status.StreamCounter.SAMPLES_PUBLISHED;
import static dfc.gateway.engine.status.StreamCounter.SAMPLES_UNEXPECTED;
import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream is bound to the unit that was commissioned. Each sender's samples hold its own address as their value. */
class ExpectationTest {
    private static final int UNIT = 1;
    private static final int OTHER = 2;
    private static final int RATE = 4000;
    private static final StreamSettings PLAIN = StreamSettings.DEFAULT.withRate(RATE);
    private static final StreamSettings COPY = PLAIN.withPublishAs(new Identity("COPY", null, null, null, null));
    private static final StreamSettings HIDING = COPY.withPublication(Publication.AS_IT_CAME.withConfRev(7));

    private record Sender(int source, SvEncoder encoder) {}

    private Wire wire;
    private int sample;

    private static Sender sender(int source, long confRev) {
        return new Sender(
                source, new SvEncoder("MU").source(source).confRev(confRev).smpSynch(2));
    }

    private static PipelineSettings naming(StreamSettings stream) {
        return PipelineSettings.DEFAULT.withStreams(Map.of("MU", stream));
    }

    private void start(StreamSettings stream) {
        wire = new Wire(naming(stream), new SvEncoder("MU"));
    }

    /** Returns whose samples were published meanwhile. */
    private List<Integer> send(int samples, Sender... senders) {
        wire.published.clear();
        SvFrame view = new SvFrame();
        for (int end = sample + samples; sample < end; sample++) {
            for (Sender sender : senders) {
                ByteBuf frame = sender.encoder.smpCnt(sample % RATE).encode();
                view.wrap(frame);
                view.asdu(0).setPair(0, sender.source, 0);
                wire.send(sample, frame);
            }
        }
        return wire.published.stream().map(Wire.Sample::value).toList();
    }

    private void reload(StreamSettings stream) {
        wire.pipeline.reload(naming(stream));
        wire.send(sample, Unpooled.wrappedBuffer(new byte[60]));
    }

    private StreamStatus status(int source) {
        return wire.pipeline.status().streams().stream()
                .filter(stream -> stream.source().equals(MacAddress.format(source)))
                .findFirst()
                .orElseThrow();
    }

    @AfterEach
    void samplesAddUp() {
        if (wire != null) {
            assertThat(wire.pipeline.status().streams()).isNotEmpty().allMatch(Lab::addsUp);
        }
    }

    @Test
    void newConfRevIsRefusedUntilTheAdviceIsFollowed() {
        start(PLAIN.withExpect(new Expectation(UNIT, 3)));
        assertThat(send(2000, sender(UNIT, 3))).hasSize(2000);
        assertThat(status(UNIT).lastRefusal()).isNull();

        assertThat(send(1000, sender(UNIT, 4))).isEmpty();
        assertThat(status(UNIT).count(SAMPLES_UNEXPECTED)).isEqualTo(1000);
        assertThat(status(UNIT).alarms()).contains(Alarm.UNEXPECTED, Alarm.DATA_LOST);
        assertThat(status(UNIT).explain(Alarm.UNEXPECTED))
                .isEqualTo(
                        "confRev is 4, and 3 is expected; if that is right, write expect: {source: 00-00-00-00-00-01, conf-rev: 4} and reload");

        reload(PLAIN.withExpect(new Expectation(UNIT, 4)));
        assertThat(send(6000, sender(UNIT, 4))).hasSize(5999);
        assertThat(status(UNIT).alarms()).doesNotContain(Alarm.UNEXPECTED);
    }

    static Stream<Arguments> strangers() {
        return Stream.of(new Expectation(UNIT, ANY), new Expectation(ANY, 3))
                .flatMap(expect -> Stream.of(PLAIN.withExpect(expect), COPY.withExpect(expect)))
                .flatMap(stream -> Stream.of(Arguments.of(stream, 0x4000), Arguments.of(stream, 0x4001)));
    }

    @ParameterizedTest
    @MethodSource("strangers")
    void strangerThatCameFirstCostsTheUnitNoSample(StreamSettings stream, int appId) {
        Sender stranger = sender(OTHER, 4);
        stranger.encoder.appId(appId);
        start(stream);

        assertThat(send(6000, stranger)).isEmpty();
        assertThat(send(6000, stranger, sender(UNIT, 3))).hasSize(6000).containsOnly(UNIT);
        assertThat(status(UNIT).alarms()).doesNotContain(Alarm.UNEXPECTED, Alarm.WITHHELD, Alarm.SVID_CONFLICT);
        assertThat(status(OTHER).alarms()).contains(Alarm.UNEXPECTED);
        assertThat(status(OTHER).state()).isEqualTo(StreamState.LOST);
        assertThat(status(OTHER).cause()).isEqualTo(Cause.UNEXPECTED);
        assertThat(status(OTHER).count(SAMPLES_UNEXPECTED)).isEqualTo(12_000);
    }

    @ParameterizedTest
    @MethodSource("strangers")
    void strangerNeverTakesOverAndTheUnitReturnsAtOnce(StreamSettings stream, int appId) {
        Sender stranger = sender(OTHER, 4);
        stranger.encoder.appId(appId);
        start(stream);

        assertThat(send(2000, sender(UNIT, 3), stranger)).hasSize(2000).containsOnly(UNIT);
        assertThat(send(9000, stranger)).isEmpty();
        assertThat(send(2000, stranger, sender(UNIT, 3)))
                .hasSizeGreaterThan(1995)
                .containsOnly(UNIT);
    }

    @Test
    void replacementAtAnotherAddressIsPublishedAfterOneReload() {
        Sender replacement = sender(OTHER, 4);
        replacement.encoder.appId(0x4001);
        start(COPY.withExpect(new Expectation(UNIT, 3)));
        send(6000, sender(UNIT, 3));
        send(6000, replacement);
        assertThat(status(OTHER).explain(Alarm.UNEXPECTED))
                .isEqualTo(
                        "the source is 00-00-00-00-00-02, and 00-00-00-00-00-01 is expected; confRev is 4, and 3 is expected; if that is right, write expect: {source: 00-00-00-00-00-02, conf-rev: 4} and reload");

        reload(COPY.withExpect(new Expectation(OTHER, 4)));
        assertThat(send(2000, replacement)).hasSize(2000).containsOnly(OTHER);
        assertThat(wire.pipeline.status().streams()).hasSize(1);
    }

    @Test
    void statingTheSourceTakesTheNameFromAStrangerThatHadIt() {
        start(PLAIN);
        assertThat(send(6000, sender(OTHER, 3), sender(UNIT, 3))).hasSize(6000).containsOnly(OTHER);

        reload(PLAIN.withExpect(new Expectation(UNIT, ANY)));
        assertThat(send(2000, sender(OTHER, 3), sender(UNIT, 3)))
                .hasSizeGreaterThan(1950)
                .containsOnly(UNIT);
    }

    @Test
    void strangersCannotUseUpTheUnitsPlace() {
        start(PLAIN.withExpect(new Expectation(UNIT, ANY)));
        for (int i = 0; i < 2 * Limits.PUBLISHERS_PER_SVID; i++) {
            assertThat(send(2, sender(OTHER + i, 3))).isEmpty();
        }
        assertThat(send(400, sender(UNIT, 3))).hasSize(400);
    }

    @Test
    void unitIsNotShedInFavourOfAStranger() {
        start(PLAIN.withExpect(new Expectation(UNIT, ANY)));
        send(400, sender(OTHER, 3), sender(UNIT, 3));
        wire.pipeline.shed(0.5);

        assertThat(send(400, sender(OTHER, 3), sender(UNIT, 3))).hasSize(400).containsOnly(UNIT);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void everyAsduIsChecked(int odd) {
        start(PLAIN.withExpect(new Expectation(ANY, 3)));
        SvEncoder unit = sender(UNIT, 3).encoder.asdus(4);
        for (int n = 0; n < 400; n += 4) {
            ByteBuf frame = unit.smpCnt(n).encode();
            ByteBuf field = Unpooled.wrappedBuffer(new byte[] {(byte) 0x83, 4, 0, 0, 0, 3});
            ByteBuf rest = frame.duplicate();
            for (int i = 0; i <= odd; i++) {
                rest.readerIndex(ByteBufUtil.indexOf(field, rest) + field.readableBytes());
            }
            wire.send(n, frame.setByte(rest.readerIndex() - 1, n == 200 ? 9 : 3));
        }

        assertThat(status(UNIT).count(SAMPLES_PUBLISHED)).isEqualTo(396);
        assertThat(status(UNIT).count(SAMPLES_UNEXPECTED)).isEqualTo(4);
        assertThat(status(UNIT).explain(Alarm.UNEXPECTED)).startsWith("confRev is 9, and 3 is expected");
    }

    @Test
    void hiddenConfRevStaysBoundAcrossSourcesAndSilenceUntilAReload() {
        start(HIDING);
        assertThat(send(2000, sender(UNIT, 3))).hasSize(2000);
        assertThat(send(6000, sender(UNIT, 4))).isEmpty();
        sample += 700 * RATE;
        assertThat(send(6000, sender(OTHER, 4))).isEmpty();
        assertThat(status(OTHER).explain(Alarm.UNEXPECTED))
                .isEqualTo("confRev is 4, and 3 is expected; if that is right, write expect: {conf-rev: 4} and reload");

        reload(HIDING);
        assertThat(send(2000, sender(OTHER, 4))).hasSize(2000);
        assertThat(send(2000, sender(OTHER, 3))).isEmpty();
    }

    @Test
    void bindingOutlivesAStreamThatIsForgotten() {
        start(HIDING.withRate(0));
        send(10, sender(UNIT, 3));
        int first = status(UNIT).number();
        sample += 20 * RATE;

        assertThat(send(2000, sender(UNIT, 4))).isEmpty();
        assertThat(status(UNIT).number()).isNotEqualTo(first);
        assertThat(send(2000, sender(UNIT, 3))).hasSize(2000);
    }

    @Test
    void strayFirstFrameBindsNothingEvenIfItComesTwice() {
        start(HIDING);
        send(1, sender(UNIT, 9), sender(UNIT, 9));

        assertThat(send(2000, sender(UNIT, 3))).hasSize(1999);
        assertThat(send(100, sender(UNIT, 9))).isEmpty();
    }

    @Test
    void reloadDoesNotHandTheBindingToAStranger() {
        start(HIDING);
        send(6000, sender(UNIT, 3));
        send(100, sender(OTHER, 4), sender(UNIT, 3));
        reload(HIDING);

        assertThat(send(6000, sender(OTHER, 4), sender(UNIT, 3))).hasSize(6000).containsOnly(UNIT);
        assertThat(send(6000, sender(OTHER, 4))).isEmpty();
    }

    @Test
    void confRevThatTheRelaySeesIsLeftToTheRelay() {
        start(COPY);
        send(2000, sender(UNIT, 3));

        assertThat(send(2000, sender(UNIT, 4))).hasSize(1999);
    }

    @Test
    void testSetMayHaveItsOwnAddressButNeverBindsTheUnit() {
        Sender testSet = sender(OTHER, 4);
        testSet.encoder.simulated(true);
        start(HIDING.withExpect(new Expectation(UNIT, ANY)));

        assertThat(send(400, testSet)).hasSize(400);
        assertThat(send(400, sender(UNIT, 3))).hasSize(400);
        assertThat(send(400, testSet)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyAnExpectedUnitIsAReference(boolean expected) {
        MergingUnit held = MergingUnit.named("MU").with(Fault.clockLost(2, 9, 20, 0));
        MergingUnit peer = MergingUnit.named("PEER").latency(1.1e-3);
        Lab lab = Lab.run(
                PipelineSettings.DEFAULT.withStreams(Map.of(
                        "MU", PLAIN.withVoltageReferences(List.of(VoltageReference.of("PEER", null))),
                        "PEER", PLAIN.withExpect(new Expectation(ANY, expected ? 1 : 2)))),
                3,
                held,
                peer);

        assertThat(lab.between(held, 2.2, 2.9)).hasSize(2800).allMatch(o -> o.synch() == (expected ? 2 : 0));
    }
}
