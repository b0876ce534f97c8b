package dfc.gateway.engine.status;

/** Why a stream is in its state. */
public enum Cause implements Described {
    FIRST_FRAME("the stream is new"),
    RESTARTED("smpCnt jumped, so the unit has restarted or stepped its clock"),
    RECONFIGURED("confRev, the dataset, the rate or the settings changed"),
    UNIT_SYNCHRONISED("the unit reports smpSynch"),
    UNIT_UNSYNCHRONISED("the unit reports smpSynch 0"),
    MEASURED("the shift is measured against the better clock"),
    LATENCY_UNKNOWN("the unit has no clock, and its latency was not learned while it had one"),
    NO_REFERENCE("the unit has no clock, and no other stream is synchronised to the clock that it had"),
    HOST_DISTRUSTED("the host's clock is not synchronised, or wanders from the synchronised streams"),
    ARRIVAL_STEPPED("arrival times stepped, which may be a changed path or a stepped clock"),
    UNCERTAIN("the uncertainty passed 4 us"),
    CYCLE_LOST("the last sample of a cycle did not come within one period, so its delay is not known"),
    SILENT("no frame for 100 ms"),
    SHED("the gateway is overloaded, and has given it up"),
    UNEXPECTED("its frames arrive, but are not those of the unit that was commissioned"),
    AWAITING_WRAP("the pace of its frames settles no rate, so it waits for smpCnt to wrap; the key rate states one"),
    PACE_CHANGED("its frames have changed their pace, so it waits for smpCnt to wrap and show the rate"),
    QUEUED("its frames, or those of its references, arrive right behind others, so their arrivals show no time"),
    COARSE_STAMPS("the arrival stamps lie on too coarse a grid"),
    VOLTAGE_STEPPED(
            "the angle to a voltage reference stepped, and nothing shows whether that was switching or the unit's clock"),
    LOST_IN_SILENCE("the unit lost its clock while its frames were missing, and its path may have changed meanwhile"),
    VOLTAGE_LOST("no voltage reference is of use any more, and its arrivals cannot hold it"),
    SOURCES_DISAGREE("its arrivals on each LAN and its voltage references have moved apart"),
    LOCAL_CLOCK("the unit has fallen to a local clock that no other unit has"),
    CLOCK_CHANGED("the unit names another clock, and nothing has shown yet whether it stepped"),
    TAKING_UP("the other half of the pair holds it, and this one is taking that up"),
    KEEPS_THE_TIME("the unit has no clock, and the other members of the common clock are measured against its crystal"),
    OTHER_CLOCK("the unit names another clock than the members that keep the time"),
    OFF_THE_OTHERS("the unit names the clock of the other members, but is not yet known to keep their time"),
    UNPLACED("the unit names a clock, but its place on the common clock is not known");

    private final String description;

    Cause(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
