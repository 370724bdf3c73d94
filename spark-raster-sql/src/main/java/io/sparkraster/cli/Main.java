package io.sparkraster.cli;

import io.sparkraster.Spelling;
import io.sparkraster.Warnings;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line. Results go to standard output; progress, warnings and errors to standard error. */
@Command(
        name = "spark-raster",
        description = "Raster analysis on Apache Spark.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Main.Version.class,
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        usageHelpWidth = 110,
        sortOptions = false)
public final class Main {
    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    private final PrintStream out;
    private final PrintStream err;
    private final ExitReporter ending;
    private final MemoryWatch memory = new MemoryWatch();
    private final ReadReport reads = new ReadReport();

    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show Spark's log, and stack traces.")
    private boolean verbose;

    Main(PrintStream out, PrintStream err) {
        this(out, err, new ExitReporter(err));
    }

    private Main(PrintStream out, PrintStream err, ExitReporter ending) {
        this.ending = ending;
        this.out = out;
        this.err = err;
    }

    public static void main(String[] args) {
        runAndExit(List.of(List.of(args)));
    }

    /** Runs the commands in turn, until one fails. */
    static void runAndExit(List<List<String>> commands) {
        boolean logs = commands.stream().anyMatch(args -> args.contains("--verbose")) || SparkSubmitMode.isInCluster();
        if (!logs && System.getProperty("log4j2.configurationFile") == null) {
            QuietLog.install();
        }
        PrintStream out = new PrintStream(
                new java.io.BufferedOutputStream(new FileOutputStream(FileDescriptor.out)),
                false,
                StandardCharsets.UTF_8);
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        ExitReporter ending = new ExitReporter(err);
        // In cluster mode the process is the cluster manager's.
        if (!SparkSubmitMode.isInCluster()) {
            ending.watch(logs);
        }
        int exit = 0;
        for (int i = 0; i < commands.size() && exit == 0; i++) {
            exit = run(commands.get(i).toArray(String[]::new), out, err, ending);
        }
        ending.finish();
        SparkSubmitMode.stopSpark();
        if (exit != 0 || !SparkSubmitMode.isInCluster()) {
            System.exit(exit);
        }
    }

    /** Runs one command and returns its exit code. Spark, if it was started, is left running. */
    static int run(String[] args, PrintStream out, PrintStream err) {
        return run(args, out, err, new ExitReporter(err));
    }

    private static int run(String[] args, PrintStream out, PrintStream err, ExitReporter ending) {
        Main main = new Main(out, err, ending);
        Set<String> said = ConcurrentHashMap.newKeySet();
        Consumer<String> previous = Warnings.redirect(warning -> {
            if (said.add(warning)) {
                err.println("warning: " + warning);
            }
        });
        Spelling spelling = Spelling.use(Spelling.FLAGS);
        try {
            int exit = main.commandLine(args).execute(args);
            if (exit == 0) {
                out.flush();
                main.reads.line().ifPresent(err::println);
            }
            return exit;
        } catch (VirtualMachineError | LinkageError error) {
            return main.report(error);
        } finally {
            out.flush();
            Warnings.redirect(previous);
            Spelling.use(spelling);
        }
    }

    /** Runs a command as part of this one. */
    int runNested(String[] args) {
        return run(args, out, err, ending);
    }

    PrintStream out() {
        return out;
    }

    PrintStream err() {
        return err;
    }

    ReadReport reads() {
        return reads;
    }

    MemoryWatch memory() {
        return memory;
    }

    boolean verbose() {
        return verbose;
    }

    /** With all commands, unless the first argument names one: each takes a while to make. */
    CommandLine commandLine(String... args) {
        Map<String, Supplier<CommandLine>> commands = Commands.byName();
        if (args.length > 0 && commands.containsKey(args[0])) {
            commands.keySet().retainAll(Set.of(args[0]));
        }
        CommandLine root = new CommandLine(this);
        commands.values().forEach(command -> root.addSubcommand(command.get()));
        return HelpPage.applyTo(root.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((misuse, given) -> {
                    err.println("error: " + misuse.getMessage());
                    err.printf(
                            "See '%s --help'.%n",
                            misuse.getCommandLine().getCommandSpec().qualifiedName());
                    return MISUSED;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure)));
    }

    private int report(Throwable failure) {
        if (verbose) {
            failure.printStackTrace(err);
        }
        ending.fail(Failures.describe(failure, memory));
        return FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"spark-raster " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
