package dfc.gateway.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dfc.gateway.engine.pipeline.Lab.Output;
import dfc.gateway.engine.pipeline.RandomFaults.Stretch;
import dfc.gateway.engine.pipeline.RandomFaults.Subject;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.fpga.datapath.Profile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The product's promise, over seeded random mixes of faults. {@code -Ddfc.seeds=2000} runs more of them. */
class NoWrongGoodSampleTest {
    /** The paper profile's error at 48 samples a cycle, with 12-bit weights. */
    private static final double PAPER_ERROR = 5e-4;
    /** The interpolation's error on the harmonics, at 48 samples a cycle. */
    private static final double HARMONIC_ERROR = 6e-5;
    /** What the residual test allows beside a bridged gap. A neutral is judged by its phases, five times its size. */
    private static final double BRIDGE_ERROR = 5e-3;
    /** The status gives the newest shift, which has slid by up to this since a held sample's. */
    private static final double SLID_SECONDS = 3e-6;

    /** What the alias filter's ripple adds, on the fundamental and those harmonics. */
    private static final double RIPPLE = 1e-4;

    private static final int[][] PUBLISHED = {{4000, 1}, {4800, 2}, {5760, 1}, {12_800, 8}, {14_400, 6}, {15_360, 8}};

    private double ripple;
    private RandomFaults faults;
    private Lab lab;

    @ParameterizedTest
    @MethodSource("dfc.gateway.engine.pipeline.RandomFaults#seeds")
    void noGoodSampleIsWrongAndNoneThatIsOwedIsMissing(long seed) {
        faults = new RandomFaults(seed);
        lab = new Lab(faults.settings(0), faults.host, RandomFaults.SECONDS, seed, faults.units());
        for (int i = 0; i < faults.reloads.length; i++) {
            lab.until(faults.reloads[i]).pipeline.reload(faults.settings(i + 1));
            assertThat(lab.status().streams())
                    .as("%s", faults.story)
                    .isNotEmpty()
                    .allMatch(Lab::addsUp);
        }
        lab.finish();

        assertThat(lab.status().streams())
                .as("%s", faults.story)
                .hasSameSizeAs(faults.subjects)
                .allMatch(Lab::addsUp);
        for (Subject subject : faults.subjects) {
            List<Output> outputs = lab.outputs(subject.unit);
            assertThat(lab.count(subject.unit, StreamCounter.SAMPLES_PUBLISHED)).isEqualTo(outputs.size());
            checkValues(subject, outputs);
            for (Stretch quiet : quietStretches(subject)) {
                checkOwed(
                        subject,
                        quiet,
                        outputs.stream()
                                .filter(o -> quiet.holds(o.sentSeconds()))
                                .toList());
            }
        }
    }

    static LongStream someSeeds() {
        return RandomFaults.seeds().filter(seed -> seed % 5 == 0);
    }

    /** ConversionTest demands what is owed. This adds every mode of timing, and the faults of clocks. */
    @ParameterizedTest
    @MethodSource("someSeeds")
    void noGoodSampleIsWrongAtAnotherRate(long seed) {
        int[] to = PUBLISHED[(int) (seed % PUBLISHED.length)];
        ripple = RIPPLE;
        faults = new RandomFaults(seed);
        lab = new Lab(
                Lab.converted(faults.settings(0), to[0], to[1]),
                faults.host,
                RandomFaults.SECONDS,
                seed,
                faults.units());
        faults.subjects.forEach(subject -> lab.publishes(subject.unit, to[0]));
        for (int i = 0; i < faults.reloads.length; i++) {
            lab.until(faults.reloads[i]).pipeline.reload(Lab.converted(faults.settings(i + 1), to[0], to[1]));
        }
        assertThat(lab.finish().status().streams())
                .as("%s", faults.story)
                .hasSameSizeAs(faults.subjects)
                .allMatch(Lab::addsUp);
        for (Subject subject : faults.subjects) {
            // A filter rounds the onset of a fault current, and the truth is not filtered.
            List<Output> outputs = lab.outputs(subject.unit).stream()
                    .filter(o -> !(Math.abs(o.seconds() - subject.hiddenFault) < 0.002))
                    .toList();
            assertThat(outputs).as("%s", faults.story).hasSizeGreaterThan(to[0] / 2);
            checkValues(subject, outputs);
        }
    }

    private void checkValues(Subject subject, List<Output> outputs) {
        double previous = Double.NEGATIVE_INFINITY;
        for (Output output : outputs) {
            if (output.synch() != 0) {
                double stated = Double.isNaN(output.uncertaintySeconds()) ? 0 : output.uncertaintySeconds();
                // The status of mdc is a cycle ahead of its output.
                stated = faults.mode == TimingMode.MDC ? 4e-6 : stated;
                need(output.error() <= limit(subject, output, stated) && stated <= 4e-6, subject, output, "is wrong");
                need(output.seconds() > previous, subject, output, "runs backwards");
                previous = output.seconds();
            } else if (subject.steps.stream().noneMatch(step -> Math.abs(output.sentSeconds() - step - 0.02) < 0.03)) {
                boolean slides = faults.mode != TimingMode.TRUST;
                need(
                        output.ownError() <= limit(subject, output, slides ? SLID_SECONDS : 0),
                        subject,
                        output,
                        "is off its own clock");
            }
        }
    }

    /** A fault current of half the load, with its offset, makes the neutral's errors up to eleven times as large. */
    private double limit(Subject subject, Output output, double seconds) {
        double error = (faults.profile == Profile.PAPER ? PAPER_ERROR : Lab.ROUNDING)
                + (subject.slope > 1 ? HARMONIC_ERROR : 0)
                + 7 * subject.noise
                + ripple;
        double slope = 2 * Math.PI * subject.unit.hertz() * subject.slope;
        boolean faulted = output.sentSeconds() > subject.hiddenFault - 0.005;
        boolean rough = subject.slope > 1
                || subject.noise > 0
                || subject.unit.rate() < 4000
                || (faulted && output.sentSeconds() < subject.hiddenFault + 0.06);
        boolean nearGap = subject.excused.stream().anyMatch(stretch -> stretch.holds(output.sentSeconds()));
        return (faulted ? 11 * error + 6 * slope * seconds : error + slope * seconds)
                + (rough && nearGap ? BRIDGE_ERROR : 0);
    }

    private static List<Stretch> quietStretches(Subject subject) {
        List<Stretch> quiet = new ArrayList<>();
        double from = 0;
        List<Stretch> excused = new ArrayList<>(subject.excused);
        excused.add(new Stretch(RandomFaults.SECONDS - 0.03, 99));
        excused.sort(Comparator.comparingDouble(Stretch::from));
        for (Stretch stretch : excused) {
            if (stretch.from() > from + 0.05) {
                quiet.add(new Stretch(from, stretch.from()));
            }
            from = Math.max(from, stretch.until());
        }
        return quiet;
    }

    /** Every sample, in order and good; and claimed if the unit has its clock, or can be held. */
    private void checkOwed(Subject subject, Stretch quiet, List<Output> outputs) {
        int rate = subject.unit.rate();
        double held = faults.mode == TimingMode.MDC ? 0.022 : 0.012;
        need(
                outputs.size() > (quiet.until() - quiet.from() - held) * rate,
                subject,
                quiet,
                "has only " + outputs.size());
        int owed = 0;
        int claimed = 0;
        for (int i = 1; i < outputs.size(); i++) {
            Output output = outputs.get(i);
            need(output.good(), subject, output, "is flagged");
            need(output.smpCnt() == (outputs.get(i - 1).smpCnt() + 1) % rate, subject, output, "follows a hole");
            boolean ownClock = !subject.unsynchronised.holds(output.sentSeconds());
            need(!ownClock || faults.absolute() || output.synch() == 2, subject, output, "is not claimed");
            if (faults.holdable
                    || (ownClock && faults.mode == TimingMode.MDC && faults.subjects.size() == 1)
                    || (faults.mode == TimingMode.ARRIVAL && subject.steps.isEmpty())) {
                owed++;
                claimed += output.synch() == 2 ? 1 : 0;
            }
        }
        need(claimed >= 0.9 * owed, subject, quiet, "has only " + claimed + " claims of " + owed);
    }

    private void need(boolean holds, Subject subject, Object what, String otherwise) {
        if (!holds) {
            throw new AssertionError(subject.unit.svId() + " " + otherwise + ": " + what + " in " + faults.story);
        }
    }
}
