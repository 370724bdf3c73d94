package io.sparkraster.cli;

import io.sparkraster.RasterException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;

/** Finds what to tell the user among the layers of exceptions that Spark wraps around a failure. */
final class Failures {
    private static final int MOST_CAUSES = 32;

    private Failures() {}

    static String describe(Throwable failure) {
        List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .toList();
        for (Throwable cause : causes) {
            if (cause instanceof RasterException) {
                return String.valueOf(cause.getMessage());
            }
        }
        for (Throwable cause : causes) {
            if (cause instanceof OutOfMemoryError) {
                return "Out of memory. Give more with --driver-memory, or on a cluster with"
                        + " --conf spark.executor.memory=...";
            }
            if (cause instanceof AnalysisException analysis) {
                return firstLine(analysis.getSimpleMessage());
            }
        }
        Throwable root = causes.get(causes.size() - 1);
        return firstLine(root instanceof SparkThrowable ? String.valueOf(root.getMessage()) : root.toString())
                + "\nRun again with --verbose for details.";
    }

    private static String firstLine(String text) {
        return text.strip().lines().findFirst().orElse("");
    }
}
