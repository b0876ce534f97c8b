package dfc.gateway.fpga.backend;

/**
 * What a backend is doing, and has done since it was opened.
 *
 * @param configured the backend as the user named it, such as {@code uart:/dev/ttyUSB1}
 * @param active what computes now: {@code software}, {@code uart} or {@code pcie}
 * @param roundTripNanos how long the device's latest answer took, or 0
 * @param computedOnDevice requests that the device answered; a submit is one request for every 256 values
 * @param fallbacks requests of accelerated lanes that software had to answer
 * @param timeouts times that an answer missed its deadline
 * @param mismatches intact answers that differed from software's
 * @param failovers times that the device was taken out of use
 * @param returns times that it was taken back
 * @param reason the latest cause for using software, in words, or empty
 */
public record BackendStatus(
        String configured,
        String active,
        long roundTripNanos,
        long computedOnDevice,
        long fallbacks,
        long timeouts,
        long mismatches,
        long failovers,
        long returns,
        String reason) {

    /** The status of the software backend, which never changes. */
    public static final BackendStatus SOFTWARE = new BackendStatus("software", "software", 0, 0, 0, 0, 0, 0, 0, "");
}
