package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.Feed;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.SvFrame;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One publisher's stream: who it is, what the user asks of it, and its figures. Each stage keeps its own state of it. */
public final class SvStream {
    private static final long ALIVE_NANOS = 1_000_000_000;

    /** Unique for the life of the pipeline. */
    public final int number;

    public final StreamKey key;
    public final StreamFigures figures = new StreamFigures();

    /** One for each stage, or null until a frame has come that far. */
    final Stage.@Nullable Part[] parts;

    final UnitCheck check;
    /** Frames of this edition are known to pass that check. */
    long passingEdition;

    /** Whether it counts as a publisher of its svID. One whose frames are refused does not. */
    boolean accepted;
    /** When it first did, or -1. */
    long firstNanos = -1;

    long lastNanos;
    long wrongLanNanos = Long.MIN_VALUE;
    volatile StreamSettings settings;
    List<Feed> feeds = List.of();
    boolean configured;
    boolean reference;
    /** Whether a named stream has it as a voltage reference. */
    boolean needed;

    boolean contested;
    boolean withheld;
    boolean shed;

    /** The largest frame so far, in bytes of data, and the memory that is set aside for such frames. */
    int dataBytes;

    long memoryBytes;

    // Its index in the StreamTable's slots, and the next stream there whose svID hashes alike.
    final int slot;

    @Nullable
    SvStream nextInBucket;

    // For KnownFrames: the frame that it remembers, its edition, and when it may take another.
    final SvFrame known = new SvFrame();
    long knownEdition;
    long relearnNanos;
    boolean forgotten;

    @Nullable
    RivalPublishers rivals;
    /** The name of a copy, if this stream is published under it, and if it arrives under it. */
    ConfiguredNames.@Nullable Copy copy;

    ConfiguredNames.@Nullable Copy namesake;

    SvStream(int number, int slot, int stages, StreamKey key, StreamSettings settings, long nowNanos) {
        this.number = number;
        this.slot = slot;
        this.parts = new Stage.Part[stages];
        this.key = key;
        this.settings = settings;
        this.check = new UnitCheck(key, figures);
        this.lastNanos = nowNanos;
        figures.set(Figure.NUMBER, number);
        figures.set(Figure.SOURCE, (double) key.source);
        figures.set(Figure.DESTINATION, (double) key.destination);
        figures.set(Figure.APP_ID, key.appId);
        figures.set(Figure.SIMULATED, key.simulated);
    }

    void heard(SvFrame frame, long nowNanos) {
        lastNanos = nowNanos;
        figures.add(StreamCounter.FRAMES_RECEIVED, 1);
        figures.add(StreamCounter.SAMPLES_RECEIVED, frame.asduCount());
        if (namesake != null) {
            namesake.heardNanos = nowNanos;
        }
    }

    public StreamSettings settings() {
        return settings;
    }

    /** What composed streams need of it. */
    public List<Feed> feeds() {
        return feeds;
    }

    /** Whether it must stay silent, since subscribers would take it for another publisher. */
    public boolean withheld() {
        return withheld;
    }

    /** Whether it is given up for overload. It is still sequenced and timed, which costs little, and so stays a reference. */
    public boolean shed() {
        return shed;
    }

    /** Whether its frames are being refused, because their source address or confRev is not the expected one. */
    public boolean unexpected(long nowNanos) {
        return check.refusing(nowNanos);
    }

    /** Whether its rate has ever been found. Until then it may be a stray frame or part of a flood. */
    boolean established() {
        return figures.get(Figure.RATE) != 0;
    }

    boolean alive(long nowNanos) {
        return nowNanos - lastNanos < ALIVE_NANOS;
    }

    void tick(long stampNanos, long nowNanos) {
        for (Stage.Part part : parts) {
            if (part != null) {
                part.tick(stampNanos, nowNanos);
            }
        }
    }

    void eachPart(Consumer<Stage.Part> action) {
        for (Stage.Part part : parts) {
            if (part != null) {
                action.accept(part);
            }
        }
    }

    /** Lets go of the parts, since {@link KnownFrames} may hold on to the stream itself. */
    void forget() {
        forgotten = true;
        eachPart(Stage.Part::close);
        Arrays.fill(parts, null);
    }

    /** Collects the figures and alarms of every stage, and shows them to other threads. */
    void report(long nowNanos) {
        figures.begin();
        check.report(nowNanos);
        for (Stage.Part part : parts) {
            if (part != null) {
                part.report(nowNanos);
            }
        }
        figures.set(Figure.DATA_LOST, figures.raised(Alarm.DATA_LOST));
        figures.raise(Alarm.SVID_CONFLICT, contested);
        figures.raise(Alarm.WITHHELD, withheld);
        figures.raise(Alarm.NAME_TAKEN, copy != null && nowNanos - ALIVE_NANOS < copy.heardNanos);
        figures.raise(Alarm.NAME_TAKEN, namesake != null && alive(nowNanos));
        boolean usual = RecommendedRange.SV.hasAppId(key.appId) && RecommendedRange.SV.hasAddress(key.destination);
        figures.raise(Alarm.UNUSUAL_ADDRESS, !usual);
        shed &= alive(nowNanos);
        figures.raise(Alarm.SHED, shed);
        figures.raise(Alarm.WRONG_LAN, nowNanos - ALIVE_NANOS < wrongLanNanos);
        if (settings.outOfService()) {
            figures.clearAlarms();
        }
        figures.publish();
    }
}
