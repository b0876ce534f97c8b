package dfc.gateway.engine.timing.measurement;

/** The name of a clock: smpSynch and, for a local clock, gmIdentity. It is changed in place, so as not to allocate. */
public final class ClockName {
    public static final int GLOBAL = 2;

    private static final long ABSENT = 0;

    private int smpSynch;
    private long gmIdentity;

    /** Tells whether that changed the name. */
    public boolean set(int newSynch, long newIdentity) {
        long identity = newSynch == 0 || newSynch == GLOBAL ? ABSENT : newIdentity;
        if (newSynch == smpSynch && identity == gmIdentity) {
            return false;
        }
        smpSynch = newSynch;
        gmIdentity = identity;
        return true;
    }

    public void set(ClockName other) {
        set(other.smpSynch, other.gmIdentity);
    }

    /** Takes the gmIdentity from another name of the same clock, if it has none. */
    public void complete(ClockName same) {
        gmIdentity = gmIdentity == ABSENT ? same.gmIdentity : gmIdentity;
    }

    public int smpSynch() {
        return smpSynch;
    }

    public long gmIdentity() {
        return gmIdentity;
    }

    public boolean none() {
        return smpSynch == 0;
    }

    public boolean local() {
        return smpSynch != 0 && smpSynch != GLOBAL;
    }

    /** Whether both name one clock. A unit that sends no gmIdentity is taken to share any local clock of its smpSynch. */
    public boolean sameAs(ClockName other) {
        return is(other.smpSynch, other.gmIdentity);
    }

    public boolean sameAs(ClockFields other) {
        return is(other.smpSynch, other.gmIdentity);
    }

    private boolean is(int otherSynch, long otherIdentity) {
        return !none()
                && smpSynch == otherSynch
                && (gmIdentity == otherIdentity || gmIdentity == ABSENT || otherIdentity == ABSENT);
    }
}
