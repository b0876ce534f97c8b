package dfc.gateway.commissioning.inspection;

import java.util.List;
import java.util.Map;

/**
 * What a capture holds. Times in it are seconds from the capture's first frame, as Wireshark shows them. A figure that
 * is not known is NaN.
 *
 * @param start the first frame's stamp, in ISO 8601
 * @param frames of every kind
 * @param otherFrames other traffic than SV
 * @param malformedFrames by the label of their fault; only faults that occurred
 * @param uninspectedFrames of streams past the limit
 * @param findings warnings first
 */
public record Inspection(
        String start,
        double durationSeconds,
        long frames,
        long otherFrames,
        Map<String, Long> malformedFrames,
        long uninspectedFrames,
        List<InspectedStream> streams,
        List<VoltageCandidate> voltageCandidates,
        RideThrough rideThrough,
        List<Finding> findings) {
    /** A stream whose voltage kept a steady angle to another's. Only the user knows whether it always will. */
    public record VoltageCandidate(String svId, String reference, double angleDegrees) {}

    public List<VoltageCandidate> voltageCandidatesOf(String svId) {
        return voltageCandidates.stream()
                .filter(candidate -> candidate.svId().equals(svId))
                .distinct()
                .toList();
    }
}
