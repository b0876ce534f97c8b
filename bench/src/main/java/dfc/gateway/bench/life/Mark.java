package dfc.gateway.bench.life;

import java.util.Arrays;

/** What can be noted of one unit in one slot of a {@link Ledger}. */
enum Mark {
    // What the schedule and the network did.

    /** None of its frames reaches the pipeline's stages. */
    ABSENT,
    /** It is not on the station's clock, whether it says so or not. */
    ADRIFT,
    /** It starts anew, so that all must be learned again. */
    RENEWED,
    /** Its arrivals step. */
    MOVED,
    /** A LAN is lost or returns. */
    LAN_CHANGED,
    /** A LAN loses frames. */
    LOSSY,
    /** A fault bends the voltages. */
    FAULTED,
    /** Many of its frames came right behind others. */
    QUEUED,
    /** No sample is owed. */
    EXCUSED,
    /** No sample may go out good. */
    FORBIDDEN,
    /** It shares a second grandmaster with another unit, so it must go out under that. */
    ON_SECOND_CLOCK,
    /** The manual allows the frame path to allocate. */
    MAY_ALLOCATE,

    // What the relay saw.

    /** A sample was absent or flagged. */
    MISSING,
    /** A good sample named the station's clock. */
    CLAIMED,
    /** A good sample did not. */
    UNCLAIMED,
    /** A good sample did not name the clock that the unit did. */
    RENAMED;

    static int bits(Mark... marks) {
        return Arrays.stream(marks).mapToInt(mark -> 1 << mark.ordinal()).reduce(0, (a, b) -> a | b);
    }
}
