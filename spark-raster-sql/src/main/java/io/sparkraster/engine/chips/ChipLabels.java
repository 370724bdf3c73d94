package io.sparkraster.engine.chips;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.coverage.Coverage;
import io.sparkraster.engine.toolbox.ValuedZones;
import io.sparkraster.engine.zonal.NearbyZones;
import io.sparkraster.grid.Window;
import io.sparkraster.io.BandMetadata;
import io.sparkraster.layer.Band;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.canvas.Canvas;
import io.sparkraster.zonal.AreaPlan;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Burns a column of the zones into a chip's band. Where zones overlap, the later wins, as in rasterize. */
record ChipLabels(ValuedZones.Values values, CellType type, @Nullable Double background, boolean classes)
        implements Serializable {
    static final String BAND = "label";

    /**
     * Runs a job, to find the smallest type that holds every label. A file has one type for all its bands, and only NaN can be
     * missing in one band alone, so labels for files are floating-point.
     */
    static ChipLabels of(ValuedZones column, ZoneFrame zones, @Nullable Double background, boolean forFiles) {
        ValuedZones.Values values = column.values();
        JavaRDD<Number> labels = zones.rows()
                .flatMap(zone -> Stream.ofNullable(values.of(zone.zone(), zone.attributes()))
                        .iterator());
        CellType narrow =
                (forFiles || column.type().isFloating() || (background != null && background != Math.rint(background)))
                        ? CellType.FLOAT32
                        : CellType.INT32;
        for (CellType type : List.of(narrow, narrow.isFloating() ? CellType.FLOAT64 : CellType.INT64)) {
            if ((background == null || holds(type, background))
                    && labels.filter(label -> !holds(type, label)).isEmpty()) {
                return new ChipLabels(values, type, background, !column.type().isFloating());
            }
        }
        throw new RasterException(spell(
                "{label}: a pixel cannot hold all these numbers exactly; number the classes from 1, or use 'zone'"));
    }

    private static boolean holds(CellType type, Number label) {
        double value = label.doubleValue();
        return switch (type) {
            case INT32 -> Math.abs(value) <= Integer.MAX_VALUE;
            case INT64 -> label instanceof Long || Math.abs(value) < 0x1p63;
            default ->
                (type == CellType.FLOAT64 || (float) value == value)
                        && !(label instanceof Long whole && (long) value != whole);
        };
    }

    Band band() {
        Encoding plain = Encoding.of(type);
        Encoding encoding = type == CellType.INT64
                ? plain
                : plain.withNodata(type.isFloating() ? "nan" : Integer.toString(Integer.MIN_VALUE));
        return Band.of(BAND, encoding).withMetadata(BandMetadata.NONE.withClasses(classes));
    }

    /** {@code plan} is that of the chip's part within the scene, as one window. Beyond the scene, labels are missing. */
    Cells burn(Window chip, Window inside, AreaPlan plan, NearbyZones zones) {
        Canvas canvas = new Canvas(band().encoding(), chip);
        if (background != null) {
            paint(canvas, chip, inside, Coverage.whole(inside), background);
        }
        List<AreaPlan.Take> takes = plan.steps().stream()
                .flatMap(step -> step.takes().stream())
                .sorted(Comparator.comparingLong(
                        take -> plan.zones().get(take.zone()).id()))
                .toList();
        for (AreaPlan.Take take : takes) {
            long zone = plan.zones().get(take.zone()).id();
            Number label = values.of(zone, zones.attributes(zone));
            if (label != null) {
                paint(canvas, chip, inside, take.coverage(), label);
            }
        }
        return canvas.finish();
    }

    private void paint(Canvas canvas, Window chip, Window inside, Coverage coverage, Number label) {
        long bits = type.isFloating() ? CellBits.fromDouble(type, label.doubleValue()) : label.longValue();
        int corner = (inside.rowOff() - chip.rowOff()) * chip.width() + inside.colOff() - chip.colOff();
        for (int number = 0; number < coverage.batchCount(); number++) {
            PixelBatch batch = coverage.batch(number);
            for (int run = 0; run < batch.runCount(); run++) {
                int first = corner + batch.row(run) * chip.width() + batch.col(run);
                canvas.fill(first, first + batch.length(run), bits);
            }
        }
    }
}
