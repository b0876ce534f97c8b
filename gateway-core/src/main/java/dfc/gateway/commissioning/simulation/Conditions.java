package dfc.gateway.commissioning.simulation;

import java.util.Arrays;

/** How one unit and its path behave at one instant: healthy, then changed by each {@link Fault} in force. */
final class Conditions {
    /** Rounding must not move a sample that falls on a fault's first instant to before it. */
    private static final double EDGE_SECONDS = 1e-9;

    private final MergingUnit unit;
    private final Fault[] faults;

    // The faults that are in force between these two times, so that a long life costs no more than a short one.
    private final Fault[] active;
    private int activeCount;
    private double activeFrom = Fault.FOREVER;
    private double activeUntil;

    double seconds;
    /** How late the unit's clock takes its samples. */
    double lateSeconds;
    /** Holds up both the waveform and the frame. */
    double lagSeconds;

    boolean silent;
    int smpSynch;
    long gmIdentity;
    int confRev;
    int rate;
    int asdusPerFrame;
    final int[] quality;

    double detourSeconds;
    double burstSeconds;
    double lossChance;
    double duplicateChance;
    double duplicateSeconds;
    double overtakenChance;
    double overtakenSeconds;

    Conditions(MergingUnit unit) {
        this.unit = unit;
        this.faults = unit.faults.toArray(Fault[]::new);
        this.active = new Fault[faults.length];
        this.quality = new int[unit.channels()];
    }

    Conditions at(double trueSeconds) {
        seconds = trueSeconds + EDGE_SECONDS;
        lateSeconds = 0;
        lagSeconds = 0;
        silent = false;
        smpSynch = unit.smpSynch;
        gmIdentity = MergingUnit.GRANDMASTER;
        confRev = 1;
        rate = unit.rate();
        asdusPerFrame = unit.asdusPerFrame();
        Arrays.fill(quality, 0);
        detourSeconds = 0;
        burstSeconds = 0;
        lossChance = 0;
        duplicateChance = 0;
        overtakenChance = 0;
        if (seconds < activeFrom || seconds >= activeUntil) {
            findActive();
        }
        for (int i = 0; i < activeCount; i++) {
            active[i].apply(this);
        }
        return this;
    }

    private void findActive() {
        activeCount = 0;
        activeFrom = seconds;
        activeUntil = Fault.FOREVER;
        for (Fault fault : faults) {
            activeUntil = Math.min(activeUntil, fault.nextEdge(seconds));
            if (fault.inForce(seconds)) {
                active[activeCount++] = fault;
            }
        }
    }
}
