package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.RateState;
import dfc.gateway.engine.status.Refusal;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.sv.codec.MacAddress;
import dfc.gateway.sv.codec.Reshape;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One stream's status as bytes. Any thread may write it, and that allocates nothing, so that being watched never brings a
 * collection on the frames. Only the same build can read it.
 */
public final class StreamRecord {
    private static final double SECOND_NANOS = 1e9;

    private StreamRecord() {}

    /** Writes the stream with {@code shown}, the figures that it published last. */
    public static void write(SvStream stream, StreamFigures shown, DataOutput out) throws IOException {
        StreamSettings asked = stream.settings;
        shown.write(out);
        out.writeInt(asked.channelNames().size());
        for (int i = 0; i < asked.channelNames().size(); i++) {
            out.writeUTF(asked.channelNames().get(i));
        }
        out.writeInt(asked.voltageReferences().size());
        for (int i = 0; i < asked.voltageReferences().size(); i++) {
            out.writeUTF(asked.voltageReferences().get(i).svId());
        }
        write(asked.publication(), out);
        out.writeLong(stream.key.source);
        out.writeBoolean(stream.key.simulated);
        out.writeInt(stream.number);
        out.writeUTF(stream.key.svId);
        out.writeLong(stream.key.destination);
        out.writeInt(stream.key.appId);
        out.writeUTF(asked.profile().name());
        out.writeUTF(asked.timing().name());
        out.writeLong(asked.delayNanos());
        out.writeLong(asked.holdBudgetNanos());
        out.writeLong(asked.relayWaitNanos());
    }

    private static void write(Publication to, DataOutput out) throws IOException {
        out.writeInt(to.channels().size());
        for (int i = 0; i < to.channels().size(); i++) {
            out.writeInt(to.channels().get(i));
        }
        out.writeInt(to.omitted().size());
        for (int i = 0; i < to.omitted().size(); i++) {
            out.writeUTF(to.omitted().get(i).name());
        }
        out.writeInt(to.scales().size());
        for (int i = 0; i < to.scales().size(); i++) {
            out.writeDouble(to.scales().get(i).perCount());
            out.writeUTF(to.scales().get(i).unit());
        }
        out.writeUTF(Objects.requireNonNullElse(to.datSet(), ""));
        out.writeInt(to.rate());
        out.writeInt(to.asdus());
        out.writeLong(to.confRev());
        out.writeInt(to.invalidCode());
    }

    private static Publication publication(DataInput in) throws IOException {
        List<Integer> channels = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            channels.add(in.readInt());
        }
        List<Reshape.Field> omitted =
                texts(in).stream().map(Reshape.Field::valueOf).toList();
        List<Publication.Scale> scales = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            scales.add(new Publication.Scale(in.readDouble(), in.readUTF()));
        }
        String datSet = in.readUTF();
        return Publication.AS_IT_CAME
                .withChannels(channels)
                .withOmitted(omitted)
                .withScales(scales)
                .withDatSet(datSet.isEmpty() ? null : datSet)
                .withRate(in.readInt())
                .withAsdus(in.readInt())
                .withConfRev(in.readLong())
                .withInvalidCode(in.readInt());
    }

    public static StreamStatus read(DataInput in) throws IOException {
        StreamFigures shown = StreamFigures.read(in);
        Map<StreamCounter, Long> counters = new EnumMap<>(StreamCounter.class);
        for (StreamCounter counter : StreamCounter.values()) {
            counters.put(counter, shown.get(counter));
        }
        Set<Alarm> alarms = EnumSet.allOf(Alarm.class);
        alarms.removeIf(alarm -> !shown.raised(alarm));
        List<String> channelNames = texts(in);
        List<String> references = texts(in);
        Publication publication = publication(in);
        long source = in.readLong();
        boolean simulated = in.readBoolean();
        return new StreamStatus(
                in.readInt(),
                in.readUTF(),
                MacAddress.format(source),
                MacAddress.format(in.readLong()),
                in.readInt(),
                simulated,
                (int) shown.get(Figure.RATE),
                RateState.values()[(int) shown.get(Figure.RATE_STATE)],
                (int) shown.get(Figure.FREQUENCY),
                (int) shown.get(Figure.ASDUS),
                (int) shown.get(Figure.CHANNELS),
                channelNames,
                publication,
                in.readUTF().toLowerCase(Locale.ROOT),
                in.readUTF().toLowerCase(Locale.ROOT),
                StreamState.values()[(int) shown.get(Figure.STATE)],
                Cause.values()[(int) shown.get(Figure.CAUSE)],
                Holdability.values()[(int) shown.get(Figure.HOLDABILITY)],
                ClaimBasis.values()[(int) shown.get(Figure.CLAIM_BASIS)],
                IntStream.range(0, references.size())
                        .mapToObj(i -> shown.get(i, references.get(i)))
                        .toList(),
                in.readLong() / SECOND_NANOS,
                shown.get(Figure.SHIFT_NANOS) / SECOND_NANOS,
                shown.get(Figure.UNCERTAINTY_NANOS) / SECOND_NANOS,
                shown.get(Figure.DRIFT_PPM),
                shown.get(Figure.LATENCY_NANOS) / SECOND_NANOS,
                shown.get(Figure.BLIND_STEP_NANOS) / SECOND_NANOS,
                shown.get(Figure.HOLD_SECONDS),
                in.readLong() / SECOND_NANOS,
                shown.get(Figure.AGE_SECONDS),
                in.readLong() / SECOND_NANOS,
                shown.raised(Alarm.DATA_LOST),
                shown.get(Figure.SYNC_STATUS) != 0,
                shown.get(Figure.ACCELERATED) != 0,
                alarms,
                counters,
                (long) shown.get(Figure.SAMPLES_WAITING),
                refusal(shown, source, simulated));
    }

    private static @Nullable Refusal refusal(StreamFigures shown, long source, boolean simulated) {
        Expectation expected =
                new Expectation((long) shown.get(Figure.EXPECTED_SOURCE), (long) shown.get(Figure.EXPECTED_CONF_REV));
        return shown.get(StreamCounter.SAMPLES_UNEXPECTED) == 0
                ? null
                : Refusal.of(source, simulated, (long) shown.get(Figure.REFUSED_CONF_REV), expected);
    }

    public static List<String> texts(DataInput in) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            texts.add(in.readUTF());
        }
        return texts;
    }
}
