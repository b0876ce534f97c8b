package dfc.gateway.engine.publishing;

import dfc.gateway.engine.intake.ReceivedFrame;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.sv.codec.SvFrame;

/** A frame with several svIDs goes out whole or not at all: only if each of its streams may go out as it came. */
final class SharedFrame {
    private final StreamOutput[] members = new StreamOutput[SvFrame.MAX_ASDUS];
    private final int[] samples = new int[SvFrame.MAX_ASDUS];
    private long edition;
    private int size;

    /** Takes in one of its streams, and tells whether all are now ready. Until then their samples count as withheld. */
    boolean completedBy(ReceivedFrame received, StreamOutput output) {
        size = received.edition == edition ? size : 0;
        edition = received.edition;
        received.stream.figures.add(StreamCounter.SAMPLES_WITHHELD, received.frame.asduCount());
        if (output.header.unchanged()) {
            members[size] = output;
            samples[size++] = received.frame.asduCount();
        }
        return size == received.streams;
    }

    /** As {@link Output#leaves}, for the frame just completed. No figures are published in between, so no counter falls. */
    boolean leaves(long waitedNanos) {
        boolean leaves = true;
        for (int i = 0; i < size; i++) {
            members[i].stream.figures.add(StreamCounter.SAMPLES_WITHHELD, -samples[i]);
            members[i].unsent += samples[i];
            leaves = members[i].leaves(samples[i], waitedNanos);
        }
        return leaves;
    }
}
