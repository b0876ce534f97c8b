package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.timing.measurement.Tenure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One LAN as the host sees it: the units that arrive over it, and whether the clock that stamps them can be trusted. */
public final class Lan {
    /** Twice what a metering unit may take: a synchronised stream that seems later shows that the host is wrong. */
    private static final double LONGEST_LATENCY_NANOS = 20e6;

    private static final double IMPLAUSIBLE_SECONDS = 1;
    private static final double WANDER_MARGIN_NANOS = 1500;
    private static final double DISTRUST_SECONDS = 10;
    /** Streams that step together have all noticed within this time. */
    static final double SAME_STEP_SECONDS = 0.5;

    /** Those of all streams in {@code auto} or {@code trust}, the oldest first. */
    public final List<UnitArrivals> units = new ArrayList<>();

    public final HostTrust host;

    private double implausibleHostSeconds = Double.NEGATIVE_INFINITY;
    private double wanderedHostSeconds = Double.NEGATIVE_INFINITY;
    private double steppedHostSeconds = Double.NEGATIVE_INFINITY;
    private @Nullable UnitArrivals stepped;

    public Lan(HostTrust host) {
        this.host = host;
    }

    /** The arrivals of that unit over this LAN, if its mode follows them. */
    @Nullable
    public UnitArrivals arrivalsOf(@Nullable Tenure tenure) {
        for (int i = 0; i < units.size(); i++) {
            if (units.get(i).tenure.equals(tenure)) {
                return units.get(i);
            }
        }
        return null;
    }

    /** A host that moves further than this against the synchronised streams is not what the user says. */
    double wanderLimitNanos() {
        return host.errorNanos + WANDER_MARGIN_NANOS;
    }

    void sawHostWander(double hostSeconds) {
        wanderedHostSeconds = hostSeconds;
    }

    /** A step of one synchronised stream may be its path. A step of two is the host's clock. */
    void sawStep(UnitArrivals unit, double hostSeconds) {
        if (!unit.equals(stepped) && hostSeconds - steppedHostSeconds < SAME_STEP_SECONDS) {
            sawHostWander(hostSeconds);
        }
        stepped = unit;
        steppedHostSeconds = hostSeconds;
    }

    /** Notes the latency of a globally synchronised stream, by the host's clock. */
    void sawLatency(double hostSeconds, double nanos) {
        if (nanos < -host.errorNanos || nanos > LONGEST_LATENCY_NANOS) {
            implausibleHostSeconds = hostSeconds;
        }
    }

    /** Whether the host keeps pace with the units, and knows when the second begins. */
    public boolean hostKnowsTime(double hostSeconds) {
        return host.wanted
                && host.kernelSynchronised
                && hostSeconds - wanderedHostSeconds > DISTRUST_SECONDS
                && hostSeconds - implausibleHostSeconds > IMPLAUSIBLE_SECONDS;
    }
}
