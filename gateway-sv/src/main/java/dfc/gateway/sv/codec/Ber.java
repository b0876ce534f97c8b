package dfc.gateway.sv.codec;

/** The header of a BER element: a tag of one byte, and a definite length in short or long form. */
final class Ber {
    /** What {@link #content} returns if the header, or the content that it announces, does not fit. */
    static final long BROKEN = -1;

    private static final int LONG_FORM = 0x80;
    private static final int MAX_LENGTH_BYTES = 4;

    private Ber() {}

    /**
     * Finds the content of the element at {@code at}, which must end by {@code limit}. Both of its ends come in one long, for
     * {@link #start} and {@link #end}, so that nothing is allocated.
     */
    static long content(byte[] bytes, int at, int limit) {
        int start = at + 2;
        if (start > limit) {
            return BROKEN;
        }
        long length = bytes[at + 1];
        if (length < 0) {
            int lengthBytes = bytes[at + 1] & (LONG_FORM - 1);
            if (lengthBytes == 0 || lengthBytes > MAX_LENGTH_BYTES || lengthBytes > limit - start) {
                return BROKEN;
            }
            length = BigEndian.get(bytes, start, lengthBytes);
            start += lengthBytes;
        }
        return length > limit - start ? BROKEN : (long) start << Integer.SIZE | (start + length);
    }

    static int start(long content) {
        return (int) (content >>> Integer.SIZE);
    }

    static int end(long content) {
        return (int) content;
    }

    static int tag(byte[] bytes, int at) {
        return bytes[at] & 0xFF;
    }

    /** The size of a whole element, with its length in the shortest form. */
    static int size(int contentBytes) {
        return 2 + extraLengthBytes(contentBytes) + contentBytes;
    }

    /** Writes a header with the length in the shortest form, and returns where the content goes. */
    static int putHeader(byte[] bytes, int at, int tag, int contentBytes) {
        int extra = extraLengthBytes(contentBytes);
        bytes[at] = (byte) tag;
        bytes[at + 1] = (byte) (extra == 0 ? contentBytes : LONG_FORM | extra);
        return BigEndian.put(bytes, at + 2, extra, contentBytes);
    }

    private static int extraLengthBytes(int contentBytes) {
        if (contentBytes < LONG_FORM) {
            return 0;
        }
        return contentBytes <= 0xFF ? 1 : 2;
    }
}
