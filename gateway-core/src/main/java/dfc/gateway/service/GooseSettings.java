package dfc.gateway.service;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How Data Lost and Sync Status are published as GOOSE. The defaults are those of the ICD file.
 *
 * @param networkInterface null for the gateway's output
 * @param streams the svIDs as they arrive, in the order of their places in the dataset
 * @param commonClock whether the dataset goes on with the common clock
 * @param distances a second control block, for how far each member is from the base; or null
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
        List<String> streams,
        boolean commonClock,
        @Nullable Block distances)
        implements GooseSettingsBuilder.With {

    /** What sets one control block apart. Its name and that of its dataset end with the topic. */
    public record Block(String topic, String goId, int appId, long destination) {
        public String name() {
            return "gcb" + topic;
        }

        public String dataSet() {
            return "ds" + topic;
        }
    }

    /** The dataset always has this many places, so that one ICD file fits every configuration. */
    public static final int PLACES = 32;

    /** What the nodes after those places say of the common clock. Each has two signals. */
    public static final List<String> COMMON_CLOCK_NODES = List.of(
            "Common clock: all members on the base; the base is the gateway's own",
            "Common clock: follows a clock; follows a global clock",
            "Common clock: would ride through; the base is slewing");

    /** After those comes a node for each place again, whose number is higher by this. */
    public static final int MEMBER_NODES_FROM = 100;

    /** The node with a place's distance has a number that is higher by this. */
    public static final int DISTANCE_NODES_FROM = 200;

    public static final Block DEFAULT_DISTANCES = new Block("Distances", "DFC_DISTANCES", 0x0002, 0x01_0C_CD_01_00_02L);

    public static final GooseSettings DEFAULT = new GooseSettings(
            null, "DFC", "DFC_STREAMS", 0x0001, 0x01_0C_CD_01_00_01L, 0, 4, 1, List.of(), false, null);

    public GooseSettings {
        streams = List.copyOf(streams);
    }

    /** The control block of the signals. */
    public Block signals() {
        return new Block("Streams", goId, appId, destination);
    }

    public List<Block> blocks() {
        return distances == null ? List.of(signals()) : List.of(signals(), distances);
    }
}
