package dfc.gateway.engine.status;

import static dfc.gateway.engine.status.Entry.flag;
import static dfc.gateway.engine.status.Entry.seconds;
import static dfc.gateway.engine.status.Entry.whole;

/** The catalogue of the figures of the gateway as a whole. Those without a field are in {@link PipelineStatus}. */
public enum GatewayFigure {
    STAMP_NANOS(Entry.INTERNAL),
    FRAMES_RECEIVED(Entry.INTERNAL.metric("dfc_frames_received_total", "Frames received")),
    FRAMES_PUBLISHED(Entry.INTERNAL.metric("dfc_frames_published_total", "Frames published")),
    LINK_MBPS(Entry.INTERNAL),
    INTERRUPT_DELAY_NANOS(Entry.INTERNAL),
    STAMP_GRID_NANOS(Entry.INTERNAL),
    // Of the common clock.
    BASE(Entry.INTERNAL),
    BASE_SMP_SYNCH(Entry.INTERNAL),
    BASE_GM_IDENTITY(Entry.INTERNAL),
    BASE_FOLLOWS(Entry.INTERNAL),
    BASE_TO_GO_NANOS(Entry.INTERNAL),
    COMMON_LAPSES(Entry.INTERNAL),
    /** The gateway did not read them in time. */
    KERNEL_DROPS(dropped("ports/kernelDrops", "kernel")),
    SEND_FAILURES(dropped("ports/sendFailures", "send-failed")),
    FRAMES_SHED(dropped("ports/framesShed", "shed")),
    STALLS(whole("loop/stalls").metric("dfc_stalls_total", "Times that the frame loop was held up")),
    LONGEST_STALL_NANOS(
            seconds("loop/longestStallSeconds").metric("dfc_longest_stall_seconds", "The longest stall so far")),
    INTERNAL_ERRORS(whole("loop/internalErrors").metric("dfc_internal_errors_total", "Faults of the gateway itself")),
    RELOADS_SUCCEEDED(reloads("succeeded")),
    RELOADS_FAILED(reloads("failed")),
    RELOAD_REFUSED(flag("reloads/lastFailed").metric("dfc_config_refused", "1 if the last reload was refused")),
    /** Since the gateway became ready. */
    COLLECTIONS(whole("processes/collections")
            .metric("dfc_frame_collections_total", "Garbage collections that have stopped the frames")),
    COLLECTION_NANOS(
            seconds("processes/collectionSeconds").metric("dfc_frame_collection_seconds_total", "How long those took")),
    MONITOR_RESTARTS(whole("processes/monitorRestarts")
            .metric("dfc_monitor_restarts_total", "Times that the monitor process was started again")),
    START_SECONDS(whole("processes/startTimeSeconds")
            .metric("dfc_start_time_seconds", "When the process that carries the frames started, since 1970")),
    BACKEND_ROUND_TRIP_NANOS(whole("backend/roundTripNanos")
            .metric(
                    "dfc_backend_round_trip_seconds",
                    "How long the device's latest answer took",
                    nanos -> nanos == 0 ? Double.NaN : nanos / 1e9)),
    BACKEND_COMPUTED(
            whole("backend/computedOnDevice").metric("dfc_backend_computed_total", "Jobs that the device computed")),
    BACKEND_FALLBACKS(backend("fallbacks", "Jobs for the device that software completed")),
    BACKEND_TIMEOUTS(backend("timeouts", "Answers that missed their deadline")),
    BACKEND_MISMATCHES(backend("mismatches", "Intact answers that differed from software's")),
    BACKEND_FAILOVERS(backend("failovers", "Times that the device was taken out of use")),
    BACKEND_RETURNS(backend("returns", "Times that the device was taken back"));

    @SuppressWarnings("ImmutableEnumChecker") // its functions keep no state
    public final Entry entry;

    GatewayFigure(Entry entry) {
        this.entry = entry;
    }

    private static Entry dropped(String field, String cause) {
        return whole(field).metric("dfc_frames_dropped_total{cause=" + cause + "}", "Frames that this machine lost");
    }

    private static Entry reloads(String result) {
        return whole("reloads/" + result)
                .metric("dfc_config_reloads_total{result=" + result + "}", "Reloads of the configuration");
    }

    private static Entry backend(String name, String description) {
        return whole("backend/" + name).metric("dfc_backend_" + name + "_total", description);
    }
}
