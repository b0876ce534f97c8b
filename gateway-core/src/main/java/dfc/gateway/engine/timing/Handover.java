package dfc.gateway.engine.timing;

import dfc.gateway.engine.timing.common.Adoption;
import dfc.gateway.engine.timing.measurement.ClockFields;

/**
 * What one half of a pair tells the other of a holdover, so that it can take that up. The copy's smpSynch says only that
 * the error is within the limit, which would leave the other half no room for an error of its own.
 */
public final class Handover {
    /** The unit's sample to which the rest refers. */
    public int smpCnt;

    /** The clock that is held, as the unit last named it; or the name of the common clock. */
    public final ClockFields clock = new ClockFields();

    /** How late the unit takes its samples. */
    public double lateNanos;

    public double driftNanosPerSecond;

    // The error of that lateness: a standard deviation, and what is known as a bound.
    public double sigmaNanos;
    public double boundNanos;

    /** Whether the unit is a member of the common clock. Its lateness is then against the keepers. */
    public boolean member;

    public final Adoption.Word common = new Adoption.Word(clock);
}
