package dfc.gateway.service;

import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The packaged product in a network of its own, with Wireshark's recorder. */
final class Testbed implements AutoCloseable {
    static final String PRODUCT = "target/app/bin/dfc-gateway";
    static final int HTTP_PORT = 9850;

    final NetworkNamespace network;

    /** On a busy machine a sender would otherwise lose its pace, and the gateway would rightly shed frames. */
    final boolean realtime = Machine.run("sh", "-c", "chrt -f 1 true").exitCode() == 0;

    Testbed() {
        Machine.requireTool("dumpcap");
        network = NetworkNamespace.create();
    }

    /** Returns once it is ready. */
    Running gateway(String... options) {
        return gateway(List.of(), options);
    }

    /** The same, with all its threads on one core. */
    Running gatewayOn(int core, String... options) {
        return gateway(List.of("taskset", "--cpu-list", String.valueOf(core)), options);
    }

    private Running gateway(List<String> launcher, String... options) {
        List<String> run = List.of("sh", PRODUCT, "run", "--priority", realtime ? "2" : "0");
        return started(
                network.start(Stream.of(launcher, run, List.of(options))
                        .flatMap(List::stream)
                        .toArray(String[]::new)),
                "is ready");
    }

    /** The first and the last core that this process may use. */
    static List<Integer> twoCores() throws IOException {
        String[] cores = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("Cpus_allowed_list:"))
                .findFirst()
                .orElseThrow()
                .split("\\D+");
        return List.of(Integer.valueOf(cores[1]), Integer.valueOf(cores[cores.length - 1]));
    }

    Running record(String name, Path recording) {
        return record(name, recording, "not ip6");
    }

    Running record(String name, Path recording, String filter) {
        return started(
                network.start("dumpcap", "-q", "-i", name, "-f", filter, "-B", "64", "-w", recording.toString()),
                "File:");
    }

    private static Running started(Running process, String sign) {
        try {
            process.awaitOutput(sign);
            return process;
        } catch (AssertionError e) {
            process.close();
            throw e;
        }
    }

    /** The whole answer, from the namespace's own loopback. */
    String get(String path) {
        try (Socket socket = network.call(() -> new Socket(InetAddress.getLoopbackAddress(), HTTP_PORT))) {
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        } catch (Exception e) {
            throw new AssertionError(path, e);
        }
    }

    @Override
    public void close() {
        network.close();
    }
}
