package dfc.gateway.commissioning.inspection;

import dfc.gateway.commissioning.phasor.Phasor;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.VoltageReference;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The angle of one stream's voltage in its first tenths of a second, by which streams that see the same voltage are found. */
final class VoltageAngles {
    private static final int TENTHS = 100;
    private static final int LE_CHANNELS = 8;
    private static final int LEAST_TENTHS = 5;
    private static final int MOST_CANDIDATES = Limits.VOLTAGE_REFERENCES;
    /** Two angles are steady if they stay within this of each other, as a time. */
    private static final double STEADY_SECONDS = 1.5e-6;

    private final double[] radians = new double[TENTHS];
    private long first;
    private int smpSynch;
    private double hertz;

    VoltageAngles() {
        Arrays.fill(radians, Double.NaN);
    }

    /** Takes the positive sequence of the channels on which 9-2LE has its voltages. In another dataset they may be currents. */
    void accept(PhasorFrame tenth) {
        List<Integer> phases = VoltageReference.VOLTAGES;
        if (tenth.smpSynch() == 0
                || tenth.phasors().size() != LE_CHANNELS
                || !phases.stream()
                        .allMatch(channel -> tenth.phasors().get(channel).hasSignal())) {
            return;
        }
        if (smpSynch == 0) {
            smpSynch = tenth.smpSynch();
            first = tenth.number();
            hertz = tenth.hertz();
        }
        double re = 0;
        double im = 0;
        double peaks = 0;
        for (int phase = 0; phase < phases.size(); phase++) {
            Phasor phasor = tenth.phasors().get(phases.get(phase));
            re += phasor.peak() * Math.cos(phasor.radians() + phase * 2 * Math.PI / 3);
            im += phasor.peak() * Math.sin(phasor.radians() + phase * 2 * Math.PI / 3);
            peaks += phasor.peak();
        }
        long at = tenth.number() - first;
        if (at >= 0 && at < TENTHS && tenth.smpSynch() == smpSynch && Math.hypot(re, im) > peaks / 2) {
            radians[(int) at] = Math.atan2(im, re);
        }
    }

    /** The pairs of streams whose voltages keep a steady angle: for each stream the few that are closest to it. */
    static List<Inspection.VoltageCandidate> candidates(List<FinishedStream> streams) {
        List<FinishedStream> real =
                streams.stream().filter(each -> !each.stream().simulated()).toList();
        return real.stream()
                .flatMap(one -> real.stream()
                        .filter(other ->
                                !other.stream().svId().equals(one.stream().svId()))
                        .map(other -> new Inspection.VoltageCandidate(
                                one.stream().svId(),
                                other.stream().svId(),
                                one.log().voltage.steadyDegreesAhead(other.log().voltage)))
                        .filter(candidate -> !Double.isNaN(candidate.angleDegrees()))
                        .sorted(Comparator.comparingDouble(candidate -> Math.abs(candidate.angleDegrees())))
                        .limit(MOST_CANDIDATES))
                .toList();
    }

    /** NaN unless the angle is steady. */
    private double steadyDegreesAhead(VoltageAngles other) {
        DoubleSummaryStatistics moves = new DoubleSummaryStatistics();
        double base = Double.NaN;
        for (int at = 0; at < TENTHS && smpSynch == other.smpSynch; at++) {
            long its = first + at - other.first;
            double angle = its < 0 || its >= TENTHS ? Double.NaN : radians[at] - other.radians[(int) its];
            if (!Double.isNaN(angle)) {
                base = Double.isNaN(base) ? angle : base;
                moves.accept(Phasor.wrap(angle - base));
            }
        }
        boolean steady = moves.getCount() >= LEAST_TENTHS
                && moves.getMax() - moves.getMin() <= 2 * Math.PI * hertz * STEADY_SECONDS;
        return steady ? Math.toDegrees(Phasor.wrap(base + moves.getAverage())) : Double.NaN;
    }
}
