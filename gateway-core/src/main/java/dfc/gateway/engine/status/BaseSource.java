package dfc.gateway.engine.status;

/** What the time base of the common clock follows. */
public enum BaseSource implements Described {
    NOTHING("nothing"),
    GLOBAL_CLOCK("the members that report a global clock"),
    LOCAL_CLOCK("the members that report a local clock"),
    CRYSTAL("the crystal of a unit, since no member that can be placed has a clock");

    private final String description;

    BaseSource(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
