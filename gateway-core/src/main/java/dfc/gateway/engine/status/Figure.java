package dfc.gateway.engine.status;

import java.util.EnumSet;

/** What the stages report of a stream, beside its counters and alarms. An enum goes by its ordinal, and yes is 1. */
public enum Figure {
    RATE,
    RATE_STATE,
    ASDUS,
    CHANNELS,
    STATE,
    CAUSE,
    HOLDABILITY,
    CLAIM_BASIS,
    FREQUENCY,
    SHIFT_NANOS,
    UNCERTAINTY_NANOS,
    DRIFT_PPM,
    LATENCY_NANOS,
    /** From taking a frame's last sample to its arrival, if that is known in absolute terms. */
    UNIT_LATENCY_NANOS,
    BLIND_STEP_NANOS,
    HOLD_SECONDS,
    AGE_SECONDS,
    SYNC_STATUS,
    SAMPLES_WAITING,
    ACCELERATED,
    /** Of the last frame that was refused, and what was expected then. */
    REFUSED_CONF_REV,
    EXPECTED_CONF_REV,
    EXPECTED_SOURCE;

    /** These are NaN unless a stage reports them. */
    static final Figure[] MEASURED = EnumSet.range(SHIFT_NANOS, AGE_SECONDS).toArray(Figure[]::new);
}
