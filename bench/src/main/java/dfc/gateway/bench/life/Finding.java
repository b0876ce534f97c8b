package dfc.gateway.bench.life;

import java.util.Locale;

/** A fault of the gateway's, which ends the life. */
final class Finding extends RuntimeException {
    private static final long serialVersionUID = 1;

    enum Kind {
        WRONG_SAMPLE,
        MISSING_SAMPLE,
        MISSING_CLAIM,
        BROKEN_PROMISE,
        UNLEARNED,
        UNCOUNTED_SAMPLE,
        ALLOCATION,
        KEY_CHANGES_OUTPUT,
        MEMBERS_APART,
        WRONG_NAME,
        // These two are counted, and end no life.
        WORSE_OFF,
        UNSEEN
    }

    final Kind kind;
    final double seconds;

    Finding(Kind kind, Object where, double seconds, String what) {
        super(String.format(Locale.ROOT, "%s at %.4f s, %s: %s", kind, seconds, where, what));
        this.kind = kind;
        this.seconds = seconds;
    }
}
