package dfc.gateway.cli.icd;

import dfc.gateway.commissioning.scl.SclChannel;
import dfc.gateway.commissioning.scl.SclChannel.Kind;
import dfc.gateway.commissioning.scl.SvAddress;
import dfc.gateway.commissioning.scl.SvControlBlock;
import dfc.gateway.commissioning.scl.SvOptions;
import dfc.gateway.engine.settings.ComposedSettings;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.sv.codec.Identity;
import dfc.gateway.sv.codec.Reshape;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Works out each named stream as a subscriber sees it: the unit's control block, as publish-as changes it. */
final class Offers {
    private static final Identity UNCHANGED = new Identity(null, null, null, null, null);

    /**
     * One published stream.
     *
     * @param origin where its samples come from, in words
     * @param ldName the logical device's name as datSet has it on the wire, or null if the IED's name decides
     */
    record Offer(
            String origin, SvControlBlock block, @Nullable String ldName, String dataSet) {}

    private final PipelineSettings pipeline;
    private final List<SvControlBlock> units;
    private final Consumer<String> warnings;
    private final Set<String> ldNames = new HashSet<>();
    private String svId = "";

    private Offers(PipelineSettings pipeline, List<SvControlBlock> units, Consumer<String> warnings) {
        this.pipeline = pipeline;
        this.units = units;
        this.warnings = warnings;
    }

    /** In the order of the svIDs as they arrive, and then the composed streams. Whatever is assumed or left out is a warning. */
    static List<Offer> of(PipelineSettings pipeline, List<SvControlBlock> units, Consumer<String> warnings) {
        Offers offers = new Offers(pipeline, units, warnings);
        List<Offer> all = new ArrayList<>();
        new TreeMap<>(pipeline.streams()).forEach((svId, settings) -> {
            if (settings.published()) {
                offers.offer(svId, settings).ifPresent(all::add);
            }
        });
        pipeline.composed().forEach(output -> offers.offer(output).ifPresent(all::add));
        return all;
    }

    private Optional<Offer> offer(String name, StreamSettings settings) {
        svId = name;
        SvControlBlock unit = unit(settings);
        Identity as = Objects.requireNonNullElse(settings.publishAs(), UNCHANGED);
        Publication to = settings.publication();
        String published = Objects.requireNonNullElse(as.svId(), svId);
        String obstacle = obstacle(unit, settings, published);
        if (obstacle != null) {
            warn("left out, because " + obstacle);
            return Optional.empty();
        }
        List<SclChannel> channels = (to.channels().isEmpty()
                        ? IntStream.range(0, unit.channels().size()).boxed()
                        : to.channels().stream())
                .map(c -> scaled(
                        unit.channels().get(c),
                        c < to.scales().size() ? to.scales().get(c) : Publication.Scale.UNKNOWN))
                .toList();
        if (channels.stream().anyMatch(Offers::lacksScaling)) {
            warn("the SCL gives no scaleFactor for some channels, so those of 9-2LE are assumed: 1 mA and 10 mV");
        }
        SvOptions options = options(unit.options(), settings);
        int hertz = to.converts() && !unit.probablyPerSecond() ? hertz(unit, settings, options) : 0;
        boolean perCycle = hertz != 0 && to.rate() % hertz == 0;
        int smpRate = !to.converts() ? unit.smpRate() : perCycle ? to.rate() / hertz : to.rate();
        boolean perSecond = to.converts() ? !perCycle : unit.probablyPerSecond();
        SvControlBlock block = new SvControlBlock(
                unit.reference(),
                unit.line(),
                published,
                smpRate,
                perSecond,
                options,
                channels,
                address(unit.address(), as));
        return placed(
                "From " + svId + (unit.reference().isEmpty() ? ", assumed to be 9-2LE" : ", of " + unit.reference()),
                block,
                to);
    }

    /** The configuration's scale, where the SCL gives none. */
    private static SclChannel scaled(SclChannel channel, Publication.Scale stated) {
        SclChannel told = LightEdition.channel(channel.name(), stated);
        return channel.perCount() != null || stated.unit().isEmpty()
                ? channel
                : new SclChannel(
                        channel.name(),
                        told.kind(),
                        channel.prefix(),
                        channel.type(),
                        told.perCount(),
                        channel.offset(),
                        channel.rated(),
                        channel.ratedHertz());
    }

    /** Its header is the gateway's own, and its scales are those that check-config shows. */
    private Optional<Offer> offer(ComposedSettings output) {
        svId = output.svId();
        Publication to = output.publication();
        Identity as = output.as();
        output.sources().forEach(this::checkScales);
        Set<Reshape.Field> fields = EnumSet.noneOf(Reshape.Field.class);
        if (to.datSet() != null) {
            fields.add(Reshape.Field.DAT_SET);
        }
        if (output.gmIdentity()) {
            fields.add(Reshape.Field.GM_IDENTITY);
        }
        // 9-2LE's relays expect samples a cycle.
        boolean perCycle = pipeline.frequency() != 0 && to.rate() % pipeline.frequency() == 0;
        SvControlBlock block = new SvControlBlock(
                "",
                0,
                svId,
                perCycle ? to.rate() / pipeline.frequency() : to.rate(),
                !perCycle,
                new SvOptions(to.confRev(), to.asdus(), fields, false),
                IntStream.range(0, output.channels())
                        .mapToObj(c -> LightEdition.channel(
                                output.channelNames().get(c), to.scales().get(c)))
                        .toList(),
                new SvAddress(as.destination(), as.appId(), as.vlanId(), as.vlanPriority()));
        return placed(
                "Composed of "
                        + output.sources().stream()
                                .map(ComposedSettings.Source::svId)
                                .distinct()
                                .collect(Collectors.joining(", ")),
                block,
                to);
    }

    /** The gateway adds counts, and knows a unit's scales from the configuration alone. */
    private void checkScales(ComposedSettings.Source source) {
        StreamSettings settings = pipeline.of(source.svId());
        List<SclChannel> assumed = LightEdition.unit(source.svId(), settings).channels();
        for (SvControlBlock unit : units) {
            boolean differs = unit.svId().equals(source.svId())
                    && source.channels().stream()
                            .anyMatch(c -> c >= unit.channels().size()
                                    || (unit.channels().get(c).perCount() != null
                                            && (c >= assumed.size()
                                                    || !unit.channels()
                                                            .get(c)
                                                            .scale()
                                                            .equals(assumed.get(c)
                                                                    .scale()))));
            if (differs) {
                warn(
                        "the SCL gives " + source.svId()
                                + " other channels or scales than the configuration does, so this file's may be wrong; state its channel-scales, as init writes them");
            }
        }
    }

    private Optional<Offer> placed(String origin, SvControlBlock block, Publication to) {
        if (to.datSet() == null) {
            return Optional.of(new Offer(origin, block, null, "PhsMeas1"));
        }
        String[] dataSet = to.datSet().split("/LLN0[$.]", -1);
        if (!ldNames.add(dataSet[0])) {
            warn("left out, because another stream's dat-set is in " + dataSet[0]
                    + " too; give each stream a logical device of its own");
            return Optional.empty();
        }
        return Optional.of(new Offer(origin, block, dataSet[0], dataSet[1]));
    }

    private static boolean lacksScaling(SclChannel channel) {
        return (channel.kind() == Kind.CURRENT || channel.kind() == Kind.VOLTAGE)
                && channel.type() != DatasetType.FLOAT32
                && channel.perCount() == null;
    }

    private SvControlBlock unit(StreamSettings settings) {
        List<SvControlBlock> found =
                units.stream().filter(unit -> unit.svId().equals(svId)).toList();
        if (found.isEmpty()) {
            warn("no SCL describes it, so 9-2LE is assumed: "
                    + (settings.publication().scales().isEmpty()
                            ? "four currents in 1 mA, four voltages in 10 mV, "
                            : "")
                    + "confRev 1 and no optional field; give the unit's file with --scl");
            return LightEdition.unit(svId, settings);
        }
        if (found.size() > 1) {
            warn("several control blocks have this svID, and " + found.get(0).reference() + " is taken");
        }
        return found.get(0);
    }

    private static @Nullable String obstacle(SvControlBlock unit, StreamSettings settings, String published) {
        Publication to = settings.publication();
        int channels = unit.channels().size();
        DatasetType type = settings.dataset() == DatasetType.AUTO ? unit.type() : settings.dataset();
        boolean integers = type == DatasetType.AUTO || type == DatasetType.INT32;
        if (!published.matches("[ -~]+")) {
            return "SCL allows only printable ASCII in an svID; give it another under publish-as";
        }
        if (unit.options().routable() || (unit.probablyPerSecond() && unit.smpRate() > Limits.HIGHEST_RATE)) {
            return "the gateway serves neither R-SV nor more than " + Limits.HIGHEST_RATE + " samples a second";
        }
        if (channels == 0 || (unit.smpRate() == 0 && !to.converts())) {
            return "the SCL gives it no dataset or no smpRate";
        }
        if (!integers && (to.converts() || type != DatasetType.FLOAT32 || unit.type() != type)) {
            return "its dataset is " + type.name().toLowerCase(Locale.ROOT)
                    + ", which the gateway can neither convert nor describe";
        }
        int named = settings.channelNames().size();
        if ((named != 0 && named != channels) || to.channels().stream().anyMatch(channel -> channel >= channels)) {
            return "channel-names or channels do not fit a dataset of " + channels
                    + "; correct them, or give the unit's file with --scl";
        }
        return null;
    }

    private SvOptions options(SvOptions unit, StreamSettings settings) {
        Publication to = settings.publication();
        Set<Reshape.Field> fields = EnumSet.noneOf(Reshape.Field.class);
        fields.addAll(unit.fields());
        to.omitted().forEach(fields::remove);
        if (to.datSet() != null) {
            fields.add(Reshape.Field.DAT_SET);
        } else if (fields.contains(Reshape.Field.DAT_SET)) {
            warn("its frames name the unit's dataset, and not this file's; set dat-set under publish-as, or omit it");
        }
        return new SvOptions(
                LongStream.of(to.confRev(), settings.expect().confRev(), unit.confRev())
                        .filter(known -> known >= 0)
                        .findFirst()
                        .orElse(1),
                to.converts() ? to.asdus() : unit.asdus(),
                fields,
                false);
    }

    /** The length of the cycle that the unit's smpRate counts, as a frequency, or 0. */
    private int hertz(SvControlBlock unit, StreamSettings settings, SvOptions options) {
        Double rated = unit.channels().stream()
                .map(SclChannel::ratedHertz)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(0.0);
        int byRate = unit.smpRate() == 0 ? 0 : settings.rate() / unit.smpRate();
        for (int hertz : new int[] {byRate, pipeline.frequency(), rated.intValue()}) {
            if (hertz == 50 || hertz == 60) {
                return hertz;
            }
        }
        if (options.fields().contains(Reshape.Field.SMP_RATE)) {
            warn("its frames may count smpRate by the cycle, and this file does by the second; set frequency");
        }
        return 0;
    }

    private SvAddress address(SvAddress unit, Identity as) {
        SvAddress address = new SvAddress(
                as.destination() == null ? unit.destination() : as.destination(),
                as.appId() == null ? unit.appId() : as.appId(),
                as.vlanId() == null ? unit.vlanId() : as.vlanId(),
                as.vlanPriority() == null ? unit.vlanPriority() : as.vlanPriority());
        if (address.destination() == null || address.appId() == null) {
            warn("its address is not known in full; set mac and appid under publish-as");
        }
        return address;
    }

    private void warn(String cause) {
        warnings.accept(svId + ": " + cause);
    }
}
