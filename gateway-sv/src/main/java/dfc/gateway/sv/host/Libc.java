package dfc.gateway.sv.host;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.util.Locale;

/**
 * The C library of 64-bit Linux, for this module's packages. It is mapped directly, and pointers are the addresses of {@link
 * NativeBlock}s, so that a call converts and allocates nothing. Check {@link Host#isLinux} before the first use.
 */
public final class Libc {
    public static final int AF_UNIX = 1;
    public static final int SOCK_DGRAM = 2;
    public static final int SOCK_CLOEXEC = 0x80000;
    public static final int MSG_DONTWAIT = 0x40;
    public static final int EPERM = 1;

    static {
        Native.register(Libc.class, Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    /** Of this thread's last call. */
    public static int errno() {
        return Native.getLastError();
    }

    /** Of this thread's last call, such as {@code no such device}. */
    public static String lastError() {
        return strerror(errno()).toLowerCase(Locale.ROOT);
    }

    public static native int socket(int domain, int type, int protocol);

    public static native int socketpair(int domain, int type, int protocol, long pair);

    public static native int bind(int socket, long address, int length);

    public static native int getsockname(int socket, long address, long length);

    public static native int setsockopt(int socket, int level, int option, long value, int length);

    public static native int getsockopt(int socket, int level, int option, long value, long length);

    public static native int ioctl(int descriptor, long request, long argument);

    public static native int poll(long descriptors, long count, int timeoutMillis);

    public static native int ppoll(long descriptors, long count, long timeout, long signals);

    public static native long send(int socket, long buffer, long length, int flags);

    public static native long recv(int socket, long buffer, long length, int flags);

    public static native long mmap(long address, long length, int protection, int flags, int descriptor, long offset);

    public static native int munmap(long address, long length);

    public static native int close(int descriptor);

    static native long sendto(int socket, long buffer, long length, int flags, long address, int addressLength);

    static native int clock_gettime(int clock, long time);

    static native int adjtimex(long timex);

    static native int nice(int increment);

    static native int sched_setaffinity(int thread, long size, long mask);

    static native int pthread_setschedparam(long thread, int policy, long parameter);

    static native long pthread_self();

    static native int setpriority(int which, int thread, int nice);

    static native long syscall(long number, long first, long second, long third, long fourth);

    static native String strerror(int errno);
}
