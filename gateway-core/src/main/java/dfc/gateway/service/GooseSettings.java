package dfc.gateway.service;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How Data Lost and Sync Status are published as GOOSE. The defaults are those of the ICD file.
 *
 * @param networkInterface null for the gateway's output
 * @param streams the svIDs as they arrive, in the order of their places in the dataset
 */
@RecordBuilder
public record GooseSettings(
        @Nullable String networkInterface,
        String iedName,
        String goId,
        int appId,
        long destination,
        int vlanId,
        int vlanPriority,
        int confRev,
        List<String> streams)
        implements GooseSettingsBuilder.With {

    /** The dataset always has this many places, so that one ICD file fits every configuration. */
    public static final int PLACES = 32;

    public static final GooseSettings DEFAULT =
            new GooseSettings(null, "DFC", "DFC_STREAMS", 0x0001, 0x01_0C_CD_01_00_01L, 0, 4, 1, List.of());

    public GooseSettings {
        streams = List.copyOf(streams);
    }
}
