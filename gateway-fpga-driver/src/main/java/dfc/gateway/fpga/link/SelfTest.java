package dfc.gateway.fpga.link;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import java.io.IOException;
import java.util.SplittableRandom;

/** What a device must pass before it is used: full-scale noise in each profile, through every word of its history. */
final class SelfTest {
    private static final int CHANNELS_AT_ONCE = 8;
    private static final int PINGS = 16;

    private SelfTest() {}

    /** Gives the device's quickest round trip, in nanoseconds. */
    static long run(Connection connection) throws IOException {
        SplittableRandom random = new SplittableRandom(Protocol.IDENTITY);
        for (Profile profile : Profile.values()) {
            for (int first = 0; first < connection.channels(); first += CHANNELS_AT_ONCE) {
                check(connection, profile, first, Math.min(CHANNELS_AT_ONCE, connection.channels() - first), random);
            }
        }
        long quickestNanos = Long.MAX_VALUE;
        int[] answer = new int[Protocol.MAX_PACKET_WORDS];
        for (int i = 0; i < PINGS; i++) {
            quickestNanos = Math.min(quickestNanos, connection.exchange(new int[] {Protocol.STATUS}, 1, answer));
        }
        return quickestNanos;
    }

    private static void check(Connection connection, Profile profile, int first, int channels, SplittableRandom random)
            throws IOException {
        int preloadRows = profile.taps() - 1;
        int rows = preloadRows + Protocol.HISTORY_ROWS;
        int fraction = random.nextInt(1 << Datapath.FRACTION_BITS);
        History history = new History(channels, 2 * Protocol.HISTORY_ROWS);
        int[] request = new int[Protocol.REQUEST_HEAD_WORDS + rows * channels];
        request[0] = Protocol.interpolate(profile, first, channels, 0, preloadRows);
        request[1] = fraction;
        for (int i = 0; i < rows * channels; i++) {
            int sample = random.nextInt();
            request[Protocol.REQUEST_HEAD_WORDS + i] = sample;
            history.set(i / channels, i % channels, sample);
        }
        long[] expected = new long[Protocol.HISTORY_ROWS * channels];
        new Datapath(history, 0, channels, profile)
                .interpolate(profile.behind(), fraction, Protocol.HISTORY_ROWS, expected, 0);

        int[] answer = new int[Protocol.MAX_PACKET_WORDS];
        connection.exchange(request, request.length, answer);
        for (int i = 0; i < expected.length; i++) {
            if (!Datapath.same(expected[i], Protocol.result(answer, i, expected.length))) {
                throw Fault.WRONG.exception();
            }
        }
    }
}
