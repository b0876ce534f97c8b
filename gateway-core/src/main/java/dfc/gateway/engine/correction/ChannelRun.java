package dfc.gateway.engine.correction;

import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.Lane;
import dfc.gateway.fpga.datapath.History;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adjacent channels that share a delay, and so one lane of the backend. */
final class ChannelRun {
    final int first;

    /** Exclusive. */
    final int end;

    /** In samples, with the datapath's fraction. */
    final long delay;

    private final Supplier<Lane> opener;
    private @Nullable Lane lane;

    private ChannelRun(int first, int end, long delay, Supplier<Lane> opener) {
        this.first = first;
        this.end = end;
        this.delay = delay;
        this.opener = opener;
    }

    /** An accelerator's lanes are opened when first needed, so that a stream that is only forwarded takes no place there. */
    static ChannelRun[] of(
            History samples,
            IntPredicate wanted,
            StreamSettings settings,
            double shiftPerNano,
            int rate,
            Backend backend) {
        List<ChannelRun> runs = new ArrayList<>();
        for (int from = 0, end = 1; end <= samples.channels(); end++) {
            if (end == samples.channels()
                    || settings.delayNanos(end) != settings.delayNanos(from)
                    || wanted.test(end) != wanted.test(from)) {
                int first = from;
                int count = end - from;
                long delay = Math.round(settings.delayNanos(first) * shiftPerNano);
                if (wanted.test(first)) {
                    runs.add(new ChannelRun(
                            first, end, delay, () -> backend.open(samples, first, count, settings.profile(), rate)));
                }
                from = end;
            }
        }
        if (backend.synchronous()) {
            runs.forEach(ChannelRun::lane);
        }
        return runs.toArray(ChannelRun[]::new);
    }

    Lane lane() {
        if (lane == null) {
            lane = opener.get();
        }
        return lane;
    }

    boolean accelerated() {
        return lane != null && lane.accelerated();
    }

    void close() {
        if (lane != null) {
            lane.close();
        }
    }
}
