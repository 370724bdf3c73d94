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
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A file of a scene with its header, and what is wanted of it.
 *
 * @param choice null for all its bands, unnamed
 * @param listed for each band of the file in turn; may be shorter
 */
public record SceneFile(@Nullable BandChoice choice, InputFile file, RasterInfo info, List<CatalogueFacts> listed) {
    CatalogueFacts listed(int number) {
        return number <= listed.size() ? listed.get(number - 1) : CatalogueFacts.NONE;
    }

    @Nullable
    Crs crs() {
        return info.crs() != null ? info.crs() : listed(1).crs();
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
