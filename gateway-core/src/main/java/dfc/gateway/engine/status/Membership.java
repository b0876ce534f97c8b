package dfc.gateway.engine.status;

/** A stream's part in the common clock. */
public enum Membership implements Described {
    NONE("it is no member"),
    KEEPER("it keeps the time, and the other members are measured against it"),
    MEASURED("it is measured against the keepers"),
    UNPLACED("its place on the base is not known");

    private final String description;

    Membership(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }
}
