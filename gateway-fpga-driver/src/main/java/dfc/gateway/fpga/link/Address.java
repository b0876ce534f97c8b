package dfc.gateway.fpga.link;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a device is.
 *
 * @param kind {@code uart} or {@code pcie}
 * @param baud the line's speed; for PCIe, that of a line that carries as much
 */
public record Address(String kind, Path device, int baud) {
    /** A start bit, eight data bits and a stop bit. */
    public static final int BITS_PER_BYTE = 10;

    private static final int MIN_BAUD = 115_200;
    private static final int MAX_BAUD = 12_000_000;

    /** Assumes that reading a word from the BAR takes a microsecond. */
    private static final int PCIE_BAUD = 1_000_000 * Integer.BYTES * BITS_PER_BYTE;

    private static final Pattern UART = Pattern.compile("uart:([^@\\p{Cntrl}]+)(?:@(.*))?");
    private static final Pattern PCIE = Pattern.compile("pcie:(\\P{Cntrl}+)");

    /** Reads {@code uart:DEVICE[@BAUD]} or {@code pcie:DEVICE}. The exception's message is for the user. */
    public static Address parse(String spec) {
        Matcher pcie = PCIE.matcher(spec);
        if (pcie.matches()) {
            return new Address("pcie", Path.of(pcie.group(1)), PCIE_BAUD);
        }
        Matcher uart = UART.matcher(spec);
        if (!uart.matches()) {
            throw new IllegalArgumentException(
                    "\"" + spec + "\" is not a backend; write software, uart:DEVICE[@BAUD] or pcie:DEVICE");
        }
        String digits = uart.group(2) == null ? String.valueOf(MAX_BAUD) : uart.group(2);
        int baud = digits.matches("[0-9]{1,9}") ? Integer.parseInt(digits) : 0;
        if (baud < MIN_BAUD || baud > MAX_BAUD) {
            throw new IllegalArgumentException(
                    "\"" + digits + "\" is not a baud rate; write a number from " + MIN_BAUD + " to " + MAX_BAUD);
        }
        return new Address("uart", Path.of(uart.group(1)), baud);
    }

    public boolean serial() {
        return kind.equals("uart");
    }

    Transport open() throws IOException {
        if (!Files.exists(device)) {
            throw new IOException("no such device; check that the board is connected and "
                    + (serial() ? "look in /dev/serial/by-id" : "that the xdma driver is loaded"));
        }
        if (!Files.isReadable(device) || !Files.isWritable(device)) {
            throw denied();
        }
        return serial() ? new SerialLine(this) : new Mailbox(this);
    }

    IOException denied() {
        return new IOException("permission denied; "
                + (serial() ? "add the user to the device's group, usually dialout" : "grant it with a udev rule")
                + ", and under systemd allow it with DeviceAllow=");
    }

    static IOException inUse() {
        return new IOException("another process is using the device; stop that one first");
    }
}
