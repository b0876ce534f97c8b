package dfc.gateway.sv.port;

import dfc.gateway.sv.host.Host;
import java.io.IOException;
import java.util.Locale;

/** How an interface is opened. Every IOException has one whole line for the user as its message. */
public enum PortKind {
    /** The ring on Linux, and libpcap elsewhere. */
    AUTO,
    /** AF_PACKET, with no allocation per frame. */
    RING,
    /** libpcap through pcap4j: portable, but it allocates for each frame. */
    PCAP;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** What AUTO means on this machine. */
    public PortKind resolved() {
        if (this != AUTO) {
            return this;
        }
        return Host.isLinux() ? RING : PCAP;
    }

    /** The interface must exist. It may be down. */
    public LiveInput openInput(String name) throws IOException {
        Link link = link(name);
        return watched(resolved() == RING ? new RingInput(link) : new PcapInput(link));
    }

    /** The interface must exist. It may be down. */
    public LiveOutput openOutput(String name) throws IOException {
        Link link = link(name);
        return watched(resolved() == RING ? new RingOutput(link) : new PcapOutput(link));
    }

    private Link link(String name) throws IOException {
        if (resolved() == RING || Host.isLinux()) {
            Host.requireLinux("--port " + resolved().label());
        }
        return new Link(name);
    }

    private static <T extends LivePort> T watched(T port) throws IOException {
        try {
            port.start();
            return port;
        } catch (IOException e) {
            port.close();
            throw e;
        }
    }
}
