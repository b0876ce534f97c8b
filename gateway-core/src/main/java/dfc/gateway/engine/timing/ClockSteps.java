package dfc.gateway.engine.timing;

import dfc.gateway.engine.timing.arrivals.Arrival;
import dfc.gateway.engine.timing.voltage.Sample;
import java.util.List;

/** What a mode knows of the steps of its unit's clock. This one knows of none. What is public here, the correction asks. */
public class ClockSteps {
    /**
     * By how many samples the unit was late against the clock of this sample, if it has stepped just before; otherwise NaN.
     *
     * @param arrival of the sample's frame, as if all of that follows the newest
     */
    double lateBefore(Arrival arrival, Sample sample, int passedOver, boolean foundClock) {
        return Double.NaN;
    }

    /** That step lies before this sample. Tells whether all that was learned goes on across it. */
    boolean begin(long index, long counts, double lateBefore, boolean foundClock) {
        return false;
    }

    /** Takes in each new sample, if the stream is a member of the common clock. */
    void add(Sample sample) {}

    /** Says which of so many channels are likely to be three phases of a voltage. */
    void phases(List<Integer> phases, int channels) {}

    /** Whether the shift goes along with a step, so that output that is being corrected can go on across it. */
    public boolean shiftFollows() {
        return false;
    }

    /** Whether the size of the latest step is still being measured. */
    public boolean open() {
        return false;
    }

    /** Whether it has turned out to be none. */
    public boolean dismissed() {
        return false;
    }

    /** By what part of a sample those before it were late, once that is settled; NaN if it is not known after all. */
    public double settledLateBefore(double foretold) {
        return foretold;
    }
}
