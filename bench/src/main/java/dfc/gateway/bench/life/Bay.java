package dfc.gateway.bench.life;

import dfc.gateway.commissioning.simulation.Crystal;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.StreamSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One merging unit, how the gateway is set for it, and what truly happens to it. */
final class Bay {
    /**
     * A time in which the unit is off the station's clock.
     *
     * @param flagged from when it says so
     * @param smpSynch what it says then, with {@code gmIdentity}
     * @param silenced from when it says 0 instead
     */
    record Drift(
            double from,
            double flagged,
            double silenced,
            double until,
            double stepSeconds,
            Crystal crystal,
            int smpSynch,
            long gmIdentity) {

        double lateSeconds(double seconds) {
            return stepSeconds + crystal.lateSeconds(seconds - from);
        }
    }

    final int number;
    final MergingUnit unit;
    final Ledger ledger;
    final List<Bay> voltageReferences = new ArrayList<>();

    /** In the order of time, and never two at once. */
    final List<Drift> drifts = new ArrayList<>();

    /** The unit's rate from a second on. */
    record Rate(double from, int perSecond) {}

    /** In the order of time. */
    final List<Rate> rates = new ArrayList<>();

    StreamSettings settings = StreamSettings.DEFAULT;

    Bay(int number, MergingUnit unit, double seconds) {
        this.number = number;
        this.unit = unit;
        this.ledger = new Ledger(seconds);
        rates.add(new Rate(Double.NEGATIVE_INFINITY, unit.rate()));
    }

    /** The drift that is in force at this second, or within 20 ms of it. Allocates nothing. */
    @Nullable
    Drift driftAt(double seconds) {
        for (int i = 0; i < drifts.size(); i++) {
            if (seconds > drifts.get(i).from - 0.02 && seconds < drifts.get(i).until + 0.02) {
                return drifts.get(i);
            }
        }
        return null;
    }

    int rate(double seconds) {
        int at = rates.size() - 1;
        while (rates.get(at).from > seconds) {
            at--;
        }
        return rates.get(at).perSecond;
    }

    int publishedRate(double seconds) {
        return settings.publication().converts() ? settings.publication().rate() : rate(seconds);
    }

    boolean hidesConfRev() {
        return settings.publication().confRev() >= 0;
    }

    @Override
    public String toString() {
        return unit.svId();
    }
}
