package dfc.gateway.engine.sequence;

/** A later stage that may know when a unit's clock has stepped, so that the sequencer can follow the count at once. */
public interface StepWitness {
    /**
     * By how many samples the unit was late against the clock of this ASDU, if it has stepped just before; otherwise NaN.
     *
     * @param passedOver by how much its smpCnt is higher than the one that was due
     * @param foundClock whether it is the first to name another clock
     */
    double lateBeforeStep(SequencedFrame frame, int asdu, int passedOver, boolean foundClock);
}
