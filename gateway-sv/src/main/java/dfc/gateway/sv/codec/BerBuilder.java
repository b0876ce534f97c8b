package dfc.gateway.sv.codec;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Builds a frame, or a part of one, from the inside out. It allocates, so it is not for the frame path. */
final class BerBuilder {
    private static final int TWO_LENGTH_BYTES = 0x82;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final boolean longLengths;

    /** @param longLengths whether every length takes the long form with two bytes, as some units write it */
    BerBuilder(boolean longLengths) {
        this.longLengths = longLengths;
    }

    BerBuilder element(int tag, byte[] content) {
        if (longLengths) {
            raw(1, tag).raw(1, TWO_LENGTH_BYTES).raw(Short.BYTES, content.length);
        } else {
            byte[] header = new byte[Ber.size(content.length) - content.length];
            Ber.putHeader(header, 0, tag, content.length);
            raw(header);
        }
        return raw(content);
    }

    BerBuilder text(int tag, String text) {
        return element(tag, text.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** A number of a fixed size, as SV writes them. */
    BerBuilder number(int tag, int size, long value) {
        return element(tag, bigEndian(size, value));
    }

    /** Bytes without a header. */
    BerBuilder raw(int size, long value) {
        return raw(bigEndian(size, value));
    }

    BerBuilder raw(byte[] content) {
        bytes.writeBytes(content);
        return this;
    }

    /** The addresses, and a VLAN tag unless {@code vlanTci} is -1. */
    BerBuilder link(long destination, long source, int vlanTci) {
        raw(Ethernet.ADDRESS_BYTES, destination).raw(Ethernet.ADDRESS_BYTES, source);
        return vlanTci < 0 ? this : raw(Short.BYTES, Ethernet.TYPE_VLAN).raw(Short.BYTES, vlanTci);
    }

    /** The EtherType, the header that SV and GOOSE share, and the PDU. */
    BerBuilder payload(int etherType, int appId, boolean simulated, byte[] pdu) {
        raw(Short.BYTES, etherType).raw(Short.BYTES, appId).raw(Short.BYTES, SvFrame.HEADER_BYTES + pdu.length);
        return raw(Short.BYTES, simulated ? SvFrame.SIMULATED : 0)
                .raw(Short.BYTES, 0)
                .raw(pdu);
    }

    int size() {
        return bytes.size();
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }

    private static byte[] bigEndian(int size, long value) {
        byte[] content = new byte[size];
        BigEndian.put(content, 0, size, value);
        return content;
    }
}
