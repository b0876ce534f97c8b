package dfc.gateway.service.frames;

import dfc.gateway.engine.intake.PairAddress;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.service.Configuration;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.port.InputPair;
import dfc.gateway.sv.port.LiveInput;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.LivePort;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The gateway's inputs and outputs: one of each, or two for the LANs of PRP. */
final class Interfaces implements AutoCloseable {
    /** IEC 62439-3's LifeCheckInterval. */
    private static final long SUPERVISION_NANOS = 2_000_000_000;

    final List<LiveInput> inputs = new ArrayList<>();
    final List<LiveOutput> outputs = new ArrayList<>();
    private final ByteBuf supervision = FrameBuffers.allocate();

    private @Nullable InputPair pair;
    private int sequenceNumber;
    private int supervisionNumber;
    private long supervisedInterval;

    /** Null unless the gateway is one half of a pair. */
    private volatile @Nullable Half half;

    private record Half(long address, boolean lanB) {}

    private Interfaces() {}

    /** For ports that stay the caller's to close. */
    Interfaces(List<LiveInput> inputs, List<LiveOutput> outputs) throws IOException {
        this.inputs.addAll(inputs);
        this.outputs.addAll(outputs);
        pairInputs();
    }

    private void pairInputs() throws IOException {
        pair = inputs.size() == 1 ? null : new InputPair(inputs.get(0), inputs.get(1));
    }

    static Interfaces open(Configuration configuration) throws IOException {
        Interfaces all = new Interfaces();
        try {
            for (String name : configuration.inputs()) {
                all.inputs.add(configuration.port().openInput(name));
            }
            for (String name : configuration.outputs()) {
                all.outputs.add(configuration.port().openOutput(name));
            }
            all.pairInputs();
            return all;
        } catch (IOException e) {
            all.close();
            throw e;
        }
    }

    int poll(FrameSink lanA, FrameSink lanB, long waitNanos) {
        return pair == null ? inputs.get(0).poll(lanA, waitNanos) : pair.poll(lanA, lanB, waitNanos);
    }

    /** On two outputs, the gateway is one PRP node: every frame bears its address and its next number. */
    void send(ByteBuf frame, long stampNanos) {
        if (outputs.size() == 1) {
            outputs.get(0).accept(frame, stampNanos);
            return;
        }
        int end = frame.writerIndex();
        Prp.setSource(frame, address());
        sequenceNumber++;
        for (int lan = 0; lan < outputs.size(); lan++) {
            Prp.appendTrailer(frame.writerIndex(end), sequenceNumber, lan == 1);
            // A LAN that is down is an alarm of its own, and the other carries the frame.
            if (outputs.get(lan).up() || !outputs.get(1 - lan).up()) {
                outputs.get(lan).accept(frame, stampNanos);
            }
        }
    }

    /** Any thread. */
    void configure(PipelineSettings settings) {
        half = settings.prpLan() == PrpLan.NONE
                ? null
                : new Half(PairAddress.of(settings), settings.prpLan() == PrpLan.B);
    }

    /**
     * Sends PRP's supervision frame when it is due. A pair sends it as a node of its own, numbered by the hosts' clocks,
     * since its streams' numbers leave no room for another frame.
     */
    void supervise(long nowNanos) {
        long interval = nowNanos / SUPERVISION_NANOS;
        if (interval == supervisedInterval) {
            return;
        }
        supervisedInterval = interval;
        Half own = half;
        if (own != null) {
            Prp.writeSupervision(supervision, own.address, (int) interval);
            Prp.appendTrailer(supervision, (int) interval, own.lanB);
            send(supervision, nowNanos);
        } else if (outputs.size() > 1) {
            Prp.writeSupervision(supervision, address(), ++supervisionNumber);
            send(supervision, nowNanos);
        }
    }

    /** The gateway's own; 0 if it is not known. */
    long address() {
        return outputs.get(0).address();
    }

    static boolean anyUp(List<? extends LivePort> ports) {
        return ports.get(0).up() || ports.get(ports.size() - 1).up();
    }

    static String names(List<? extends LivePort> ports) {
        return ports.stream().map(LivePort::name).collect(Collectors.joining(" and "));
    }

    @Override
    public void close() {
        inputs.forEach(LivePort::close);
        outputs.forEach(LivePort::close);
    }
}
