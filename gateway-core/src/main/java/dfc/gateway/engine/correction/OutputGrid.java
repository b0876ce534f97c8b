package dfc.gateway.engine.correction;

import static dfc.gateway.fpga.datapath.Datapath.FRACTION_BITS;

/**
 * The instants of the next output frame, among the unit's samples. At another rate both counts start from the same second,
 * so the instants are exact fractions and follow from smpCnt alone: two gateways agree on them, and no error builds up.
 */
final class OutputGrid {
    static final long NONE = Long.MIN_VALUE;

    private int unitRate;
    private int rate;
    private int asdus;

    // A frame spans so many of the unit's samples, and so many parts in {@code rate} of one more.
    private int span;
    private int spanParts;

    /** The frame begins {@code parts / rate} of a sample after the unit's sample with this index. */
    private long label = NONE;

    private long parts;
    private int smpCnt;

    /** The label stays, so that no sample is lost to a reload. */
    void shape(int newUnitRate, int newRate, int newAsdus) {
        parts = newUnitRate == unitRate && newRate == rate ? parts : 0;
        unitRate = newUnitRate;
        rate = newRate;
        asdus = newAsdus;
        span = unitRate * asdus / rate;
        spanParts = unitRate * asdus % rate;
    }

    /** Goes to the unit's sample with this index, or with {@link #NONE} to nowhere. */
    void moveTo(long index) {
        label = index;
        parts = 0;
    }

    /** Stays at its smpCnt, while the unit's count steps ahead of the index by so many. */
    void countStepped(long counts) {
        label -= counts;
    }

    /** Moves on to the nearest start of a frame, given the unit's smpCnt at the label. Tells whether the label stayed. */
    boolean align(int unitCount) {
        if (rate == unitRate && asdus == 1 && parts == 0) {
            smpCnt = unitCount; // Each sample begins a frame, which spares three divisions.
            return true;
        }
        long step = (long) unitRate * asdus;
        long frames = ((long) unitCount * rate + parts + step - 1) / step;
        long moved = frames * step / rate - unitCount;
        label += moved;
        parts = frames * step % rate;
        smpCnt = (int) (frames * asdus);
        return moved == 0;
    }

    void nextFrame() {
        boolean carry = parts + spanParts >= rate;
        label += span + (carry ? 1 : 0);
        parts += spanParts - (carry ? rate : 0);
    }

    long label() {
        return label;
    }

    /** Of the frame's first sample, once it is aligned. */
    int smpCnt() {
        return smpCnt;
    }

    /** How far the frame's sample lies after the label, in the unit's samples with the datapath's fraction. */
    long offset(int s) {
        return rate == unitRate
                ? (long) s << FRACTION_BITS
                : (((parts + (long) s * unitRate) << FRACTION_BITS) + rate / 2) / rate;
    }
}
