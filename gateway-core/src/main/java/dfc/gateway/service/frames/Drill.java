package dfc.gateway.service.frames;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.ComposedSettings.Part;
import dfc.gateway.engine.settings.ComposedSettings.Source;
import dfc.gateway.engine.settings.ComposedSettings.Term;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.RecommendedRange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The warm-up's station: six simulated units that go through every event within a few seconds. */
final class Drill {
    static final double SECONDS = 3;

    // From then on, and until then, LAN A is out.
    static final double LAN_LOST = 1.05;
    static final double LAN_BACK = 2.1;

    /** The other half of a pair starts in the midst of a holdover, in time to take that up. */
    static final double TWIN_STARTS = 1.2;

    static final double RELOAD = 1.5;
    static final double OVERLOAD = 1.9;
    static final double OVERLOAD_OVER = 1.92;
    static final double CHANGING_RELOAD = 2.95;

    private static final int UNITS = 6;

    private Drill() {}

    static Bus bus() {
        return Bus.of(
                SECONDS,
                1,
                unit(0).rate(4800, 1)
                        .with(Fault.pathChanged(0.6, 9, 40e-6))
                        .with(Fault.clockLost(1.5, 2.7, -20, 0))
                        .with(Fault.pathChanged(1.8, 1.803, 60e-6))
                        .with(Fault.clockStepped(2.1, 2.7, 30e-6)),
                unit(1).optionalFields().with(Fault.clockLost(0.9, 2.9, 3, 0)).with(Fault.pathChanged(2.6, 9, 20e-6)),
                unit(2).rate(4800, 2)
                        .vlanTci(-1)
                        .optionalFields()
                        .with(Fault.bursts(0.4, 0.42, 3e-3))
                        .with(Fault.silence(0.6, 0.75))
                        .with(Fault.clockNamed(1.7, 2, 1, 1))
                        .with(Fault.confRevChanged(2.4)),
                unit(3).with(Fault.loss(0.1, 0.15, 0.05)).with(Fault.silence(2.7, 2.85)),
                unit(4).rate(12_800, 8)
                        .jitter(30e-6)
                        .with(Fault.loss(0.3, 0.5, 0.02))
                        .with(Fault.duplicates(0.5, 0.6, 1, 300e-6))
                        .with(Fault.reordering(0.6, 0.7, 0.02, 300e-6))
                        .with(Fault.quality(0.8, 0.81, 3, Quality.INVALID))
                        .with(Fault.backlog(0.93, 0.02, Fault.FOREVER, 0.2))
                        .with(Fault.clockLost(1.3, 2.3, 10, 0)),
                unit(5).with(Fault.silence(0, 1))
                        .with(Fault.restart(1.6, 0.01, 0.1))
                        .with(Fault.silence(1.8, 9)));
    }

    private static MergingUnit unit(int number) {
        return MergingUnit.named(name(number)).latency(500e-6 + 40e-6 * number).jitter(1e-6);
    }

    static String name(int unit) {
        return "WARM" + "_MERGING_UNIT".substring(0, 2 * unit) + unit;
    }

    /** The kinds of stream that the user has, so that what they need is what gets compiled. */
    static List<StreamSettings> usersKinds(PipelineSettings users) {
        List<StreamSettings> kinds = new ArrayList<>(users.streams().values());
        if (users.forwardOthers() || kinds.isEmpty()) {
            kinds.add(users.defaults());
        }
        return kinds;
    }

    /** Between them they have every feature, since a reload may bring any. */
    static List<StreamSettings> everyKind() {
        StreamSettings delayed = StreamSettings.DEFAULT.withDelay(37_000, Map.of(1, 5000L));
        StreamSettings renamed = delayed.withPublishAs(new Identity("", 0x4100, null, null, null))
                .withExpect(new Expectation(0, 1));
        Publication converted = Publication.AS_IT_CAME
                .withRate(4000)
                .withAsdus(1)
                .withChannels(List.of(0, 4))
                .withConfRev(2)
                .withScales(List.of(Publication.Scale.UNKNOWN));
        return List.of(
                StreamSettings.DEFAULT.withVoltageReferences(
                        List.of(VoltageReference.of("", VoltageReference.PiSection.of(0.1, 1, 0)))),
                renamed.withVoltageReferences(List.of(VoltageReference.of("", null))),
                renamed.withPublication(converted),
                delayed.withProfile(Profile.METERING).withBridge(2),
                delayed.withTiming(TimingMode.ARRIVAL, Latency.stated(660_000)),
                delayed.withTiming(TimingMode.MDC, Latency.stated(700_000)));
    }

    /** The user's settings, with these kinds dealt to the units from this one on. All or none are on a common clock. */
    static PipelineSettings settings(
            PipelineSettings users, List<StreamSettings> kinds, int first, boolean commonClock) {
        Map<String, StreamSettings> streams = new HashMap<>();
        for (int unit = 0; unit < UNITS; unit++) {
            streams.put(name(unit), standIn(kinds.get((first + unit) % kinds.size()), unit));
        }
        List<String> members = IntStream.range(0, commonClock ? UNITS : 0)
                .mapToObj(Drill::name)
                .toList();
        return users.withStreams(users.defaults(), streams)
                .withComposed(composed(commonClock ? 4800 : 4000, commonClock ? 2 : 1))
                .withPath(InputPath.UNKNOWN)
                .withCommonClock(new CommonClockSettings(members, 1));
    }

    /** A sum and a first-of, whose sources go through the units' events. A reload may bring them, so every round has them. */
    private static List<ComposedSettings> composed(int rate, int asdus) {
        List<Integer> currents = List.of(0, 1, 2, 3);
        List<Integer> voltages = List.of(4, 5, 6, 7);
        Part sum = new Part(List.of(
                new Term(List.of(new Source(name(1), currents, 1)), 0),
                new Term(List.of(new Source(name(0), currents, -0.5)), 0)));
        Part firstOf = new Part(List.of(new Term(
                List.of(
                        new Source(name(3), voltages, 1),
                        new Source(name(5), voltages, 1),
                        new Source(name(4), voltages, 1)),
                100_000_000)));
        return List.of(new ComposedSettings(
                new Identity("WARM_LINE", 0x4200, RecommendedRange.SV.firstAddress(), 0, 4),
                Publication.AS_IT_CAME.withRate(rate).withAsdus(asdus).withConfRev(1),
                asdus > 1,
                List.of(),
                StreamSettings.DEFAULT.relayWaitNanos(),
                List.of(sum, firstOf)));
    }

    /** Asks of a simulated unit what the user asks of a real one, in such a way that it can comply. */
    private static StreamSettings standIn(StreamSettings kind, int unit) {
        Identity as = kind.publishAs();
        Expectation expect = kind.expect();
        String reference = name(unit == 3 ? 1 : 3);
        return kind.withRate(0)
                .withOutOfService(false)
                .withPublishAs(
                        as == null || as.svId() == null
                                ? as
                                : new Identity(
                                        name(unit) + "_COPY",
                                        as.appId(),
                                        as.destination(),
                                        as.vlanId(),
                                        as.vlanPriority()))
                .withExpect(new Expectation(
                        expect.source() == Expectation.ANY ? Expectation.ANY : Bus.FIRST_SOURCE + unit,
                        expect.confRev() == Expectation.ANY ? Expectation.ANY : 1))
                .withVoltageReferences(kind.voltageReferences().stream()
                        .limit(1)
                        .map(each -> new VoltageReference(
                                reference, each.channels(), each.referenceChannels(), each.through()))
                        .toList());
    }
}
