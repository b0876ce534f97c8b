package dfc.gateway.cli.configuration;

import dfc.gateway.engine.settings.CommonClockSettings;
import java.util.List;

/** Reads the keys of the common clock. */
final class CommonClockSection {
    private CommonClockSection() {}

    /** IEC 61850-9-2 gives 5 to 254 to local clocks that have a number. */
    static int smpSynch(Value value) {
        int number = value.integer(1, 254);
        if (number > 1 && number < 5) {
            throw value.wrong("is no local clock; write 1, or a number from 5 to 254");
        }
        return number;
    }

    static CommonClockSettings settings(Section top, List<String> members) {
        return new CommonClockSettings(members, top.get(Key.LOCAL_SMP_SYNCH, CommonClockSettings.NONE.smpSynch()));
    }
}
