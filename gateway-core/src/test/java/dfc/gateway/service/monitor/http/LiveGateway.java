package dfc.gateway.service.monitor.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dfc.gateway.service.link.Json;
import dfc.gateway.testing.Machine;
import dfc.gateway.testing.NetworkNamespace;
import dfc.gateway.testing.Outcome;
import dfc.gateway.testing.Running;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.stream.Stream;

/** The packaged product between two cables, in a network of its own, where its default address is free. */
public final class LiveGateway implements AutoCloseable {
    public static final InetSocketAddress ADDRESS = new InetSocketAddress("127.0.0.1", 9850);

    private static final String PRODUCT = "target/app/bin/dfc-gateway";

    public final NetworkNamespace network =
            NetworkNamespace.create().veth("unit", "gw-in").veth("gw-out", "relay");
    private final Running gateway;

    public LiveGateway(String javaOptions, String flags) {
        Machine.requireTool("curl");
        ProcessBuilder run = product("run --input gw-in --output gw-out " + flags);
        run.environment().put("DFC_JAVA_OPTS", javaOptions);
        gateway = Machine.start(run);
        gateway.awaitOutput("is ready");
    }

    public Running simulate(String flags) {
        return Machine.start(product("simulate --output unit " + flags));
    }

    public JsonNode status() {
        return json("http://127.0.0.1:9850/api/status");
    }

    /** What a server inside the network answers to curl with these arguments, or a missing node if none does. */
    public JsonNode json(String... arguments) {
        Stream<String> curl = Stream.of("curl", "--silent", "--noproxy", "*", "--max-time", "60");
        Outcome answer = network.run(Stream.concat(curl, Stream.of(arguments)).toArray(String[]::new));
        try {
            return answer.out().startsWith("{") ? Json.read(answer.out(), JsonNode.class) : MissingNode.getInstance();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Ahead of whatever else the machine does, so that only the test's own clients compete with
     * the frames.
     */
    private ProcessBuilder product(String arguments) {
        String ahead = "echo -15 >/proc/self/autogroup; exec nice -n -15 sh " + PRODUCT + " " + arguments;
        return network.command("setsid", "sh", "-c", ahead);
    }

    @Override
    public void close() {
        gateway.close();
        network.close();
    }
}
