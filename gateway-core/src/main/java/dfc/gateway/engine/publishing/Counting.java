package dfc.gateway.engine.publishing;

/** How a published stream counts. It is changed in place, so as not to allocate. */
final class Counting {
    int rate = 1;
    int asdus = 1;

    /** Where smpCnt wraps. */
    int modulus = 1;

    void set(int newRate, int newAsdus, int newModulus) {
        rate = newRate;
        asdus = newAsdus;
        modulus = newModulus;
    }

    long nanos(int samples) {
        return samples * 1_000_000_000L / rate;
    }

    /** By how many samples one smpCnt is ahead of the other, within half a wrap either way. */
    int ahead(int smpCnt, int other) {
        return Math.floorMod(smpCnt - other + modulus / 2, modulus) - modulus / 2;
    }
}
