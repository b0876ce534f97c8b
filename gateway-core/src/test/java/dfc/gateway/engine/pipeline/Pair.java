package dfc.gateway.engine.pipeline;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.Fault;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.PrpLan;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Two live halves that hear the units and each other, and a PRP receiver behind them that is as strict as Linux's. */
final class Pair {
    private static final long TRANSIT_NANOS = 30_000;
    private static final long FORGET_NANOS = 400_000_000;

    /** A sample that the receiver passed on. */
    record Sample(double seconds, int smpCnt, int smpSynch, long gmIdentity, double micros, boolean good, int lan) {}

    private record Flight(long nanos, long order, int lan, int to, ByteBuf frame) {}

    final class Half {
        final int lan;
        PipelineSettings settings;
        long hostErrorNanos;
        long slowerNanos;
        boolean hearsTwin = true;
        Predicate<String> hears = svId -> true;
        Pipeline pipeline;
        ToLongFunction<String> laterNanos = svId -> 0;
        FrameSink tap = (frame, stampNanos) -> {};

        Half(int lan, PipelineSettings settings) {
            this.lan = lan;
            this.settings = settings;
        }

        void start() {
            pipeline = new Pipeline(
                    settings.withPrpLan(lan == 0 ? PrpLan.A : PrpLan.B), new SoftwareBackend(), (frame, stamp) -> {
                        fly(TRANSIT_NANOS, lan, 1 - lan, frame);
                        fly(TRANSIT_NANOS, lan, -1, frame);
                        tap.accept(frame, nowNanos);
                    });
            pipeline.live(() -> nowNanos + hostErrorNanos);
            pipeline.ownAddress(0x02_00_00_00_AA_00L + lan);
        }

        void kill() {
            pipeline = null;
        }

        StreamStatus status() {
            return pipeline.status().streams().stream()
                    .filter(s -> s.svId().equals(unit.svId()))
                    .findFirst()
                    .orElseThrow();
        }
    }

    final Half a;
    final Half b;
    final List<Sample> relayed = new ArrayList<>();
    final List<byte[]> handovers = new ArrayList<>();
    private final MergingUnit unit;

    /** What the receiver subscribes to. Its truth is the first unit's. */
    String svId;

    final Bus bus;
    private final PriorityQueue<Flight> flights =
            new PriorityQueue<>(Comparator.comparingLong(Flight::nanos).thenComparingLong(Flight::order));
    private final SvFrame view = new SvFrame();
    private long nowNanos;
    private long order;
    private long acceptedNanos;
    private int acceptedNumber;

    /** The first unit is the one that the receiver subscribes to. */
    Pair(PipelineSettings settings, long seed, MergingUnit... units) {
        unit = units[0];
        svId = unit.svId();
        bus = Bus.of(Fault.FOREVER, seed, units);
        a = new Half(0, settings);
        b = new Half(1, settings);
    }

    private void fly(long nanos, int lan, int to, ByteBuf frame) {
        flights.add(new Flight(nowNanos + nanos, order++, lan, to, FrameBuffers.copyOf(ByteBufUtil.getBytes(frame))));
    }

    Pair until(double seconds) {
        bus.deliverUntil(seconds, (frame, stampNanos) -> {
            land(stampNanos);
            nowNanos = stampNanos;
            view.wrap(frame);
            for (Half half : List.of(a, b)) {
                for (int lan = 0; lan < 2 && half.hears.test(view.svId()); lan++) {
                    fly(half.slowerNanos + half.laterNanos.applyAsLong(view.svId()) + lan * 3000, lan, half.lan, frame);
                }
            }
        });
        return this;
    }

    private void land(long untilNanos) {
        while (!flights.isEmpty() && flights.peek().nanos <= untilNanos) {
            Flight flight = flights.poll();
            nowNanos = flight.nanos;
            Half half = flight.to == 0 ? a : b;
            if (flight.to < 0) {
                receive(flight);
            } else if (half.pipeline != null && (half.hearsTwin || flight.frame.getByte(6) != (byte) 0xDE)) {
                half.pipeline.accept(flight.frame, flight.lan, nowNanos + half.hostErrorNanos);
            }
        }
    }

    private void receive(Flight flight) {
        if (view.wrap(flight.frame) != Verdict.OK) {
            handovers.add(ByteBufUtil.getBytes(flight.frame));
            return;
        }
        int number = flight.frame.getUnsignedShort(flight.frame.writerIndex() - 6);
        if (!view.svId().equals(svId)
                || ((short) (number - acceptedNumber) <= 0 && nowNanos - acceptedNanos < FORGET_NANOS)) {
            return;
        }
        acceptedNumber = number;
        acceptedNanos = nowNanos;
        for (int i = 0; i < view.asduCount(); i++) {
            Asdu asdu = view.asdu(i);
            double seconds = bus.labelSeconds(asdu.smpCnt(), unit.rate(), nowNanos);
            double micros = Math.abs(unit.timeErrorSeconds(seconds, asdu.value(1), asdu.value(2))) * 1e6;
            relayed.add(new Sample(
                    bus.seconds(nowNanos),
                    asdu.smpCnt(),
                    asdu.smpSynch(),
                    asdu.gmIdentity(),
                    micros,
                    Quality.isGood(asdu.quality(1)),
                    flight.lan));
        }
    }

    /** What the receiver got from that second on. */
    List<Sample> from(double seconds) {
        return relayed.stream().filter(sample -> sample.seconds >= seconds).toList();
    }

    /** The samples from that second on that do not follow the one before. */
    List<Sample> breaks(double seconds) {
        List<Sample> all = from(seconds);
        return IntStream.range(1, all.size())
                .filter(i -> all.get(i).smpCnt != (all.get(i - 1).smpCnt + 1) % unit.rate())
                .mapToObj(all::get)
                .toList();
    }
}
