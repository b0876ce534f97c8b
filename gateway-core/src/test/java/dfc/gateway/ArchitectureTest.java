package dfc.gateway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dfc.gateway");
    private static final List<String> STAGES =
            List.of("intake", "sequence", "timing", "correction", "composing", "publishing", "pipeline");
    private static final String[] FRAME_PATH = {
        "dfc.gateway.engine..", "dfc.gateway.sv.codec", "dfc.gateway.fpga.datapath"
    };

    private static void staysWithin(String from, String... allowed) {
        classes()
                .that()
                .resideInAPackage(from)
                .should()
                .onlyDependOnClassesThat(resideOutsideOfPackage("dfc.gateway..").or(resideInAnyPackage(allowed)))
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dfc.gateway.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void wireAndArithmeticKnowNothingOfEachOtherOrOfTheService() {
        staysWithin("dfc.gateway.sv..", "dfc.gateway.sv..");
        staysWithin("dfc.gateway.fpga..", "dfc.gateway.fpga..");
    }

    @Test
    void stageKnowsOnlyTheStagesBeforeIt() {
        List<String> before = new ArrayList<>(List.of(
                "dfc.gateway.sv..", "dfc.gateway.fpga..", "dfc.gateway.engine.settings", "dfc.gateway.engine.status"));
        for (String stage : STAGES) {
            before.add("dfc.gateway.engine." + stage + "..");
            staysWithin("dfc.gateway.engine." + stage + "..", before.toArray(String[]::new));
        }
    }

    @Test
    void stateMachinesOfTimingKnowNoNettyAndNoFrames() {
        noClasses()
                .that()
                .resideInAPackage("dfc.gateway.engine.timing..")
                .and()
                .haveNameNotMatching(".*\\.(TimingStage|TimedStream|TimedFrame|VoltageFeed)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "dfc.gateway.sv..", "..intake", "..sequence")
                .check(PRODUCT);
    }

    @Test
    void arrowsOfTimingPointTowardTheMeasurements() {
        String timing = "dfc.gateway.engine.timing.";
        String settings = "dfc.gateway.engine.settings";
        String status = "dfc.gateway.engine.status";
        String measurement = timing + "measurement";
        staysWithin(measurement, settings, status, measurement);
        staysWithin(timing + "arrivals", settings, status, measurement, timing + "arrivals");
        staysWithin(timing + "voltage", settings, status, measurement, timing + "voltage");
        staysWithin(
                timing + "clock",
                settings,
                status,
                measurement,
                timing + "arrivals",
                timing + "voltage",
                timing + "clock");
        staysWithin(timing + "common", settings, status, timing + "*");
    }

    @Test
    void framePathNeitherLogsNorLocksNorReadsAClock() {
        noClasses()
                .that()
                .resideInAnyPackage(FRAME_PATH)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.slf4j..", "io.micrometer..", "java.util.concurrent.locks", "dfc.gateway.sv.host")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    @Test
    void processesKnowEachOtherOnlyThroughTheLink() {
        Map.of("frames", "monitor", "monitor", "frames")
                .forEach((one, other) -> noClasses()
                        .that()
                        .resideInAnyPackage("..service." + one + "..", "..service.link")
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage("..service." + other + "..")
                        .check(PRODUCT));
    }

    @Test
    void wingsDependOnlyDownward() {
        List<String> below = new ArrayList<>(List.of("dfc.gateway.sv..", "dfc.gateway.fpga.."));
        for (String wing : List.of("engine", "commissioning", "service", "cli")) {
            below.add("dfc.gateway." + wing + "..");
            staysWithin("dfc.gateway." + wing + "..", below.toArray(String[]::new));
        }
        classes().should().resideInAnyPackage(below.toArray(String[]::new)).check(PRODUCT);
    }
}
