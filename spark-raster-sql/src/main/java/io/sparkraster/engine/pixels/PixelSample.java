package io.sparkraster.engine.pixels;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Affine;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.option.Option;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.types.Columns;
import java.io.Serializable;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A seeded sample. Each pixel draws a lot, a hash of what and where it is, and each group keeps its lowest. Since a lot does
 * not depend on the task that draws it, neither does the sample.
 *
 * @param size the most rows of a group
 * @param per the places of the columns whose values make a group
 */
record PixelSample(int size, List<Integer> per, long seed, boolean perScene, boolean perDatetime)
        implements Serializable {
    /** Until the sample is drawn, rows end in their lot and the number of their layer. */
    static final int HIDDEN_COLUMNS = 2;

    private static final String LOT = "spark_raster.lot";
    private static final String LAYER = "spark_raster.layer";
    private static final String RANK = "spark_raster.rank";

    /** {@code option} is the one that named the columns. */
    static PixelSample of(int size, List<String> per, long seed, PixelColumns columns, Option<?> option) {
        List<String> names = List.of(columns.schema().fieldNames());
        List<String> allowed = names.stream()
                .filter(name -> !Set.of(ScanColumns.CRS, "x", "y", "coverage").contains(name))
                .toList();
        List<String> found = per.stream()
                .map(name -> allowed.stream()
                        .filter(name::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> new RasterException("%s: cannot group by '%s'; choose from %s"
                                .formatted(option, name, String.join(", ", allowed)))))
                .toList();
        return new PixelSample(
                size,
                found.stream().map(names::indexOf).toList(),
                seed,
                found.contains(ScanColumns.SCENE),
                found.contains(ScanColumns.DATETIME));
    }

    static StructType withHiddenColumns(StructType schema) {
        return schema.add(LOT, DataTypes.LongType, false).add(LAYER, DataTypes.IntegerType, false);
    }

    /**
     * What each layer adds to its pixels' lots. Scenes that are sampled apart get the same, and so give the same pixels. A name
     * has no part in it, so that an archive can be moved.
     */
    long[] salts(List<LayerInfo> layers) {
        Map<List<Long>, Integer> earlier = new HashMap<>();
        long[] salts = new long[layers.size()];
        for (int i = 0; i < salts.length; i++) {
            Instant datetime = layers.get(i).datetime();
            long time = datetime == null ? 0 : ScanColumns.micros(datetime);
            Affine place = layers.get(i).grid().transform();
            long own = layers.get(i).crsOrPlane().definition().hashCode();
            for (double term : new double[] {place.a(), place.c(), place.e(), place.f()}) {
                own = mix(own, Double.doubleToLongBits(term));
            }
            // Only scenes of one place are ranked, since those far from the zones may or may not be among the layers.
            own = mix(own, earlier.merge(List.of(time, own), 1, Integer::sum));
            salts[i] = mix(mix(mix(0, seed), (perScene || perDatetime) ? 0 : time), perScene ? 0 : own);
        }
        return salts;
    }

    /** A zone counts by its shape, since its number may depend on the order of the rows. */
    static long salt(long layerSalt, long shapeHash) {
        return mix(layerSalt, shapeHash);
    }

    static long lot(long salt, int col, int row) {
        return mix(mix(salt, col), row);
    }

    /** The finaliser of SplitMix64. */
    private static long mix(long state, long value) {
        long bits = (state ^ value) + 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** The sample, from the rows that the tasks have kept. */
    Dataset<Row> draw(Dataset<Row> candidates) {
        String[] names = candidates.columns();
        Column lot = Columns.named(candidates, LOT);
        Column layer = Columns.named(candidates, LAYER);
        Column rank = org.apache
                .spark
                .sql
                .functions
                .row_number()
                .over(org.apache.spark.sql.expressions.Window.partitionBy(per.stream()
                                .map(column -> Columns.named(candidates, names[column]))
                                .toArray(Column[]::new))
                        .orderBy(lot, candidates.col(PixelColumns.ZONE), layer));
        Dataset<Row> ranked = candidates.withColumn(RANK, rank);
        return ranked.where(Columns.named(ranked, RANK).leq(size)).drop(LOT, LAYER, RANK);
    }
}
