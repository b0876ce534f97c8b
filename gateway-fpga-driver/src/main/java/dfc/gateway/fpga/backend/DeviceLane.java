package dfc.gateway.fpga.backend;

import static dfc.gateway.fpga.link.Protocol.HISTORY_ROWS;
import static dfc.gateway.fpga.link.Protocol.MAX_RESULTS;
import static dfc.gateway.fpga.link.Protocol.REQUEST_HEAD_WORDS;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.fpga.link.Protocol;
import dfc.gateway.fpga.link.Session;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A lane's place on the device: turns its windows into packets, and answers into results.
 *
 * <p>It mirrors the device's history and sends a window from the first row that differs. So a gap, a step back, a
 * sample that was changed and a device that was reset all come right without being told apart.
 */
final class DeviceLane {
    private final History history;
    private final int firstChannel;
    private final int channels;
    private final Profile profile;
    private final int deviceChannel;

    private final int[] mirror;
    private int mirroredRowBits;
    private @Nullable Session mirrored;

    private final History replay;
    private final Datapath replayDatapath;
    private final long[] values = new long[MAX_RESULTS];
    private long answers;

    DeviceLane(History history, int firstChannel, int channels, Profile profile, int deviceChannel) {
        this.history = history;
        this.firstChannel = firstChannel;
        this.channels = channels;
        this.profile = profile;
        this.deviceChannel = deviceChannel;
        this.mirror = new int[HISTORY_ROWS * channels];
        this.replay = new History(channels, 2 * Integer.highestOneBit(maxCount() + HISTORY_ROWS));
        this.replayDatapath = new Datapath(replay, 0, channels, profile);
    }

    /** The most samples in one request. */
    int maxCount() {
        return MAX_RESULTS / channels;
    }

    /** Keeps the request's window, and writes its packet. Gives the packet's length. */
    int encode(Request request, long index, Session session, int[] packet) {
        long first = index - profile.behind();
        int rows = rows(request);
        for (int row = 0, at = 0; row < rows; row++) {
            for (int c = 0; c < channels; c++) {
                request.window[at++] = history.get(first + row, firstChannel + c);
            }
        }
        if (mirrored != session) {
            mirrored = session;
            mirroredRowBits = 0;
        }
        int known = 0;
        while (known < profile.taps() - 1 && deviceHas(Protocol.row(first + known), request.window, known * channels)) {
            known++;
        }
        for (int row = known; row < rows; row++) {
            int deviceRow = Protocol.row(first + row);
            System.arraycopy(request.window, row * channels, mirror, deviceRow * channels, channels);
            mirroredRowBits |= 1 << deviceRow;
        }
        packet[0] = Protocol.interpolate(profile, deviceChannel, channels, first + known, profile.taps() - 1 - known);
        packet[1] = request.fraction;
        System.arraycopy(request.window, known * channels, packet, REQUEST_HEAD_WORDS, (rows - known) * channels);
        return REQUEST_HEAD_WORDS + (rows - known) * channels;
    }

    private boolean deviceHas(int deviceRow, int[] window, int from) {
        int at = deviceRow * channels;
        return (mirroredRowBits >> deviceRow & 1) != 0
                && Arrays.equals(mirror, at, at + channels, window, from, from + channels);
    }

    /** Puts the device's results in place, unless this answer is one to check and software disagrees. */
    boolean accept(Request request, int[] answer, int checkEvery) {
        int count = request.count * channels;
        // Counted by the lane, so that no lane escapes by its turn.
        boolean check = answers++ % checkEvery == 0;
        if (check) {
            replay(request);
        }
        for (int i = 0; i < count; i++) {
            long result = Protocol.result(answer, i, count);
            if (check && !Datapath.same(result, values[i])) {
                return false;
            }
            values[i] = result;
        }
        deliver(request);
        return true;
    }

    /** Puts software's results in place. */
    void fallBack(Request request) {
        replay(request);
        deliver(request);
    }

    private void replay(Request request) {
        for (int row = 0, at = 0; row < rows(request); row++) {
            for (int c = 0; c < channels; c++) {
                replay.set(row, c, request.window[at++]);
            }
        }
        replayDatapath.interpolate(profile.behind(), request.fraction, request.count, values, 0);
    }

    private void deliver(Request request) {
        for (int s = 0; s < request.count; s++) {
            int to = request.offset + s * history.channels() + firstChannel;
            System.arraycopy(values, s * channels, request.results, to, channels);
        }
    }

    private int rows(Request request) {
        return request.count + profile.taps() - 1;
    }
}
