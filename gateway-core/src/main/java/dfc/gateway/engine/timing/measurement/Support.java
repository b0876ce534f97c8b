package dfc.gateway.engine.timing.measurement;

/** The units against which a member of a common clock could be measured just now, wherever they stand. */
public final class Support {
    /** Their bits. */
    public long members;

    /** Whether one is no member, and has the keepers' clock. */
    public boolean outsider;

    public void clear() {
        members = 0;
        outsider = false;
    }

    public void add(Tenure reference, Tenure own) {
        members |= reference.position.bit;
        outsider |= !reference.position.member() && reference.serves(own);
    }
}
