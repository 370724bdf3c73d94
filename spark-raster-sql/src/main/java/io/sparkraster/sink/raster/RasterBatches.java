package io.sparkraster.sink.raster;

import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.sink.resume.Backlog;
import io.sparkraster.sink.resume.Ledger;
import io.sparkraster.sink.resume.SceneStamp;
import io.sparkraster.source.SceneLabel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** One run of a resumed job into a folder of rasters. A file keeps its name whatever scenes come later. */
final class RasterBatches {
    /** Writes layers under these names, and replaces any such files. */
    interface FileWriter {
        List<RasterOutput.Written> write(LayerSet layers, List<String> names) throws IOException;
    }

    private final RasterPlan plan;
    private final Ledger ledger;
    private final Backlog backlog;
    private final String extension;
    private final FileWriter files;
    private final List<RasterOutput.Written> written = new ArrayList<>();

    RasterBatches(Dataset<Row> tiles, Ledger ledger, String extension, FileWriter files) {
        RasterPlan chain = RasterPlan.of(tiles);
        this.plan = chain;
        this.ledger = ledger;
        this.backlog = new Backlog(
                ledger,
                tiles,
                filters -> chain.layers(
                        LayerRequest.of(chain.bandNames()).withFilters(filters).forHeaders()));
        this.extension = extension;
        this.files = files;
    }

    List<RasterOutput.Written> write(@Nullable Integer batchSize) throws IOException {
        backlog.run(batchSize, Integer.MAX_VALUE, this::writeBatch);
        return written;
    }

    private void writeBatch(Backlog.Batch batch) throws IOException {
        LayerSet layers = plan.layers(LayerRequest.of(plan.bandNames()).withFilters(batch.filters()))
                .withoutCorruptScenes();
        List<SceneStamp> stamps = layers.infos().stream().map(SceneStamp::of).toList();
        Map<SceneStamp, Backlog.Group> groups = new HashMap<>();
        Map<String, SceneStamp> byName = new HashMap<>();
        stamps.forEach(layer -> byName.put(layer.scene(), layer));
        batch.groups()
                .forEach(group -> groups.put(
                        byName.getOrDefault(group.name(), group.layers().get(0)), group));
        List<String> names = names(stamps, groups);
        List<Ledger.Output> outputs = new ArrayList<>();
        for (int i = 0; i < stamps.size(); i++) {
            Backlog.Group group = groups.get(stamps.get(i));
            outputs.add(
                    group == null
                            ? Ledger.Output.of(names.get(i), List.of(stamps.get(i)))
                            : backlog.outputOf(group, names.get(i)));
        }
        if (groups.isEmpty()) {
            Set<String> withFile = stamps.stream().map(SceneStamp::scene).collect(Collectors.toSet());
            // Such as the scenes that a clip misses.
            List<SceneStamp> others = backlog.sound(batch.scenes()).stream()
                    .filter(scene -> !withFile.contains(scene.scene()))
                    .toList();
            if (!others.isEmpty()) {
                outputs.add(Ledger.Output.of(null, others));
            }
            ledger.record(outputs);
        }
        if (!names.isEmpty()) {
            written.addAll(files.write(layers, names));
        }
        if (!groups.isEmpty()) {
            ledger.record(outputs);
        }
    }

    /** As a plain run on all scenes so far would name them, unless another scene's file has that name. */
    private List<String> names(List<SceneStamp> layers, Map<SceneStamp, Backlog.Group> groups) {
        Set<SceneLabel> all =
                layers.stream().map(SceneStamp::toLabel).collect(Collectors.toCollection(LinkedHashSet::new));
        Set<String> here = layers.stream().map(SceneStamp::scene).collect(Collectors.toSet());
        backlog.listed().stream().filter(scene -> !here.contains(scene.name())).forEach(all::add);
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Ledger.Output output : ledger.outputs()) {
            Optional.ofNullable(output.file()).ifPresent(taken::add);
            // Other time steps of the same file make the time a part of the name.
            output.scenes().stream()
                    .filter(scene -> groups.isEmpty() && here.contains(scene.scene()))
                    .forEach(scene -> all.add(scene.toLabel()));
        }
        if (groups.isEmpty()) {
            taken.addAll(ledger.files());
        }
        List<String> stems = FileNames.ofScenes(List.copyOf(all));
        List<String> names = new ArrayList<>();
        for (int i = 0; i < layers.size(); i++) {
            Backlog.Group group = groups.get(layers.get(i));
            String earlier = group == null ? null : group.file();
            String name = stems.get(i) + "." + extension;
            for (int suffix = 2; earlier == null && !taken.add(name); suffix++) {
                name = stems.get(i) + "_" + suffix + "." + extension;
            }
            names.add(earlier != null ? earlier : name);
        }
        return names;
    }
}
