package dfc.gateway.fpga.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The host's side alone, against what our own Verilog would never send. */
class ConnectionTest {
    @Test
    void aFrameIsLittleEndianWordsAndZlibsCrcInSlip() {
        ByteBuffer line = ByteBuffer.allocate(64);
        new Framing().encode(new int[] {0x01DBC002}, 1, line);

        assertThat(HexFormat.of().formatHex(line.array(), 0, line.position())).isEqualTo("02dbdcdbdd0195ad290fc0");
    }

    @Test
    void helloIsFoundAfterGarbageOfAnyLength() throws IOException {
        byte[] garbage = new byte[12_000];
        new SplittableRandom(1).nextBytes(garbage);
        for (int i = 4000; i < garbage.length; i++) {
            garbage[i] &= 0x7F;
        }
        Connection connection = answering(garbage, Protocol.IDENTITY, 1 << 16 | 24, 100_000_000);
        connection.greet();

        assertThat(connection.channels()).isEqualTo(24);
    }

    @Test
    void anotherVersionIsNamed() {
        assertThatIOException()
                .isThrownBy(answering(new byte[0], Protocol.IDENTITY, 2 << 16 | 48, 0, 0)::greet)
                .withMessageContaining("link version 2 and this gateway version 1");
    }

    @Test
    void aLoopbackPlugIsNotADevice() {
        assertThatIOException()
                .isThrownBy(answering(new byte[0])::greet)
                .withMessageContaining("not a dfc-gateway accelerator");
    }

    /** Answers a request with the noise, and then a frame of the request's header and these words. */
    private static Connection answering(byte[] noise, int... words) {
        Framing framing = new Framing();
        ByteBuffer reply = ByteBuffer.allocate(noise.length + 64);
        Transport transport = new Transport() {
            @Override
            public void write(ByteBuffer bytes) {
                int[] packet = new int[1 + words.length];
                framing.decode(bytes, packet);
                System.arraycopy(words, 0, packet, 1, words.length);
                framing.encode(packet, packet.length, reply.clear().put(noise).put(Framing.END));
                reply.flip();
            }

            @Override
            public void read(ByteBuffer bytes) {
                bytes.put(reply);
            }

            @Override
            public void close() {}
        };
        return new Connection(transport, 50, 1000, new AtomicLong()::incrementAndGet);
    }
}
