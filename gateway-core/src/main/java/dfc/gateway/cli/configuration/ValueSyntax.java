package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.Latency;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.fpga.backend.Backends;
import dfc.gateway.sv.codec.SvFrame;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The written forms of the values that are more than a number, a duration or a word. */
final class ValueSyntax {
    static final int FORMAT_VERSION = 1;
    static final String SOFTWARE = "software";

    private static final Pattern VISIBLE_ASCII = Pattern.compile("[ -~]+");
    private static final Pattern CHANNEL = Pattern.compile("(?i)channel *: *(.+)");
    private static final Pattern SPEED =
            Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)\\h*(?i:([MG])(?:(?:bits?|(?-i:b))(?:/s|ps)?)?)");
    private static final int HIGHEST_VLAN_ID = 4094;
    private static final int SLOWEST_MBPS = 10;
    private static final int FASTEST_MBPS = 400_000;
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

    /** Literals only, so that a start or a reload never waits for a name server. */
    private static final Pattern LISTEN_ADDRESS = Pattern.compile(
            "(?:(localhost|" + OCTET + "(?:\\." + OCTET + "){3}|\\[\\p{XDigit}*:[\\p{XDigit}:.]+\\]):)?(\\d+)");

    private ValueSyntax() {}

    static int version(Value value) {
        int version = value.integer(1, Integer.MAX_VALUE);
        if (version > FORMAT_VERSION) {
            throw value.wrong(
                    "is a later format than this gateway reads (" + FORMAT_VERSION + "); upgrade the gateway");
        }
        return version;
    }

    static String networkInterface(Value value) {
        if (!value.text().matches("[!-~]+")) {
            throw value.wrong("is not an interface's name; \"ip link\" lists them");
        }
        return value.text();
    }

    /** One, or two as a list or with a comma between them. */
    static List<String> networkInterfaces(Value value) {
        List<Value> items = value.isList()
                ? value.items(2, "[eth1, eth2]")
                : Stream.of(value.text().split(",", -1))
                        .map(name -> value.part(value.name(), name.strip()))
                        .toList();
        List<String> names = items.stream().map(ValueSyntax::networkInterface).toList();
        if (names.isEmpty()
                || names.size() > 2
                || names.size() != Set.copyOf(names).size()) {
            throw value.refusal("takes one interface, or two different ones for LAN A and LAN B");
        }
        return names;
    }

    static InetSocketAddress listenAddress(Value value) {
        Matcher form = LISTEN_ADDRESS.matcher(value.text());
        if (!form.matches()) {
            throw value.wrong("is not an IP address and a port; write 127.0.0.1:9850, or 0.0.0.0:9850 for all");
        }
        int port = value.part(value.name() + " port", form.group(2)).integer(0, 0xFFFF);
        String host = form.group(1) == null || form.group(1).equals("localhost") ? "127.0.0.1" : form.group(1);
        try {
            return new InetSocketAddress(InetAddress.getByName(host), port);
        } catch (UnknownHostException e) {
            throw value.wrong("has no valid IPv6 address; write it as in [::1]:9850");
        }
    }

    static String backend(Value value) {
        return value.parsed(spec -> {
            Backends.validate(spec);
            return spec;
        });
    }

    static int linkMbps(Value value) {
        Matcher form = SPEED.matcher(value.text().strip());
        if (!form.matches()) {
            throw value.wrong("is not a speed with its unit; write 100Mbit/s or 1Gbit/s");
        }
        double mbps = Double.parseDouble(form.group(1)) * (form.group(2).equalsIgnoreCase("G") ? 1000 : 1);
        if (mbps < SLOWEST_MBPS || mbps > FASTEST_MBPS) {
            throw value.wrong("is out of range; the limits are 10Mbit/s and 400Gbit/s");
        }
        return (int) mbps;
    }

    static Latency latency(Value value) {
        Matcher channel = CHANNEL.matcher(value.text());
        return channel.matches()
                ? Latency.inChannel(channel(value, channel.group(1)))
                : Latency.stated(value.nanos(-Limits.DELAY_NANOS, Limits.DELAY_NANOS));
    }

    /** By the channel as it is written, since its name may be another in each stream. */
    static List<Map.Entry<Value, Long>> channelDelays(Value value) {
        return value.entries("{0: 31us, 1: 31us}").stream()
                .map(entry -> Map.entry(
                        Channels.plausible(entry.part(value.name() + " channel", entry.name())),
                        entry.named(value.name() + " for channel " + entry.name())
                                .nanos(-Limits.CHANNEL_DELAY_NANOS, Limits.CHANNEL_DELAY_NANOS)))
                .toList();
    }

    private static int channel(Value owner, String number) {
        return owner.part(owner.name() + " channel", number).integer(0, Limits.CHANNELS - 1);
    }

    static List<String> channelNames(Value value) {
        return value.items(Limits.CHANNELS, "[Ia, Ib, Ic, In]").stream()
                .map(Value::text)
                .toList();
    }

    /** A unit may send any bytes as its svID, and each stands for the character of that number. */
    static boolean fitsInBytes(String svId) {
        return svId.chars().allMatch(character -> character <= 0xFF);
    }

    static boolean isPublishable(String svId) {
        return VISIBLE_ASCII.matcher(svId).matches();
    }

    static String svId(Value value) {
        if (value.text().length() > SvFrame.MAX_SVID_BYTES) {
            throw value.refusal("is longer than the limit of " + SvFrame.MAX_SVID_BYTES + " characters");
        }
        if (!fitsInBytes(value.text())) {
            throw value.wrong("holds a character that no frame can carry, such as a curly quote; type it afresh");
        }
        return value.text();
    }

    static List<Section> streams(Value value) {
        String example = "\"- sv-id: BAY1_MU01\"";
        Map<String, Value> seen = new HashMap<>();
        return value.items(Limits.STREAMS, example).stream()
                .map(item -> {
                    Section stream = Section.of(item.entries(example), Key.IN_STREAM);
                    if (!stream.has(Key.SV_ID)) {
                        throw item.refusal("has no sv-id; name the stream, as in " + example);
                    }
                    Value svId = stream.source(Key.SV_ID);
                    Value earlier = seen.put(svId.text(), svId);
                    if (earlier != null) {
                        throw svId.wrong("has an entry on line " + earlier.line() + " already; merge the two");
                    }
                    return stream;
                })
                .toList();
    }

    static Section publishAs(Value value) {
        String example = "{sv-id: BAY1_MU01_DFC, appid: 0x4101}";
        List<Value> entries = value.entries(example);
        if (entries.isEmpty()) {
            throw value.refusal("changes nothing; write it as in " + example + ", or leave it out");
        }
        Section identity = Section.of(entries, Key.IN_PUBLISH_AS);
        String svId = identity.find(Key.SV_ID);
        if (svId != null && !isPublishable(svId)) {
            throw identity.source(Key.SV_ID).wrong("cannot be published; write it in printable ASCII");
        }
        return identity;
    }

    /** SCL writes 4101 for what Wireshark shows as 0x4101 and YAML would take for 0x1005, so we do not guess. */
    static int appId(Value value) {
        if (value.text().matches("\\p{XDigit}{1,4}")) {
            throw value.wrong("could be decimal or hexadecimal; if it is as SCL shows it, write 0x" + value.text());
        }
        if (!value.text().matches("0[xX]\\p{XDigit}{1,4}")) {
            throw value.wrong("is not an APPID; write 0x and up to four hexadecimal digits, as in 0x4101");
        }
        return Integer.decode(value.text());
    }

    /** SCL writes three hexadecimal digits, so its 022 is VLAN 34. */
    static int vlanId(Value value) {
        String text = value.text();
        if (text.matches("0+\\d")) {
            return Integer.parseInt(text);
        }
        if (text.matches("\\p{XDigit}{1,3}|0\\p{XDigit}{3}") && !text.matches("0|[1-9]\\d*")) {
            throw value.wrong("looks hexadecimal, as SCL writes it; if so, write 0x" + text + ", which is VLAN "
                    + Integer.parseInt(text, 16));
        }
        return value.integer(0, HIGHEST_VLAN_ID);
    }

    static List<String> svIds(Value value, int most) {
        List<String> svIds = new ArrayList<>();
        for (Value item : value.items(most, "[BAY1_MU01, BAY2_MU01]")) {
            if (svIds.contains(svId(item))) {
                throw item.wrong("is listed twice; keep one of the two");
            }
            svIds.add(item.text());
        }
        return svIds;
    }
}
