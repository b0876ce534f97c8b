package dfc.gateway.engine.timing;

/** A run of samples at one rate, with one running index. It is changed in place, so that a restart allocates nothing. */
final class Run {
    /** 0 while it is not known. */
    int rate;

    int asdus;

    /** Of the mains, nominal; 0 until the stream has had a rate. */
    int frequency;

    /** Whether smpCnt wraps once a second. If not, it says nothing of absolute time. */
    boolean countsSeconds;

    double periodNanos;
    long frameNanos;
    private double periodSeconds;

    void set(int newRate, int newAsdus, boolean wrapsEachSecond) {
        rate = newRate;
        asdus = newAsdus;
        countsSeconds = wrapsEachSecond;
        periodNanos = 1e9 / rate;
        frameNanos = Math.round(asdus * periodNanos);
        periodSeconds = 1.0 / rate;
    }

    double unitSeconds(long index) {
        return index * periodSeconds;
    }
}
