package dfc.gateway.sv.codec;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded frames of every shape that the codec takes. */
public final class Frames {
    private static final int[] ASDUS = {1, 1, 2, 6, 8};
    private static final int[] CHANNELS = {1, 4, 8, 8, 24, 40};

    private Frames() {}

    public static List<ByteBuf> varied(int count) {
        Random random = new Random(1);
        List<ByteBuf> frames = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            frames.add(encoder(random).encode());
        }
        return frames;
    }

    private static SvEncoder encoder(Random random) {
        byte[] data = new byte[8 * CHANNELS[random.nextInt(CHANNELS.length)]];
        random.nextBytes(data);
        SvEncoder encoder = new SvEncoder("U".repeat(random.nextBoolean() ? 1 + random.nextInt(129) : 4))
                .destination(0x01_0C_CD_04_00_00L + random.nextInt(512))
                .source(0x02_00_00_00_00_00L + random.nextInt(1 << 24))
                .appId(0x4000 + random.nextInt(0x4000))
                .vlanTci(random.nextBoolean() ? -1 : Ethernet.vlanTci(random.nextInt(8), random.nextInt(4095)))
                .asdus(ASDUS[random.nextInt(ASDUS.length)])
                .smpCnt(random.nextInt(15_000))
                .confRev(random.nextInt(Integer.MAX_VALUE))
                .smpSynch(random.nextInt(3))
                .longLengths(random.nextInt(4) == 0)
                .data(data);
        List<Runnable> options = List.of(
                () -> encoder.datSet("IED/LLN0$PhsMeas1"),
                () -> encoder.refrTm(UtcTime.of(1_800_000_000_000_000_000L + random.nextInt(), 10)),
                () -> encoder.smpRate(1 + random.nextInt(15_360)),
                () -> encoder.smpMod(random.nextInt(3)),
                () -> encoder.gmIdentity(0x0011_22FF_FE00_0000L + random.nextInt(1 << 24)),
                () -> encoder.simulated(true),
                () -> encoder.smpCntBytes(3 + random.nextInt(2)),
                () -> encoder.without(Tags.SMP_SYNCH),
                () -> encoder.prp(random.nextInt(1 << 16), random.nextBoolean()),
                () -> encoder.hsr(random.nextInt(1 << 16), random.nextBoolean()));
        options.stream().filter(option -> random.nextInt(4) == 0).forEach(Runnable::run);
        return encoder;
    }

    /** Everything that a copy must keep. */
    static List<Object> content(SvFrame frame) {
        List<Object> content = new ArrayList<>(List.of(frame.source(), frame.simulated()));
        for (int i = 0; i < frame.asduCount(); i++) {
            Asdu asdu = frame.asdu(i);
            content.addAll(List.of(asdu.smpCnt(), asdu.confRev(), asdu.smpSynch(), asdu.smpRate(), asdu.smpMod()));
            content.addAll(List.of(asdu.refrTm(), asdu.gmIdentity(), String.valueOf(asdu.datSet()), asdu.dataLength()));
            for (int channel = 0; channel < asdu.channels(); channel++) {
                content.add(asdu.pair(channel));
            }
        }
        return content;
    }

    static Identity identity(SvFrame frame) {
        int tci = frame.vlanTci();
        return new Identity(
                frame.svId(),
                frame.appId(),
                frame.destination(),
                tci < 0 ? null : Ethernet.vlanId(tci),
                tci < 0 ? null : Ethernet.vlanPriority(tci));
    }
}
