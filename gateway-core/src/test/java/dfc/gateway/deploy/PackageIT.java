package dfc.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Outcome;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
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
        assertThat(listing)
                .contains(
                        "/etc/dfc-gateway/",
                        "/usr/lib/sysusers.d/dfc-gateway.conf",
                        "docs/install.md",
                        "60-dfc-gateway-ftdi.rules");
        assertThat(listing.lines().filter(line -> !line.startsWith("l")))
                .isNotEmpty()
                .allMatch(line -> line.matches("[-d]rw.r-.r-. root/root .*"));
    }

    @Test
    void lintianFindsNoError() throws IOException {
        Machine.requireTool("lintian");
        Outcome verdict = Machine.run(
                "lintian", "--fail-on", "error", Installation.archive().toString());
        assertThat(verdict.succeeded().out()).doesNotContain("manual-page", "groff");
    }

    @Test
    void manShowsTheCommandsAndTheirFlags() {
        Machine.requireTool("man");
        String page = installed.path("/usr/share/man/man1/dfc-gateway.1.gz").toString();
        Outcome shown =
                Machine.run("man", "--warnings", "-E", "ascii", "-l", page).succeeded();
        assertThat(shown.err()).isEmpty();
        assertThat(shown.out()).contains("inspect [OPTIONS] CAPTURE...", "--reference=SVID", "--busy-poll[=false]");
    }

    @Test
    void bashCompletesCommandsAndFlags() {
        String script = """
                . "$1"
                complete=$(complete -p dfc-gateway | sed 's/.*-F \\([^ ]*\\).*/\\1/')
                for COMP_LINE in 'dfc-gateway insp' 'dfc-gateway calibrate --ref'; do
                  COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                  $complete; echo "${COMPREPLY[@]}"
                done
                """;
        String file = installed
                .path("/usr/share/bash-completion/completions/dfc-gateway")
                .toString();
        assertThat(Machine.run("bash", "-c", script, "bash", file).succeeded().out())
                .isEqualTo("inspect\n--reference\n");
    }

    @Test
    void thirtyTwoBitJavaEndsRunWithTheCodeThatSystemdDoesNotRetry() throws IOException {
        Machine.requireLinux();
        ProcessBuilder run = new ProcessBuilder(
                installed.path("/usr/bin/dfc-gateway").toString(), "run", "--input=absent0", "--output=absent1");
        run.environment().put("DFC_JAVA_OPTS", "-Dsun.arch.data.model=32");
        Outcome refused = Machine.run(run);
        assertThat(refused.err()).hasLineCount(1).contains("32-bit");
        assertThat(installed.unit("RestartPreventExitStatus")).containsExactly(String.valueOf(refused.exitCode()));
    }

    @Test
    void tmpdirSurvivesTheContainersEntrypoint() throws IOException {
        Machine.requireRoot();
        Machine.requireTool("setcap");
        // As the Dockerfile sets it up, but in this folder.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path setpriv = Files.copy(Machine.requireTool("setpriv"), folder.resolve("setpriv-net-raw"));
        Machine.run("setcap", "cap_net_raw+p", setpriv.toString()).succeeded();
        String entrypoint = Files.readString(Path.of("../deploy/docker/entrypoint"))
                .replace("/usr/local/libexec", folder.toString());
        ProcessBuilder start = new ProcessBuilder(
                "setpriv",
                "--reuid=9850",
                "--regid=9850",
                "--clear-groups",
                "sh",
                "-xc",
                entrypoint,
                "sh",
                "--version");
        start.environment().put("PATH", installed.path("/usr/bin") + ":" + System.getenv("PATH"));
        start.environment().put("TMPDIR", folder.toString());
        start.environment().put("DFC_JAVA_OPTS", "-XshowSettings:properties");
        assertThat(Machine.run(start).succeeded().err()).contains("exec " + setpriv, "java.io.tmpdir = " + folder);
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
