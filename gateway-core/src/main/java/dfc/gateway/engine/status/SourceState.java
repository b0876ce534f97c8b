package dfc.gateway.engine.status;

/** Whether a composed stream can use one of its sources just now, and why not. */
public enum SourceState implements Described {
    ABSENT("its samples do not arrive"),
    GOOD("it is present, good and on the output's clock"),
    RETURNING("it is good again, and is taken back once it has been so for return-after"),
    LATE("its samples are ready only after relay-wait"),
    OFF_TIME("its smpCnt is far from the output's"),
    OTHER_CLOCK("it is not on the output's clock"),
    FLAGGED("its samples are questionable or invalid"),
    TEST("its samples have the test bit"),
    NO_SUCH_CHANNEL("it lacks a channel that the settings name, or they take it for 9-2LE though it is not"),
    UNEXPECTED("its source address or confRev is not the expected one"),
    NOT_CORRECTED("its frames arrive, but cannot be corrected; its own state and alarms say why"),
    ONLY_SIMULATED("only a test set sends it, and a simulated stream is never a source"),
    OUT_OF_SERVICE("it is out of service"),
    SHOWS_CURRENT("it is out of service and counts as zero, but shows a current");

    private final String description;

    SourceState(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
