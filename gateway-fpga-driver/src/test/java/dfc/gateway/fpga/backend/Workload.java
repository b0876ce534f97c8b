package dfc.gateway.fpga.backend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/** Streams of full-scale noise on a backend. Each result is compared with software's the moment that it is complete. */
final class Workload {
    private static final int CAPACITY = 512;

    private record Submit(long[] actual, long[] expected) {}

    private final Backend backend;
    private final SplittableRandom random = new SplittableRandom(7);
    private final List<Stream> streams = new ArrayList<>();
    private final Deque<Submit> pending = new ArrayDeque<>();
    private long checked;

    Workload(Backend backend) {
        this.backend = backend;
    }

    /** Adds a stream whose lane leaves out its first and last channel. */
    Lane open(int laneChannels, Profile profile, int rate) {
        History history = new History(laneChannels + 2, CAPACITY);
        Lane lane = backend.open(history, 1, laneChannels, profile, rate);
        streams.add(new Stream(history, lane, new Datapath(history, 1, laneChannels, profile), profile));
        return lane;
    }

    void submit(int times) {
        for (int i = 0; i < times; i++) {
            streams.get(random.nextInt(streams.size())).submit();
            check();
        }
    }

    /** Submits, and waits until all is complete. */
    void run(int times) {
        submit(times);
        backend.drain();
        assertTrue(check(), "complete after a drain");
    }

    /** Whether everything is complete. */
    boolean check() {
        for (long completed = backend.completed(); checked < completed; checked++) {
            Submit submit = pending.remove();
            for (int i = 0; i < submit.expected.length; i++) {
                assertEquals(Datapath.value(submit.expected[i]), Datapath.value(submit.actual[i]));
                assertEquals(Datapath.overflowed(submit.expected[i]), Datapath.overflowed(submit.actual[i]));
            }
        }
        return pending.isEmpty();
    }

    private final class Stream {
        private final History history;
        private final Lane lane;
        private final Datapath software;
        private final Profile profile;
        private long index = -40;
        private int fraction;

        Stream(History history, Lane lane, Datapath software, Profile profile) {
            this.history = history;
            this.lane = lane;
            this.software = software;
            this.profile = profile;
        }

        /** Mostly the next sample; sometimes a block, a slip either way, a jump, or a past sample changed. */
        void submit() {
            int count = 1;
            switch (random.nextInt(60)) {
                case 0 -> count = 1 + random.nextInt(300);
                case 1, 2, 3 -> count = 8;
                case 4, 5 -> index += random.nextInt(-20, 20);
                case 6 -> index = random.nextLong() >> 8;
                case 7, 8 -> history.set(index + random.nextInt(-7, 8), 1, random.nextInt());
                case 9, 10, 11 -> fraction = random.nextInt(1 << Datapath.FRACTION_BITS);
                default -> {}
            }
            for (int i = 0; i < count * history.channels(); i++) {
                history.set(index + profile.ahead() + i / history.channels(), i % history.channels(), random.nextInt());
            }
            int length = 5 + count * history.channels();
            Submit submit = new Submit(new long[length], new long[length]);
            software.interpolate(index, fraction, count, submit.expected, 5);
            lane.submit(index, fraction, count, submit.actual, 5);
            pending.add(submit);
            index += count;
        }
    }
}
