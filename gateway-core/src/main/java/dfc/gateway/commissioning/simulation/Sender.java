package dfc.gateway.commissioning.simulation;

import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvEncoder;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.UtcTime;
import dfc.gateway.sv.codec.Verdict;
import java.util.SplittableRandom;

/** One unit at work: it takes samples by its own clock, fills frames, and holds the next one to arrive. */
final class Sender extends Delivery {
    private static final double LONG_FRAME_CHANCE = 0.02;
    /** A full-size frame at 100 Mbit/s. */
    private static final double LONG_FRAME_SECONDS = 123e-6;
    /** An SV frame at 1 Gbit/s. Frames of one unit arrive no closer than this. */
    private static final double SPACING_SECONDS = 1e-6;

    private static final double NANOSECOND = 1e-9;
    private static final int SAMPLES_PER_SECOND = 1;

    /** Twenty bits of accuracy: a microsecond. */
    private static final int TIME_QUALITY = 20;
    /** ClockNotSynchronized, and no accuracy stated. */
    private static final int UNSYNCHRONISED_QUALITY = 0x3F;

    private final MergingUnit unit;
    private final Bus bus;
    private final SvEncoder encoder;
    private final SplittableRandom random;
    private final Waveform waveform;
    private final Conditions now;
    private final double[] values;
    private final SvFrame view = new SvFrame();

    private int rate;
    private int confRev;
    private boolean odd;
    /** When the next sample would be taken if the clock did not step. */
    private double nextSeconds;

    private double takenSeconds;

    Sender(MergingUnit unit, SvEncoder addressed, Bus bus, SplittableRandom random) {
        this.unit = unit;
        this.bus = bus;
        this.random = random;
        this.encoder = addressed.channels(unit.channels()).vlanTci(unit.vlanTci).simulated(unit.simulated);
        this.waveform = unit.waveform();
        this.now = new Conditions(unit);
        this.values = new double[unit.measuredChannels];
        this.arrivalSeconds = Double.NEGATIVE_INFINITY;
    }

    /** Makes the next frame; false if it would not be complete by the end. */
    boolean advance(double endSeconds) {
        now.at(nextSeconds);
        if (now.rate != rate || now.confRev != confRev || now.asdusPerFrame != view.asduCount()) {
            layOut();
        }
        absent = false;
        for (int slot = 0; slot < view.asduCount() && !absent; slot++) {
            if (slot > 0) {
                now.at(nextSeconds);
            }
            if (now.seconds >= endSeconds) {
                return false;
            }
            sample(view.asdu(slot));
            absent = now.silent;
        }
        travel();
        return true;
    }

    private void layOut() {
        rate = now.rate;
        confRev = now.confRev;
        encoder.asdus(now.asdusPerFrame).confRev(confRev);
        if (unit.optionalFields) {
            encoder.datSet("MU/LLN0$PhsMeas1")
                    .refrTm(0)
                    .smpRate(rate)
                    .smpMod(SAMPLES_PER_SECOND)
                    .gmIdentity(MergingUnit.GRANDMASTER);
        }
        Verdict verdict = view.wrap(frame.clear().writeBytes(encoder.encode()));
        if (verdict != Verdict.OK) {
            throw new IllegalArgumentException(verdict.description());
        }
    }

    /** The unit samples when its own clock reads a whole count, so a step of that clock skips or repeats counts. */
    private void sample(Asdu asdu) {
        long count = Math.round((nextSeconds - now.lateSeconds) * rate);
        double labelSeconds = (double) count / rate;
        takenSeconds = labelSeconds + now.lateSeconds;
        nextSeconds = takenSeconds + 1.0 / rate;

        if (now.silent) {
            return;
        }
        asdu.setSmpCnt(Math.floorMod(count, rate));
        asdu.setSmpSynch(now.smpSynch);
        if (unit.optionalFields) {
            asdu.setRefrTm(
                    UtcTime.of(bus.trueNanos(labelSeconds), now.smpSynch == 0 ? UNSYNCHRONISED_QUALITY : TIME_QUALITY));
            asdu.setGmIdentity(now.smpSynch == 0 ? 0 : now.gmIdentity);
        }
        waveform.sense(takenSeconds - now.lagSeconds, values);
        int first = unit.firstMeasuredChannel();
        if (first > 0) {
            put(asdu, 0, unit.ratedDelayMicros());
        }
        for (int channel = 0; channel < values.length; channel++) {
            double share = unit.noise + (waveform.isVoltage(channel) ? unit.voltageNoise : 0);
            double noise = share == 0 ? 0 : share * waveform.ratedPeak(channel) * random.nextGaussian();
            put(asdu, first + channel, (int) Math.rint(values[channel] + noise));
        }
    }

    private void put(Asdu asdu, int channel, int value) {
        int quality = now.quality[channel];
        asdu.setPair(channel, Quality.isInvalid(quality) ? Integer.MAX_VALUE : value, quality);
    }

    private void travel() {
        double arrival = takenSeconds + unit.latencySeconds() + now.lagSeconds + now.detourSeconds + queueSeconds();
        if (now.burstSeconds > 0) {
            arrival = Math.ceil(arrival / now.burstSeconds) * now.burstSeconds;
        }
        arrivalSeconds = Math.max(arrival, arrivalSeconds + SPACING_SECONDS);
        absent |= happens(now.lossChance);
        if (absent) {
            return;
        }
        if (happens(now.duplicateChance)) {
            bus.sendCopy(frame, arrivalSeconds + now.duplicateSeconds);
        }
        if (happens(now.overtakenChance)) {
            bus.sendCopy(frame, arrivalSeconds + now.overtakenSeconds);
            absent = true;
        }
    }

    private double queueSeconds() {
        // No real unit keeps its pace to the nanosecond. One that did would look like stamps on a grid.
        odd = !odd;
        double own = unit.ownJitterSeconds == 0
                ? (odd ? NANOSECOND : 0)
                : unit.ownJitterSeconds * Math.abs(random.nextGaussian());
        if (unit.jitterSeconds == 0) {
            return own;
        }
        double behindLongFrame = happens(LONG_FRAME_CHANCE) ? random.nextDouble(LONG_FRAME_SECONDS) : 0;
        return own + unit.jitterSeconds * random.nextExponential() + behindLongFrame;
    }

    private boolean happens(double chance) {
        return chance > 0 && random.nextDouble() < chance;
    }
}
