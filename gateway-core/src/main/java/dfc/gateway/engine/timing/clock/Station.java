package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.timing.arrivals.Lan;
import dfc.gateway.engine.timing.arrivals.UnitArrivals;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.engine.timing.measurement.Tenure;
import dfc.gateway.engine.timing.voltage.VoltageLink;
import java.util.ArrayList;
import java.util.List;

/** What the streams of one port share: the LANs, each other's tenures and voltage links, and the mains frequency. */
public final class Station {
    /** A unit that has been silent for longer says nothing of which clocks are in use. */
    private static final double ABSENT_SECONDS = 1;

    /** Those of all streams. The version changes with the list, so that a reference can find its own again. */
    public final List<VoltageLink> links = new ArrayList<>();

    public int linksVersion;

    /** How often any unit has named another clock. */
    public int clockChanges;

    private final Lan[] lans;
    private int frequency;

    public Station(PipelineSettings settings) {
        lans = new Lan[] {new Lan(settings), new Lan(settings)};
        frequency = settings.frequency();
    }

    public void configure(PipelineSettings settings) {
        frequency = settings.frequency();
        for (Lan lan : lans) {
            lan.configure(settings);
        }
    }

    /** Any thread. */
    public void kernelSynchronised(boolean synchronised) {
        for (Lan lan : lans) {
            lan.kernelSynchronised(synchronised);
        }
    }

    public Lan lan(int number) {
        return lans[number];
    }

    /** The mains frequency: as stated, or else the one that a stream suggests. */
    public int frequency(int suggested) {
        return frequency != 0 ? frequency : suggested;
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
