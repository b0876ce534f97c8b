package dfc.gateway.engine.settings;

import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.Reshape;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The form in which a stream goes out, beside its identity, and what its values mean.
 *
 * @param rate samples per second, or 0 for the unit's; {@code asdus} is 0 exactly if this is
 * @param channels the unit's channels in their published order, or none for all
 * @param confRev -1 for the unit's
 * @param datSet null for the unit's
 * @param invalidCode the validity of samples that the gateway invalidates, or 0 to choose by the published shape
 * @param scales by the unit's channel, as far as they are stated
 */
@RecordBuilder
public record Publication(
        int rate,
        int asdus,
        List<Integer> channels,
        long confRev,
        @Nullable String datSet,
        List<Reshape.Field> omitted,
        int invalidCode,
        List<Scale> scales)
        implements PublicationBuilder.With {
    public static final Publication AS_IT_CAME = PublicationBuilder.builder()
            .channels(List.of())
            .confRev(-1)
            .omitted(List.of())
            .scales(List.of())
            .build();

    /** What IEC 61850-9-2 has for invalid since its second edition. 9-2LE has 1. */
    private static final int INVALID_IN_EDITION_2 = 2;

    private static final int LE_CHANNELS = 8;
    private static final int LE_METERING_ASDUS = 8;

    /** What one count stands for. The unit is A or V, or empty if neither is known. */
    public record Scale(double perCount, String unit) {
        public static final Scale UNKNOWN = new Scale(1, "");
    }

    public Publication {
        channels = List.copyOf(channels);
        omitted = List.copyOf(omitted);
        scales = List.copyOf(scales);
    }

    /** Whether the samples are made anew, at instants of their own. */
    public boolean converts() {
        return rate != 0;
    }

    /** Whether the frames differ from the unit's in more than their identity and values. */
    public boolean reshapes() {
        return converts() || !channels.isEmpty() || confRev >= 0 || datSet != null || !omitted.isEmpty();
    }

    /** The validity that the gateway writes into a stream that arrives in this shape. */
    public int invalid(int unitRate, int unitAsdus, int unitChannels) {
        if (invalidCode != 0) {
            return invalidCode;
        }
        int perSecond = converts() ? rate : unitRate;
        int perFrame = converts() ? asdus : unitAsdus;
        boolean protection = perFrame == 1 && (perSecond == 4000 || perSecond == 4800);
        boolean metering = perFrame == LE_METERING_ASDUS && (perSecond == 12_800 || perSecond == 15_360);
        boolean eight = (channels.isEmpty() ? unitChannels : channels.size()) == LE_CHANNELS;
        return eight && (protection || metering) ? Quality.INVALID : INVALID_IN_EDITION_2;
    }
}
