package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.RecommendedRange;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;
import java.util.Locale;

/**
 * Subscribes to every published stream. It holds each good sample against the truth, and notes in the unit's ledger what was
 * absent or unclaimed. It allocates nothing until it finds a fault.
 */
final class Relay implements Judge {
    private static final double CLAIM_SECONDS = 4e-6;

    /** What rounding and interpolation may add to a sample that nothing has shifted. */
    private static final double ROUNDING_SECONDS = 0.3e-6;

    /** The amplitude may err by this share. */
    private static final double AMPLITUDE = 1e-3;

    private static final class Subscription {
        final Bay bay;
        int lastCount = -2;
        double lastSeconds;

        Subscription(Bay bay) {
            this.bay = bay;
        }
    }

    private long samples;
    private double worstClaimSeconds;

    private final Substation station;
    private final Host host;
    private final Subscription[] subscriptions;
    private final SvFrame view = new SvFrame();

    // Of the sample that was last compared: how late it is, and by what share it is too large.
    private double lateSeconds;
    private double excess;

    Relay(Substation station, Host host) {
        this.station = station;
        this.host = host;
        this.subscriptions = station.bays.stream().map(Subscription::new).toArray(Subscription[]::new);
        view.wrap(new SvEncoder("MU").asdus(8).channels(8).encode());
    }

    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        view.wrap(frame);
        Subscription stream = subscriptions[view.appId() - RecommendedRange.SV.firstAppId()];
        double seconds = host.arrivalSeconds;
        int rate = stream.bay.publishedRate(seconds);
        for (int i = 0; i < view.asduCount(); i++) {
            Asdu asdu = view.asdu(i);
            int quality = 0;
            for (int c = 0; c < asdu.channels(); c++) {
                quality |= asdu.quality(c);
            }
            if (Quality.isGood(quality)) {
                if (asdu.smpCnt() != (stream.lastCount + 1) % rate || seconds - stream.lastSeconds > 0.5) {
                    stream.bay.ledger.note(Mark.MISSING, stream.lastSeconds, seconds);
                }
                stream.lastCount = asdu.smpCnt();
                stream.lastSeconds = seconds;
                judge(stream.bay, asdu, rate, seconds);
            }
        }
    }

    private void judge(Bay bay, Asdu asdu, int rate, double seconds) {
        samples++;
        Ledger ledger = bay.ledger;
        if (host.handledSeconds - seconds > 0.11 || ledger.has(Mark.FORBIDDEN, ledger.slot(seconds))) {
            throw fault(bay, asdu, host.handledSeconds - seconds > 0.11 ? "is old" : "is of another confRev");
        }
        double fraction = (double) asdu.smpCnt() / rate;
        double label = Math.rint(seconds - fraction) + fraction;
        boolean claimed = names(asdu, station.smpSynch, MergingUnit.GRANDMASTER);
        ledger.note(claimed ? Mark.CLAIMED : Mark.UNCLAIMED, seconds);
        compare(bay, asdu, label);
        if (Math.abs(excess) > AMPLITUDE + (claimed ? 0 : Substation.SWING / 4)) {
            throw fault(bay, asdu, String.format(Locale.ROOT, "is %.2f %% too large", 100 * excess));
        }
        if (claimed && Math.abs(lateSeconds) <= ROUNDING_SECONDS) {
            return;
        }
        Bay.Drift drift = bay.driftAt(seconds);
        boolean named = drift != null && names(asdu, drift.smpSynch(), drift.gmIdentity());
        if (!named) {
            ledger.note(Mark.RENAMED, seconds);
        }
        double error = Math.abs(lateSeconds);
        if (claimed && drift != null && error <= CLAIM_SECONDS) {
            worstClaimSeconds =
                    seconds > drift.flagged() + 0.02 ? Math.max(worstClaimSeconds, error) : worstClaimSeconds;
        } else if (asdu.smpSynch() != 0 && !(drift != null && onItsOwnClock(bay, asdu, label, drift, claimed, named))) {
            throw fault(bay, asdu, String.format(Locale.ROOT, "is %.2f us off", error * 1e6));
        }
    }

    /** Whether the sample is as the unit took it, under the name that the unit gave it. */
    private boolean onItsOwnClock(Bay bay, Asdu asdu, double label, Bay.Drift drift, boolean claimed, boolean named) {
        double late = drift.lateSeconds(label + drift.lateSeconds(label));
        compare(bay, asdu, label + late);
        boolean unannounced = label + late < drift.flagged() + 1e-3;
        return (claimed ? unannounced : named) && Math.abs(lateSeconds) <= ROUNDING_SECONDS;
    }

    private boolean names(Asdu asdu, int smpSynch, long gmIdentity) {
        return asdu.smpSynch() == smpSynch && (!station.namesGrandmaster || asdu.gmIdentity() == gmIdentity);
    }

    /** Compares the space vector of IB and IC, which have no noise, with the true one at this second. */
    private void compare(Bay bay, Asdu asdu, double seconds) {
        double b = bay.unit.truth(1, seconds);
        double c = bay.unit.truth(2, seconds);
        double re = -(b + c);
        double im = (b - c) / Math.sqrt(3);
        double seenRe = -((double) asdu.value(1) + asdu.value(2));
        double seenIm = ((double) asdu.value(1) - asdu.value(2)) / Math.sqrt(3);
        double square = re * re + im * im;
        double turn = (seenIm * re - seenRe * im) / square;
        boolean opposite = seenRe * re + seenIm * im < 0;
        lateSeconds = (opposite ? Math.PI : turn) / (2 * Math.PI * station.hertz);
        excess = Math.sqrt((seenRe * seenRe + seenIm * seenIm) / square) - 1;
    }

    private Finding fault(Bay bay, Asdu asdu, String what) {
        String sample = "the good sample " + asdu.smpCnt() + " with smpSynch " + asdu.smpSynch();
        return new Finding(Finding.Kind.WRONG_SAMPLE, bay, host.arrivalSeconds, sample + " " + what);
    }

    /** Whatever has not come by now is missing. */
    @Override
    public void finish(Tally tally) {
        tally.samples = samples;
        tally.worstClaimSeconds = worstClaimSeconds;
        for (Subscription stream : subscriptions) {
            stream.bay.ledger.note(Mark.MISSING, stream.lastSeconds, station.seconds);
        }
    }
}
