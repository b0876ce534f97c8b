package dfc.gateway.engine.status;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** One composed stream's counters and alarms, and the state of each source that it names. The frame thread writes, and any may read. */
public final class ComposedFigures {
    // The first words, before one for each source.
    private static final int SMP_SYNCH = 0;
    private static final int SWITCHES = 1;
    private static final int SOURCES_AT = 2;
    private static final int IN_USE = 1 << Short.SIZE;
    private static final int STATE = 0xFF;

    public final String svId;
    public final StreamFigures figures;
    private final AtomicIntegerArray words;

    public ComposedFigures(String svId, StreamFigures figures, int sources) {
        this.svId = svId;
        this.figures = figures;
        this.words = new AtomicIntegerArray(SOURCES_AT + sources);
    }

    public void set(int smpSynch, int switches) {
        words.setOpaque(SMP_SYNCH, smpSynch);
        words.setOpaque(SWITCHES, switches);
    }

    /** Of one source. {@code earlier} is why it was last given up. */
    public void set(int source, SourceState state, SourceState earlier, boolean inUse) {
        words.setOpaque(SOURCES_AT + source, state.ordinal() | earlier.ordinal() << Byte.SIZE | (inUse ? IN_USE : 0));
    }

    int smpSynch() {
        return words.get(SMP_SYNCH);
    }

    int switches() {
        return words.get(SWITCHES);
    }

    int sources() {
        return words.length() - SOURCES_AT;
    }

    SourceState state(int source) {
        return SourceState.values()[words.get(SOURCES_AT + source) & STATE];
    }

    SourceState earlier(int source) {
        return SourceState.values()[(words.get(SOURCES_AT + source) >> Byte.SIZE) & STATE];
    }

    boolean inUse(int source) {
        return (words.get(SOURCES_AT + source) & IN_USE) != 0;
    }

    /** What was last published, which nothing changes any more. */
    public ComposedFigures shown() {
        ComposedFigures copy = new ComposedFigures(svId, figures.published(new StreamFigures()), sources());
        for (int i = 0; i < words.length(); i++) {
            copy.words.setPlain(i, words.get(i));
        }
        return copy;
    }

    /** Writes what was last published, by way of {@code scratch}, and so allocates nothing. */
    public void write(DataOutput out, StreamFigures scratch) throws IOException {
        out.writeUTF(svId);
        figures.published(scratch).write(out);
        out.writeInt(sources());
        for (int i = 0; i < words.length(); i++) {
            out.writeInt(words.get(i));
        }
    }

    public static ComposedFigures read(DataInput in) throws IOException {
        ComposedFigures read = new ComposedFigures(in.readUTF(), StreamFigures.read(in), in.readInt());
        for (int i = 0; i < read.words.length(); i++) {
            read.words.setPlain(i, in.readInt());
        }
        return read;
    }
}
