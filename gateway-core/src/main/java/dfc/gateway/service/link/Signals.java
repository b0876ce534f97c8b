package dfc.gateway.service.link;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.slf4j.LoggerFactory;

/** POSIX signals. The JDK's only way to them, sun.misc.Signal, cannot be named without a compiler warning. */
public final class Signals {
    private static final int SIGHUP = 1;

    private Signals() {}

    /**
     * As {@link #on}, also if the process began with SIGHUP ignored, as the launcher and nohup have it. The JVM leaves an
     * ignored signal alone, so a function that does nothing takes it first.
     */
    public static void onHangUp(Runnable action) {
        try {
            NativeLibrary libc = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
            libc.getFunction("signal").invokeVoid(new Object[] {SIGHUP, libc.getFunction("getpid")});
        } catch (LinkageError e) {
            LoggerFactory.getLogger(Signals.class).debug("SIGHUP stays as it was", e);
        }
        on("HUP", action);
    }

    /** Runs the action, on a thread of its own, whenever the signal comes; {@code name} is such as HUP. */
    public static void on(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(Signals.class).warn("SIG{} cannot be handled on this system", name);
        }
    }
}
