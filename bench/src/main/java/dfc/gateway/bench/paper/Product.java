package dfc.gateway.bench.paper;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import java.util.Locale;

/** The gateway's own datapath, in one of its profiles. It rounds its samples to whole counts. */
final class Product implements Interpolator {
    private final Profile profile;
    private final History history = new History(1, 2 * FRAME);
    private final Datapath datapath;
    private final long[] results = new long[FRAME];

    Product(Profile profile) {
        this.profile = profile;
        this.datapath = new Datapath(history, 0, 1, profile);
    }

    /** The datapath's form of a fraction of a sample. */
    static int fixed(double fraction) {
        return (int)
                Math.min(Math.round(Math.scalb(fraction, Datapath.FRACTION_BITS)), (1 << Datapath.FRACTION_BITS) - 1);
    }

    @Override
    public String name() {
        return "`" + profile.name().toLowerCase(Locale.ROOT) + "`";
    }

    @Override
    public int ahead() {
        return profile.ahead();
    }

    @Override
    public void load(double[] samples) {
        for (int i = 0; i < SAMPLES; i++) {
            history.set(i, 0, (int) Math.rint(samples[i]));
        }
    }

    @Override
    public void shift(double fraction, double[] frame) {
        datapath.interpolate(MARGIN, fixed(fraction), FRAME, results, 0);
        for (int i = 0; i < FRAME; i++) {
            frame[i] = Datapath.value(results[i]);
        }
    }
}
