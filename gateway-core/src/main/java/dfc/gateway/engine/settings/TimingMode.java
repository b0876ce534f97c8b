package dfc.gateway.engine.settings;

/** Where a stream's sampling instants come from. */
public enum TimingMode {
    /** smpCnt while the unit is synchronised, arrival times once it has lost its clock. */
    AUTO,
    /** Arrival time less a stated latency. */
    ARRIVAL,
    /** The paper's measurement-delay calculation, once a cycle. */
    MDC,
    /** smpCnt, always. */
    TRUST;

    /** Whether it goes by the unit's own clock while there is one, and learns the latency. */
    public boolean followsUnit() {
        return this == AUTO || this == TRUST;
    }
}
