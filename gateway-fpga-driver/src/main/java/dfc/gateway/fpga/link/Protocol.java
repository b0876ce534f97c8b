package dfc.gateway.fpga.link;

import dfc.gateway.fpga.datapath.Profile;
import java.io.IOException;

/** The packets of docs/fpga-link.md. */
public final class Protocol {
    /** The samples that the device keeps of each channel. */
    public static final int HISTORY_ROWS = 16;

    /** The most channels in one request. */
    public static final int MAX_CHANNELS = 32;

    /** The most results that this driver asks for in one request. */
    public static final int MAX_RESULTS = 256;

    /** A request's header and fraction. */
    public static final int REQUEST_HEAD_WORDS = 2;

    public static final int MAX_PACKET_WORDS = REQUEST_HEAD_WORDS + (HISTORY_ROWS - 1) * MAX_CHANNELS + MAX_RESULTS;

    static final int IDENTITY = 0x44464347;
    static final int VERSION = 1;

    static final int SEQUENCE_SHIFT = 24;
    static final int OPERATION_MASK = 3 << 22;
    static final int HELLO = 0;
    static final int INTERPOLATE = 1 << 22;
    static final int STATUS = 2 << 22;
    static final int REFUSED = 3 << 22;

    static final int HELLO_SIXTY_HERTZ = 1 << 21;
    static final int HELLO_ANSWER_WORDS = 4;
    static final int STATUS_ANSWER_WORDS = 3;
    static final int UNASKED_STATUS = STATUS | 1;
    static final int REFUSED_WITHOUT_SESSION = 1;

    private static final int PROFILE_SHIFT = 20;
    private static final int FIRST_CHANNEL_SHIFT = 13;
    private static final int CHANNELS_SHIFT = 8;
    private static final int ROW_SHIFT = 4;

    private Protocol() {}

    /** The header of a request whose first row is sample {@code index}, and whose first rows are only stored. */
    public static int interpolate(Profile profile, int firstChannel, int channels, long index, int preloadRows) {
        int code = switch (profile) {
            case PROTECTION -> 0;
            case METERING -> 1;
            case PAPER -> 2;
        };
        return INTERPOLATE
                | code << PROFILE_SHIFT
                | firstChannel << FIRST_CHANNEL_SHIFT
                | (channels - 1) << CHANNELS_SHIFT
                | row(index) << ROW_SHIFT
                | preloadRows;
    }

    /** Where in its history the device keeps a sample. */
    public static int row(long index) {
        return (int) index & (HISTORY_ROWS - 1);
    }

    /** The length of the answer to a request of this header and length. */
    static int answerWords(int header, int requestWords) {
        if ((header & OPERATION_MASK) == STATUS) {
            return STATUS_ANSWER_WORDS;
        }
        int channels = (header >> CHANNELS_SHIFT & (MAX_CHANNELS - 1)) + 1;
        int results = requestWords - REQUEST_HEAD_WORDS - (header & (HISTORY_ROWS - 1)) * channels;
        return 1 + results + (results + Integer.SIZE - 1) / Integer.SIZE;
    }

    /** Result {@code i} of the {@code count} in an answer, in the form that {@code Datapath} reads. */
    public static long result(int[] answer, int i, int count) {
        int group = i / Integer.SIZE;
        int groupStart = 1 + group * (Integer.SIZE + 1);
        int groupSize = Math.min(Integer.SIZE, count - group * Integer.SIZE);
        int place = i % Integer.SIZE;
        long value = answer[groupStart + place];
        boolean overflowed = (answer[groupStart + groupSize] >>> (groupSize - 1 - place) & 1) != 0;
        return overflowed ? value + Long.signum(value) : value;
    }

    /** The bytes that one sample of these channels costs, the same each way, before escapes. */
    public static int bytesPerSample(int channels) {
        return (REQUEST_HEAD_WORDS + channels) * Integer.BYTES + Framing.OVERHEAD_BYTES;
    }

    static void checkIdentity(int identity, int version) throws IOException {
        if (identity != IDENTITY) {
            throw new IOException(String.format(
                    "not a dfc-gateway accelerator (identity %08X, expected %08X); load the bitstream",
                    identity, IDENTITY));
        }
        if (version != VERSION) {
            throw new IOException("the device speaks link version " + version + " and this gateway version " + VERSION
                    + "; load the bitstream of this release");
        }
    }
}
