package dfc.gateway.engine.timing.arrivals;

/**
 * The lower envelope of a stream's arrivals. A network only ever adds delay, so the earliest arrival of each block of
 * frames says the most about the clocks. Also learns how late single frames usually are.
 */
public final class Envelope {
    private static final double BLOCK_SECONDS = 0.010;
    private static final int BLOCK_FRAMES = 16;
    private static final int FIRST_BLOCKS = 8;
    private static final int MEMORY_BLOCKS = 64;
    private static final double LEAST_LATE_NANOS = 3000;

    private static final int GROUP_FRAMES = 4;
    /** With exponential queueing, one frame in seven is then late, and ten in a row once in 500 million. */
    private static final double LATE_GROUP_MEANS = 8;

    /** Real queues stay busy for a while, so a frame is late only past twice the worst two groups in a row of the last seconds. */
    private static final double LATE_RUN_PEAKS = 2;

    private static final double RUN_PEAK_DECAY = 0.999;

    private int framesPerBlock = BLOCK_FRAMES;
    private double blockSeconds;
    private int frames;
    private int blocks;
    private double lowest;
    private double lowestSeconds;
    private double lowestWaitNanos;
    /** The earliest that any of the block's frames can have been ready. */
    private double earliest;

    private int aloneFrames;
    private double usualAloneFrames;

    private double groupLowest;
    private double groupSum;
    private double groupMean;
    private double previousGroup;
    private double highestRun;
    private double runPeak;

    public void start(double framesPerSecond) {
        int groups = (int) Math.ceil(Math.max(BLOCK_FRAMES, framesPerSecond * BLOCK_SECONDS) / GROUP_FRAMES);
        framesPerBlock = groups * GROUP_FRAMES;
        blockSeconds = framesPerBlock / framesPerSecond;
        frames = blocks = 0;
        groupMean = runPeak = usualAloneFrames = 0;
    }

    /** Residuals are measured from something else from now on, so the open block no longer compares. */
    void dropBlock() {
        frames = 0;
    }

    public double blockSeconds() {
        return blockSeconds;
    }

    /** Adds one arrival, and tells whether it completed a block. */
    public boolean add(double residualNanos, double unitSeconds, Arrival arrival) {
        if (frames == 0) {
            groupSum = 0;
            previousGroup = highestRun = Double.NEGATIVE_INFINITY;
            earliest = Double.POSITIVE_INFINITY;

            aloneFrames = 0;
        }
        aloneFrames += arrival.waitNanos == 0 ? 1 : 0;
        earliest = residualNanos - arrival.waitNanos < earliest ? residualNanos - arrival.waitNanos : earliest;
        if (frames == 0 || residualNanos < lowest) {
            lowest = residualNanos;
            lowestSeconds = unitSeconds;
            lowestWaitNanos = arrival.waitNanos;
        }
        if (frames % GROUP_FRAMES == 0 || residualNanos < groupLowest) {
            groupLowest = residualNanos;
        }
        if (++frames % GROUP_FRAMES == 0) {
            groupSum += groupLowest;
            highestRun = Math.max(highestRun, Math.min(previousGroup, groupLowest));
            previousGroup = groupLowest;
        }
        frames = frames < framesPerBlock ? frames : 0;
        return frames == 0;
    }

    /** Takes the block just completed as a sample of the usual jitter. */
    void learn() {
        // Capped, so that one step or stall does not pass for lasting jitter.
        double excess = groupSum * GROUP_FRAMES / framesPerBlock - lowest;
        if (blocks >= FIRST_BLOCKS) {
            excess = Math.min(excess, usualLateNanos());
        }

        blocks = Math.min(blocks + 1, MEMORY_BLOCKS);
        if (measures()) {
            usualAloneFrames += (aloneFrames - usualAloneFrames) / (usualAloneFrames == 0 ? 1 : FIRST_BLOCKS);
        }
        groupMean += (excess - groupMean) / blocks;
        double run = highestRun - lowest;
        runPeak = Math.max(runPeak * RUN_PEAK_DECAY, run < 2 * usualLateNanos() ? run : 0);
    }

    /** Whether the earliest frame of the block just completed travelled alone. The others are late, so they do not count. */
    public boolean measures() {
        return lowestWaitNanos == 0;
    }

    /** How much sooner than its minimum that block's frames may have been ready. */
    public double waitNanos() {
        return lowest - earliest;
    }

    /** Whether most of that block's frames queued. Those that did not may then have been alone only because they were late. */
    boolean mostlyQueued() {
        return 2 * aloneFrames < framesPerBlock;
    }

    /** The earliest arrival of the block just completed. */
    double minimumNanos() {
        return lowest;
    }

    double minimumSeconds() {
        return lowestSeconds;
    }

    /** By what factor that minimum's variance passes the usual one. It grows as fewer of the block's frames were alone. */
    double doubtfulness() {
        double fewer = Math.max(1, usualAloneFrames / aloneFrames);
        return fewer * fewer;
    }

    /** A frame further than this above the envelope is late. */
    double lateNanos() {
        return Math.max(usualLateNanos(), LATE_RUN_PEAKS * runPeak);
    }

    /** About how late the earliest of so many frames is. */
    public double jitterNanos(int ofFrames) {
        return 2 * groupMean * GROUP_FRAMES / ofFrames;
    }

    private double usualLateNanos() {
        return Math.max(LEAST_LATE_NANOS, LATE_GROUP_MEANS * groupMean);
    }
}
