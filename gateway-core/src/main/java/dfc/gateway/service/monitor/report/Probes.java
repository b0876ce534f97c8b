package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.sv.codec.SvFrame;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The pipeline's tap: it hands each frame to its stream's probe, if there is one. */
final class Probes implements Tap {
    private final Probe[] probes;

    Probes(Collection<Probe> probes) {
        this.probes = probes.toArray(Probe[]::new);
    }

    @Override
    public void received(int stream, SvFrame frame, long stampNanos) {
        Probe probe = on(stream);
        if (probe != null) {
            probe.before().record(frame);
        }
    }

    @Override
    public void published(int stream, SvFrame frame, long stampNanos) {
        Probe probe = on(stream);
        if (probe != null && probe.keepsRate()) {
            probe.after().record(frame);
        }
    }

    @Override
    public boolean wants(int stream) {
        return on(stream) != null;
    }

    private @Nullable Probe on(int stream) {
        for (Probe probe : probes) {
            if (probe.stream() == stream) {
                return probe;
            }
        }
        return null;
    }
}
