package dfc.gateway.engine.status;

/** What the time base of the common clock is. */
public enum BaseState implements Described {
    UNUSED("the configuration has no common-clock"),
    NONE("there is no base, since no member with a clock has come, or none is known to be on one time"),
    GLOBAL("the base is the global clock of its members"),
    LOCAL("the base is a local clock of its members"),
    OWN("the base is the gateway's own: the members agree with each other, but not with any other clock");

    private final String description;

    BaseState(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }

    /** Whether the members go out under a name. */
    public boolean named() {
        return this != UNUSED && this != NONE;
    }
}
