package dfc.gateway.bench.speed;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The programs that the benchmarks run. Paths are from the project's root. */
final class Tools {
    static final String GATEWAY = "gateway-core/target/app/bin/dfc-gateway";
    static final Path SCRATCH = Path.of("bench/target");

    private Tools() {}

    /** Builds one of the C programs, and returns its path. */
    static String compile(String name) throws IOException, InterruptedException {
        String program = SCRATCH.resolve(name).toString();
        run(
                "gcc",
                "-O3",
                "-march=native",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-DRATE=" + Speed.setting("DFC_BENCH_RATE", 4800),
                "-o",
                program,
                "bench/src/main/c/" + name + ".c",
                "-lpcap",
                "-lm");
        return program;
    }

    /** Lists among the words are spread out. */
    static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(Stream.of(words)
                        .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                        .map(String::valueOf)
                        .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    static String run(Object... words) throws IOException, InterruptedException {
        return run(command(words));
    }

    /** Returns what it printed. */
    static String run(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command.command()) + ": exit " + process.exitValue());
        }
        return output.strip();
    }
}
