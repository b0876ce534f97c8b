package dfc.gateway.cli.icd;

import dfc.gateway.cli.icd.Offers.Offer;
import dfc.gateway.commissioning.scl.SclChannel;
import dfc.gateway.commissioning.scl.SclChannel.Kind;
import dfc.gateway.commissioning.scl.SvAddress;
import dfc.gateway.commissioning.scl.SvControlBlock;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.Reshape.Field;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The gateway as an IED of SCL 2007B4: a logical device for each published stream, and one for the gateway itself. */
public final class Icd {
    /** The IED of an ICD file has this name, and the system configurator gives it another. */
    private static final String TEMPLATE = "TEMPLATE";

    private static final String OWN_DEVICE = "GW";
    private static final String SV_BLOCK = "MSVCB01";
    private static final int GOOSE_MIN_MILLIS = 4;
    private static final int GOOSE_MAX_MILLIS = 1000;

    private final Node root =
            Node.root().with("version", 2007).with("revision", "B").with("release", 4);
    private final Node connection;
    private final Node server;

    private Icd(int streams, @Nullable GooseSettings goose, boolean prp) {

        root.add("Header")
                .with("id", "dfc-gateway")
                .with("version", 1)
                .with("revision", 0)
                .with("toolID", "dfc-gateway")
                .with("nameStructure", "IEDName");
        connection = root.add("Communication")
                .add("SubNetwork")
                .with("name", "Bus")
                .with("type", "8-MMS")
                .add("ConnectedAP")
                .with("iedName", TEMPLATE)
                .with("apName", "AP1");
        Node ied = root.add("IED")
                .with("name", TEMPLATE)
                .with("type", "dfc-gateway")
                .with("manufacturer", "dfc-gateway")
                .with("configVersion", 1)
                .with("originalSclVersion", 2007)
                .with("originalSclRevision", "B")
                .with("originalSclRelease", 4);
        Node services = ied.add("Services").with("nameLength", 64);
        services.add("GOOSE").with("max", goose == null ? 0 : goose.blocks().size());
        services.add("SMVsc").with("max", streams);
        if (prp) {
            services.add("RedProt").with("prp", true);
        }
        server = ied.add("AccessPoint").with("name", "AP1").add("Server");
        server.add("Authentication").with("none", true);
        root.addResource("templates.xml");
    }

    /**
     * The file, or nothing if the configuration has neither GOOSE nor a stream that can be described.
     *
     * @param units the control blocks of the streams as they arrive, as far as SCL gives them
     */
    public static Optional<String> of(
            Configuration configuration, List<SvControlBlock> units, boolean gooseOnly, Consumer<String> warnings) {
        List<Offer> offers = gooseOnly ? List.of() : Offers.of(configuration.pipeline(), units, warnings);
        if (offers.isEmpty() && configuration.goose() == null) {
            return Optional.empty();
        }
        boolean prp =
                configuration.outputs().size() > 1 || configuration.pipeline().prpLan() != PrpLan.NONE;
        Icd icd = new Icd(offers.size(), configuration.goose(), prp);
        icd.ownDevice(configuration.goose());
        for (int i = 0; i < offers.size(); i++) {
            icd.stream("MU%02d".formatted(i + 1), offers.get(i));
        }
        return Optional.of(icd.root.xml());
    }

    private void ownDevice(@Nullable GooseSettings goose) {
        // The device's name is part of every GOOSE frame, so it must not follow the IED's.
        Node device = server.add("LDevice")
                .with("inst", OWN_DEVICE)
                .with("ldName", goose == null ? null : goose.iedName() + OWN_DEVICE);
        Node zero = nodeZero(device);
        device.add("LN").with("lnClass", "LPHD").with("inst", 1).with("lnType", "DFC_LPHD");
        if (goose == null) {
            namespace(zero);
            return;
        }
        Node dataSet = zero.add("DataSet").with("name", goose.signals().dataSet());
        places(device, dataSet, goose, 0);
        if (goose.commonClock()) {
            for (int i = 0; i < GooseSettings.COMMON_CLOCK_NODES.size(); i++) {
                signals(device, dataSet, GooseSettings.PLACES + 1 + i, GooseSettings.COMMON_CLOCK_NODES.get(i));
            }
            places(device, dataSet, goose, GooseSettings.MEMBER_NODES_FROM);
        }
        GooseSettings.Block distances = goose.distances();
        if (distances != null) {
            distances(device, zero.add("DataSet").with("name", distances.dataSet()), goose);
        }
        namespace(zero);
        goose.blocks().forEach(block -> controlBlock(zero, block, goose));
    }

    private void controlBlock(Node zero, GooseSettings.Block block, GooseSettings goose) {
        zero.add("GSEControl")
                .with("name", block.name())
                .with("type", "GOOSE")
                .with("appID", block.goId())
                .with("datSet", block.dataSet())
                .with("confRev", goose.confRev());
        Node link = connection.add("GSE").with("ldInst", OWN_DEVICE).with("cbName", block.name());
        address(link, new SvAddress(block.destination(), block.appId(), goose.vlanId(), goose.vlanPriority()));
        link.add("MinTime").with("unit", "s").with("multiplier", "m").text(GOOSE_MIN_MILLIS);
        link.add("MaxTime").with("unit", "s").with("multiplier", "m").text(GOOSE_MAX_MILLIS);
    }

    private void places(Node device, Node dataSet, GooseSettings goose, int after) {
        for (int place = 1; place <= GooseSettings.PLACES; place++) {
            signals(device, dataSet, after + place, svId(goose, place));
        }
    }

    private static @Nullable String svId(GooseSettings goose, int place) {
        return place <= goose.streams().size() ? goose.streams().get(place - 1) : null;
    }

    private static void distances(Node device, Node dataSet, GooseSettings goose) {
        for (int place = 1; place <= GooseSettings.PLACES; place++) {
            String svId = svId(goose, place);
            Node node = device.add("LN")
                    .with("lnClass", "GGIO")
                    .with("inst", GooseSettings.DISTANCE_NODES_FROM + place)
                    .with("lnType", "DFC_GGIO_FLOAT32")
                    .with("desc", svId == null ? null : svId + ", microseconds late against the base");
            members(dataSet, OWN_DEVICE, node, "AnIn1", "mag.f", "MX");
        }
    }

    private void signals(Node device, Node dataSet, int number, @Nullable String description) {
        Node node = device.add("LN")
                .with("lnClass", "GGIO")
                .with("inst", number)
                .with("lnType", "DFC_GGIO")
                .with("desc", description);
        for (String object : List.of("Ind1", "Ind2")) {
            members(dataSet, OWN_DEVICE, node, object, "stVal", "ST");
        }
    }

    private void stream(String instance, Offer offer) {
        SvControlBlock block = offer.block();

        Node device = server.add("LDevice")
                .with("inst", instance)
                .with("ldName", offer.ldName())
                .with("desc", offer.origin());
        Node zero = nodeZero(device);
        Node dataSet = zero.add("DataSet").with("name", offer.dataSet());
        for (int c = 0; c < block.channels().size(); c++) {
            channel(device, instance, dataSet, c + 1, block.channels().get(c));
        }
        namespace(zero);
        Set<Field> fields = block.options().fields();
        zero.add("SampledValueControl")
                .with("name", SV_BLOCK)
                .with("datSet", offer.dataSet())
                .with("confRev", block.options().confRev())
                .with("smvID", block.svId())
                .with("multicast", true)
                .with("smpRate", block.smpRate())
                .with("smpMod", block.perSecond() ? "SmpPerSec" : "SmpPerPeriod")
                .with("nofASDU", block.options().asdus())
                .add("SmvOpts")
                .with("refreshTime", fields.contains(Field.REFR_TM))
                .with("sampleSynchronized", true)
                .with("sampleRate", fields.contains(Field.SMP_RATE))
                .with("dataSet", fields.contains(Field.DAT_SET))
                .with("security", false)
                .with("synchSourceId", fields.contains(Field.GM_IDENTITY));
        if (!block.address().equals(SvAddress.NONE)) {
            address(connection.add("SMV").with("ldInst", instance).with("cbName", SV_BLOCK), block.address());
        }
    }

    /** Nodes are numbered by their place in the dataset, as in IEC 61869-9. What is no transformer's is a GGIO's. */
    private static void channel(Node device, String instance, Node dataSet, int place, SclChannel channel) {
        boolean current = channel.kind() == Kind.CURRENT;
        boolean transformer = current || channel.kind() == Kind.VOLTAGE;
        boolean floats = channel.type() == DatasetType.FLOAT32;
        String nodeClass = !transformer ? "GGIO" : current ? "TCTR" : "TVTR";
        String object = !transformer ? "AnIn1" : current ? "AmpSv" : "VolSv";
        // A prefix and an instance may have twelve characters together.
        boolean fits = channel.prefix().matches("[A-Za-z]\\w{0,8}");
        Node node = device.add("LN")
                .with("prefix", fits ? channel.prefix() : null)
                .with("lnClass", nodeClass)
                .with("inst", place)
                .with("lnType", "DFC_" + nodeClass + (floats ? "_FLOAT32" : "_INT32"))
                .with("desc", channel.name());
        members(dataSet, instance, node, object, floats ? "instMag.f" : "instMag.i", "MX");
        if (!floats) {
            Node scaling = node.add("DOI").with("name", object).add("SDI").with("name", "sVC");
            value(
                    scaling,
                    "scaleFactor",
                    Objects.requireNonNullElse(channel.perCount(), LightEdition.perCount(channel.kind())));
            value(scaling, "offset", Objects.requireNonNullElse(channel.offset(), 0.0));
        }
        setting(node, current ? "ARtg" : "VRtg", channel.rated());
        setting(node, "HzRtg", channel.ratedHertz());
    }

    private static void members(
            Node dataSet, String device, Node node, String object, String value, String constraint) {
        String prefix = node.element().getAttribute("prefix");
        for (String attribute : List.of(value, "q")) {
            dataSet.add("FCDA")
                    .with("ldInst", device)
                    .with("prefix", prefix.isEmpty() ? null : prefix)
                    .with("lnClass", node.element().getAttribute("lnClass"))
                    .with("lnInst", node.element().getAttribute("inst"))
                    .with("doName", object)
                    .with("daName", attribute)
                    .with("fc", constraint);
        }
    }

    private static Node nodeZero(Node device) {
        return device.add("LN0").with("lnClass", "LLN0").with("inst", "").with("lnType", "DFC_LLN0");
    }

    private static void namespace(Node zero) {
        zero.add("DOI")
                .with("name", "NamPlt")
                .add("DAI")
                .with("name", "ldNs")
                .add("Val")
                .text("IEC 61850-7-4:2007B");
    }

    private static void setting(Node node, String object, @Nullable Double value) {
        if (value != null) {
            value(node.add("DOI").with("name", object).add("SDI").with("name", "setMag"), "f", value);
        }
    }

    private static void value(Node parent, String name, double value) {
        parent.add("DAI")
                .with("name", name)
                .with("valKind", "RO")
                .add("Val")
                .text(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }

    private static void address(Node link, SvAddress to) {
        Node address = link.add("Address");
        parameter(address, "MAC-Address", "%s", to.destination() == null ? null : MacAddress.format(to.destination()));
        parameter(address, "APPID", "%04X", to.appId());
        parameter(address, "VLAN-ID", "%03X", to.vlanId());
        parameter(address, "VLAN-PRIORITY", "%X", to.vlanPriority());
    }

    private static void parameter(Node address, String type, String format, @Nullable Object value) {
        if (value != null) {
            address.add("P").with("type", type).text(format.formatted(value));
        }
    }
}
