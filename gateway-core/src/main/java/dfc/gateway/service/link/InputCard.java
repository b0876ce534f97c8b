package dfc.gateway.service.link;

import dfc.gateway.engine.settings.InputPath;
import dfc.gateway.sv.port.Card;

/**
 * What the input's network card means for holdover.
 *
 * @param speedMbps 0 if it is not known
 * @param interruptDelaySeconds the longest that a frame is taken to wait for its stamp, unless the configuration says otherwise
 * @param advice whole sentences, with the command that mends what is amiss
 */
public record InputCard(
        String driver,
        int speedMbps,
        double interruptDelaySeconds,
        boolean hardwareStamps,
        boolean hinders,
        String advice) {
    /** The kernel stamps one frame after the other, so even without moderation a frame waits for the one before. */
    private static final long SOFTWARE_NANOS = 10_000;
    /** What common drivers choose at most. */
    private static final long UNKNOWN_NANOS = 250_000;

    public static InputCard of(String name, Card card) {
        boolean hardware = card.stamps() == Card.Stamps.HARDWARE;
        boolean unknown = card.interruptDelayNanos() == Card.UNKNOWN_DELAY
                && !card.driver().equals("veth");
        long delayNanos = hardware ? 0 : unknown ? UNKNOWN_NANOS : Math.max(SOFTWARE_NANOS, card.interruptDelayNanos());
        StringBuilder advice = new StringBuilder(name
                + (card.speedMbps() == 0 ? " does not tell its speed" : " runs at " + card.speedMbps() + " Mbit/s"));
        advice.append(hardware ? ", and stamps frames itself." : ", and the kernel stamps its frames.");
        if (delayNanos > SOFTWARE_NANOS) {
            advice.append(
                            unknown
                                    ? " Its driver does not say how long it holds frames back, so a frame within "
                                    : " Its interrupt moderation holds frames back, so a frame within ")
                    .append(delayNanos / 1000)
                    .append(" us of another is of no use for holdover.");
            advice.append(
                    unknown || card.moderationOffCommand().isEmpty()
                            ? " State interrupt-delay if you know better."
                            : " To switch that off, run: " + card.moderationOffCommand());
        } else if (card.stamps() == Card.Stamps.NOT_ENABLED) {
            advice.append(" For better stamps from the card, run: hwstamp_ctl -i ")
                    .append(name)
                    .append(" -r 1");
        } else if (card.stamps() == Card.Stamps.CLOCK_NOT_SET) {
            advice.append(" The card's own stamps are not used, since its clock is not set; check ptp4l or phc2sys.");
        }
        return new InputCard(
                card.driver(),
                card.speedMbps(),
                delayNanos / 1e9,
                hardware,
                delayNanos > SOFTWARE_NANOS,
                advice.toString());
    }

    public InputPath path() {
        return new InputPath(speedMbps, Math.round(interruptDelaySeconds * 1e9));
    }
}
