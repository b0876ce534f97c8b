package dfc.gateway.sv.codec;

import java.util.Arrays;

/** The bytes of a frame that stay the same from sample to sample, as words that are quick to compare. */
final class FixedBytes {
    /** In pairs: where a word stands and by how many bits to shift out what may differ; and the word. */
    private long[] words = {};

    private int size;
    private int frameBytes = -1;

    void clear(int newFrameBytes) {
        frameBytes = newFrameBytes;
        size = 0;
    }

    /** Notes a range of the frame that begins at {@code start}. It must end eight bytes or more into the frame. */
    void add(byte[] bytes, int start, int from, int to) {
        for (int end = to; end > from; end -= Long.BYTES) {
            words = size < words.length ? words : Arrays.copyOf(words, size + 2 * Long.BYTES);
            int at = Math.max(start, end - Long.BYTES);
            int shift = end - Long.BYTES < start ? 0 : Byte.SIZE * Math.max(0, from - at);
            words[size++] = (long) (at - start) << Integer.SIZE | shift;
            words[size++] = BigEndian.get64(bytes, at);
        }
    }

    boolean match(byte[] bytes, int start, int length) {
        if (length != frameBytes) {
            return false;
        }
        long differences = 0;
        for (int i = 0; i < size; i += 2) {
            differences |=
                    (BigEndian.get64(bytes, start + (int) (words[i] >>> Integer.SIZE)) ^ words[i + 1]) << words[i];
        }
        return differences == 0;
    }
}
