package dfc.gateway.cli.configuration;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Refuses a configuration under which a relay could not tell two streams apart, or a stream would be made of itself. */
final class PublishedNames {
    private final Section top;
    private final List<Section> streams;
    private final List<Section> composed;

    PublishedNames(Section top, List<Section> streams) {
        this.top = top;
        this.streams = streams;
        this.composed = top.get(Key.COMPOSED, List.of());
    }

    private static boolean published(Section stream) {
        return stream.get(Key.PUBLISH, true);
    }

    private static Section as(Section stream) {
        return stream.get(Key.PUBLISH_AS, Section.EMPTY);
    }

    /** Whether the gateway gives this svID to a copy or to a composed stream. */
    boolean gives(String svId) {
        return Stream.concat(
                        streams.stream().map(PublishedNames::as),
                        composed.stream().map(ComposedSection::identity))
                .anyMatch(as -> svId.equals(as.find(Key.SV_ID)));
    }

    /** Only a new svID is known to be new: the file does not say which APPID and address a stream arrives with. */
    void check(boolean oneInterface, boolean forwardOthers) {
        Map<String, Value> onTheWire = new HashMap<>();
        for (Section stream : streams) {
            if (!published(stream) && stream.has(Key.PUBLISH_AS)) {
                throw stream.source(Key.PUBLISH_AS)
                        .refusal("has no effect beside \"publish: false\"; keep one of the two");
            }
        }
        if (oneInterface) {
            checkEveryStreamIsRenamed(forwardOthers);
            streams.forEach(stream -> onTheWire.put(stream.source(Key.SV_ID).text(), stream.source(Key.SV_ID)));
        }
        streams.stream()
                .filter(PublishedNames::published)
                .forEach(stream -> claim(onTheWire, as(stream).over(stream).source(Key.SV_ID)));
        composed.forEach(
                output -> claim(onTheWire, ComposedSection.identity(output).source(Key.SV_ID)));
        checkAddresses();
        composed.forEach(this::checkSources);
    }

    private static void claim(Map<String, Value> onTheWire, Value published) {
        Value other = onTheWire.put(published.text(), published);
        if (other != null) {
            throw published.wrong("would be on the output twice (see line " + other.line()
                    + "), and a relay could not tell the two apart; publish under another sv-id");
        }
    }

    /** Two copies of units' streams may share both, as the units themselves may; the summary warns of that. */
    private void checkAddresses() {
        Map<List<Long>, Value> taken = new HashMap<>();
        streams.stream()
                .map(PublishedNames::as)
                .filter(as -> as.has(Key.APPID) && as.has(Key.MAC))
                .forEach(as -> taken.put(address(as), as.source(Key.APPID)));
        for (Section output : composed) {
            Section as = ComposedSection.identity(output);
            Value other = taken.put(address(as), as.source(Key.APPID));
            if (other != null) {
                throw as.source(Key.APPID)
                        .wrong(
                                "and the mac beside it are those of line " + other.line()
                                        + ", and a relay that ignores the svID would mix the two streams; give each an appid of its own");
            }
        }
    }

    private static List<Long> address(Section as) {
        return List.of((long) as.get(Key.APPID, 0), as.get(Key.MAC, 0L));
    }

    private void checkSources(Section output) {
        String own = ComposedSection.identity(output).source(Key.SV_ID).text();
        ComposedSection.sources(output).forEach(source -> {
            if (leadsTo(source.text(), own, new HashSet<>())) {
                throw source.wrong(
                        "makes a loop, since " + own
                                + " would be made of itself; publish it under another sv-id, and name the units as they arrive");
            }
            if (gives(source.text())
                    && streams.stream().noneMatch(stream -> source.text().equals(stream.find(Key.SV_ID)))) {
                throw source.wrong(
                        "is a stream that the gateway publishes; name the units as they arrive, since a source is corrected anyway");
            }
        });
    }

    private boolean leadsTo(String svId, String own, Set<String> seen) {
        return svId.equals(own)
                || (seen.add(svId)
                        && composed.stream()
                                .filter(output -> svId.equals(
                                        ComposedSection.identity(output).find(Key.SV_ID)))
                                .flatMap(ComposedSection::sources)
                                .anyMatch(source -> leadsTo(source.text(), own, seen)));
    }

    private void checkEveryStreamIsRenamed(boolean forwardOthers) {
        String reason = "input and output are both "
                + top.get(Key.INPUT, List.of()).stream()
                        .filter(top.get(Key.OUTPUT, List.of())::contains)
                        .findFirst()
                        .orElseThrow()
                + ", where a relay would see original and copy under one identity; ";
        if (streams.isEmpty() && composed.isEmpty()) {
            throw top.source(Key.OUTPUT)
                    .error(reason + "use two interfaces, or give each stream a publish-as in a configuration file");
        }
        if (forwardOthers) {
            throw top.source(Key.FORWARD_OTHERS).error(reason + "write \"other-streams: drop\"");
        }
        for (Section stream : streams) {
            if (published(stream) && !as(stream).has(Key.SV_ID)) {
                Value svId = stream.source(Key.SV_ID);
                throw svId.error(reason + "give " + svId.text() + " a publish-as with a new sv-id"
                        + (composed.isEmpty() ? "" : ", or \"publish: false\""));
            }
        }
    }
}
