package io.sparkraster.scene;

import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.RasterInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file of a scene with its header, and what is wanted of it.
 *
 * @param choice null for all its bands, unnamed
 * @param listed for each band of the file, or of a time step, in turn; the last holds for any further ones
 */
public record SceneFile(@Nullable BandChoice choice, InputFile file, RasterInfo info, List<CatalogueFacts> listed) {
    CatalogueFacts listed(int number) {
        if (listed.isEmpty()) {
            return CatalogueFacts.NONE;
        }
        Instant step = info.band(number).datetime();
        long before = IntStream.range(1, number)
                .filter(other -> Objects.equals(info.band(other).datetime(), step))
                .count();
        return listed.get((int) Math.min(before, listed.size() - 1));
    }

    @Nullable
    Crs crs() {
        String definition = listed(1).crs();
        return info.crs() != null || definition == null ? info.crs() : Crs.of(definition);
    }

    @Nullable
    Affine transform() {
        Grid grid = listed(1).grid();
        boolean listedFits = grid != null && grid.width() == info.width() && grid.height() == info.height();
        return info.transform() == null && grid != null && listedFits ? grid.transform() : info.transform();
    }

    Grid grid() {
        Affine transform = transform();
        return transform == null ? info.grid() : new Grid(transform, info.width(), info.height());
    }

    /** The numbers of the bands of each time step; empty if the bands are not time steps. */
    Map<Instant, List<Integer>> timeSteps() {
        Map<Instant, List<Integer>> steps = new TreeMap<>();
        for (int number = 1; number <= info.bands().size(); number++) {
            Instant datetime = info.band(number).datetime();
            if (datetime == null) {
                return Map.of();
            }
            steps.computeIfAbsent(datetime, step -> new ArrayList<>()).add(number);
        }
        return steps;
    }
}
