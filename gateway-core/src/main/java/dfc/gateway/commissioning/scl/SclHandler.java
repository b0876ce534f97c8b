package dfc.gateway.commissioning.scl;

import dfc.gateway.commissioning.scl.DataModel.Member;
import dfc.gateway.sv.codec.Reshape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** Picks the control blocks, their datasets and their addresses out of the XML as it streams by, and keeps no more. */
final class SclHandler extends DefaultHandler2 {
    static final int MAX_DEPTH = 100;
    /** Of control blocks, and of addresses. */
    static final int MAX_BLOCKS = 10_000;
    /** In the datasets of one LN0, in those of all control blocks, and in the data model. */
    static final int MAX_MEMBERS = 500_000;

    private static final int MAX_TEXT = 255;
    private static final String IGNORED = "";

    /** Each element that matters, and its parents. Whatever stands elsewhere, as in a vendor's Private, is ignored. */
    private static final Map<String, Set<String>> PARENTS = Map.ofEntries(
            Map.entry("Communication", Set.of("SCL")),
            Map.entry("SubNetwork", Set.of("Communication")),
            Map.entry("ConnectedAP", Set.of("SubNetwork")),
            Map.entry("SMV", Set.of("ConnectedAP")),
            Map.entry("Address", Set.of("SMV")),
            Map.entry("P", Set.of("Address")),
            Map.entry("IED", Set.of("SCL")),
            Map.entry("AccessPoint", Set.of("IED")),
            Map.entry("Server", Set.of("AccessPoint")),
            Map.entry("LDevice", Set.of("Server")),
            Map.entry("LN0", Set.of("LDevice")),
            Map.entry("DataSet", Set.of("LN0")),
            Map.entry("FCDA", Set.of("DataSet")),
            Map.entry("SampledValueControl", Set.of("LN0")),
            Map.entry("SmvOpts", Set.of("SampledValueControl")),
            Map.entry("Protocol", Set.of("SampledValueControl")),
            Map.entry("LN", Set.of("LDevice")),
            Map.entry("DOI", Set.of("LN")),
            Map.entry("SDI", Set.of("DOI", "SDI")),
            Map.entry("DAI", Set.of("DOI", "SDI")),
            Map.entry("Val", Set.of("DAI", "DA", "BDA")),
            Map.entry("DataTypeTemplates", Set.of("SCL")),
            Map.entry("LNodeType", Set.of("DataTypeTemplates")),
            Map.entry("DOType", Set.of("DataTypeTemplates")),
            Map.entry("DAType", Set.of("DataTypeTemplates")),
            Map.entry("DO", Set.of("LNodeType")),
            Map.entry("SDO", Set.of("DOType")),
            Map.entry("DA", Set.of("DOType")),
            Map.entry("BDA", Set.of("DAType")));

    private static final Map<String, Reshape.Field> OPTIONS = Map.of(
            "dataSet",
            Reshape.Field.DAT_SET,
            "refreshTime",
            Reshape.Field.REFR_TM,
            "sampleRate",
            Reshape.Field.SMP_RATE,
            "synchSourceId",
            Reshape.Field.GM_IDENTITY);

    private static final Set<String> ADDRESS_TYPES =
            Set.of(SvAddress.MAC, SvAddress.APPID, SvAddress.VLAN_ID, SvAddress.VLAN_PRIORITY);
    private static final Set<String> WITH_TEXT = Set.of("P", "Val", "Protocol");
    private static final Set<String> NOT_SAMPLES = Set.of("q", "t");

    /** A block may stand before its dataset, so it waits for the end of its LN0. */
    private record Waiting(SvControlBlock block, String dataSet) {}

    private record Found(SvControlBlock block, List<Member> members) {}

    private final String file;
    private final List<String> warnings;
    private final List<Found> blocks = new ArrayList<>();
    private final DataModel model = new DataModel();
    private final Map<String, Integer> addressLines = new LinkedHashMap<>();
    private final Map<String, SvAddress> addresses = new HashMap<>();

    private final Deque<String> open = new ArrayDeque<>();
    private final Map<String, List<Member>> dataSets = new HashMap<>();
    private final List<Waiting> waiting = new ArrayList<>();
    private final Map<String, String> parameters = new HashMap<>();
    private final StringBuilder text = new StringBuilder();
    private @Nullable Locator locator;
    private List<Member> members = new ArrayList<>();
    private int membersInNode;
    private int membersKept;
    private int addressCount;
    private int blocksBeforeIed;
    private boolean afterTime;
    private String ied = "";
    private String device = "";
    private String addressed = "";
    private int addressLine;
    private String parameterType = "";

    SclHandler(String file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** After the whole file, because the Communication section may stand before the IEDs or behind them. */
    List<SvControlBlock> controlBlocks() {
        blocks.forEach(found -> addressLines.remove(found.block().reference()));
        addressLines.forEach(
                (reference, line) -> warn(
                        line,
                        reference,
                        "has an SMV address and no control block, so its svID is not known; give the unit's own file, or a capture"));
        return blocks.stream()
                .map(found -> found.block()
                        .with(
                                model.channels(found.members()),
                                addresses.getOrDefault(found.block().reference(), SvAddress.NONE)))
                .toList();
    }

    @Override
    public void setDocumentLocator(Locator place) {
        locator = place;
    }

    @Override
    public void startDTD(String name, String publicId, String systemId) throws SAXException {
        throw refusal("has a DOCTYPE, which SCL never needs and which could pull in other files; remove it");
    }

    @Override
    public void startElement(String uri, String localName, String qualifiedName, Attributes attributes)
            throws SAXException {
        String name = qualifiedName.substring(qualifiedName.indexOf(':') + 1);
        if (open.isEmpty() && !name.equals("SCL")) {
            throw refusal("is XML but not SCL; give an .scd, .cid or .icd file, or a capture");
        }
        limit(open.size() + 1, MAX_DEPTH, "levels of nesting");
        String element =
                open.isEmpty() || PARENTS.getOrDefault(name, Set.of()).contains(open.element()) ? name : IGNORED;
        open.push(element);
        if (WITH_TEXT.contains(element)) {
            text.setLength(0);
        }
        switch (element) {
            case "ConnectedAP" -> ied = value(attributes, "iedName");
            case "IED" -> ied = value(attributes, "name");
            case "LDevice" -> device = value(attributes, "inst");
            case "SMV" -> {
                limit(++addressCount, MAX_BLOCKS, "SMV addresses");
                addressed = reference(value(attributes, "ldInst"), value(attributes, "cbName"));
                addressLine = line();
                addressLines.putIfAbsent(addressed, addressLine);
                parameters.clear();
            }
            case "P" -> parameterType = value(attributes, "type").toUpperCase(Locale.ROOT);
            case "DataSet" -> {
                countMember();
                members = new ArrayList<>();
                dataSets.put(value(attributes, "name"), members);
            }
            case "FCDA" -> member(attributes);
            case "SampledValueControl" -> controlBlock(attributes);
            case "SmvOpts" -> options(attributes);
            default -> model.start(element, ied, device, key -> value(attributes, key));
        }
        limit(model.size(), MAX_MEMBERS, "logical nodes, values and parts of templates");
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        if (!open.isEmpty() && WITH_TEXT.contains(open.element())) {
            text.append(characters, start, Math.min(length, MAX_TEXT - text.length()));
        }
    }

    @Override
    public void endElement(String uri, String localName, String qualifiedName) throws SAXException {
        switch (open.pop()) {
            case "P" -> {
                if (ADDRESS_TYPES.contains(parameterType)) {
                    parameters.put(parameterType, trimmed(text.toString()));
                }
            }
            // A block on two redundant networks has two addresses, and is one stream.
            case "SMV" ->
                addresses.putIfAbsent(
                        addressed, SvAddress.of(parameters, cause -> warn(addressLine, addressed, cause)));
            case "LN0" -> endNode();
            case "Val" -> model.value(trimmed(text.toString()));
            case "DOI", "SDI", "DAI" -> model.leaveInstance();
            case "Protocol" ->
                changeOptions(old -> new SvOptions(
                        old.confRev(),
                        old.asdus(),
                        old.fields(),
                        trimmed(text.toString()).equalsIgnoreCase("R-SV")));
            case "IED" -> {
                model.leaveIed(blocks.size() > blocksBeforeIed);
                blocksBeforeIed = blocks.size();
            }
            default -> {}
        }
    }

    /** Edition 1 often lists whole data objects, and edition 2 a value and its quality: either is one channel. */
    private void member(Attributes attributes) throws SAXException {
        String object = value(attributes, "doName");
        String attribute = value(attributes, "daName");
        String path = attribute.isEmpty() ? object : attribute;
        String last = path.substring(path.lastIndexOf('.') + 1);
        if (!NOT_SAMPLES.contains(last)) {
            countMember();
            String ldInst = value(attributes, "ldInst");
            boolean whole = attribute.isEmpty() && !object.contains(".");
            members.add(new Member(
                    ied,
                    ldInst.isEmpty() ? device : ldInst,
                    value(attributes, "prefix"),
                    value(attributes, "lnClass"),
                    value(attributes, "lnInst"),
                    object,
                    attribute,
                    whole));
        } else if (!members.isEmpty()) {
            members.set(members.size() - 1, members.get(members.size() - 1).paired(last.equals("q") && !afterTime));
        }
        afterTime = last.equals("t");
    }

    private void options(Attributes attributes) {
        Set<Reshape.Field> fields = EnumSet.noneOf(Reshape.Field.class);
        OPTIONS.forEach((name, field) -> {
            if (value(attributes, name).matches("(?i)true|1")) {
                fields.add(field);
            }
        });
        changeOptions(old -> new SvOptions(old.confRev(), old.asdus(), fields, old.routable()));
    }

    private void changeOptions(UnaryOperator<SvOptions> change) {
        Waiting last = waiting.remove(waiting.size() - 1);
        waiting.add(new Waiting(last.block().with(change.apply(last.block().options())), last.dataSet()));
    }

    private static long number(Attributes attributes, String name, long otherwise) {
        String text = value(attributes, name);
        return text.matches("\\d{1,10}") && Long.parseLong(text) <= 0xFFFF_FFFFL ? Long.parseLong(text) : otherwise;
    }

    private void controlBlock(Attributes attributes) throws SAXException {
        limit(blocks.size() + waiting.size() + 1, MAX_BLOCKS, "sampled value control blocks");
        String mode = value(attributes, "smpMod");
        String rate = value(attributes, "smpRate");
        boolean usable = rate.matches("\\d{1,6}") && !mode.equalsIgnoreCase("SecPerSmp");
        SvControlBlock block = new SvControlBlock(
                reference(device, value(attributes, "name")),
                line(),
                shortened(Objects.requireNonNullElse(attributes.getValue("smvID"), "")),
                usable ? Integer.parseInt(rate) : 0,
                mode.equalsIgnoreCase("SmpPerSec"),
                new SvOptions(
                        number(attributes, "confRev", -1),
                        (int) Math.min(number(attributes, "nofASDU", 1), Short.MAX_VALUE),
                        Set.of(),
                        false),
                List.of(),
                SvAddress.NONE);
        waiting.add(new Waiting(block, value(attributes, "datSet")));
    }

    private void endNode() throws SAXException {
        for (Waiting next : waiting) {
            List<Member> names = dataSets.getOrDefault(next.dataSet(), List.of());
            if (names.isEmpty()) {
                warn(next.block().line(), next.block().reference(), "has no dataset, so its channels have no names");
            }
            membersKept += names.size();
            limit(membersKept, MAX_MEMBERS, "channels");
            blocks.add(new Found(next.block(), names));
        }
        waiting.clear();
        dataSets.clear();
        membersInNode = 0;
    }

    private void countMember() throws SAXException {
        limit(++membersInNode, MAX_MEMBERS, "dataset members in one logical node");
    }

    private String reference(String logicalDevice, String block) {
        return ied + "/" + logicalDevice + "/LLN0." + block;
    }

    private static String value(Attributes attributes, String name) {
        return shortened(trimmed(Objects.requireNonNullElse(attributes.getValue(name), "")));
    }

    private static String trimmed(String value) {
        return value.replace('\u00a0', ' ').strip();
    }

    private static String shortened(String value) {
        return value.substring(0, Math.min(value.length(), MAX_TEXT));
    }

    private int line() {
        return Objects.requireNonNull(locator).getLineNumber();
    }

    private void warn(int line, String reference, String cause) {
        warnings.add(file + ":" + line + ": " + reference + ": " + cause);
    }

    private void limit(int count, int limit, String what) throws SAXException {
        if (count > limit) {
            throw refusal("has more than the limit of " + limit + " " + what + "; export one bay or one IED");
        }
    }

    private Refusal refusal(String cause) {
        return new Refusal(cause, Objects.requireNonNull(locator));
    }

    /** Well-formed XML that we will not read. */
    static final class Refusal extends SAXParseException {
        Refusal(String cause, Locator place) {
            super(cause, place);
        }
    }
}
