package dfc.gateway.engine.status;

import java.util.List;
import java.util.Locale;

/** What is counted for each stream. Samples received and inserted add up to those published, unpublished and waiting. */
public enum StreamCounter implements Described {
    FRAMES_RECEIVED("Frames received"),
    FRAMES_PUBLISHED("Frames published"),
    SAMPLES_LOST("Samples that never arrived"),
    SAMPLES_DUPLICATE("Samples dropped because they had arrived before"),
    SAMPLES_REORDERED("Samples that arrived after a later one"),
    SAMPLES_STRAY("Samples dropped because their smpCnt did not fit the stream"),
    SAMPLES_BRIDGED("Lost samples that were filled in from their neighbours"),
    SAMPLES_FLAGGED("Published samples whose quality the gateway lowered"),
    SAMPLES_SATURATED("Published samples with a value that passed 32 bits"),
    RESTARTS("Times that the stream started anew"),
    CYCLES_LOST("Cycles that did not arrive within one period"),
    STATE_CHANGES("Changes of state"),
    SAMPLES_RECEIVED("Samples received"),
    SAMPLES_PUBLISHED("Samples published"),
    SAMPLES_INSERTED("Samples made without one of the unit's: in a gap, for a slow clock, or for a higher rate"),
    SAMPLES_RIVAL("Samples dropped because their smpCnt had come before with other values"),
    SAMPLES_LATE("Samples dropped because they came after their place had been passed"),
    SAMPLES_LEARNING("Samples dropped while the rate or the sampling instants were not known"),
    SAMPLES_WITHHELD(
            "Samples dropped because they could be taken for another publisher's, are not to be published themselves, or cannot go out as asked"),
    SAMPLES_UNUSED("Samples that made no output: at the edge of a window, or from a fast clock"),
    SAMPLES_BACKWARDS("Samples dropped because the published smpCnt would have run backwards"),
    SAMPLES_SHED("Samples dropped because the gateway was overloaded"),
    SAMPLES_THINNED("Samples by which a stream has fewer because it is published at a lower rate"),
    SAMPLES_UNEXPECTED("Samples dropped because their source address or confRev is not the expected one"),
    SAMPLES_OLD("Samples dropped because they had waited in this machine for over 100 ms"),
    SAMPLES_YIELDED("Samples left to the other half of the pair, which could claim more"),
    LAPSES(
            "Times that its output stopped, fell to smpSynch 0 or was flagged by the gateway, so that a relay would block");

    /** Every cause for which a sample is not published. */
    public static final List<StreamCounter> UNPUBLISHED = List.of(
            SAMPLES_DUPLICATE,
            SAMPLES_STRAY,
            SAMPLES_RIVAL,
            SAMPLES_LATE,
            SAMPLES_LEARNING,
            SAMPLES_WITHHELD,
            SAMPLES_UNUSED,
            SAMPLES_BACKWARDS,
            SAMPLES_SHED,
            SAMPLES_THINNED,
            SAMPLES_OLD,
            SAMPLES_UNEXPECTED,
            SAMPLES_YIELDED);

    private final String description;

    StreamCounter(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }

    /** Its metrics. In JSON it stands under {@code counters}, by its label. */
    public List<Entry> entries() {
        Entry own = Entry.INTERNAL.metric("dfc_stream_" + name().toLowerCase(Locale.ROOT) + "_total", description);
        if (!UNPUBLISHED.contains(this)) {
            return List.of(own);
        }
        Entry cause = Entry.INTERNAL.metric(
                "dfc_stream_samples_unpublished_total{cause=" + cause() + "}",
                "Samples that were received and not published");
        return this == SAMPLES_DUPLICATE || this == SAMPLES_STRAY ? List.of(own, cause) : List.of(cause);
    }

    /** The label without its noun, such as {@code duplicate}. */
    public String cause() {
        return label().substring(label().indexOf('-') + 1);
    }
}
