package dfc.gateway.engine.timing.measurement;

import org.jspecify.annotations.Nullable;

/**
 * Where a unit stands against the clock by which its holdover would be measured, for those that take it as a reference. A
 * synchronised unit stands at zero, on its word. Only a member of a common clock serves from anywhere else.
 */
public final class Position {
    /** Of a member that no chain of measurements reaches. */
    public static final int UNREACHED = Integer.MAX_VALUE;

    /** A member's place in the list, as a bit of a set; 0 for any other unit. */
    public long bit;

    /** How late a member is, or null while it stands at zero. */
    public @Nullable Measurement lateness;

    /** How far a keeper is shown to stand from the other keepers. */
    public double strayedNanos;

    /** Whether units that are no members may have moved under their clock's name, as members have lately. */
    public boolean doubtsOutsiders;

    /** Whether other members have just taken a step of its clock, and it has not. */
    public boolean expectsStep;

    /** Whether a member is known to stand there within the limit of a claim. */
    public boolean placed;

    /** How many measurements lie between it and a unit that stands at zero. */
    public int rank;

    /** It goes only by members of a lower rank than this, so that no two vouch for each other. */
    public int ranksBelow;

    /** How often it was found to have moved while others took it to stand at zero. */
    public int moves;

    /** Of its newest sample. */
    public double unitSeconds;

    /** How late the clock at zero is against a time that never jumps. */
    public double zeroNanos;

    public boolean member() {
        return bit != 0;
    }

    boolean keeper() {
        return member() && lateness == null;
    }

    public double lateNanos(double atUnitSeconds) {
        return lateness == null ? 0 : lateness.estimate.offsetNanos(atUnitSeconds);
    }

    public double uncertaintyNanos() {
        return lateness == null ? 0 : lateness.uncertaintyNanos(unitSeconds);
    }

    public double variance() {
        return lateness == null ? 0 : lateness.estimate.variance(unitSeconds);
    }

    public double boundNanos() {
        return lateness == null ? strayedNanos : lateness.boundNanos;
    }

    /** Adds a share of its lateness to an estimate that was made against this unit. */
    public void addTo(DriftFilter estimate, double atUnitSeconds, double share) {
        if (lateness != null) {
            estimate.add(lateness.estimate, atUnitSeconds, share);
        }
    }
}
