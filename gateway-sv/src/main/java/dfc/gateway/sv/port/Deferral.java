package dfc.gateway.sv.port;

import dfc.gateway.sv.codec.WireText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The kernel's own interrupt moderation. With napi_defer_hard_irqs and gro_flush_timeout both set, it leaves the card's
 * interrupt off and looks for frames by a timer, whatever ethtool says.
 */
final class Deferral {
    /** What common drivers choose at most. */
    private static final long UNKNOWN_CARD_NANOS = 250_000;

    private final Path folder;

    /** The folder is the interface's, under /sys/class/net. */
    Deferral(Path folder) {
        this.folder = folder;
    }

    /** The card as it is with the timer's delay added. {@code address} is the interface's MAC address. */
    Card addTo(Card card, long address) {
        long nanos = nanos(address);
        if (nanos == 0) {
            return card;
        }
        String off = "echo 0 > "
                + WireText.printable(folder.resolve("napi_defer_hard_irqs").toString());
        boolean moderated =
                card.interruptDelayNanos() > 0 && !card.moderationOffCommand().isEmpty();
        boolean unknown = card.interruptDelayNanos() == Card.UNKNOWN_DELAY;
        return new Card(
                card.driver(),
                card.speedMbps(),
                nanos + (unknown ? UNKNOWN_CARD_NANOS : card.interruptDelayNanos()),
                card.adaptive(),
                card.stamps(),
                moderated ? card.moderationOffCommand() + "; " + off : off);
    }

    private long nanos(long address) {
        try {
            // /sys shows the network of whoever mounted it, where the name may be another interface's.
            return Long.parseLong(read("napi_defer_hard_irqs")) > 0
                            && Long.parseLong(read("address").replace(":", ""), 16) == address
                    ? Long.parseLong(read("gro_flush_timeout"))
                    : 0;
        } catch (IOException | NumberFormatException e) {
            return 0; // Linux before 5.8 has no such setting.
        }
    }

    private String read(String setting) throws IOException {
        return Files.readString(folder.resolve(setting)).strip();
    }
}
