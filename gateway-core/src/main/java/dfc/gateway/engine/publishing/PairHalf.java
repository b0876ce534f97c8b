package dfc.gateway.engine.publishing;

import dfc.gateway.engine.intake.PairAddress;
import dfc.gateway.engine.intake.TwinListener;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.timing.TimedStream;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import io.netty.util.collection.LongObjectHashMap;

/** Sends as one half of a pair: under the pair's addresses and numbers, and live with an ear to the other half. */
final class PairHalf implements TwinListener {
    /** So often the other half is told of a holdover that it does not share, and of a member of the common clock. */
    private static final long TELL_NANOS = 100_000_000;

    /** A frame waits for the other half's word for half of relay-wait, and no longer than this. */
    private static final long LONGEST_WAIT_NANOS = 5_000_000;

    private static final int TRAILER_BYTES = 6;

    /** Where a frame goes that may be sent. */
    interface Exit {
        /** Tells whether it was young enough to leave. */
        boolean send(Output from, ByteBuf bytes, SvFrame frame, long stampNanos);
    }

    private final boolean lanB;
    private final FrameSink wire;
    private final Exit exit;
    private final LongObjectHashMap<Twin> twins = new LongObjectHashMap<>();
    private final HandoverFrame note = new HandoverFrame();
    private final ChoiceFrame choice = new ChoiceFrame();
    private final ByteBuf bytes = FrameBuffers.allocate();
    private final ByteBuf told = FrameBuffers.allocate();
    private final SvFrame frame = new SvFrame();
    private long ownAddress;

    PairHalf(boolean lanB, FrameSink wire, Exit exit) {
        this.lanB = lanB;
        this.wire = wire;
        this.exit = exit;
    }

    /** Gives a frame its address and its number. */
    void seal(Output from, ByteBuf sealed, SvFrame view, long stampNanos) {
        // A frame of several streams never waits, and goes by the count of the stream that completed it.
        int smpCnt = view.streamCount() > 1 ? from.smpCnt : view.asdu(0).smpCnt();
        int twinsNumber = from.twin == null ? PairNumbers.NONE : from.twin.numberOf(smpCnt, from.nowNanos);
        Prp.setSource(sealed, PairAddress.of(view));
        Prp.appendTrailer(
                sealed, from.numbers.next(from.counting, smpCnt, stampNanos, from.nowNanos, twinsNumber, lanB), lanB);
    }

    /**
     * Takes an encoded frame, and lets it out when it does not undercut the other half.
     *
     * @param roomNanos it waits no longer than this for the other half's word
     */
    void offer(Output from, ByteBuf encoded, SvFrame view, long stampNanos, long roomNanos, long newOwnAddress) {
        ownAddress = Math.max(0, newOwnAddress);
        long address = PairAddress.of(view);
        Twin twin = from.twin;
        if (twin == null || twin.address != address) {
            close(from);
            twin = from.twin = new Twin(address, from, from.nowNanos);
        }
        if (!twin.equals(twins.get(address))) {
            twins.put(address, twin); // Of rival publishers, the one that is published now.
        }
        if (twin.tellsChoice(from.nowNanos)) {
            choice.lanB = lanB;
            choice.pairAddress = address;
            choice.passedOver = from.passedOver;
            wire.accept(choice.write(told, view, ownAddress), stampNanos);
        }
        twin.comparison.own(view, from.counting, from.measured, twin.heard(from.nowNanos));
        twin.parked.add(
                encoded,
                stampNanos,
                from.nowNanos + Math.min(roomNanos, Math.min(from.relayWaitNanos() / 2, LONGEST_WAIT_NANOS)));
        release(twin, from.nowNanos);
    }

    void release(Twin twin, long nowNanos) {
        Output from = twin.output;

        for (ParkedFrames parked = twin.parked; !parked.isEmpty(); parked.remove()) {
            frame.wrap(parked.copyTo(bytes));
            Twin.Turn turn = twin.judge(frame, parked.full() || nowNanos >= parked.untilNanos(), nowNanos);
            if (turn == Twin.Turn.WAIT) {
                return;
            }
            if (turn != Twin.Turn.SEND) {
                from.drops(
                        frame.asduCount(),
                        turn == Twin.Turn.YIELD ? StreamCounter.SAMPLES_YIELDED : StreamCounter.SAMPLES_LEARNING);
            } else if (exit.send(from, bytes, frame, parked.stampNanos())) {
                tell(twin, parked.stampNanos(), nowNanos); // A word that is a second old would look fresh.
            }
        }
    }

    private void tell(Twin twin, long stampNanos, long nowNanos) {
        if (nowNanos - twin.toldNanos >= TELL_NANOS && (twin.output.onCommonClock() || !twin.claimsAlike(nowNanos))) {
            twin.toldNanos = nowNanos;
            for (int unit = 0; unit < twin.output.units(); unit++) {
                TimedStream timing = twin.output.timing(unit);
                if (timing != null && timing.describe(note.handover)) {
                    note.lanB = lanB;
                    note.pairAddress = twin.address;
                    note.unitAddress = twin.output.unitKey(unit);
                    wire.accept(note.write(told, frame, ownAddress), stampNanos);
                }
            }
        }
    }

    @Override
    public void copy(SvFrame copy, ByteBuf received, long nowNanos) {
        Twin twin = twins.get(copy.source());
        if (twin != null && copy.hasPrpTrailer() && copy.cameOverLanB() != lanB) {
            twin.heard(copy, received.getUnsignedShort(received.writerIndex() - TRAILER_BYTES), nowNanos);
            release(twin, nowNanos);
        }
    }

    @Override
    public void other(ByteBuf received, long nowNanos) {
        Twin chooser = choice.read(received) && choice.lanB != lanB ? twins.get(choice.pairAddress) : null;
        if (chooser != null) {
            chooser.heardChoice(choice.passedOver, nowNanos);
            release(chooser, nowNanos);
        }
        Twin twin = note.read(received) && note.lanB != lanB ? twins.get(note.pairAddress) : null;
        for (int unit = 0; twin != null && unit < twin.output.units(); unit++) {
            TimedStream timing = twin.output.timing(unit);
            if (timing != null && twin.output.unitKey(unit) == note.unitAddress) {
                timing.offer(note.handover);
            }
        }
    }

    /** The output is forgotten, or goes on under another address. */
    void close(Output output) {
        Twin twin = output.twin;
        if (twin != null) {
            for (; !twin.parked.isEmpty(); twin.parked.remove()) {
                frame.wrap(twin.parked.copyTo(bytes));
                output.drops(frame.asduCount(), StreamCounter.SAMPLES_YIELDED);
            }
            twins.remove(twin.address);
        }
    }
}
