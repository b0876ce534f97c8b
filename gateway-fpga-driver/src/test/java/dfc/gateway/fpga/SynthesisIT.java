package dfc.gateway.fpga;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Verilog;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SynthesisIT {
    /** A block RAM is 36 kbit. LUTs include those that serve as inverters, memory or shift registers. */
    private record Usage(int luts, int flipFlops, int dsps, double blockRams) {}

    @Test
    void lintIsClean() {
        assertThat(Verilog.make("lint").err()).isEmpty();
    }

    @Test
    void oneStreamTakesLessThanThePapersTableInEveryColumn() throws IOException {
        Usage core = synthesise("dfc_core", 8);

        assertThat(core.dsps()).isBetween(1, 10);
        assertThat(core.blockRams()).isBetween(0.5, 1.0);
        assertThat(core.luts()).isBetween(1, 1719);
        assertThat(core.flipFlops()).isBetween(1, 2661);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dfc_uart_top", "dfc_axil_top"})
    void sixStreamsFitAnXc7s25(String top) throws IOException {
        Usage all = synthesise(top, 48);

        assertThat(all.dsps()).isBetween(1, 80);
        assertThat(all.blockRams()).isBetween(1.0, 45.0);
        assertThat(all.luts()).isBetween(1, 14_600);
        assertThat(all.flipFlops()).isBetween(1, 29_200);
    }

    private static Usage synthesise(String top, int channels) throws IOException {
        Machine.requireTool("yosys");
        String report = Files.readString(Verilog.build(top + "." + channels + ".txt"));
        int luts = 0;
        int flipFlops = 0;
        int dsps = 0;
        double blockRams = 0;
        Matcher cells = Pattern.compile("(?m)^ {5}(\\S+) +(\\d+)$").matcher(report);
        while (cells.find()) {
            int count = Integer.parseInt(cells.group(2));
            switch (cells.group(1)) {
                case "LUT1", "LUT2", "LUT3", "LUT4", "LUT5", "LUT6", "INV", "SRL16E" -> luts += count;
                case "RAM32M" -> luts += 4 * count;
                case "FDRE", "FDSE" -> flipFlops += count;
                case "DSP48E1" -> dsps += count;
                case "RAMB18E1" -> blockRams += count / 2.0;
                case "RAMB36E1" -> blockRams += count;
                default ->
                    assertThat(cells.group(1)).as("a cell that is not counted").isIn("CARRY4", "MUXF7", "MUXF8");
            }
        }
        Usage usage = new Usage(luts, flipFlops, dsps, blockRams);
        System.out.println(top + ", " + channels + " channels: " + usage);
        return usage;
    }
}
