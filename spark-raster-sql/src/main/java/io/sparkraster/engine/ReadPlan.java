package io.sparkraster.engine;

import io.sparkraster.scene.Scene;
import io.sparkraster.scene.UnitCheck;
import io.sparkraster.source.Archive;
import java.util.List;
import java.util.Objects;

/** Scenes as their files hold them. */
record ReadPlan(Archive archive) implements RasterPlan {
    @Override
    public List<String> bandNames() {
        return archive.bandNames();
    }

    /** In the order of the paths as given, and then by name and time. */
    @Override
    public LayerSet layers(LayerRequest request) {
        List<Scene> scenes =
                archive.scenes(request.filters(), Objects.requireNonNullElse(request.nearby(), footprint -> true));
        UnitCheck.warnIfMixed(scenes, request.bands());
        return LayerSet.ofScenes(archive, archive.inOrderOfPaths(scenes), request);
    }

    @Override
    public String describe() {
        return "read(" + archive + ")";
    }
}
