package io.sparkraster.ops.zonal;

import java.util.ArrayList;
import java.util.List;

/**
 * Joins neighbouring tasks while many remain, since each costs Spark time to start and finish. The last ones stay
 * short, so that the cores end together.
 */
final class Taper {
    private static final int MOST_JOINED = 4;
    /** A task gets at most half of a core's share of what remains, which allows for tasks of unequal cost. */
    private static final int TASKS_LEFT_PER_CORE = 2;

    private Taper() {}

    static <T> List<List<T>> join(List<List<T>> tasks, int cores) {
        List<List<T>> joined = new ArrayList<>();
        for (int next = 0; next < tasks.size(); ) {
            int count = Math.max(1, Math.min(MOST_JOINED, (tasks.size() - next) / (TASKS_LEFT_PER_CORE * cores)));
            joined.add(tasks.subList(next, next + count).stream()
                    .flatMap(List::stream)
                    .toList());
            next += count;
        }
        return joined;
    }
}
