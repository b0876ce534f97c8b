package dfc.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Outcome;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageIT {
    private static Installation installed;

    @TempDir
    Path folder;

    @BeforeAll
    static void unpack(@TempDir Path root) throws IOException {
        installed = Installation.unpack(root);
    }

    @Test
    void demoAndCorrectRunFromThePackage() throws IOException {
        Installation.assertDemoAndCorrectRun(installed.path("/usr/bin/dfc-gateway"), folder);
    }

    @Test
    void everythingBelongsToRootAndOnlyRootMayWrite() throws IOException {
        String listing = Machine.run(
                        "dpkg-deb", "--contents", Installation.archive().toString())
                .succeeded()
                .out();
        assertThat(listing).contains("/etc/dfc-gateway/", "/usr/lib/sysusers.d/dfc-gateway.conf", "docs/install.md");
        assertThat(listing.lines().filter(line -> !line.startsWith("l")))
                .allMatch(line -> line.matches("[-d]rw.r-.r-. root/root .*"));
    }

    @Test
    void systemdAcceptsTheUnitWithEachDropIn() throws IOException {
        Machine.requireTool("systemd-analyze");
        // It checks that each program exists, so the unit must point into this root.
        Path unit = Files.writeString(
                folder.resolve("dfc-gateway.service"),
                Files.readString(installed.path(Installation.UNIT))
                        .replace(
                                "/usr/bin/dfc-gateway",
                                installed.path("/usr/bin/dfc-gateway").toString()));
        Path dropIns = Files.createDirectory(folder.resolve("dfc-gateway.service.d"));
        for (String name : new String[] {"realtime.conf", "accelerator.conf"}) {
            Files.copy(installed.path("/usr/share/dfc-gateway/" + name), dropIns.resolve(name));
        }
        Outcome verdict =
                Machine.run("systemd-analyze", "verify", unit.toString()).succeeded();
        assertThat(verdict.out() + verdict.err()).doesNotContain("dfc-gateway");
    }

    @Test
    void unitsExposureIsAtMostTwoAndAHalf() {
        Machine.requireTool("systemd-analyze");
        String unit = installed.path(Installation.UNIT).toString();
        assertThat(Machine.run("systemd-analyze", "security", "--offline=true", "--threshold=25", unit)
                        .succeeded()
                        .out())
                .contains("Overall exposure level");
    }

    @Test
    void hundredMegabytesOfSclPassThroughASmallHeap() throws IOException {
        Path station = folder.resolve("station.scd");
        int units = 250;
        try (BufferedWriter xml = Files.newBufferedWriter(station)) {
            xml.write("<SCL><Private><![CDATA[" + "embedded".repeat(3_000_000) + "]]></Private>\n");
            for (int unit = 0; unit < units; unit++) {
                xml.write("<IED name='U" + unit + "'><AccessPoint><Server><LDevice inst='MU'><LN0>");
                xml.write("<DataSet name='D'><FCDA lnClass='TCTR' lnInst='1' doName='Amp'/></DataSet>");
                xml.write("<SampledValueControl name='C' datSet='D' smvID='MU" + unit + "'/></LN0><LN>");
                xml.write(
                        "<DOI name='Beh' desc='a &amp; b'><DAI name='stVal'><Val>on</Val></DAI></DOI>\n".repeat(4100));
                xml.write("</LN></LDevice></Server></AccessPoint></IED>\n");
            }
            xml.write("</SCL>");
        }
        assertThat(Files.size(station)).isGreaterThan(100_000_000);
        ProcessBuilder init =
                new ProcessBuilder(installed.path("/usr/bin/dfc-gateway").toString(), "init", station.toString());
        init.environment().put("DFC_JAVA_OPTS", "-Xms32m -Xmx32m");
        assertThat(Machine.run(init).succeeded().out().lines().filter(line -> line.contains("- sv-id")))
                .hasSize(units);
    }
}
