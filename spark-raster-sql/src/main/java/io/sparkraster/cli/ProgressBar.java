package io.sparkraster.cli;

import java.io.PrintStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Draws the running job's finished tasks on one line of a terminal, and wipes that line when the job ends. */
final class ProgressBar extends SparkListener {
    private static final int WIDTH = 40;
    private static final String WIPE = "\r\033[K";

    private final PrintStream terminal;
    private int total;
    private int done;
    private long started;

    ProgressBar(PrintStream terminal) {
        this.terminal = terminal;
    }

    @Override
    public void onJobStart(SparkListenerJobStart job) {
        total = 0;
        done = 0;
        started = job.time();
        for (int i = 0; i < job.stageInfos().size(); i++) {
            total += job.stageInfos().apply(i).numTasks();
        }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
        if (!task.taskInfo().successful()) {
            return;
        }
        done++;
        if (done >= total) {
            // Events arrive late: results may be on their way to the same terminal by now.
            return;
        }
        int filled = (int) ((long) WIDTH * done / total);
        // The cursor goes back to the start, so that whatever is printed next replaces the bar.
        terminal.printf(
                "%s[%s%s] %d/%d tasks, %d s\r",
                WIPE,
                "#".repeat(filled),
                "-".repeat(WIDTH - filled),
                done,
                total,
                (task.taskInfo().finishTime() - started) / 1000);
    }

    @Override
    public void onJobEnd(SparkListenerJobEnd job) {
        terminal.print("\033[K");
    }
}
