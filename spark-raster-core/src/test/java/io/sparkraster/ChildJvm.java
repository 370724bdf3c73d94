package io.sparkraster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a test's {@code main} in a JVM of its own, for what depends on the heap or the environment. */
public final class ChildJvm {
    private static final int PATIENCE_SECONDS = 180;

    private ChildJvm() {}

    /** Returns what it printed. Fails if it does not end, or ends with an error. */
    public static String run(Class<?> main, String maxHeap, Map<String, String> environment, Object... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + maxHeap,
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        Path log = Files.createTempFile("child", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Process child = builder.start();
        try {
            boolean ended = child.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
            String printed = new String(Files.readAllBytes(log), UTF_8);
            assertThat(ended && child.exitValue() == 0)
                    .as("%s, after:%n%s", ended ? "It failed" : "It hangs", printed)
                    .isTrue();
            return printed;
        } finally {
            child.destroyForcibly();
            Files.delete(log);
        }
    }
}
