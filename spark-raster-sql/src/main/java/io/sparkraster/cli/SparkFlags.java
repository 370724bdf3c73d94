package io.sparkraster.cli;

import io.sparkraster.Spelling;
import io.sparkraster.catalyst.Sessions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that starts Spark. They win over spark-submit's settings, and those over ours. */
final class SparkFlags {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String ONE_JVM = "local(\\[.*])?";

    @Spec(Spec.Target.MIXEE)
    @SuppressWarnings("NullAway.Init") // picocli sets it
    private CommandSpec spec;

    @Option(names = "--master", paramLabel = "URL", description = "Spark's master. Default: local[*].")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark setting. May be repeated.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--driver-memory", paramLabel = "SIZE", description = "The heap of this process, such as 4g.")
    private @Nullable String driverMemory;

    /** For a command that is not made from annotations. */
    static SparkFlags addTo(CommandSpec command) {
        SparkFlags flags = new SparkFlags();
        flags.spec = command;
        command.addMixin("spark", CommandSpec.forAnnotatedObject(flags));
        return flags;
    }

    /** Starts Spark, or returns the one that runs. */
    SparkSession session() {
        ClassPreloader.start(spec.userObject() instanceof SqlCommand);
        Main main = (Main) spec.root().userObject();
        SparkSession spark = Sessions.getOrCreate(conf());
        ClassPreloader.stopAtFirstJob(spark.sparkContext());
        main.memory().attach(spark.sparkContext());
        if (!main.verbose() && !SparkSubmitMode.isInCluster()) {
            QuietLog.silence(spark.sparkContext());
        }
        if (Boolean.getBoolean("sparkraster.terminal") && !main.verbose()) {
            spark.sparkContext().addSparkListener(new ProgressBar(main.err()));
        }
        return spark;
    }

    SparkConf conf() {
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        if (master != null) {
            conf.setMaster(master);
        }
        if (driverMemory != null) {
            // The launcher has sized the heap already; this only tells Spark.
            conf.set("spark.driver.memory", driverMemory);
        }
        conf.setIfMissing("spark.master", "local[*]")
                .setIfMissing("spark.app.name", spec.root().name())
                .setIfMissing("spark.sql.session.timeZone", "UTC")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setExecutorEnv(Spelling.VARIABLE, Spelling.current().name());
        String url = conf.get("spark.master");
        if (url.startsWith("local")) {
            embed(conf);
        }
        if (url.matches(ONE_JVM)) {
            // Otherwise a task that runs out of memory ends the whole process, and the job never learns why.
            conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
            // Tasks use the driver's own objects, and never read these bytes.
            conf.setIfMissing("spark.broadcast.compress", "false").setIfMissing("spark.broadcast.checksum", "false");
        }
        String jar = System.getProperty("sparkraster.jar");
        if (jar != null && !url.matches(ONE_JVM)) {
            conf.set("spark.jars", conf.contains("spark.jars") ? conf.get("spark.jars") + "," + jar : jar);
        }
        return conf;
    }

    /** An embedded Spark listens only on loopback, and leaves nothing in the working folder. */
    private static void embed(SparkConf conf) {
        String warehouse = java.nio.file.Path.of(
                        System.getProperty("java.io.tmpdir"), "spark-raster-" + System.getProperty("user.name"))
                .toUri()
                .toString();
        conf.setIfMissing("spark.driver.host", LOOPBACK)
                .setIfMissing("spark.driver.bindAddress", LOOPBACK)
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.sql.warehouse.dir", warehouse)
                .setIfMissing(
                        "spark.sql.shuffle.partitions",
                        String.valueOf(4 * Runtime.getRuntime().availableProcessors()));
    }
}
