package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.Network;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.sv.codec.Identity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A substation that a seed has drawn: its units, its network, and the gateway's settings. */
final class Substation {
    /** Whether the units are on a common clock, and what happens to their clocks then. */
    enum Role {
        NO_COMMON_CLOCK,
        /** Nothing, so the key must change no bit. */
        CLOCKS_AGREE,
        STATION_EVENTS
    }

    static final long FIRST_SOURCE = 0x02_00_00_00_00_01L;

    /** Samples a second, and ASDUs a frame. */
    static final int[][] RATES = {{4000, 1}, {4000, 1}, {4800, 1}, {4800, 2}, {4800, 2}, {14_400, 6}};

    /** The load swings by this share. */
    static final double SWING = 0.02;

    final double seconds;
    final Role role;
    final List<Bay> bays = new ArrayList<>();
    final Network network;
    final double hertz;

    /** The station's clock. A local one is always named by gmIdentity. */
    final int smpSynch;

    final boolean namesGrandmaster;

    /** Whether the first unit stands at the far end of a line. */
    final boolean line;

    /** By LAN: how much later than the other it delivers. There may be only one. */
    final double[] lanSeconds;

    final double hostOffsetSeconds;
    final double hostPpm;

    /** The frames of so long a stall fit into the kernel's ring. */
    final double ringSeconds;

    /** As a share of the peak. */
    double voltageNoise;

    /** A unit that reloads add to the common clock and remove from it, and that the relay does not take. */
    final @Nullable Bay guest;

    private final SplittableRandom random;
    private final List<String> story;

    Substation(SplittableRandom random, double seconds, Role role, List<String> story) {
        this.role = role;
        this.random = random;
        this.seconds = seconds;
        this.story = story;
        hertz = chance(0.25) ? random.nextDouble(47.5, 52) : random.nextDouble(49.9, 50.1);
        smpSynch = chance(0.25) ? 1 : 2;
        namesGrandmaster = smpSynch == 1 || chance(0.4);
        double skew = chance(0.5) ? random.nextDouble(60e-6) : logUniform(random, 0.1e-3, 9e-3);
        lanSeconds = chance(0.45) ? new double[1] : chance(0.5) ? new double[] {0, skew} : new double[] {skew, 0};
        hostOffsetSeconds = random.nextDouble(-0.2, 0.2);
        hostPpm = random.nextDouble(-50, 50);
        ringSeconds = logUniform(random, 0.3, 3);
        line = chance(0.2);
        int units = 2 + (int) (7 * Math.pow(random.nextDouble(), 1.5));
        network = new Network(
                List.of(units > 5 || chance(0.5) ? 1000 : 100),
                chance(0.5) ? 0 : random.nextDouble(0.1),
                chance(0.15) ? random.nextInt(20, 80) * 1e-6 : 0);
        story.add(String.format(
                Locale.ROOT,
                "%.0f s at %.2f Hz, smpSynch %d%s, LANs %s, %s",
                seconds,
                hertz,
                smpSynch,
                namesGrandmaster ? " with gmIdentity" : "",
                Arrays.toString(lanSeconds),
                network));
        build(units);
        guest = role != Role.NO_COMMON_CLOCK && units > 2 && chance(0.4) ? bays.get(random.nextInt(units)) : null;
        story.add(role + (guest == null ? "" : "; " + guest + " is a member after every other reload"));
    }

    static double logUniform(SplittableRandom random, double least, double most) {
        return least * Math.pow(Math.max(1, most / least), random.nextDouble());
    }

    private boolean chance(double share) {
        return random.nextDouble() < share;
    }

    private void build(int units) {
        boolean oneMake = chance(0.35);
        int[] rate = RATES[random.nextInt(RATES.length)];
        voltageNoise = random.nextDouble(chance(0.25) ? 2e-3 : 4e-4);
        for (int i = 0; i < units; i++) {
            rate = oneMake || chance(0.6) ? rate : RATES[random.nextInt(RATES.length)];
            MergingUnit unit = MergingUnit.named("MU" + i)
                    .rate(rate[0], rate[1])
                    .mains(hertz)
                    .smpSynch(smpSynch)
                    .delay(chance(0.5) ? 0 : random.nextInt(20, 900) * 1e-6)
                    .latency(oneMake ? 1e-3 : random.nextDouble(0.5e-3, 2e-3))
                    .ownJitter(random.nextDouble(0.05e-6, 0.5e-6))
                    .voltageNoise(voltageNoise);
            unit.site().wander(0.04).loadSwing(SWING);
            bays.add(new Bay(i, namesGrandmaster ? unit.optionalFields() : unit, seconds));
        }
        if (line) {
            bays.get(0).unit.site().behindLine(3.6, 24, 170e-6);
        }
        double withVoltage = chance(0.3) ? 0 : role == Role.NO_COMMON_CLOCK ? random.nextDouble(0.4, 1) : 1;
        for (Bay bay : bays) {
            configure(bay, chance(withVoltage) ? random.nextInt(1, 3) : 0);
        }
        story.add(String.format(Locale.ROOT, "voltage noise %.1e%s", voltageNoise, line ? ", MU0 behind a line" : ""));
    }

    private void configure(Bay bay, int references) {
        for (int i = 0; i < references; i++) {
            Bay other = bays.get(random.nextInt(line ? 1 : 0, bays.size()));
            if (!other.equals(bay) && !bay.voltageReferences.contains(other)) {
                bay.voltageReferences.add(other);
            }
        }
        double wrong = random.nextDouble(0.97, 1.03);
        VoltageReference.PiSection through =
                line && bay.number == 0 ? VoltageReference.PiSection.of(3.6 * wrong, 24 * wrong, 170e-6) : null;
        int[] to = RATES[random.nextInt(RATES.length)];
        Publication publication = Publication.AS_IT_CAME.withConfRev(chance(0.2) ? 7 : -1);
        publication = chance(0.25) ? publication.withRate(to[0]).withAsdus(to[1]) : publication;
        bay.settings = StreamSettings.DEFAULT
                .withDelayNanos(Math.round(bay.unit.delaySeconds() * 1e9))
                .withPublication(publication)
                .withPublishAs(publication.reshapes() ? new Identity(null, null, null, null, null) : null)
                .withExpect(
                        chance(0.5) ? new Expectation(FIRST_SOURCE + bay.number, Expectation.ANY) : Expectation.NONE)
                .withVoltageReferences(bay.voltageReferences.stream()
                        .map(other -> VoltageReference.of(other.unit.svId(), through))
                        .toList());
        story.add(String.format(
                Locale.ROOT,
                "%s: %d/%d, latency %.0f us, delay %.0f us, voltage references %s%s%s",
                bay,
                bay.unit.rate(),
                bay.unit.asdusPerFrame(),
                bay.unit.latencySeconds() * 1e6,
                bay.unit.delaySeconds() * 1e6,
                bay.voltageReferences,
                publication.converts() ? ", published at " + to[0] + "/" + to[1] : "",
                bay.hidesConfRev() ? ", confRev hidden" : ""));
    }

    /** The gateway's settings. Each edition differs from the last in {@code hold-budget}, and in whether the guest is a member. */
    PipelineSettings settings(int edition, boolean commonClock) {
        List<String> members = bays.stream()
                .filter(bay -> commonClock && (edition % 2 == 1 || !bay.equals(guest)))
                .map(bay -> bay.unit.svId())
                .toList();
        Map<String, StreamSettings> streams = new HashMap<>();
        bays.forEach(bay -> streams.put(bay.unit.svId(), bay.settings.withHoldBudgetNanos(3_000_000L + edition)));
        return PipelineSettings.DEFAULT
                .withFrequency(50)
                .withCommonClock(new CommonClockSettings(members, 1))
                .withPath(new InputPath(0, Math.round(network.interruptSeconds() * 1e9)))
                .withStreams(StreamSettings.DEFAULT, streams);
    }
}
