package dfc.gateway.service.monitor.report;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import dfc.gateway.cli.command.Invocation;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Statuses;
import dfc.gateway.service.monitor.http.Monitor;
import dfc.gateway.service.monitor.http.Web;
import dfc.gateway.sv.capture.CaptureWriter;
import dfc.gateway.sv.codec.WireText;
import dfc.gateway.testing.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The page in a real browser, with an svID full of markup. It leaves its screenshots in target/. */
class PageIT {
    /** Last in the order of svIDs. */
    private static final String MARKUP = "Z" + Statuses.MARKUP;

    private static final String SHOWN_MARKUP = WireText.printable(MARKUP);
    private static final long DELAY_NANOS = 1_000_000;

    private static ChromeDriver browser;

    @BeforeAll
    static void startBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Machine.requireTool("chromium").toFile())
                .addArguments("--headless", "--disable-gpu", "--window-size=1360,1400", "--no-proxy-server")
                .addArguments("--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (new UnixSystem().getUid() == 0) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(
                                Machine.requireTool("chromedriver").toFile())
                        .build(),
                options);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void theLivePageFollowsTheGatewayAndSaysWhenItHasGone() throws IOException {
        ExecutorService frameThread = Executors.newSingleThreadExecutor();
        try (Bench bench = supplyAsync(() -> new Bench(DELAY_NANOS, units()), frameThread)
                        .join();
                Monitor monitor = Monitor.listen(Web.ANY_PORT)) {
            // Time passes whenever the monitor looks, so every recording is whole, however slow the machine.
            Supplier<ServiceStatus> later = () -> {
                bench.pass(1);
                return Statuses.service(ServiceStatus.Health.OK, bench.pipeline.status());
            };
            monitor.watch(() -> supplyAsync(later, frameThread).join(), bench.pipeline::tap);
            open(new Web(monitor.address()).url("/"));
            awaitWaveforms("MU01");

            browser.findElements(By.cssSelector("#streams tbody tr")).get(2).click();
            awaitWaveforms(SHOWN_MARKUP);

            Set<Object> plots = new HashSet<>();
            Machine.await("the shift's plot to move on with time", () -> {
                plots.add(browser.executeScript("return document.querySelector('.timing canvas').toDataURL()"));
                return plots.size() > 3;
            });

            checkPage("page-live.png");
            assertThat(texts("#health")).containsExactly("healthy");
            assertThat(texts("#notices li")).anyMatch(line -> line.endsWith("is out of use: no answer"));
        } finally {
            frameThread.shutdown();
        }
        Machine.await("the page to notice", () -> texts("#health").get(0).startsWith("no status from the gateway"));
        assertThat(texts("main.stale")).hasSize(1);
    }

    @Test
    void commonClockShowsItsBaseAndEachMember(@TempDir Path folder) throws IOException {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of(
                        "simulate",
                        capture,
                        "--duration=4s",
                        "--station=clock-dies",
                        "--unit=A",
                        "--unit=<i>B",
                        "--latency=1.1ms")
                .result();
        Path file = Files.writeString(folder.resolve("gateway.yaml"), "common-clock: [A, <i>B]");
        Path report = folder.resolve("report.html");
        Invocation.of("correct", capture, folder.resolve("out.pcap"), "--config", file, "--report", report)
                .result();

        open(report.toUri().toString());
        Machine.await("the report", () -> texts("#common tbody tr").size() == 2);

        checkSound("page-common-clock.png");
        assertThat(texts("#common p"))
                .singleElement()
                .asString()
                .contains("gateway's own", "smpSynch 1", "crystal", "2 of 2");
        assertThat(texts("#common tbody td:first-child")).containsExactly("<i>B", "A");
        assertThat(texts("#common tbody td:nth-child(2)")).containsExactlyInAnyOrder("keeper", "measured");
    }

    @Test
    void composedStreamShowsTheSourceInUseAndWhy(@TempDir Path folder) throws IOException {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of(
                        "simulate",
                        capture,
                        "--duration=1.5s",
                        "--unit=<i>A",
                        "--fault=silence:at=1s,for=9s",
                        "--unit=B",
                        "--unit=C")
                .result();
        Path file = Files.writeString(folder.resolve("gateway.yaml"), """
    streams: [{sv-id: B, publish-as: {sv-id: B_DFC}}, {sv-id: C, out-of-service: true, publish: false}]
    composed:
      - publish-as: {sv-id: <b>LINE, appid: 0x4111, mac: 01-0C-CD-04-01-11, rate: 4000}
        parts:
          - sum: [{sv-id: B, channels: [0, 1, 2, 3]}, {sv-id: C, channels: [0, 1, 2, 3]}]
          - first-of: [{sv-id: <i>A, channels: [4]}, {sv-id: B, channels: [4]}]
    """);
        Path report = folder.resolve("report.html");
        Invocation.of("correct", capture, folder.resolve("out.pcap"), "--config", file, "--report", report)
                .result();

        open(report.toUri().toString());
        Machine.await("the report", () -> texts("#composed tbody tr").size() == 4);

        checkSound("page-composed.png");
        assertThat(texts("#composed b")).containsExactly("Composed stream <b>LINE");
        assertThat(texts("#composed tbody td:nth-child(2)")).containsExactly("B", "plus C", "<i>A", "else B");
        assertThat(texts("#composed tbody td:nth-child(3)")).containsExactly("yes", "no", "no", "yes");
        assertThat(texts("#composed tbody td:nth-child(4)"))
                .contains(SourceState.ABSENT.description(), SourceState.SHOWS_CURRENT.description());
        assertThat(texts("#streams tbody td:nth-child(3)")).containsExactly("<i>A", "B_DFC", "not published");
        assertThat(texts("#notices li")).singleElement().asString().startsWith("C is out of service");
    }

    @Test
    void aReportShowsEveryStreamFromOneFile(@TempDir Path folder) throws IOException {
        Path capture = folder.resolve("<b>bus.pcap");
        try (CaptureWriter writer = CaptureWriter.create(capture)) {
            Bus.of(5, 1, units()).deliverAll(writer);
            writer.commit();
        }
        Path report = folder.resolve("report.html");
        Invocation.of("correct", capture, folder.resolve("out.pcap"), "--delay=1ms", "--report", report)
                .result();

        open(report.toUri().toString());
        Machine.await("the report", () -> texts(".stream .phasors table").size() == units().length);

        checkPage("page-report.png");
        assertThat(browser.getTitle()).isEqualTo("Correction of <b>bus.pcap");
        assertThat(texts(".stream h2")).containsExactly("MU01", "MU02", SHOWN_MARKUP);
        assertThat(texts("#texts pre")).anyMatch(changes -> changes.contains("MU02") && changes.contains("holdover"));
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    @Test
    void statedScalesMakeTheUnitsAndChosenChannelsKeepTheirNames(@TempDir Path folder) throws IOException {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of("simulate", capture, "--duration", "2s", "--unit", "MU").result();
        Path config = Files.writeString(folder.resolve("gateway.yaml"), """
                channel-scales: [0.001A, 0.001A, 0.001A, 0.001A, 0.02V]
                streams: [{sv-id: MU, publish-as: {channels: [4, 0]}}]
                """);
        Path report = folder.resolve("report.html");
        Invocation.of("correct", capture, folder.resolve("out.pcap"), "--config", config, "--report", report)
                .result();

        open(report.toUri().toString());
        awaitWaveforms("MU");
        assertThat(texts(".phasors tbody tr:nth-child(5) td")).startsWith("VA", "152.42 kV", "152.42 kV");
    }

    @Test
    void refusedStreamShowsBothValuesAndTheLineToWrite(@TempDir Path folder) throws IOException {
        Path capture = folder.resolve("bus.pcap");
        Invocation.of("simulate", capture, "--duration", "2s", "--units", 2).result();
        Path config = Files.writeString(folder.resolve("g.yaml"), "streams: [{sv-id: MU02, expect: {conf-rev: 3}}]");
        Path report = folder.resolve("report.html");
        Invocation.of("correct", capture, folder.resolve("out.pcap"), "--config", config, "--report", report)
                .result();

        open(report.toUri().toString());
        Machine.await("the report", () -> texts(".stream h2").size() == 2);
        assertThat(texts(".alarms li"))
                .contains(
                        "unexpected: confRev is 1, and 3 is expected; if that is right, write expect: {conf-rev: 1} and reload");
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }

    private static MergingUnit[] units() {
        return new MergingUnit[] {
            MergingUnit.named("MU01").delay(1e-3).latency(500e-6),
            MergingUnit.named("MU02").delay(1e-3).latency(600e-6).with(Fault.clockLost(2.5, Fault.FOREVER, 30, 0)),
            MergingUnit.named(MARKUP).delay(1e-3).latency(700e-6)
        };
    }

    private static void open(String url) {
        browser.get("about:blank");
        browser.manage().logs().get("browser");
        browser.get(url);
    }

    private static void awaitWaveforms(String svId) {
        Machine.await(
                "the waveforms of " + svId,
                () -> texts(".stream h2").equals(List.of(svId))
                        && !texts(".phasors table").isEmpty());
    }

    /** What holds for every page. */
    private static void checkSound(String screenshot) throws IOException {
        Files.write(Path.of("target", screenshot), browser.getScreenshotAs(OutputType.BYTES));
        assertThat(browser.manage().logs().get("browser").getAll())
                .as("errors, and breaches of the policy")
                .isEmpty();
        assertThat(texts("img")).isEmpty();
    }

    /** What holds for the three units, live and in a report alike. The last stream in detail has markup for a name. */
    private static void checkPage(String screenshot) throws IOException {
        checkSound(screenshot);
        assertThat(texts("#streams a")).containsExactly("MU01", "MU02", SHOWN_MARKUP);
        assertThat(texts("#streams td:nth-child(2)")).containsExactly("synchronised", "holdover", "synchronised");
        // 1 ms is 18 degrees at 50 Hz.
        assertThat(texts(".stream:last-child .phasors tbody tr:nth-child(5) td"))
                .containsExactly("VA", "76.21 kV", "76.21 kV", "−18.00°", "0.00°", "+1000.0 µs", "good");
        assertThat(browser.executeScript("""
                return [...document.querySelectorAll('.stream:last-child .waves canvas')].map(canvas => {
                  const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
                  return pixels.filter((red, at) => at % 4 === 0 && red > 2 * pixels[at + 1] + 50).length > 500;
                });"""))
                .as("phase A, in red, among the currents and the voltages")
                .isEqualTo(List.of(true, true));
    }

    /** Read in one step, since the live page changes under a slower reader. */
    @SuppressWarnings("unchecked")
    private static List<String> texts(String selector) {
        return (List<String>) browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)", selector);
    }
}
