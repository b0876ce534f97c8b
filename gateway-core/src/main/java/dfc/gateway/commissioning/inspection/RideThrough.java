package dfc.gateway.commissioning.inspection;

import dfc.gateway.engine.status.Described;
import dfc.gateway.engine.status.Holdability;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Whether the streams of a capture, as members of a common clock, would ride through a loss of the station's clock. */
public enum RideThrough implements Described {
    NOT_APPLICABLE("fewer than two streams are synchronised, or the capture is too short"),
    BY_ARRIVALS(
            "with common-clock, these streams would ride through it by their arrivals; voltage references would keep them from lapsing while their frames pass each other"),
    BY_VOLTAGE(
            "with common-clock, these streams would ride through it only with voltage references; candidates are listed above"),
    NOT_ALL(
            "even with common-clock, not all of these streams would ride through it: some are not holdable, and have no voltage in common with the rest");

    private final String description;

    RideThrough(String description) {
        this.description = description;
    }

    @Override
    public String description() {
        return description;
    }

    /** They would if there is one stream to which a chain of measurements leads from every other. */
    static RideThrough of(List<InspectedStream> streams, List<Inspection.VoltageCandidate> candidates) {
        List<InspectedStream> judged = streams.stream()
                .filter(stream -> !stream.simulated()
                        && (stream.holdability() == Holdability.READY
                                || stream.holdability().hindered()))
                .toList();
        Set<String> all = judged.stream().map(InspectedStream::svId).collect(Collectors.toSet());
        Set<String> holdable = judged.stream()
                .filter(stream -> stream.holdability() == Holdability.READY)
                .map(InspectedStream::svId)
                .collect(Collectors.toSet());
        if (all.size() < 2) {
            return NOT_APPLICABLE;
        }
        if (holdable.equals(all)) {
            return BY_ARRIVALS;
        }
        return all.stream()
                        .anyMatch(keeper -> reach(keeper, holdable, candidates).containsAll(all))
                ? BY_VOLTAGE
                : NOT_ALL;
    }

    private static Set<String> reach(
            String keeper, Set<String> holdable, List<Inspection.VoltageCandidate> candidates) {
        Set<String> reached = new HashSet<>(Set.of(keeper));
        for (int before = 0; before < reached.size(); ) {
            before = reached.size();
            reached.addAll(Collections.disjoint(reached, holdable) ? Set.of() : holdable);
            for (Inspection.VoltageCandidate candidate : candidates) {
                if (reached.contains(candidate.reference())) {
                    reached.add(candidate.svId());
                }
            }
        }
        return reached;
    }
}
