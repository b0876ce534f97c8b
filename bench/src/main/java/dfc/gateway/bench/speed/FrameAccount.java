package dfc.gateway.bench.speed;

import static dfc.gateway.bench.speed.Speed.say;

import dfc.gateway.bench.speed.Contender.Result;
import dfc.gateway.engine.status.StreamCounter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The cause of every frame that the probe sent on one LAN and did not get back.
 *
 * <p>The gateway's counters cannot be read at the very sample where scoring begins. But the probe knows how many frames
 * are missing on either side of the scored ones, so what the counters took in from there is known, and is taken off.
 *
 * @param before read shortly before scoring began
 * @param after read once the probe had ended
 */
record FrameAccount(Result probe, Counters before, Counters after) {
    private static final List<String> CAUSES =
            StreamCounter.UNPUBLISHED.stream().map(StreamCounter::cause).toList();

    void print() {
        long missingBefore = figure("missing-before");
        long missingAfter = figure("missing-after");
        // Unlike the figure "lost", this lets a frame that came out of order count as one that came.
        long missingScored = figure("lost") - figure("disordered");
        long missing = missingBefore + missingScored + missingAfter;
        say("the probe sent %d frames, and %d did not come back:", figure("sent"), missing);
        Map<String, Long> atStart = causes(before);
        say("  %d before scoring, when the gateway had counted %s", missingBefore, withoutZeros(atStart));
        say(
                "  %d after scoring, where the last windows stay open; the gateway counts %d as waiting",
                missingAfter, after.waiting());
        say("  %d while scoring:", missingScored);

        Map<String, Long> lines = new LinkedHashMap<>();
        lines.put("sends that failed at the probe", figure("failed"));
        causes(after).forEach((cause, count) -> lines.put(cause, count - atStart.getOrDefault(cause, 0L)));
        lines.put("dropped at the probe's socket", figure("drops"));
        lines.put(
                "less those of the above that fell outside the scoring",
                total(atStart) - missingBefore + after.waiting() - missingAfter);
        lines.put("unexplained", missingScored - total(lines));
        lines.forEach((cause, count) -> say("  %10d  %s", count, cause));
        locate(figure("sent") - missing);
    }

    /** The ports' counters include the visiting streams' frames, which can make a remainder negative. */
    private void locate(long back) {
        long arrived = figure("sent") - figure("failed") - after.port("kernelDrops");
        long unpublished = CAUSES.stream().mapToLong(after::samples).sum();
        say(
                "  of the unexplained, %d are on the way to the gateway, %d in it, and %d on the way back",
                arrived - after.samples("received"),
                after.samples("received")
                        + after.samples("inserted")
                        - unpublished
                        - after.waiting()
                        - after.samples("published"),
                after.samples("published") - after.port("sendFailures") - figure("drops") - back);
    }

    private static Map<String, Long> causes(Counters counters) {
        Map<String, Long> causes = new LinkedHashMap<>();
        causes.put("dropped by the kernel at the gateway", counters.port("kernelDrops"));
        CAUSES.forEach(cause -> causes.put(cause, counters.samples(cause)));
        causes.put("less those that the gateway inserted", -counters.samples("inserted"));
        causes.put("sends that failed at the gateway", counters.port("sendFailures"));
        return causes;
    }

    private static List<String> withoutZeros(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .filter(count -> count.getValue() != 0)
                .map(count -> count.getValue() + " " + count.getKey())
                .toList();
    }

    private static long total(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private long figure(String name) {
        return Math.round(probe.get(name));
    }
}
