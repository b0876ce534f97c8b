package dfc.gateway.engine.settings;

import dfc.gateway.sv.codec.Quality;

/** The pipeline's limits of size. The manual's table of limits explains each. */
public final class Limits {
    public static final int STREAMS = 1024;
    public static final int PUBLISHERS_PER_SVID = 64;
    /** For all streams that the configuration does not name. */
    public static final long HISTORY_BYTES = 48L << 20;
    /** A wider dataset is forwarded unchanged, and reported. */
    public static final int CHANNELS = 128;
    /** For a delay or a latency, of either sign. */
    public static final long DELAY_NANOS = 100_000_000;
    /** For a channel's own delay, of either sign, on top of the stream's. */
    public static final long CHANNEL_DELAY_NANOS = 5_000_000;

    /** Of 9-2LE. A channel's name that the user has not listed is that profile's, and holds only for a dataset of so many. */
    public static final int LIGHT_CHANNELS = 8;

    public static final int BRIDGE_SAMPLES = 3;
    public static final int VOLTAGE_REFERENCES = 4;
    /** Of the common clock. */
    public static final int MEMBERS = 64;

    // Of composed streams: their number, the terms of a sum, the sources of a first-of, and all sources that one names.
    public static final int COMPOSED = 256;
    public static final int TERMS = 32;
    public static final int ALTERNATIVES = 8;
    public static final int SOURCES = 256;

    public static final int LOWEST_RATE = 200;
    /** smpCnt has 16 bits and counts a second. */
    public static final int HIGHEST_RATE = 65_536;
    /** smpSynch is claimed only within this error: time class T4. */
    public static final long CLAIM_NANOS = 4_000;

    /** A claim that has lapsed returns only within this, so that it does not flutter. */
    public static final long RECLAIM_NANOS = 3_400;

    /** The two LANs of PRP may differ by this much, and no sample is lost when the faster returns. */
    public static final long LAN_SKEW_NANOS = 10_000_000;

    /** A frame that has waited longer in this machine is not published, since smpCnt would soon make it look current. */
    public static final long WAIT_NANOS = 100_000_000;

    /** The quality of a value that had to be limited to 32 bits. IEC 61850-7-3 allows overflow only beside invalid. */
    public static final int SATURATED = Quality.QUESTIONABLE | Quality.OUT_OF_RANGE;

    private Limits() {}
}
