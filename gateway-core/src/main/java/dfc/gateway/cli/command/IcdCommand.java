package dfc.gateway.cli.command;

import dfc.gateway.cli.configuration.ConfigurationFile;
import dfc.gateway.cli.icd.Icd;
import dfc.gateway.commissioning.scl.SclFile;
import dfc.gateway.commissioning.scl.SvControlBlock;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.service.Configuration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "icd", description = "Describe what a configuration publishes as an ICD file, on stdout.")
final class IcdCommand extends Subcommand {
    @Parameters(paramLabel = "CONFIG", description = "The YAML file.")
    private Path file;

    @Option(
            names = "--scl",
            paramLabel = "FILE",
            description = "The units' .scd, .cid or .icd file; may be repeated. Without it, 9-2LE is assumed.")
    private List<Path> sclFiles = new ArrayList<>();

    @Option(
            names = "--goose-only",
            description = "Leave the streams out: for half B of a pair, since half A's file has them.")
    private boolean gooseOnly;

    @Override
    public Integer call() throws IOException {
        Configuration configuration = ConfigurationFile.load(file, Map.of());
        List<SvControlBlock> units = new ArrayList<>();
        for (Path scl : sclFiles) {
            units.addAll(SclFile.read(scl).controlBlocks());
        }
        if (gooseOnly && configuration.goose() == null) {
            throw new IOException(
                    file + ": nothing to describe, since it has no goose section; the other half's ICD file is enough");
        }
        if (!gooseOnly && configuration.pipeline().prpLan() == PrpLan.B && configuration.goose() != null) {
            warn("half A's file describes the same streams, and an SCD may hold them only once; add --goose-only");
        }
        out().print(Icd.of(configuration, units, gooseOnly, this::warn)
                .orElseThrow(() -> new IOException(
                        file + ": nothing to describe; name under streams what relays are to subscribe to")));
        return Main.DONE;
    }
}
