package dfc.gateway.engine.status;

/** A condition of one stream that an engineer should look at. */
public enum Alarm implements Described {
    DATA_LOST("a cycle did not arrive within one period"),
    HOLD_OVER_BUDGET("the gateway holds samples back for longer than the budget"),
    RATE_CONTRADICTED("the frames contradict smpRate or the configured rate; the wrap of smpCnt decides"),
    SVID_CONFLICT("another publisher uses this svID"),
    WITHHELD("not published, since subscribers could not tell it from the first publisher of this svID"),
    FOREIGN_DATASET("the dataset is not INT32 and quality pairs, or is too wide; it is forwarded uncorrected"),
    NO_SUCH_CHANNEL("the settings name a channel that the stream does not have, or take it for 9-2LE though it is not"),
    UNUSUAL_ADDRESS("the APPID or the destination address is outside the recommended range"),
    SHARED_FRAME(
            "its frames also carry another svID, so they cannot be corrected or renamed; they go out whole or not at all"),
    NAME_TAKEN("frames arrive under an svID that the gateway itself publishes under, by publish-as"),
    REFERENCE_ABSENT("a voltage reference does not arrive"),
    SOURCES_DISAGREE("in holdover, its arrivals and its voltage references have moved apart, so nothing is claimed"),
    CLOCKS_DISAGREE(
            "it has moved by over 4 us against a voltage reference, in angle and in arrival, though both report sync"),
    CLOCK_SUSPECT(
            "it reports sync, but has moved by over 4 us against two other units; its clock drifts or is being misled"),
    OTHER_CLOCK("its unit has gone over to a local clock, while other units keep the one that it had"),
    ONE_LAN("it arrives over only one of its two LANs"),
    PRP_NUMBERING(
            "its PRP numbers do not follow this host's clock, so a half that does not hear the other may number differently"),
    WRONG_LAN("its frames arrive on one input with the trailer of the other LAN"),
    SHED("not published, since the gateway is overloaded"),
    AGE_OVER_LIMIT(
            "its samples leave later than the relay waits, for the unit's latency, the hold, or a stall of this machine"),
    NOT_CONVERTIBLE(
            "it cannot be converted to another rate or composed, since that needs INT32 values, a frame of its own and an smpCnt that counts seconds"),
    FRAME_TOO_LONG("not published, since the channels and ASDUs that publish-as asks for do not fit into a frame"),
    UNEXPECTED("not published, since its source address or confRev is not the expected one"),
    TWIN_DIFFERS("the other half of the pair publishes other samples, or claims another clock"),
    TWIN_SILENT("the other half of the pair has stopped publishing it"),
    NOT_A_MEMBER(
            "common-clock lists it, but another publisher has its svID, it cannot be corrected, or its smpCnt does not count seconds"),
    // Of a composed stream.
    NO_SOURCE("not published, since none of its sources arrives"),
    PART_FLAGGED("channels go out flagged, since a source is missing, late, on another clock or past 32 bits"),
    SOURCE_UNFIT("a source of a first-of cannot be used, so a reserve is gone"),
    SOURCES_DIFFER("two sources of a first-of are both good, and differ by over 3 %"),
    CURRENT_OUT_OF_SERVICE("a term of a sum is out of service and counts as zero, but shows a current");

    private final String description;

    Alarm(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
