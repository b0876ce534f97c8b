package dfc.gateway.fpga.link;

import static dfc.gateway.fpga.link.Protocol.OPERATION_MASK;
import static dfc.gateway.fpga.link.Protocol.SEQUENCE_SHIFT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * One conversation with a device, from HELLO to the first fault: numbers the requests, keeps them within the device's
 * buffer, and lets through only the answer that is due next.
 */
final class Connection implements AutoCloseable {
    /** How long a thread that waits for the other side sleeps between looks. */
    static final long POLL_NANOS = 20_000;

    private static final long HELLO_INTERVAL_NANOS = 250_000_000;
    private static final int SEQUENCE_NUMBERS = 256;
    private static final int DEVICE_BUFFER_WORDS = 1024;

    /** The device's buffer with every byte escaped, and the framing of as many packets as may be under way. */
    private static final int LINE_BUFFER_BYTES = 16 * 1024;

    private final Transport transport;
    private final int mainsHertz;
    private final long patienceNanos;
    private final LongSupplier clock;
    private final Framing framing = new Framing();
    private final ByteBuffer leaving = ByteBuffer.allocate(LINE_BUFFER_BYTES);
    private final ByteBuffer arrived = ByteBuffer.allocate(LINE_BUFFER_BYTES).limit(0);

    private final int[] headers = new int[SEQUENCE_NUMBERS];
    private final int[] requestWords = new int[SEQUENCE_NUMBERS];
    private final long[] sentNanos = new long[SEQUENCE_NUMBERS];
    private long sent = 1;
    private long answered = 1;
    private int wordsUnderWay;
    private long progressNanos;
    private long lastAskedNanos;

    private int channels;
    private int clockHertz;

    /** A device that owes an answer and says nothing for {@code patienceNanos} has failed. */
    Connection(Transport transport, int mainsHertz, long patienceNanos, LongSupplier clock) {
        this.transport = transport;
        this.mainsHertz = mainsHertz;
        this.patienceNanos = patienceNanos;
        this.clock = clock;
    }

    /** Says HELLO until it is answered. The nonce tells that answer from whatever an earlier conversation left. */
    void greet() throws IOException {
        int nonce = ThreadLocalRandom.current().nextInt(Protocol.HELLO_SIXTY_HERTZ);
        int[] hello = {Protocol.HELLO | (mainsHertz == 60 ? Protocol.HELLO_SIXTY_HERTZ : 0) | nonce};
        int[] answer = new int[Protocol.MAX_PACKET_WORDS];
        long start = clock.getAsLong();
        long nextHello = start;
        for (long now = start; now - start < patienceNanos; now = clock.getAsLong()) {
            if (now - nextHello >= 0 && leaving.position() == 0) {
                framing.encode(hello, 1, leaving.put(Framing.END));
                nextHello = now + HELLO_INTERVAL_NANOS;
            }
            int words = nextFrame(answer);
            if (words > 0 && answer[0] == hello[0]) {
                Protocol.checkIdentity(words < Protocol.HELLO_ANSWER_WORDS ? 0 : answer[1], answer[2] >>> Short.SIZE);
                channels = answer[2] & 0xFFFF;
                clockHertz = answer[3];
                return;
            }
            if (words == Framing.INCOMPLETE) {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
        throw new IOException(
                "the device does not answer; check that it has its bitstream and, on a UART, the baud rate");
    }

    /** How many channels of history the device has. */
    int channels() {
        return channels;
    }

    boolean hasRoomFor(int words) {
        return sent - answered < SEQUENCE_NUMBERS - 1 && wordsUnderWay + words <= DEVICE_BUFFER_WORDS;
    }

    /** Queues a request that there is room for, and writes its sequence number into its header. */
    void send(int[] request, int words) {
        long now = clock.getAsLong();
        if (sent == answered) {
            progressNanos = now;
        }
        int number = (int) (sent++ % SEQUENCE_NUMBERS);
        request[0] = number << SEQUENCE_SHIFT | (request[0] & ((1 << SEQUENCE_SHIFT) - 1));
        headers[number] = request[0];
        requestWords[number] = words;
        sentNanos[number] = now;
        wordsUnderWay += words;
        framing.encode(request, words, leaving);
    }

    /** Moves bytes both ways. Gives the length of the next answer, or of an unasked STATUS, or 0. */
    int receive(int[] answer) throws IOException {
        // Read before looking, so that a pause of this thread is not blamed on the device.
        long now = clock.getAsLong();
        int words = nextFrame(answer);
        if (words == Framing.INCOMPLETE) {
            if (sent != answered && now - progressNanos > patienceNanos) {
                throw Fault.LATE.exception();
            }
            return 0;
        }
        if (words == Framing.DAMAGED) {
            throw Fault.DAMAGED.exception();
        }
        int operation = answer[0] & OPERATION_MASK;
        if (operation == Protocol.REFUSED) {
            throw ((answer[0] & Protocol.REFUSED_WITHOUT_SESSION) != 0 ? Fault.RESET : Fault.REQUEST_LOST).exception();
        }
        if (operation == Protocol.HELLO) {
            // A slow device answers each of our greetings.
            return 0;
        }
        if (answer[0] != Protocol.UNASKED_STATUS) {
            match(answer[0], words);
            progressNanos = now;
        }
        return words;
    }

    private void match(int header, int words) throws IOException {
        int number = (int) (answered % SEQUENCE_NUMBERS);
        if (sent == answered
                || header != headers[number]
                || words != Protocol.answerWords(header, requestWords[number])) {
            throw Fault.DAMAGED.exception();
        }
        answered++;
        wordsUnderWay -= requestWords[number];
        lastAskedNanos = sentNanos[number];
    }

    /** When the request was sent that was answered last. */
    long lastAskedNanos() {
        return lastAskedNanos;
    }

    long edgeNanos(int[] status) {
        return CounterReading.edgeNanos(status[1], status[2], clockHertz, mainsHertz);
    }

    /** Sends one request and waits for its answer. Gives how long that took. */
    long exchange(int[] request, int words, int[] answer) throws IOException {
        send(request, words);
        while (sent != answered) {
            if (receive(answer) == 0) {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
        return clock.getAsLong() - lastAskedNanos;
    }

    private int nextFrame(int[] packet) throws IOException {
        if (leaving.position() > 0) {
            transport.write(leaving.flip());
            leaving.compact();
        }
        if (!arrived.hasRemaining()) {
            transport.read(arrived.clear());
            arrived.flip();
        }
        return framing.decode(arrived, packet);
    }

    @Override
    public void close() {
        transport.close();
    }
}
