package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Described;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.service.link.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The status page, as one HTML document that needs no other file. Its policy lets the browser run only the script and
 * the style that it came with. Data enters as JSON alone, and the script shows it as text.
 */
public final class Page {
    /** Each after those that it imports. They are joined into one module, so their top-level names must differ. */
    private static final List<String> MODULES = List.of(
            "format.js",
            "dom.js",
            "charts.js",
            "phasors.js",
            "stream.js",
            "overview.js",
            "common.js",
            "composed.js",
            "main.js");

    private static final Pattern IMPORT = Pattern.compile("^import [^;]*;\\R", Pattern.MULTILINE);

    private Page() {}

    /** Writes the page that asks the gateway which served it. */
    public static void writeLive(OutputStream out) throws IOException {
        write(null, out);
    }

    /** Writes the page with a finished report in it, or the live page if there is none. */
    static void write(@Nullable Object report, OutputStream out) throws IOException {
        String uplot = uplotFolder();
        StringBuilder modules = new StringBuilder("/* uPlot:\n" + text(uplot + "LICENSE") + "*/\n");
        modules.append(text(uplot + "dist/uPlot.iife.min.js"));
        for (String module : MODULES) {
            modules.append(IMPORT.matcher(text(module)).replaceAll(""));
        }
        String script = modules.toString();
        String style = text(uplot + "dist/uPlot.min.css") + text("page.css");
        String policy = "default-src 'none'; script-src " + hash(script) + "; style-src " + hash(style)
                + "; img-src data:; base-uri 'none'; form-action 'none'"
                + (report == null ? "; connect-src 'self'" : "");
        // In JSON a "<" can only be in a string, where its escape means the same and cannot end the element.
        String data = Json.compact(new Data(words(), report)).replace("<", "\\u003c");
        // The data goes in last, so that nothing in it is taken for a placeholder.
        String page = text("page.html")
                .replace("@policy@", policy)
                .replace("/* @style@ */", style)
                .replace("/* @script@ */", script)
                .replace("\"@data@\"", data);
        out.write(page.getBytes(StandardCharsets.UTF_8));
    }

    private record Data(
            Map<String, Map<String, String>> words,
            @Nullable Object report) {}

    private static Map<String, Map<String, String>> words() {
        Map<String, Map<String, String>> words = new LinkedHashMap<>();
        words.put("states", descriptions(StreamState.values()));
        words.put("causes", descriptions(Cause.values()));
        words.put("holdabilities", descriptions(Holdability.values()));
        words.put("baseStates", descriptions(BaseState.values()));
        words.put("baseSources", descriptions(BaseSource.values()));
        words.put("memberships", descriptions(Membership.values()));
        words.put("bases", descriptions(ClaimBasis.values()));
        words.put("references", descriptions(ReferenceState.values()));
        words.put("sourceStates", descriptions(SourceState.values()));
        words.put("alarms", descriptions(Alarm.values()));
        words.put("counters", descriptions(StreamCounter.values()));
        return words;
    }

    private static Map<String, String> descriptions(Described[] constants) {
        Map<String, String> descriptions = new LinkedHashMap<>();
        for (Described constant : constants) {
            descriptions.put(constant.label(), constant.description());
        }
        return descriptions;
    }

    private static String uplotFolder() throws IOException {
        Properties webjar = new Properties();
        try (InputStream in = open("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
            webjar.load(in);
        }
        return "/META-INF/resources/webjars/uplot/" + webjar.getProperty("version") + "/";
    }

    /** With the line ends that a browser makes of it, since it hashes those. */
    private static String text(String resource) throws IOException {
        try (InputStream in = open(resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        }
    }

    private static InputStream open(String resource) {
        return Objects.requireNonNull(Page.class.getResourceAsStream(resource), resource);
    }

    private static String hash(String source) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(source.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }
}
