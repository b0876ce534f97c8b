package dfc.gateway.cli.configuration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
    private static List<String> find(String pattern, String page) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void referenceListsEveryKeyAndNoOther() throws IOException {
        List<String> keys = Key.PLACES.stream()
                .flatMap(place -> place.getValue().stream())
                .map(Key::name)
                .toList();
        assertThat(find("(?m)^\\| `([a-z-]+)`( ⚑)? \\|", "configuration.md")).hasSameElementsAs(keys);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "composed.md",
                "configuration.md",
                "network.md",
                "scada.md",
                "subscribing.md",
                "tutorial.md",
                "voltage.md"
            })
    void examplesLoadWithoutAWarning(String page) throws IOException {
        assertThat(find("(?s)```yaml\n(.*?)```", page))
                .isNotEmpty()
                .allSatisfy(example -> assertThat(Summary.warnings(ConfigurationFile.parse(page, example)))
                        .isEmpty());
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        try (Stream<Path> pages = Stream.concat(Stream.of(Path.of("../README.md")), Files.list(Path.of("../docs")))) {
            for (Path page : pages.filter(Files::isRegularFile).toList()) {
                for (String link : find("\\]\\(([^):]+)\\)", page.toString())) {
                    String[] parts = link.split("#", -1);
                    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                    assertThat(target).as("in %s", page).exists();
                    if (parts.length > 1) {
                        assertThat(find("(?m)^#+ (.*)", target.toString()))
                                .as("%s in %s", link, page)
                                .map(title -> title.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .replace(' ', '-'))
                                .contains(parts[1]);
                    }
                }
            }
        }
    }
}
