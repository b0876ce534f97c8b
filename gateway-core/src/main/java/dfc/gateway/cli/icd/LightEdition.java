package dfc.gateway.cli.icd;

import dfc.gateway.commissioning.scl.SclChannel;
import dfc.gateway.commissioning.scl.SclChannel.Kind;
import dfc.gateway.commissioning.scl.SvAddress;
import dfc.gateway.commissioning.scl.SvControlBlock;
import dfc.gateway.commissioning.scl.SvOptions;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The unit that is assumed where no SCL describes one: 9-2LE with none of the optional fields, but for what channel-scales says. */
final class LightEdition {
    static final int CHANNELS = 8;

    private static final List<String> PREFIXES =
            List.of("I01A", "I01B", "I01C", "I01N", "U01A", "U01B", "U01C", "U01N");

    private LightEdition() {}

    static double perCount(Kind kind) {
        return kind == Kind.CURRENT ? 0.001 : kind == Kind.VOLTAGE ? 0.01 : 1;
    }

    /** One that the configuration alone describes. */
    static SclChannel channel(String name, Publication.Scale scale) {
        Kind kind = scale.unit().equals("A") ? Kind.CURRENT : scale.unit().equals("V") ? Kind.VOLTAGE : Kind.OTHER;
        return new SclChannel(name, kind, "", DatasetType.INT32, scale.perCount(), null, null, null);
    }

    static SvControlBlock unit(String svId, StreamSettings settings) {
        List<Publication.Scale> scales = settings.publication().scales();
        List<String> names = settings.channelNames();
        // Names and a scale for each describe a dataset of any length.
        boolean described = !names.isEmpty() && names.size() == scales.size();
        List<SclChannel> channels = new ArrayList<>();
        for (int c = 0; c < (described ? names.size() : CHANNELS); c++) {
            Kind kind = c < CHANNELS / 2 ? Kind.CURRENT : Kind.VOLTAGE;
            channels.add(
                    c < scales.size()
                            ? channel(c < names.size() ? names.get(c) : PREFIXES.get(c), scales.get(c))
                            : new SclChannel(
                                    PREFIXES.get(c),
                                    kind,
                                    PREFIXES.get(c),
                                    DatasetType.INT32,
                                    perCount(kind),
                                    null,
                                    null,
                                    null));
        }
        int rate = settings.rate();
        boolean metering = rate == 12_800 || rate == 15_360;
        boolean perSecond = !metering && rate != 0 && rate != 4000 && rate != 4800;
        SvOptions options = new SvOptions(1, metering ? 8 : rate == 14_400 ? 6 : 1, Set.of(), false);
        return new SvControlBlock(
                "", 0, svId, perSecond ? rate : metering ? 256 : 80, perSecond, options, channels, SvAddress.NONE);
    }
}
