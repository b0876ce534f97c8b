package dfc.gateway.bench.speed;

import java.io.IOException;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The gateway's methods that have run so far. The JVM also lists those that a compiler has looked at for inlining. */
final class TouchedMethods {
    static final String OPTIONS = "-XX:+LogTouchedMethods";

    private TouchedMethods() {}

    /** Later JDKs have dropped the option. bench/run starts the gateway and the benchmark with the same JDK. */
    static boolean known() {
        return Runtime.version().feature() == 17;
    }

    static SortedSet<String> of(Contender gateway) throws IOException, InterruptedException {
        return gateway.jcmd("VM.print_touched_methods")
                .lines()
                .filter(method -> method.startsWith("dfc/gateway/"))
                .map(method -> method.replace('/', '.'))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
