package dfc.gateway.engine.status;

/** Whether a voltage reference is of use just now. */
public enum ReferenceState implements Described {
    ABSENT("no such stream arrives"),
    LEARNING("its angle is being learned, which takes about a second"),
    USABLE("both voltages are steady, and the angle is known"),
    UNSYNCHRONISED("it is not synchronised to the clock of the held unit"),
    FLAGGED("samples of one of the two are lost, not good or in test"),
    NO_SUCH_CHANNEL("one of the two lacks a channel that the settings name"),
    DEAD("one of the two voltages is dead"),
    UNSTEADY("one of the two voltages is changing, as in a fault"),
    STEPPED("the angle has stepped, as after switching, and is not back where it was"),
    OUT_OF_SERVICE("it is out of service");

    private final String description;

    ReferenceState(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
