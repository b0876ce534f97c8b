package dfc.gateway.cli.command;

import dfc.gateway.cli.configuration.Draft;
import dfc.gateway.commissioning.inspection.InspectedStream;
import dfc.gateway.commissioning.inspection.Inspection;
import dfc.gateway.commissioning.inspection.Inspector;
import dfc.gateway.commissioning.scl.SclChannel;
import dfc.gateway.commissioning.scl.SclFile;
import dfc.gateway.commissioning.scl.SvControlBlock;
import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.sv.codec.MacAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Draft a configuration from a capture or an SCL file, on stdout.")
final class InitCommand extends Subcommand {

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "A pcap or pcapng file, the several of a ring buffer, or one .scd, .cid or .icd file.")
    private List<Path> files;

    @Override
    public Integer call() throws IOException {
        Draft draft = new Draft();
        Path file = files.get(0);
        for (Path each : files) {
            if (files.size() > 1 && SclFile.isXml(each)) {
                throw new UsageException(each + ": an SCL file is read by itself; give the station's SCD alone");
            }
        }
        if (SclFile.isXml(file)) {
            addFromScl(draft, file);
        } else {
            addFromCapture(draft);
        }
        draft.warnings().forEach(this::warn);
        if (draft.isEmpty()) {
            throw new IOException(file + ": no SampledValueControl with a usable smvID; give the merging unit's file,"
                    + " the station's SCD or a capture");
        }
        out().print(draft.yaml(new CaptureFiles(files).title()));
        return Main.DONE;
    }

    private void addFromCapture(Draft draft) throws IOException {
        CaptureFiles capture = new CaptureFiles(files);
        Inspection inspection = InspectCommand.read(capture, new Inspector(), Double.POSITIVE_INFINITY, this::warn);
        inspection
                .voltageCandidates()
                .forEach(candidate ->
                        draft.offerVoltageReference(candidate.svId(), candidate.reference(), candidate.angleDegrees()));
        for (InspectedStream stream : inspection.streams()) {
            draft.add(new Draft.Found(
                    capture.name() + ": " + stream.source(),
                    stream.svId(),
                    MacAddress.parse(stream.destination()),
                    stream.appId(),
                    stream.vlanId(),
                    stream.rate(),
                    List.of(),
                    Draft.Values.UNKNOWN,
                    expectation(stream, inspection.streams()),
                    "From " + stream.source() + ", with " + stream.channels().size() + " channels."
                            + (stream.samplesUnsynchronised() > 0 ? " It was seen without sync." : "")));
        }
    }

    /** The unit as it was at the end of the capture. A test set has no say if the real unit is there too. */
    private static Expectation expectation(InspectedStream stream, List<InspectedStream> all) {
        InspectedStream last = all.stream()
                .filter(other -> other.svId().equals(stream.svId()))
                .filter(other -> stream.simulated() || other.source().equals(stream.source()))
                .max(Comparator.comparing((InspectedStream other) -> !other.simulated())
                        .thenComparingDouble(InspectedStream::lastSeconds))
                .orElse(stream);
        return new Expectation(last.simulated() ? Expectation.ANY : MacAddress.parse(last.source()), last.confRev());
    }

    private void addFromScl(Draft draft, Path file) throws IOException {
        SclFile scl = SclFile.read(file);
        scl.warnings().forEach(this::warn);
        for (SvControlBlock block : scl.controlBlocks()) {
            String origin = file + ":" + block.line() + ": " + block.reference();
            if (block.svId().isBlank()) {
                warn(origin + ": left out, because it has no smvID");
                continue;
            }
            warnOfLimits(origin, block);
            draft.add(new Draft.Found(
                    origin,
                    block.svId(),
                    block.address().destination(),
                    block.address().appId(),
                    block.address().vlanId(),
                    block.perSecond() ? block.smpRate() : 0,
                    block.channelNames(),
                    new Draft.Values(
                            block.type(),
                            block.channels().stream().map(SclChannel::scale).toList(),
                            block.channels().stream()
                                    .map(SclChannel::kind)
                                    .toList()
                                    .indexOf(SclChannel.Kind.RATED_DELAY)),
                    new Expectation(Expectation.ANY, block.options().confRev()),
                    "From " + block.reference() + rateRemark(block) + "."));
        }
    }

    private void warnOfLimits(String origin, SvControlBlock block) {
        if (block.options().routable()) {
            warn(
                    origin
                            + ": is R-SV, which travels in UDP; the gateway takes only sampled values on Ethernet, and will not see it");
        }
        if (block.type() != DatasetType.AUTO && block.type() != DatasetType.INT32) {
            String type = block.type() == DatasetType.OTHER
                    ? "not all INT32 with quality"
                    : block.type().name();
            warn(origin + ": its values are " + type + ", so it is forwarded and cannot be corrected or converted");
        }
        int leastRate = block.probablyPerSecond() ? block.smpRate() : 50 * block.smpRate();
        if (leastRate > Limits.HIGHEST_RATE) {
            warn(origin + ": " + leastRate + " samples a second are past the limit of " + Limits.HIGHEST_RATE
                    + ", so it cannot be corrected or converted");
        }
        if (block.channels().size() > Limits.CHANNELS) {
            warn(origin + ": has more than " + Limits.CHANNELS
                    + " channels, so it is forwarded and cannot be corrected or converted");
        }
    }

    /** A rate per cycle is left to be learned, since the file need not say whether a cycle is 50 or 60 Hz. */
    private static String rateRemark(SvControlBlock block) {
        int smpRate = block.smpRate();
        if (smpRate == 0) {
            return "";
        }
        if (block.perSecond()) {
            return ", " + smpRate + " samples a second";
        }
        return block.probablyPerSecond()
                ? ", smpRate " + smpRate + ", which probably counts a second"
                : ", " + smpRate + " samples a cycle: a rate of " + 50 * smpRate + " at 50 Hz, " + 60 * smpRate
                        + " at 60 Hz";
    }
}
