package io.sparkraster.source;

import io.sparkraster.catalyst.RowCondition;
import io.sparkraster.storage.Locations;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A condition on scenes that can be put to them before their files are opened. */
public interface SceneFilter {
    /** A query's condition on {@link SceneLabel#COLUMNS}, which Spark evaluates. */
    static SceneFilter of(RowCondition condition) {
        return new SceneFilter() {
            @Override
            public boolean usesDatetime() {
                return condition.columns().contains(ScanColumns.DATETIME);
            }

            @Override
            public BitSet accept(List<SceneLabel> scenes) {
                List<String> columns = condition.columns();
                return condition.accept(scenes.stream()
                        .map(scene -> columns.stream().map(scene::value).toArray())
                        .toList());
            }

            @Override
            public String toString() {
                return Locations.redact(condition.toString());
            }
        };
    }

    boolean usesDatetime();

    /** What takes this filter's place before an operation that needs all scenes, such as a mosaic; mostly nothing can. */
    default List<SceneFilter> beforeMerging() {
        return List.of();
    }

    /** Whether it chooses a batch of a resumed job that has results already, whose other scenes are best left unread. */
    default boolean resumes() {
        return false;
    }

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
