package dfc.gateway.fpga.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.Verilog;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** dfc_core under Verilator, against the Java datapath. */
class CoreIT {
    private static final int ONE = 1 << Datapath.FRACTION_BITS;
    private static final int DEVICE_CHANNELS = 48;
    private static final int NO_BACK_PRESSURE = 0;

    @TempDir
    Path folder;

    private final List<int[]> requests = new ArrayList<>();
    private final List<long[]> expected = new ArrayList<>();
    private final List<int[]> answers = new ArrayList<>();

    @BeforeEach
    void greet() {
        add(new long[0], Protocol.HELLO);
    }

    @ParameterizedTest
    @EnumSource
    void aMillionVectorsAgreeOnEveryBitUnderBackPressure(Profile profile) throws IOException {
        SplittableRandom random = new SplittableRandom(profile.ordinal());
        for (int vectors = 0; vectors < 1_000_000; ) {
            int channels = 1 + random.nextInt(random.nextInt(20) == 0 ? Protocol.MAX_CHANNELS : 3);
            int count = 1 + random.nextInt(Math.min(24, Protocol.MAX_RESULTS / channels));
            addInterpolation(profile, channels, count, random);
            vectors += channels * count;
        }
        run(1 + profile.ordinal());

        long overflows = compare();
        assertThat(overflows).as("vectors that saturate").isBetween(10_000L, 500_000L);
    }

    @ParameterizedTest
    @EnumSource
    void aFrameOf256SamplesTakesAtMost7000Clocks(Profile profile) throws IOException {
        addInterpolation(profile, 1, 256, new SplittableRandom(1));
        long clocks = run(NO_BACK_PRESSURE);

        compare();
        System.out.println(profile + ": 256 samples of one channel in " + clocks + " clocks");
        assertThat(clocks).isLessThanOrEqualTo(7000);
    }

    @Test
    void afterARequestThatItCannotHonourTheCoreRefusesAllButHello() throws IOException {
        int[][] bad = {
            {Protocol.STATUS | 0x80 << Protocol.SEQUENCE_SHIFT},
            {Protocol.interpolate(Profile.PAPER, DEVICE_CHANNELS - 1, 2, 0, 0), 0, 1, 2},
            {Protocol.INTERPOLATE | 3 << 20, 0, 1},
            {Protocol.INTERPOLATE},
            {Protocol.REFUSED}
        };
        for (int[] request : bad) {
            add(new long[0], request);
            add(new long[0], Protocol.STATUS);
            add(new long[0], Protocol.HELLO);
        }
        run(1);

        for (int i = 1; i < answers.size(); i += 3) {
            assertThat(answers.get(i)[0] & 0xFFFFFF).isEqualTo(Protocol.REFUSED);
            assertThat(answers.get(i + 1)[0] & 0xFFFFFF).isEqualTo(Protocol.REFUSED | Protocol.REFUSED_WITHOUT_SESSION);
            assertThat(answers.get(i + 2))
                    .containsExactly(requests.get(i + 2)[0], Protocol.IDENTITY, 1 << 16 | DEVICE_CHANNELS, 100_000_000);
        }
    }

    private void addInterpolation(Profile profile, int channels, int count, SplittableRandom random) {
        int fraction = switch (random.nextInt(8)) {
            case 0 -> random.nextInt(4);
            case 1 -> ONE - 1 - random.nextInt(4);
            // Where the largest weight changes sides.
            case 2 -> (profile == Profile.PROTECTION ? 2 * ONE / 3 : ONE / 2) + random.nextInt(-9, 10);
            default -> random.nextInt(ONE);
        };
        int preloadRows = profile.taps() - 1;
        int[] request = new int[Protocol.REQUEST_HEAD_WORDS + (preloadRows + count) * channels];
        request[0] = Protocol.interpolate(
                profile, random.nextInt(DEVICE_CHANNELS - channels + 1), channels, random.nextLong(), preloadRows);
        request[1] = fraction;
        History history = new History(channels, 512);
        int kind = random.nextInt(4);
        for (int i = 0; i < (preloadRows + count) * channels; i++) {
            int sample = switch (kind) {
                case 0 -> random.nextBoolean() ? Integer.MAX_VALUE : Integer.MIN_VALUE;
                case 1 -> random.nextInt() >> random.nextInt(Integer.SIZE);
                default -> random.nextInt();
            };
            request[Protocol.REQUEST_HEAD_WORDS + i] = sample;
            history.set(i / channels, i % channels, sample);
        }
        long[] results = new long[count * channels];
        new Datapath(history, 0, channels, profile).interpolate(profile.behind(), fraction, count, results, 0);
        add(results, request);
    }

    private void add(long[] results, int... request) {
        request[0] ^= requests.size() << Protocol.SEQUENCE_SHIFT;
        requests.add(request);
        expected.add(results);
    }

    /** Gives the number of results that overflowed. */
    private long compare() {
        long overflows = 0;
        for (int r = 1; r < requests.size(); r++) {
            int[] request = requests.get(r);
            int[] answer = answers.get(r);
            long[] results = expected.get(r);
            if (answer[0] != request[0] || answer.length != Protocol.answerWords(request[0], request.length)) {
                fail("request " + r + " has the wrong answer header or length");
            }
            for (int i = 0; i < results.length; i++) {
                long actual = Protocol.result(answer, i, results.length);
                if (!Datapath.same(actual, results[i])) {
                    fail("request " + r + ", fraction " + request[1] + ": " + actual + ", not " + results[i]);
                }
                overflows += Datapath.overflowed(actual) ? 1 : 0;
            }
        }
        return overflows;
    }

    /** Gives the clocks that it took. */
    private long run(int seed) throws IOException {
        String bench = Verilog.build("core_bench").toString();
        int words = requests.stream().mapToInt(request -> 1 + request.length).sum();
        ByteBuffer bytes = ByteBuffer.allocate(words * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntBuffer out = bytes.asIntBuffer();
        requests.forEach(request -> out.put(request.length).put(request));
        Path from = Files.write(folder.resolve("requests"), bytes.array());
        Path to = folder.resolve("answers");

        String clocks = Machine.run(bench, from.toString(), to.toString(), String.valueOf(seed))
                .succeeded()
                .out();

        IntBuffer in = ByteBuffer.wrap(Files.readAllBytes(to))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
        while (in.hasRemaining()) {
            int[] answer = new int[in.get()];
            in.get(answer);
            answers.add(answer);
        }
        assertThat(answers.size()).isEqualTo(requests.size());
        return Long.parseLong(clocks.strip());
    }
}
