package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.measurement.ClockName;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.SvFrame;

/**
 * What a half of a pair knows of the other half's copy of one stream. A relay keeps whichever copy comes first, so a frame
 * that claims less than the other half's must not be sent. It may also drop a frame that comes after a later one, so a
 * half that has left frames to the other must not overtake them.
 */
final class Twin {
    /** A half that has been silent for longer is taken to be gone, since it would not send frames that old. */
    private static final long HEARD_NANOS = Limits.WAIT_NANOS;

    /** The other half may publish a member on another time under the same name. It has said so within this. */
    private static final long TOLD_NANOS = 250_000_000;

    private static final long ALARM_NANOS = 1_000_000_000;
    private static final long LONG_AGO = Long.MIN_VALUE / 2;

    enum Turn {
        SEND,
        /** The other half may be about to claim less too, or has yet to send what was left to it. */
        WAIT,
        YIELD,
        /** The stream is new here, and whether the other half has it is not known yet. */
        LISTEN
    }

    final long address;
    final Output output;
    final Comparison comparison = new Comparison();
    final ParkedFrames parked = new ParkedFrames();
    long toldNanos = LONG_AGO;

    private final long openedNanos;
    private final ClockName ownClock = new ClockName();
    private int ownFlagged;

    // How many sources each half has last said that it passes over, and when. The word is repeated for as long as that
    // is any.
    private int passedOver;
    private long passedOverNanos = LONG_AGO;
    private int ownPassedOver;
    private long ownPassedOverNanos = LONG_AGO;

    // Of the other half's latest frame.
    private final ClockName clock = new ClockName();
    private long heardNanos = LONG_AGO;
    private int smpCnt;
    private int number;
    private int flagged;

    // Of this half's latest frame that was sent, and of the latest that claimed no less.
    private long sentNanos = LONG_AGO;
    private long equalNanos = LONG_AGO;
    private int equalSmpCnt;

    /** Whether the frames before the next were left to the other half. */
    private boolean resumes = true;

    Twin(long address, Output output, long nowNanos) {
        this.address = address;
        this.output = output;
        this.openedNanos = nowNanos;
    }

    void heard(SvFrame frame, int itsNumber, long nowNanos) {
        Asdu first = frame.asdu(0);
        Asdu last = frame.asdu(frame.asduCount() - 1);
        boolean wasLess = claimsLess();
        clock.set(last.smpSynch(), last.gmIdentity());
        flagged = output.flagged(last);
        if (!wasLess && claimsLess()) {
            equalNanos = LONG_AGO; // Its claim has risen, so there is nothing to wait for.
        }
        passedOver = nowNanos - passedOverNanos > TOLD_NANOS ? 0 : passedOver;
        heardNanos = nowNanos;
        smpCnt = first.smpCnt();
        number = itsNumber;
        comparison.twins(frame, output.counting);
    }

    void heardChoice(int itsPassedOver, long nowNanos) {
        passedOver = itsPassedOver;
        passedOverNanos = nowNanos;
    }

    /** Whether the other half is now to be told how many sources this one passes over. */
    boolean tellsChoice(long nowNanos) {
        boolean due = output.passedOver != ownPassedOver
                || (ownPassedOver > 0 && nowNanos - ownPassedOverNanos > HEARD_NANOS / 2);
        ownPassedOver = output.passedOver;
        ownPassedOverNanos = due ? nowNanos : ownPassedOverNanos;
        return due;
    }

    boolean heard(long nowNanos) {
        return nowNanos - heardNanos < HEARD_NANOS;
    }

    /** Whether the other half is sending under a clock, and under that of the frame last judged. */
    boolean claimsAlike(long nowNanos) {
        return heard(nowNanos) && clock.sameAs(ownClock) && flagged == ownFlagged;
    }

    /** What to do with a frame of this half's, which has waited long enough if {@code overdue}. */
    Turn judge(SvFrame frame, boolean overdue, long nowNanos) {
        Asdu last = frame.asdu(frame.asduCount() - 1);
        ownClock.set(last.smpSynch(), last.gmIdentity());
        ownFlagged = output.flagged(last);
        if (heardNanos == LONG_AGO && nowNanos - openedNanos < HEARD_NANOS) {
            return Turn.LISTEN;
        }
        if (sentNanos == LONG_AGO && nowNanos - openedNanos < TOLD_NANOS && heard(nowNanos) && output.onCommonClock()) {
            return Turn.YIELD;
        }
        if (!heard(nowNanos) || !claimsLess()) {
            equalNanos = nowNanos;
            equalSmpCnt = frame.asdu(0).smpCnt();
        } else if (nowNanos - equalNanos > HEARD_NANOS || output.counting.ahead(smpCnt, equalSmpCnt) > 0) {
            resumes = true;
            return Turn.YIELD;
        }
        boolean overtakes = resumes && output.counting.ahead(frame.asdu(0).smpCnt(), smpCnt) > output.counting.asdus;
        if (heard(nowNanos) && (claimsLess() || overtakes) && !overdue) {
            return Turn.WAIT;
        }
        resumes = false;
        sentNanos = nowNanos;
        return Turn.SEND;
    }

    /** Of two local clocks neither is the better, so the half that was there first keeps its own. */
    private boolean claimsLess() {
        if (clock.sameAs(ownClock) || (clock.none() && ownClock.none())) {
            return ownFlagged == flagged ? ownPassedOver > passedOver : ownFlagged > flagged;
        }
        return !clock.none() && (ownClock.none() || (ownClock.local() && (!clock.local() || sentNanos == LONG_AGO)));
    }

    /** The other half's number for the frame with this smpCnt, or {@link PairNumbers#NONE}. */
    int numberOf(int ownSmpCnt, long nowNanos) {
        int ahead = output.counting.ahead(ownSmpCnt, smpCnt);
        return heard(nowNanos) ? (number + Math.floorDiv(ahead, output.counting.asdus)) & 0xFFFF : PairNumbers.NONE;
    }

    void report(StreamFigures figures, long nowNanos) {
        figures.set(Figure.TWIN_HEARD, heard(nowNanos));
        figures.raise(Alarm.TWIN_DIFFERS, heard(nowNanos) && comparison.differs());
        figures.raise(Alarm.TWIN_SILENT, heardNanos != LONG_AGO && sentNanos - heardNanos > ALARM_NANOS);
    }
}
