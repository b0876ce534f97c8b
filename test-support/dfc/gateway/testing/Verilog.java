package dfc.gateway.testing;

import java.nio.file.Path;

/** Builds from the accelerator's Verilog with its Makefile, which keeps what is up to date. */
public final class Verilog {
    /** Tests run in their module's folder. */
    public static final Path MODULE =
            Path.of("..", "gateway-fpga-driver").toAbsolutePath().normalize();

    private Verilog() {}

    public static Outcome make(String target) {
        Machine.requireLinux();
        Machine.requireTool("make");
        Machine.requireTool("g++");
        Machine.requireTool("verilator");
        return Machine.run("make", "-s", "-C", MODULE.toString(), target).succeeded();
    }

    /** Builds a file in target/verilog, and gives its path. */
    public static Path build(String name) {
        make("target/verilog/" + name);
        return MODULE.resolve("target/verilog").resolve(name);
    }
}
