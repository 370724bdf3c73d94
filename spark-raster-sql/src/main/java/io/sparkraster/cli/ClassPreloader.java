package io.sparkraster.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;

/**
 * Loads the classes that a command will probably need on a core of its own, while Spark starts on another. It
 * initialises none: Spark's would deadlock if two threads did that at once.
 */
final class ClassPreloader {
    /** Names a file that {@code -XX:DumpLoadedClassList} wrote, when the launcher made its archive of classes. */
    private static final String LIST = "sparkraster.classes";

    /** {@link ClassArchiveRun} runs the commonest commands first. From this class on, the list serves mostly SQL. */
    private static final String FIRST_OF_SQL = "io/sparkraster/cli/SqlScript";

    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private static volatile boolean stopped;

    private ClassPreloader() {}

    static void start(boolean forSql) {
        String list = System.getProperty(LIST);
        if (list != null && Runtime.getRuntime().availableProcessors() > 1 && !STARTED.getAndSet(true)) {
            Thread thread =
                    new Thread(() -> load(Path.of(list), forSql, ClassPreloader.class.getClassLoader()), "classes");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Once tasks run, no core is spare. */
    static void stopAtFirstJob(SparkContext context) {
        if (STARTED.get() && !stopped) {
            context.addSparkListener(new SparkListener() {
                @Override
                public void onJobStart(SparkListenerJobStart job) {
                    stopped = true;
                }
            });
        }
    }

    /** Returns how many it found. One that is missing is left to the code that needs it. */
    static int load(Path list, boolean forSql, ClassLoader loader) {
        int found = 0;
        try (BufferedReader lines = Files.newBufferedReader(list)) {
            for (String line = lines.readLine(); line != null && !stopped; line = lines.readLine()) {
                if (!forSql && line.startsWith(FIRST_OF_SQL)) {
                    break;
                }
                // Others are comments, or describe lambdas.
                if (!line.isEmpty() && Character.isJavaIdentifierStart(line.charAt(0))) {
                    int end = line.indexOf(' ');
                    found += exists((end < 0 ? line : line.substring(0, end)).replace('/', '.'), loader) ? 1 : 0;
                }
            }
        } catch (IOException unreadable) {
            // The command only starts more slowly.
        }
        return found;
    }

    private static boolean exists(String name, ClassLoader loader) {
        try {
            Class.forName(name, false, loader);
            return true;
        } catch (ClassNotFoundException | LinkageError missing) {
            return false;
        }
    }
}
