package dfc.gateway.engine.status;

import static dfc.gateway.engine.status.Entry.address;
import static dfc.gateway.engine.status.Entry.flag;
import static dfc.gateway.engine.status.Entry.real;
import static dfc.gateway.engine.status.Entry.seconds;
import static dfc.gateway.engine.status.Entry.whole;
import static dfc.gateway.engine.status.Entry.word;

import java.util.EnumSet;

/** The catalogue of a stream's figures, beside its counters and alarms. The names of fields and metrics are promises. */
public enum Figure {
    /** Unique for the life of the pipeline. */
    NUMBER(whole("number")),
    SOURCE(address("source")),
    DESTINATION(address("destination")),
    APP_ID(whole("appId")),
    SIMULATED(flag("simulated")),
    /** As last known, or 0 while it has never been. */
    RATE(whole("rate").metric("dfc_stream_rate_hertz", "Samples per second", rate -> rate == 0 ? Double.NaN : rate)),
    RATE_STATE(word("rateState", RateState.values())),
    /** Of the mains, nominal. */
    FREQUENCY(whole("frequency")),
    ASDUS(whole("asdusPerFrame")),
    CHANNELS(whole("channels")),
    STATE(word("state", StreamState.values())),
    CAUSE(word("cause", Cause.values())),
    HOLDABILITY(word("holdability", Holdability.values())),
    CLAIM_BASIS(word("claimBasis", ClaimBasis.values())),
    MEMBERSHIP(word("membership", Membership.values())),
    /** Whether the base of the common clock follows it. */
    FOLLOWED(flag("followed")),
    /** Whether it could be kept on one time with other members, if all lost their clock now. */
    RIDES_THROUGH(flag("ridesThrough")),
    DELAY_NANOS(seconds("delaySeconds").metric("dfc_stream_delay_seconds", "The configured delay")),
    SHIFT_NANOS(seconds("shiftSeconds")
            .metric("dfc_shift_seconds", "The whole correction: the configured delay plus the measured shift")),
    /** 0 while the unit's own clock is trusted. */
    UNCERTAINTY_NANOS(seconds("uncertaintySeconds")
            .metric("dfc_shift_uncertainty_seconds", "Bound on the error of the measured shift")),
    DRIFT_PPM(real("driftPpm")
            .metric("dfc_stream_drift_ratio", "Drift of the unit's clock, positive if it runs slow", ppm -> ppm / 1e6)),
    LATENCY_NANOS(seconds("latencySeconds")
            .metric("dfc_stream_latency_seconds", "From sampling to arrival, by the host's clock")),
    /** From taking a frame's last sample to its arrival, if that is known in absolute terms. */
    UNIT_LATENCY_NANOS(Entry.INTERNAL),
    /** A smaller step of the unit's clock hides in the jitter for some milliseconds. */
    BLIND_STEP_NANOS(seconds("blindStepSeconds")),
    /** Of a member of the common clock, positive if its unit samples late. */
    FROM_BASE_NANOS(seconds("fromBaseSeconds")
            .metric(
                    "dfc_stream_from_base_seconds",
                    "How late the unit of a member is against the base of the common clock")),
    HOLD_SECONDS(real("holdSeconds")
            .metric("dfc_stream_hold_seconds", "The longest that the gateway lately held a sample back")),
    AGE_SECONDS(real("ageSeconds")
            .metric("dfc_stream_age_seconds", "The age of a sample as it leaves, the unit's latency included")),
    HOLD_BUDGET_NANOS(
            seconds("holdBudgetSeconds").metric("dfc_stream_hold_budget_seconds", "The budget for that hold")),
    RELAY_WAIT_NANOS(seconds("relayWaitSeconds")),
    DATA_LOST(flag("dataLost").metric("dfc_data_lost", "Data Lost: 1 if a cycle did not arrive within one period")),
    SYNC_STATUS(
            flag("syncStatus").metric("dfc_sync_status", "Sync Status: 1 while the stream is in step with the second")),
    ACCELERATED(flag("accelerated").metric("dfc_stream_accelerated", "1 if the stream has a place on the accelerator")),
    TWIN_HEARD(flag("twinHeard")
            .metric("dfc_stream_twin_heard", "1 while the other half of the pair is heard publishing the stream")),
    /** Received, and held back for later ones. */
    SAMPLES_WAITING(whole("samplesWaiting")),
    /** Of the last frame that was refused, and what was expected then. */
    REFUSED_CONF_REV(Entry.INTERNAL),
    EXPECTED_CONF_REV(Entry.INTERNAL),
    EXPECTED_SOURCE(Entry.INTERNAL);

    /** These are NaN unless a stage reports them. */
    static final Figure[] MEASURED = EnumSet.range(SHIFT_NANOS, AGE_SECONDS).toArray(Figure[]::new);

    @SuppressWarnings("ImmutableEnumChecker") // its functions keep no state
    public final Entry entry;

    Figure(Entry entry) {
        this.entry = entry;
    }
}
