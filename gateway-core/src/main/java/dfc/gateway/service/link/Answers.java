package dfc.gateway.service.link;

import dfc.gateway.engine.intake.SvStream;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamFigures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The end of the pipe in the process that carries the frames. Numbers cross it in the catalogue's order, and all else as
 * JSON when it has changed. So answering allocates nothing, and being watched never brings a collection on the frames. Only
 * the same build can read it.
 */
public final class Answers {
    // What the monitor may ask, in one byte.
    static final int STATUS = 1;
    static final int CHANGES = 2;
    static final int FRAMES = 3;

    record Texts(ServiceStatus.Facts facts, PipelineSettings settings) {}

    private final Pipeline pipeline;
    private final LatencyHistogram latency;
    private final StreamFigures shown = new StreamFigures();
    private final TapRing frames = new TapRing();
    private final Queue<StateChange> changes = new ArrayDeque<>();
    private final Consumer<StateChange> keep = changes::add;
    private volatile byte[] texts = {};
    private byte @Nullable [] sentTexts;

    public Answers(Pipeline pipeline, LatencyHistogram latency) {
        this.pipeline = pipeline;
        this.latency = latency;
    }

    /** Any thread. */
    public void describe(ServiceStatus.Facts facts, PipelineSettings settings) {
        texts = Json.compact(new Texts(facts, settings)).getBytes(StandardCharsets.US_ASCII);
    }

    /** Answers one monitor until it ends. {@code asked} runs before each answer. */
    public void serve(DataInputStream in, DataOutputStream out, Runnable asked) throws IOException {
        sentTexts = null;
        frames.drain(new DataOutputStream(OutputStream.nullOutputStream())); // what the last monitor left unread
        try {
            for (int question = in.read(); question >= 0; question = in.read()) {
                asked.run();
                answer(question, in, out);
                out.flush();
            }
        } finally {
            pipeline.tap(null);
        }
    }

    /** Answers each question for nobody, with these streams watched, so that no answer is the first. */
    public void rehearse(List<Integer> streams) throws IOException {
        ByteArrayOutputStream chosen = new ByteArrayOutputStream();
        TapRing.choose(streams, new DataOutputStream(chosen));
        for (int question = STATUS; question <= FRAMES; question++) {
            answer(
                    question,
                    new DataInputStream(new ByteArrayInputStream(chosen.toByteArray())),
                    new DataOutputStream(OutputStream.nullOutputStream()));
        }
    }

    private void answer(int question, DataInput in, DataOutput out) throws IOException {
        switch (question) {
            case STATUS -> writeStatus(out);
            case CHANGES -> writeChanges(out);
            case FRAMES -> {
                pipeline.tap(frames.watch(in) ? frames : null);
                frames.drain(out);
            }
            default -> throw new IOException("unknown question " + question);
        }
    }

    private void writeStatus(DataOutput out) throws IOException {
        byte[] now = texts;
        int length = Arrays.equals(now, sentTexts) ? 0 : now.length;
        sentTexts = now;
        out.writeInt(length);
        out.write(now, 0, length);
        pipeline.figures().write(out);
        latency.write(out);
        for (SvStream stream = pipeline.shownAfter(null, shown);
                stream != null;
                stream = pipeline.shownAfter(stream, shown)) {
            out.writeBoolean(true);
            out.writeUTF(stream.key.svId);
            shown.write(out);
        }
        out.writeBoolean(false);
        ComposedFigures[] composed = pipeline.composed();
        out.writeInt(composed.length);
        for (ComposedFigures each : composed) {
            each.write(out, shown);
        }
    }

    private void writeChanges(DataOutput out) throws IOException {
        pipeline.drainChanges(keep);
        out.writeInt(changes.size());
        for (StateChange change = changes.poll(); change != null; change = changes.poll()) {
            change.write(out);
        }
    }
}
