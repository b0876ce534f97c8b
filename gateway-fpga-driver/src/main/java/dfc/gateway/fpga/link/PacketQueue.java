package dfc.gateway.fpga.link;

import java.util.concurrent.atomic.AtomicInteger;

/** Hands packets from one thread to one other, without a lock. The caller keeps within the capacity. */
final class PacketQueue {
    private final int[] ring;
    private final AtomicInteger put = new AtomicInteger();
    private int taken;

    /** The capacity is a power of two. A packet takes one word more than its length. */
    PacketQueue(int capacityWords) {
        ring = new int[capacityWords];
    }

    void add(int[] packet, int words) {
        int at = put.getPlain();
        ring[at++ & (ring.length - 1)] = words;
        for (int i = 0; i < words; i++) {
            ring[at++ & (ring.length - 1)] = packet[i];
        }
        put.setRelease(at);
    }

    /** The length of the next packet, or 0. */
    int nextWords() {
        return put.getAcquire() == taken ? 0 : ring[taken & (ring.length - 1)];
    }

    /** Moves the next packet into the array, if there is one, and gives its length. */
    int take(int[] packet) {
        int words = nextWords();
        if (words > 0) {
            taken++;
            for (int i = 0; i < words; i++) {
                packet[i] = ring[taken++ & (ring.length - 1)];
            }
        }
        return words;
    }
}
