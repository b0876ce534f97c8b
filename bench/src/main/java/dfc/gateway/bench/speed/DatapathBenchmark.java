package dfc.gateway.bench.speed;

import dfc.gateway.fpga.backend.Lane;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The datapath alone. */
@State(Scope.Thread)
public class DatapathBenchmark {
    private static final int FRAME = 256;
    private static final int FRACTION = 0x5A_5A5A;

    private final Lane paper = lane(1, 1024, Profile.PAPER);
    private final Lane protection = lane(8, 128, Profile.PROTECTION);
    private final long[] results = new long[FRAME];
    private int index;

    public DatapathBenchmark() {}

    private static Lane lane(int channels, int capacity, Profile profile) {
        History history = new History(channels, capacity);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < capacity * channels; i++) {
            history.set(i / channels, i % channels, random.nextInt());
        }
        return new SoftwareBackend().open(history, 0, channels, profile, 12_800);
    }

    /** 256 samples of one channel. */
    @Benchmark
    public long[] paperFrame() {
        index += FRAME;
        paper.submit(index, FRACTION, FRAME, results, 0);
        return results;
    }

    /** One sample of eight channels. */
    @Benchmark
    public long[] protectionSample() {
        protection.submit(++index, FRACTION, 1, results, 0);
        return results;
    }

    /** The same with new weights each time, as in holdover. */
    @Benchmark
    public long[] protectionSampleDrifting() {
        index++;
        protection.submit(index, index & 0xFF_FFFF, 1, results, 0);
        return results;
    }
}
