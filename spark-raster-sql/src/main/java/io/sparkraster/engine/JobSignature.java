package io.sparkraster.engine;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.PlainScan;
import io.sparkraster.option.Settings;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.source.relation.ResultTable;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.source.zones.ZoneRow;
import io.sparkraster.statistics.ByteWriter;
import io.sparkraster.storage.Locations;
import io.sparkraster.types.TileType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.catalog.Table;

/**
 * All that a job's results depend on, but which scenes it is given: its steps, their options, and the content of its zones.
 * It is the same in every run of the job, and holds no secret. Ledgers store it, so its words and checksums must not change.
 */
public final class JobSignature {
    /** The entry that lists the bands of the scenes, between commas. */
    public static final String BANDS = "the list of bands";

    /** These say how to reach scenes, and change no value. */
    private static final Pattern FREE_READ_OPTIONS =
            Pattern.compile("allow_empty|skip_corrupt|alternate|tile_size|__.*|.*\\..*");

    /** These choose scenes, which changes no value unless they are those of a second input. */
    private static final Pattern CHOOSING_OPTIONS =
            Pattern.compile("paths?|collections|bbox|datetime|max_cloud_cover|intersects|max_items|exclude");

    private final Map<String, String> entries = new LinkedHashMap<>();
    private final List<String> steps = new ArrayList<>();

    private JobSignature() {}

    /** Of tiles, or of an operation's table. Each name says in words what its value is. This reads the zones. */
    public static Map<String, String> of(Dataset<Row> result) {
        JobSignature signature = new JobSignature();
        if (TileType.isIn(result.schema())) {
            signature.addTiles(result, true);
        } else {
            signature.addCall(ResultTable.behind(result).orElseThrow().call(), true);
        }
        Map<String, String> all = new LinkedHashMap<>();
        all.put("the chain of operations", String.join(", ", signature.steps));
        all.putAll(signature.entries);
        all.put(
                "the list of columns",
                Stream.of(result.schema().fields())
                        .filter(field -> !TileType.isIn(result.schema()) || ScanColumns.isBand(field.name()))
                        .map(field -> field.name()
                                + (TileType.isIn(result.schema())
                                        ? ""
                                        : " " + field.dataType().catalogString()))
                        .collect(Collectors.joining(", ")));
        return all;
    }

    /** {@code main} is false for a second input, such as a grid's template, whose scenes are part of the job. */
    private void addTiles(Dataset<Row> tiles, boolean main) {
        if (RasterPlan.of(tiles) instanceof RowsPlan rows) {
            throw new RasterException(
                    "A job can be resumed only on tiles that come from files through raster operations, but here "
                            + rows.reason()
                            + spell(
                                    ". Filter on scene, datetime and properties alone, cache nothing and call no Python function; or keep a table of your own, with {exclude}"));
        }
        Table source = PlainScan.behind(Frames.replanned(tiles)).orElseThrow().source();
        if (source instanceof ArchiveTable read) {
            Map<String, String> options =
                    Settings.merge(Map.of(), read.options().asCaseSensitiveMap());
            options.keySet()
                    .removeIf(name -> FREE_READ_OPTIONS.matcher(name).matches()
                            || (main && CHOOSING_OPTIONS.matcher(name).matches()));
            addStep("read", options);
            if (main) {
                entries.put(BANDS, String.join(",", read.archive().bandNames()));
            }
        } else {
            addCall(Objects.requireNonNull(InputReads.callOf(source)), main);
        }
        if (!main
                && RasterPlan.of(tiles) instanceof SelectionPlan chosen
                && !chosen.filters().isEmpty()) {
            // Spark numbers each column anew in each run.
            entries.put(
                    "the filter after " + lastStep(),
                    chosen.filters().toString().replaceAll("#\\d+L?", ""));
        }
        entries.put(
                "the choice of bands after " + lastStep(),
                String.join(", ", TileRows.of(tiles).bandNames()));
    }

    private void addCall(ResultKey call, boolean main) {
        Map<String, String> zones = new TreeMap<>();
        new TreeMap<>(call.inputs()).forEach((role, input) -> {
            if (TileType.isIn(input.schema())) {
                addTiles(input, main && role.equals("tiles"));
            } else {
                cellsOfOwnScenes(call, input)
                        .ifPresentOrElse(
                                cells -> addStep(cells.name(), cells.options()),
                                () -> zones.put(role, checksum(input)));
            }
        });
        addStep(call.name(), call.options());
        zones.forEach((role, checksum) -> entries.put("the checksum of the " + role + " of " + lastStep(), checksum));
    }

    /** The call that makes these zones, if they are the H3 cells of the job's own scenes, which grow with the archive. */
    private static Optional<ResultKey> cellsOfOwnScenes(ResultKey job, Dataset<Row> zones) {
        Dataset<Row> tiles = job.inputs().get("tiles");
        return ResultTable.behind(zones)
                .map(ResultTable::call)
                .filter(call -> call.name().equals("h3_cells")
                        && tiles != null
                        && Frames.areAlike(
                                tiles, Objects.requireNonNull(call.inputs().get("tiles"))));
    }

    private void addStep(String name, Map<String, String> options) {
        steps.add(name);
        new TreeMap<>(options)
                .forEach((option, value) -> entries.put(option + " of " + lastStep(), Locations.identify(value)));
    }

    private String lastStep() {
        String name = steps.get(steps.size() - 1);
        int uses = Collections.frequency(steps, name);
        return uses == 1 ? name : name + " " + uses;
    }

    /** Of their CRS, numbers, shapes and attributes, in any order of rows. */
    private static String checksum(Dataset<Row> input) {
        ZoneFrame zones = ZoneFrame.of(Frames.replanned(input));
        long sum = zones.rows().map(JobSignature::hash).fold(0L, Long::sum);
        return Long.toHexString(
                sum + MurmurHash3.hash128x64(zones.crs().definition().getBytes(StandardCharsets.UTF_8))[0]);
    }

    private static long hash(ZoneRow zone) {
        ByteWriter bytes = new ByteWriter();
        bytes.putLong(zone.zone());
        bytes.putArray(zone.wkb());
        bytes.putArray(zone.attributes());
        return MurmurHash3.hash128x64(bytes.toArray())[0];
    }
}
