package io.sparkraster.zonal;

import io.sparkraster.tile.PixelBatch;
import org.jspecify.annotations.Nullable;

/** Orders the pixels of a batch by class, with a counting sort. Reusable. */
final class ClassSplit {
    private final long[] classes = new long[PixelBatch.CAPACITY];
    private final int[] ends = new int[PixelBatch.CAPACITY];
    private final int[] partOfPixel = new int[PixelBatch.CAPACITY];
    private final int[] order = new int[PixelBatch.CAPACITY];
    private int parts;

    /** Without {@code pixelClasses}, all pixels form one part. */
    void split(double @Nullable [] pixelClasses, int size) {
        parts = 0;
        for (int i = 0, part = 0; i < size; i++) {
            long pixelClass =
                    pixelClasses == null || Double.isNaN(pixelClasses[i]) ? Tally.NO_CLASS : (long) pixelClasses[i];
            if (parts == 0 || classes[part] != pixelClass) {
                part = partOf(pixelClass);
            }
            partOfPixel[i] = part;
            ends[part]++;
        }
        for (int part = 0, start = 0; part < parts; part++) {
            int count = ends[part];
            ends[part] = start;
            start += count;
        }
        for (int i = 0; i < size; i++) {
            order[ends[partOfPixel[i]]++] = i;
        }
    }

    private int partOf(long pixelClass) {
        for (int part = 0; part < parts; part++) {
            if (classes[part] == pixelClass) {
                return part;
            }
        }
        classes[parts] = pixelClass;
        ends[parts] = 0;
        return parts++;
    }

    int parts() {
        return parts;
    }

    long pixelClass(int part) {
        return classes[part];
    }

    int start(int part) {
        return part == 0 ? 0 : ends[part - 1];
    }

    int end(int part) {
        return ends[part];
    }

    /** The index in the batch of the pixel at this place, from {@link #start} to {@link #end}. */
    int pixel(int place) {
        return order[place];
    }
}
