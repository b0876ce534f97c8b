package dfc.gateway.sv.port;

/**
 * What an input's network card does to arrival stamps, at one moment.
 *
 * @param driver such as {@code igb}; empty if unknown
 * @param speedMbps the link's speed; 0 if unknown
 * @param interruptDelayNanos the longest that the card and the kernel may hold a frame back: 0 if moderation is off, or {@link
 *     #UNKNOWN_DELAY}. It makes software stamps late, and leaves the card's own stamps alone.
 * @param adaptive whether the driver varies that delay with the traffic
 * @param stamps which stamps the input uses, and why
 * @param moderationOffCommand the command that switches moderation off; empty if the driver offers none
 */
public record Card(
        String driver,
        int speedMbps,
        long interruptDelayNanos,
        boolean adaptive,
        Stamps stamps,
        String moderationOffCommand) {
    /** The driver does not say how long it holds a frame back. */
    public static final long UNKNOWN_DELAY = -1;

    static final Card UNKNOWN = new Card("", 0, UNKNOWN_DELAY, false, Stamps.NOT_SUPPORTED, "");

    /** All but the first mean the kernel's software stamps. */
    public enum Stamps {
        /** The card's own. A single frame may still lack one: see {@link LiveInput#stampedByCard}. */
        HARDWARE,
        /** The card can stamp every frame, but nobody has switched that on. */
        NOT_ENABLED,
        /** The card cannot stamp every frame, or is unknown, or the port is libpcap. */
        NOT_SUPPORTED,
        /** The card stamps every frame, but its clock is not a whole number of seconds from the host's. */
        CLOCK_NOT_SET
    }
}
