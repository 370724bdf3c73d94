package io.sparkraster.regions;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Union-find with path halving. A set is known by its smallest member. */
final class DisjointSets {
    private int[] parent;
    private int size;

    DisjointSets(int size) {
        this.parent = IntStream.range(0, size).toArray();
        this.size = size;
    }

    int size() {
        return size;
    }

    /** Adds a set of one, and returns its member. */
    int add() {
        if (size == parent.length) {
            parent = Arrays.copyOf(parent, Math.max(64, 2 * size));
        }
        parent[size] = size;
        return size++;
    }

    int find(int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    void unite(int a, int b) {
        int first = find(a);
        int second = find(b);
        parent[Math.max(first, second)] = Math.min(first, second);
    }
}
