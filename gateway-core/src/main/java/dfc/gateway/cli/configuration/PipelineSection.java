package dfc.gateway.cli.configuration;

import dfc.gateway.cli.text.Durations;
import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PipelineSettingsBuilder;
import dfc.gateway.sv.codec.WireText;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** Turns the top level's keys into the pipeline's settings, and those back into the lines of a summary. */
final class PipelineSection {
    private PipelineSection() {}

    /** Without the streams, references and members, which depend on each other. */
    static PipelineSettings settings(Section top) {
        PipelineSettingsBuilder to = PipelineSettings.DEFAULT.with();
        top.copy(Key.CLOCK, to::clock);
        top.copy(Key.CLOCK_ERROR, to::clockErrorNanos);
        top.copy(Key.FREQUENCY, to::frequency);
        top.copy(Key.PRP_LAN, to::prpLan);
        return to.path(new InputPath(
                        top.get(Key.LINK_SPEED, to.path().linkMbps()),
                        top.get(Key.INTERRUPT_DELAY, to.path().interruptDelayNanos())))
                .build();
    }

    static void describe(PipelineSettings pipeline, BiConsumer<Key<?>, Object> line) {
        line.accept(Key.CLOCK, pipeline.clock());
        if (pipeline.clock() == ClockSource.HOST) {
            line.accept(Key.CLOCK_ERROR, Durations.format(pipeline.clockErrorNanos()));
        }
        InputPath path = pipeline.path();
        line.accept(
                Key.LINK_SPEED,
                path.linkMbps() == 0 ? "100Mbit/s, unless the frames show 1Gbit/s" : path.linkMbps() + "Mbit/s");
        line.accept(
                Key.INTERRUPT_DELAY,
                path.interruptDelayNanos() < 0
                        ? "the card's; none for a capture"
                        : Durations.format(path.interruptDelayNanos()));
        line.accept(Key.FREQUENCY, pipeline.frequency() == 0 ? "from each stream's rate" : pipeline.frequency());
        line.accept(Key.FORWARD_OTHERS, pipeline.forwardOthers() ? "forward" : "drop");
        if (!pipeline.references().isEmpty()) {
            line.accept(Key.REFERENCES, WireText.printable(String.join(", ", new TreeSet<>(pipeline.references()))));
        }
        CommonClockSettings common = pipeline.commonClock();
        if (!common.members().isEmpty()) {
            line.accept(Key.COMMON_CLOCK, WireText.printable(String.join(", ", common.members())));
            line.accept(Key.LOCAL_SMP_SYNCH, common.smpSynch());
        }
    }
}
