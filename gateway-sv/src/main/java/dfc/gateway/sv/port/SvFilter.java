package dfc.gateway.sv.port;

import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.host.NativeBlock;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;

/** Keeps other traffic in the kernel: a frame passes if it is SV, or is tagged and has SV's EtherType where tags can put it. */
final class SvFilter {
    static final int INSTRUCTION_BYTES = 8;

    private static final List<Integer> TAG_TYPES =
            List.of(Ethernet.TYPE_VLAN, Ethernet.TYPE_OUTER_VLAN, Ethernet.TYPE_HSR);
    /** Behind up to two VLAN tags and an HSR tag. */
    private static final List<Integer> TAGGED_TYPE_AT = List.of(16, 18, 20, 22, 26);

    /** IEEE 802's Local Experimental EtherType 1, in which the halves of a pair tell each other of a holdover. */
    private static final int HANDOVER_TYPE = 0x88B5;

    private static final int LOAD_HALF = 0x28;
    private static final int JUMP_IF_EQUAL = 0x15;
    private static final int JUMP = 0x05;
    private static final int RETURN = 0x06;
    /** SKF_AD_OFF + SKF_AD_PKTTYPE. */
    private static final int PACKET_TYPE_AT = -0x1000 + 4;

    private static final int PACKET_OUTGOING = 4;

    private final int drop = 6 + TAG_TYPES.size() + 2 * TAGGED_TYPE_AT.size();
    private final int accept = drop + 1;
    private final NativeBlock program = new NativeBlock((accept + 1) * INSTRUCTION_BYTES);

    private SvFilter() {}

    /** In libpcap's language. */
    static String expression() {
        String tagged =
                TAG_TYPES.stream().map(type -> is(Ethernet.TYPE_AT, type)).collect(Collectors.joining(" or "));
        String behind =
                TAGGED_TYPE_AT.stream().map(at -> is(at, Ethernet.TYPE_SV)).collect(Collectors.joining(" or "));
        return is(Ethernet.TYPE_AT, Ethernet.TYPE_SV) + " or ((" + tagged + ") and (" + behind + "))";
    }

    /** In classic BPF. It also passes a pair's handovers, and drops what this machine sends, for kernels before PACKET_IGNORE_OUTGOING. */
    static NativeBlock program() {
        return new SvFilter().assemble();
    }

    private static String is(int at, int type) {
        return "ether[" + at + ":2] = " + type;
    }

    private NativeBlock assemble() {
        put(LOAD_HALF, 0, PACKET_TYPE_AT);
        jumpIfEqual(PACKET_OUTGOING, drop);
        put(LOAD_HALF, 0, Ethernet.TYPE_AT);
        jumpIfEqual(Ethernet.TYPE_SV, accept);
        jumpIfEqual(HANDOVER_TYPE, accept);
        int tagged = next() + TAG_TYPES.size() + 1;
        TAG_TYPES.forEach(type -> jumpIfEqual(type, tagged));
        put(JUMP, 0, distanceTo(drop));
        for (int at : TAGGED_TYPE_AT) {
            put(LOAD_HALF, 0, at);
            jumpIfEqual(Ethernet.TYPE_SV, accept);
        }
        put(RETURN, 0, 0);
        put(RETURN, 0, Integer.MAX_VALUE);
        return program;
    }

    private void jumpIfEqual(int value, int target) {
        put(JUMP_IF_EQUAL, distanceTo(target), value);
    }

    private int distanceTo(int target) {
        return target - next() - 1;
    }

    private int next() {
        return program.bytes().position() / INSTRUCTION_BYTES;
    }

    private void put(int code, int jumpIfTrue, int operand) {
        ByteBuffer bytes = program.bytes();
        bytes.putShort((short) code).put((byte) jumpIfTrue).put((byte) 0).putInt(operand);
    }
}
