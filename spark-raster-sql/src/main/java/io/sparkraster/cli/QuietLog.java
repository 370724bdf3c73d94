package io.sparkraster.cli;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.Slf4JLoggerFactory;
import org.apache.spark.SparkContext;

/** Keeps the logs of Spark and its libraries off the command line. */
final class QuietLog {
    private static final String CONFIGURATION = "classpath:io/sparkraster/cli/quiet-log4j2.properties";
    private static final String PROVIDER = "slf4j.provider";

    private QuietLog() {}

    /** Call before anything logs. */
    static void install() {
        System.setProperty("log4j2.configurationFile", CONFIGURATION);
        if (SparkSubmitMode.isSubmitted()) {
            SparkSubmitMode.reloadLog(CONFIGURATION);
        } else {
            // Log4j then need not start at all, which saves loading a thousand classes.
            System.setProperty(PROVIDER, "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
            // Netty would pass over a silent SLF4J, and start Log4j.
            InternalLoggerFactory.setDefaultFactory(Slf4JLoggerFactory.INSTANCE);
        }
        System.setErr(new QuietStream(System.err));
    }

    /** Turns off a log that was started in spite of {@link #install}, or without it. */
    static void silence(SparkContext context) {
        if (System.getProperty(PROVIDER) == null) {
            context.setLogLevel("OFF");
        }
    }
}
