package io.sparkraster.source;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A condition on scenes that can be put to them before their files are opened. */
interface SceneFilter {
    boolean usesDatetime();

    /** The positions of the scenes that may meet it. */
    BitSet accept(List<SceneLabel> scenes);

    default <T> List<T> keep(List<T> scenes, Function<T, SceneLabel> label, Predicate<T> exempt) {
        BitSet accepted = accept(scenes.stream().map(label).toList());
        return IntStream.range(0, scenes.size())
                .filter(i -> accepted.get(i) || exempt.test(scenes.get(i)))
                .mapToObj(scenes::get)
                .toList();
    }
}
