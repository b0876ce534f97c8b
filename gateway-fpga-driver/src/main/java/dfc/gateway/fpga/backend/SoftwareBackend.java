package dfc.gateway.fpga.backend;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;

/** Computes on the calling thread, at once. */
public final class SoftwareBackend implements Backend {
    private long submitted;

    @Override
    public Lane open(History history, int firstChannel, int channelCount, Profile profile, int rate) {
        Datapath datapath = new Datapath(history, firstChannel, channelCount, profile);
        return new Lane() {
            @Override
            public void submit(long index, int fraction, int count, long[] results, int offset) {
                datapath.interpolate(index, fraction, count, results, offset);
                submitted++;
            }

            @Override
            public boolean accelerated() {
                return false;
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public long submitted() {
        return submitted;
    }

    @Override
    public long completed() {
        return submitted;
    }

    @Override
    public void drain() {}

    @Override
    public boolean synchronous() {
        return true;
    }

    @Override
    public long dataReadyNanos() {
        return NO_EDGE;
    }

    @Override
    public BackendStatus status() {
        return BackendStatus.SOFTWARE;
    }

    @Override
    public void close() {}
}
