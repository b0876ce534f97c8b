package dfc.gateway.engine.timing.measurement;

/** What can happen in a stream's life, and what each event ends. The manual has the same table. */
public enum Event {
    SILENCE(Ends.NOTHING),
    LAN_LOST_OR_BACK(Ends.NOTHING),
    SHEDDING(Ends.NOTHING),
    RELOAD(Ends.NOTHING),
    /** The unit reports no clock, or a local one that no other unit has. */
    CLOCK_LEFT(Ends.SERVICE),
    /** The gateway goes by the clock that the unit now reports. */
    CLOCK_TAKEN(Ends.TENURE),
    /** A member of a common clock, whose place is known, is taken at its word again. */
    BELIEVED(Ends.HISTORY),
    HOLDOVER_OVER(Ends.TENURE),
    /** The other half of a pair holds the unit, and this one begins to take that up. */
    TWIN_HOLDS(Ends.TENURE),
    /** Also another dataset length or number of ASDUs. */
    NEW_CONF_REV(Ends.TENURE),
    NEW_RATE(Ends.TENURE),
    COUNT_JUMPED(Ends.TENURE),
    NEW_TIMING(Ends.TENURE),
    RETIREMENT(Ends.TENURE);

    /** Each includes those before it. */
    public enum Ends {
        NOTHING,
        /** The unit is no reference any more. What was learned of it stays, since its own holdover needs that. */
        SERVICE,
        /** Also the history, which belongs to one clock. Latencies and angles stay, and the unit is synchronised again. */
        HISTORY,
        /** All that was learned of the unit, and with it any holdover. */
        TENURE
    }

    public final Ends ends;

    Event(Ends ends) {
        this.ends = ends;
    }
}
