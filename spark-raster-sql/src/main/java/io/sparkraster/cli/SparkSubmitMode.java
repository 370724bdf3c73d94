package io.sparkraster.cli;

import java.net.URI;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** What differs when spark-submit, not a launcher, has started this process. */
final class SparkSubmitMode {
    private SparkSubmitMode() {}

    /** In cluster mode the log is all that is kept of a job, and YARN takes any {@code System.exit} for a failure. */
    static boolean isInCluster() {
        return "cluster".equals(System.getProperty("spark.submit.deployMode"));
    }

    /** spark-submit has started the log already, so that naming a configuration in a property comes too late. */
    static void reloadLog(String configuration) {
        // Spark installs its defaults once more when it next logs, so that has to come first.
        new SparkConf(false).initializeLogIfNecessary(false, true);
        ((LoggerContext) LogManager.getContext(false)).setConfigLocation(URI.create(configuration));
    }

    /** Tells the cluster's manager that the job has ended. An embedded Spark exits sooner without. */
    static void stopSpark() {
        if (isSubmitted() && SparkSession.getDefaultSession().isDefined()) {
            SparkSession.getDefaultSession().get().stop();
        }
    }

    static boolean isSubmitted() {
        return System.getProperty("spark.submit.deployMode") != null;
    }
}
