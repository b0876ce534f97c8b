package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.ClockSource;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.timing.arrivals.HostTrust;
import dfc.gateway.engine.timing.arrivals.Lan;
import dfc.gateway.engine.timing.arrivals.UnitArrivals;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the streams of one port share: the LANs, each other's tenures and voltage links, and the mains frequency. */
public final class Station {
    /** A unit that has been silent for longer says nothing of which clocks are in use. */
    private static final double ABSENT_SECONDS = 1;

    private static final VoltageLink[] NONE = {};

    /** It changes with the links, so that a reference knows when to ask for its own again. */
    public int linksVersion;

    /** How often any unit has named another clock, or has come back. */
    public int clockChanges;

    public final HostTrust host;

    private final Station whole;
    private final Lan[] lans;
    private final Map<String, VoltageLink[]> linksByReference = new HashMap<>();
    private int frequency;
    private Set<String> outOfService = Set.of();

    public Station(PipelineSettings settings) {
        this(null, new HostTrust());
        configure(settings);
    }

    private Station(@Nullable Station whole, HostTrust host) {
        this.whole = whole == null ? this : whole;
        this.host = host;
        this.lans = new Lan[] {new Lan(host), new Lan(host)};
    }

    /** One with the same settings for a single stream, which then is no reference and has none. */
    public Station apart() {
        return new Station(this, host);
    }

    public boolean outOfService(String svId) {
        return whole.outOfService.contains(svId);
    }

    public void configure(PipelineSettings settings) {
        frequency = settings.frequency();
        outOfService = Set.copyOf(settings.outOfService());
        host.wanted = settings.clock() == ClockSource.HOST;
        host.errorNanos = (double) settings.clockErrorNanos();
    }

    public Lan lan(int number) {
        return lans[number];
    }

    /** Puts one stream's new voltage links in the place of its old ones. */
    public void replaceLinks(List<VoltageLink> before, List<VoltageLink> after) {
        Map<String, List<VoltageLink>> links = Stream.concat(
                        linksByReference.values().stream().flatMap(Stream::of).filter(link -> !before.contains(link)),
                        after.stream())
                .collect(Collectors.groupingBy(link -> link.settings.svId()));
        linksByReference.clear();
        links.forEach((svId, its) -> linksByReference.put(svId, its.toArray(NONE)));
        linksVersion++;
    }

    /** The links in which this svID is the reference. */
    public VoltageLink[] linksTo(String svId) {
        return linksByReference.getOrDefault(svId, NONE);
    }

    /** The mains frequency: as stated, or else the one that a stream suggests. */
    public int frequency(int suggested) {
        return whole.frequency != 0 ? whole.frequency : suggested;
    }

    /** Whether any unit but the asking one reports this clock. */
    public boolean inUse(ClockName clock, Tenure asking, double hostSeconds) {
        for (Lan lan : lans) {
            for (int i = 0; i < lan.units.size(); i++) {
                UnitArrivals unit = lan.units.get(i);
                if (unit.tenure.reported.sameAs(clock)
                        && !unit.tenure.equals(asking)
                        && unit.track.silentSeconds(hostSeconds) < ABSENT_SECONDS) {
                    return true;
                }
            }
        }
        return false;
    }
}
