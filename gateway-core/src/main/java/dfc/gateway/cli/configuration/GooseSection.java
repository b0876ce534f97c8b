package dfc.gateway.cli.configuration;

import dfc.gateway.service.GooseSettings;
import dfc.gateway.service.GooseSettings.Block;
import dfc.gateway.sv.codec.MacAddress;
import java.util.List;

/** Reads the keys under {@code goose}. */
final class GooseSection {
    private static final String EXAMPLE = "{streams: [BAY1_MU01, BAY2_MU01]}";

    private GooseSection() {}

    static GooseSettings read(Value value) {
        Section goose = Section.of(value.entries(EXAMPLE), Key.IN_GOOSE);
        GooseSettings usual = GooseSettings.DEFAULT;
        List<String> streams = goose.get(Key.GOOSE_STREAMS, List.of());
        if (streams.isEmpty()) {
            throw value.refusal("names no streams; list their svIDs in the dataset's order, as in " + EXAMPLE);
        }
        Block signals = block(goose, usual.signals());
        Block distances = goose.find(Key.GOOSE_DISTANCES);
        if (distances != null
                && (distances.appId() == signals.appId() || distances.goId().equals(signals.goId()))) {
            throw goose.source(Key.GOOSE_DISTANCES)
                    .refusal("is a control block of its own, and needs another appid and go-id than the one above it");
        }
        return new GooseSettings(
                goose.find(Key.INTERFACE),
                goose.get(Key.IED_NAME, usual.iedName()),
                signals.goId(),
                signals.appId(),
                signals.destination(),
                goose.get(Key.VLAN_ID, usual.vlanId()),
                goose.get(Key.VLAN_PRIORITY, usual.vlanPriority()),
                goose.get(Key.CONF_REV, usual.confRev()),
                streams,
                goose.get(Key.GOOSE_COMMON_CLOCK, usual.commonClock()),
                distances);
    }

    static Block distances(Value value) {
        return block(Section.of(value.entries("{appid: 0x0002}"), Key.IN_DISTANCES), GooseSettings.DEFAULT_DISTANCES);
    }

    private static Block block(Section section, Block usual) {
        if (!MacAddress.isMulticast(section.get(Key.MAC, usual.destination()))) {
            throw section.source(Key.MAC)
                    .wrong("is not a multicast address; write one such as " + MacAddress.format(usual.destination()));
        }
        return new Block(
                usual.topic(),
                section.get(Key.GO_ID, usual.goId()),
                section.get(Key.APPID, usual.appId()),
                section.get(Key.MAC, usual.destination()));
    }

    /** With the logical device's two letters, the name may have 64. */
    static String iedName(Value value) {
        if (!value.text().matches("[A-Za-z]\\w{0,61}")) {
            throw value.wrong("is not an IED's name; write a letter, then up to 61 letters, digits and underscores");
        }
        return value.text();
    }

    static String goId(Value value) {
        if (!value.text().matches("[ -~]{1,129}")) {
            throw value.wrong("cannot be published; write up to 129 characters of printable ASCII");
        }
        return value.text();
    }
}
