package io.sparkraster.catalyst;

import java.util.Optional;
import java.util.function.Supplier;

/** Whether this Java and this Spark can run the jar. It is compiled for Java 8, and links against neither. */
public final class Platform {
    private static final int OLDEST_JAVA = 17;
    /** Later ones refuse {@code Subject.getSubject}, which Hadoop calls up to 3.4.2. */
    private static final int NEWEST_JAVA_OF_OLDER_HADOOP = 22;

    private Platform() {}

    /** Ends the process with one line of explanation, unless all is well. */
    public static void main(String... ignored) {
        obstacle().ifPresent(obstacle -> {
            System.err.println("error: " + obstacle);
            System.exit(1);
        });
    }

    /** For where a user's own job first reaches the jar. */
    public static void require() {
        obstacle().ifPresent(obstacle -> {
            throw new IllegalStateException(obstacle);
        });
    }

    /** What is wrong and what to do, in one line; empty if all is well. */
    public static Optional<String> obstacle() {
        return obstacle(
                System.getProperty("java.specification.version"),
                version("org.apache.spark.package", "SPARK_VERSION"),
                // Asked only if it matters: it starts the log, before the command line has quietened it.
                () -> version("org.apache.hadoop.util.VersionInfo", "getVersion")
                        .orElse(""));
    }

    static Optional<String> obstacle(String javaVersion, Optional<String> spark, Supplier<String> hadoop) {
        int java = Integer.parseInt(javaVersion.replaceFirst("^1\\.", ""));
        if (java < OLDEST_JAVA) {
            return Optional.of("spark-raster needs Java 17 or 21, but this is Java " + java
                    + ". Install one of them, and set JAVA_HOME to it.");
        }
        if (!spark.isPresent()) {
            return Optional.of("Spark's jars are not on the class path. Run this jar with spark-submit,"
                    + " or use the spark-raster command.");
        }
        if (!spark.get().startsWith("4.")) {
            return Optional.of("spark-raster needs Spark 4.x, but this is Spark " + spark.get()
                    + ". Run it on Spark 4, such as that of: pip install 'pyspark==4.*'");
        }
        if (java > NEWEST_JAVA_OF_OLDER_HADOOP && hadoop.get().matches("3\\.([0-3]\\..*|4\\.[0-2](\\D.*)?)")) {
            return Optional.of("Spark " + spark.get() + " does not run on Java " + java
                    + ". Install Java 17 or 21, and set JAVA_HOME to it.");
        }
        return Optional.empty();
    }

    private static Optional<String> version(String className, String method) {
        try {
            return Optional.of(
                    String.valueOf(Class.forName(className).getMethod(method).invoke(null)));
        } catch (ReflectiveOperationException | NoClassDefFoundError absent) {
            return Optional.empty();
        }
    }
}
