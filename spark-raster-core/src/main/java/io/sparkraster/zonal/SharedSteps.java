package io.sparkraster.zonal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Numbered steps that are each done once, by whichever of the threads that need them all gets there first. */
final class SharedSteps {
    private final int count;
    private final AtomicInteger next = new AtomicInteger();
    private final Object[] locks;
    private final boolean[] done;

    SharedSteps(int count) {
        this.count = count;
        this.locks = new Object[count];
        this.done = new boolean[count];
        Arrays.setAll(locks, i -> new Object());
    }

    /** Returns when all are done. A step that failed in another thread is tried again in this one. */
    void complete(IntConsumer step) {
        while (next.get() < count) {
            int claimed = next.getAndIncrement();
            if (claimed < count) {
                ensure(claimed, step);
            }
        }
        for (int i = 0; i < count; i++) {
            ensure(i, step);
        }
    }

    private void ensure(int index, IntConsumer step) {
        synchronized (locks[index]) {
            if (!done[index]) {
                step.accept(index);
                done[index] = true;
            }
        }
    }
}
