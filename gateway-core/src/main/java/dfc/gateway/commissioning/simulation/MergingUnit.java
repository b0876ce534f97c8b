package dfc.gateway.commissioning.simulation;

import dfc.gateway.sv.codec.Ethernet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One simulated merging unit: a fluent description, and the truth that its samples can be held against. It starts as a
 * healthy 9-2LE unit at 4000 Hz on 50 Hz mains, with no delay, noise or jitter. Finish it before a {@link Bus} takes it.
 *
 * <p>Channels are numbered as on the wire: IA IB IC IN VA VB VC VN, and so on again.
 */
public final class MergingUnit {
    /** The gmIdentity of every unit, unless a fault says otherwise. */
    public static final long GRANDMASTER = 0x02_00_00_FF_FE_00_00_00L;

    private final String svId;
    private int rate = 4000;
    private int asdusPerFrame = 1;
    private double hertz = 50;
    private double delaySeconds;
    private final Map<Integer, Double> channelDelaySeconds = new HashMap<>();
    private double latencySeconds = 1e-3;
    private @Nullable Waveform waveform;

    int measuredChannels = 8;
    boolean ratedDelay;
    int smpSynch = 2;
    double noise;
    double voltageNoise;
    double jitterSeconds;
    double ownJitterSeconds;
    boolean optionalFields;
    boolean simulated;
    int vlanTci = Ethernet.vlanTci(4, 0);

    @Nullable
    Site site;

    @Nullable
    Integer appId;

    @Nullable
    Long source;

    final SortedMap<Integer, Double> harmonics = new TreeMap<>(Map.of(1, 1.0));
    final Map<Integer, Double> gains = new HashMap<>();
    final List<Fault> faults = new ArrayList<>();
    final List<Disturbance> disturbances = new ArrayList<>();

    private MergingUnit(String svId) {
        this.svId = svId;
    }

    /** Two units of one name are two publishers of one svID: the same APPID and destination, from two sources. */
    public static MergingUnit named(String svId) {
        return new MergingUnit(svId);
    }

    /** The paper's test signal, with these figures of ours where it gives none. */
    public MergingUnit paperSignal(long seed) {
        return rate(12_800, 8)
                .mains(50)
                .latency(0)
                .jitter(0)
                .with(Fault.gaussianLag(1e-3, 100e-6, 50, seed))
                .with(Disturbance.partialDischarge(-Fault.FOREVER, Fault.FOREVER, 0.05, 200e-6));
    }

    public MergingUnit rate(int samplesPerSecond, int asdus) {
        rate = samplesPerSecond;
        asdusPerFrame = asdus;
        return this;
    }

    public MergingUnit channels(int count) {
        measuredChannels = count;
        return reshaped();
    }

    /** The power system's actual frequency. */
    public MergingUnit mains(double actualHertz) {
        hertz = actualHertz;
        return reshaped();
    }

    /** Where in the grid it measures, to be described further. Otherwise that is the main busbar, with all steady. */
    public Site site() {
        site = site == null ? new Site() : site;
        waveform = null;
        return site;
    }

    /** Adds a harmonic, as a fraction of each channel's fundamental. */
    public MergingUnit harmonic(int order, double share) {
        harmonics.put(order, share);
        return reshaped();
    }

    /** Gaussian noise, whose deviation is this fraction of each channel's peak at a gain of 1. */
    public MergingUnit noise(double share) {
        noise = share;
        return this;
    }

    /** The same on the voltages alone, so that the currents still show an error of time. */
    public MergingUnit voltageNoise(double share) {
        voltageNoise = share;
        return this;
    }

    /** Scales a channel: 0 is a dead one, -1 an inverted one. */
    public MergingUnit gain(int channel, double factor) {
        gains.put(channel, factor);
        return reshaped();
    }

    /** The sensors' delay: the sample taken at t holds the waveform of t - delay. */
    public MergingUnit delay(double seconds) {
        delaySeconds = seconds;
        return reshaped();
    }

    /** On top of {@link #delay}. */
    public MergingUnit channelDelay(int channel, double seconds) {
        channelDelaySeconds.put(channel, seconds);
        return reshaped();
    }

    /** From taking a frame's last sample to its arrival, jitter aside. */
    public MergingUnit latency(double seconds) {
        latencySeconds = seconds;
        return this;
    }

    /** A switch's queue: an exponential wait with this mean, and for one frame in 50 a long frame ahead as well. */
    public MergingUnit jitter(double meanSeconds) {
        jitterSeconds = meanSeconds;
        return this;
    }

    /** The unit's own unevenness in sending: half a normal distribution with this deviation. */
    public MergingUnit ownJitter(double seconds) {
        ownJitterSeconds = seconds;
        return this;
    }

    /** Sends the latency, in microseconds, as a further channel 0. The others move up by one. */
    public MergingUnit ratedDelayChannel() {
        ratedDelay = true;
        return reshaped();
    }

    /** What the unit reports while it has its clock. */
    public MergingUnit smpSynch(int value) {
        smpSynch = value;
        return this;
    }

    /** Sends datSet, refrTm, smpRate, smpMod and gmIdentity. */
    public MergingUnit optionalFields() {
        optionalFields = true;
        return this;
    }

    /** Sets the header's simulated bit. */
    public MergingUnit simulated() {
        simulated = true;
        return this;
    }

    /** The VLAN tag's control word, or -1 for none. */
    public MergingUnit vlanTci(int tci) {
        vlanTci = tci;
        return this;
    }

    /** Otherwise the bus deals one to each svID. */
    public MergingUnit appId(int value) {
        appId = value;
        return this;
    }

    /** Otherwise the bus gives each unit its own. */
    public MergingUnit source(long mac) {
        source = mac;
        return this;
    }

    public MergingUnit with(Fault fault) {
        faults.add(fault);
        return this;
    }

    public MergingUnit with(Disturbance disturbance) {
        disturbances.add(disturbance);
        return reshaped();
    }

    private MergingUnit reshaped() {
        waveform = null;
        return this;
    }

    public String svId() {
        return svId;
    }

    public int rate() {
        return rate;
    }

    public int asdusPerFrame() {
        return asdusPerFrame;
    }

    public int channels() {
        return firstMeasuredChannel() + measuredChannels;
    }

    public double hertz() {
        return hertz;
    }

    public double latencySeconds() {
        return latencySeconds;
    }

    /** The delay common to all channels. */
    public double delaySeconds() {
        return delaySeconds;
    }

    /** The whole delay of one channel. */
    public double delaySeconds(int channel) {
        return delaySeconds + channelDelaySeconds.getOrDefault(channel, 0.0);
    }

    /** What a perfect unit would send for this instant, in counts. */
    public double truth(int channel, double seconds) {
        int measured = channel - firstMeasuredChannel();
        return measured < 0 ? ratedDelayMicros() : waveform().truth(measured, seconds);
    }

    /** What the sensors put out at this instant, each its delay behind the truth. Quicker than a call for each. */
    public void sense(double seconds, double[] measuredValues) {
        waveform().sense(seconds, measuredValues);
    }

    /** The peak of a channel's undisturbed fundamental, in counts. */
    public double peak(int channel) {
        int measured = channel - firstMeasuredChannel();
        return measured < 0 ? ratedDelayMicros() : Math.abs(waveform().peak(measured));
    }

    /** How far in time a sample with these values of IB and IC is from the instant that it claims. No fault disturbs those two. */
    public double timeErrorSeconds(double seconds, int ib, int ic) {
        double step = 1e-6;
        double products = 0;
        double squares = 0;
        for (int phase = 1; phase <= 2; phase++) {
            double value = waveform().truth(phase, seconds);
            double slope = (waveform().truth(phase, seconds + step) - value) / step;
            products += ((phase == 1 ? ib : ic) - value) * slope;
            squares += slope * slope;
        }
        return Math.abs(products / squares);
    }

    /** How late the unit's clock takes a sample at this true second. */
    public double lateSeconds(double seconds) {
        return new Conditions(this).at(seconds).lateSeconds;
    }

    /** The whole correction that the samples taken at this true second need: delay and lag, less lateness. */
    public double shiftSeconds(double seconds) {
        Conditions now = new Conditions(this).at(seconds);
        return delaySeconds + now.lagSeconds - now.lateSeconds;
    }

    int firstMeasuredChannel() {
        return ratedDelay ? 1 : 0;
    }

    int ratedDelayMicros() {
        return (int) Math.round(latencySeconds * 1e6);
    }

    Waveform waveform() {
        if (waveform == null) {
            waveform = new Waveform(this);
        }
        return waveform;
    }
}
