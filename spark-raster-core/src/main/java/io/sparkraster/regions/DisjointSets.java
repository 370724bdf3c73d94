package io.sparkraster.regions;

import java.util.stream.IntStream;

/** Union-find with path halving. A set is known by its smallest member. */
final class DisjointSets {
    private final int[] parent;

    DisjointSets(int size) {
        this.parent = IntStream.range(0, size).toArray();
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
