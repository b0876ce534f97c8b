package dfc.gateway.service.link;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.status.ComposedFigures;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.port.PortKind;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The monitor's end of the pipe to {@link Answers}. Any thread may ask. */
public final class Questions {
    private final DataInputStream in;
    private final DataOutputStream out;
    private Answers.@Nullable Texts texts;
    private List<StreamStatus> streams = List.of();
    private boolean tapping;

    /**
     * The monitor's one argument, as JSON.
     *
     * @param goose with its interface filled in
     */
    public record Settings(
            String host, int port, PortKind kind, @Nullable GooseSettings goose) {}

    public Questions(InputStream in, OutputStream out) {
        this.in = new DataInputStream(new BufferedInputStream(in));
        this.out = new DataOutputStream(new BufferedOutputStream(out));
    }

    /** The monitor's first words: the address at which it listens, or why it cannot start. */
    public synchronized void report(boolean started, String line) throws IOException {
        out.writeBoolean(started);
        out.writeUTF(line);
        out.flush();
    }

    public synchronized ServiceStatus status() throws IOException {
        ask(Answers.STATUS);
        String json = new String(in.readNBytes(in.readInt()), StandardCharsets.US_ASCII);
        Answers.Texts now = json.isEmpty() ? Objects.requireNonNull(texts) : Json.read(json, Answers.Texts.class);
        texts = now;
        GatewayFigures figures = GatewayFigures.read(in);
        LatencyHistogram.Snapshot latency = LatencyHistogram.read(in);
        streams = new ArrayList<>();
        while (in.readBoolean()) {
            String svId = in.readUTF();
            streams.add(new StreamStatus(
                    svId, StreamFigures.read(in), now.settings().of(svId)));
        }
        List<ComposedFigures> composed = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            composed.add(ComposedFigures.read(in));
        }
        return new ServiceStatus(
                now.facts(), PipelineStatus.of(figures, streams, composed, now.settings()), figures, latency);
    }

    /** Each change of state comes once. */
    public synchronized List<StateChange> changes() throws IOException {
        ask(Answers.CHANGES);
        List<StateChange> changes = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            changes.add(StateChange.read(in));
        }
        return changes;
    }

    /** Gives the tap the frames that have passed since the last call, of the streams that it wants. */
    public synchronized void frames(@Nullable Tap tap) throws IOException {
        if (tap != null || tapping) {
            tapping = tap != null;
            out.write(Answers.FRAMES);
            TapRing.choose(
                    streams.stream()
                            .map(StreamStatus::number)
                            .filter(stream -> tap != null && tap.wants(stream))
                            .toList(),
                    out);
            out.flush();
            TapRing.replay(in, tap);
        }
    }

    private void ask(int question) throws IOException {
        out.write(question);
        out.flush();
    }
}
