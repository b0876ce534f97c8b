package dfc.gateway.service.monitor.report;

import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The latest samples on one side of the gateway, recorded without allocation or lock. A trace stops when it is full, so
 * that another thread may read it. One that rolls on is for the recording thread alone.
 */
final class Trace {
    private final int capacity;
    private final boolean rolls;
    private final int channels;
    /** Where each channel stands in a frame, or -1 if it is not published. */
    private final int[] places;

    private final int[] smpCnts;
    private final int[] values;
    private final short[] qualities;
    /** Samples are numbered from 0, and sample n lies in slot {@code n % capacity}. */
    private volatile long recorded;

    /** @param chosen the channel behind each of a frame's, or none if they are the same */
    Trace(int capacity, boolean rolls, int channels, List<Integer> chosen) {
        places = IntStream.range(0, channels)
                .map(channel -> chosen.isEmpty() ? channel : chosen.indexOf(channel))
                .toArray();
        this.capacity = capacity;
        this.rolls = rolls;
        this.channels = channels;
        smpCnts = new int[capacity];
        values = new int[capacity * channels];
        qualities = new short[capacity * channels];
    }

    void record(SvFrame frame) {
        long sample = recorded;
        for (int index = 0; index < frame.asduCount() && (rolls || sample < capacity); index++) {
            Asdu asdu = frame.asdu(index);
            int slot = (int) (sample % capacity);
            smpCnts[slot] = asdu.smpCnt();
            for (int channel = 0; channel < channels; channel++) {
                int place = places[channel];
                boolean present = place >= 0 && place < asdu.channels();
                values[slot * channels + channel] = present ? asdu.value(place) : 0;
                qualities[slot * channels + channel] = (short) (present ? asdu.quality(place) : Quality.INVALID);
            }
            recorded = ++sample;
        }
    }

    /** The smpCnt of the latest sample, or -1 if there is none. */
    int lastSmpCnt() {
        long end = recorded;
        return end == 0 ? -1 : smpCnts[(int) ((end - 1) % capacity)];
    }

    /** For each of {@code length} counts from {@code firstSmpCnt} on, the slot that holds that sample, or -1. */
    int[] slots(int firstSmpCnt, int length, int rate) {
        int[] slots = new int[length];
        Arrays.fill(slots, -1);
        long end = recorded;
        for (long sample = Math.max(0, end - capacity); sample < end; sample++) {
            int slot = (int) (sample % capacity);
            int position = Math.floorMod(smpCnts[slot] - firstSmpCnt, rate);
            if (position < length) {
                slots[position] = slot;
            }
        }
        return slots;
    }

    int value(int slot, int channel) {
        return values[slot * channels + channel];
    }

    int quality(int slot, int channel) {
        return Short.toUnsignedInt(qualities[slot * channels + channel]);
    }
}
