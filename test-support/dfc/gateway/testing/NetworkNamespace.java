package dfc.gateway.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.Function;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** A private network with its own loopback, for veth pairs. It needs root, and vanishes with the test's JVM at the latest. */
public final class NetworkNamespace implements AutoCloseable {
    private static final int CLONE_NEWNET = 0x40000000;

    /** Keeps the namespace alive, until it is killed or its standard input closes. */
    private final Running holder;

    private NetworkNamespace() {
        holder = Machine.start("unshare", "--net", "sh", "-c", "ip link set lo up && echo ready && exec cat");
        holder.awaitOutput("ready");
    }

    /** Skips the test if the machine cannot make one. */
    public static NetworkNamespace create() {
        Machine.requireRoot();
        Stream.of("ip", "unshare", "nsenter").forEach(Machine::requireTool);
        Machine.require(Machine.run("unshare", "--net", "true").exitCode() == 0, "cannot make a network namespace");
        return new NetworkNamespace();
    }

    /** Lays a cable between two new interfaces, and waits until both ends are up. */
    public NetworkNamespace veth(String one, String other) {
        ip("link add " + one + " type veth peer name " + other);
        ip("link set " + one + " up");
        ip("link set " + other + " up");
        for (String end : List.of(one, other)) {
            Machine.await(end + " to come up", () -> ip("link show " + end).contains("state UP"));
        }
        return this;
    }

    /** Runs {@code ip} with these arguments, which must succeed, and returns what it printed. */
    public String ip(String arguments) {
        return run(("ip " + arguments).split(" ")).succeeded().out();
    }

    public Outcome run(String... command) {
        return Machine.run(command(command));
    }

    /** The process is the command itself, so signals reach it. */
    public Running start(String... command) {
        return Machine.start(command(command));
    }

    /** The command, set to run inside, for {@link Machine#start} or {@link Machine#run}. */
    public ProcessBuilder command(String... command) {
        return new ProcessBuilder(Stream.concat(Stream.of("nsenter", "--net=" + path()), Stream.of(command))
                .toList());
    }

    /** Runs a task on a thread that is inside. Sockets that it opens, and threads that it starts, stay inside. */
    public <T> T call(Callable<T> task) throws Exception {
        FutureTask<T> result = new FutureTask<>(() -> {
            int descriptor = libc("open", path(), 0);
            assertEquals(0, libc("setns", descriptor, CLONE_NEWNET), "setns");
            libc("close", descriptor);
            return task.call();
        });
        new Thread(result, "namespace").start();
        try {
            return result.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (Exception) e.getCause();
        }
    }

    @Override
    public void close() {
        holder.close();
    }

    private String path() {
        return "/proc/" + holder.pid() + "/ns/net";
    }

    private static int libc(String name, Object... arguments) {
        return Function.getFunction("c", name).invokeInt(arguments);
    }
}
