package io.sparkraster.cli;

import io.sparkraster.sink.raster.RasterOutput;
import io.sparkraster.source.layers.LayerSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;

/** The flags of every command whose result is rasters. */
final class RasterOutFlags {
    @Option(
            names = "--out",
            paramLabel = "PATH",
            required = true,
            description = "A .tif file, or a folder for one file a scene.")
    private String path = "";

    @Option(names = "--overwrite", description = "Replaces files that exist.")
    private boolean overwrite;

    private final Map<String, String> options = new HashMap<>();

    @Option(
            names = "--out-type",
            paramLabel = "T",
            description = "uint8, int16, float32... Default: the input's; float32 if computed.")
    void type(String value) {
        options.put("out_type", value);
    }

    @Option(names = "--out-nodata", paramLabel = "V", description = "The value of missing pixels, or none for a mask.")
    void nodata(String value) {
        options.put("out_nodata", value);
    }

    @Option(names = "--out-scale", paramLabel = "S", description = "Stores (value - offset) / scale, and records both.")
    void scale(String value) {
        options.put("out_scale", value);
    }

    @Option(names = "--out-offset", paramLabel = "O", description = "See --out-scale.")
    void offset(String value) {
        options.put("out_offset", value);
    }

    @Option(names = "--compress", paramLabel = "C", description = "deflate (the default), zstd, lzw or none.")
    void compress(String value) {
        options.put("compress", value);
    }

    @Option(names = "--block-size", paramLabel = "N", description = "The edge of the file's blocks. Default: 512.")
    void blockSize(String value) {
        options.put("block_size", value);
    }

    @Option(
            names = "--overviews",
            paramLabel = "M",
            description = "auto (the default), average, nearest, mode or none.")
    void overviews(String value) {
        options.put("overviews", value);
    }

    @Option(names = "--bigtiff", description = "A BigTIFF even under 4 GB.")
    void bigTiff(boolean value) {
        options.put("bigtiff", String.valueOf(value));
    }

    @Option(
            names = "--out-format",
            paramLabel = "EXT",
            description = "For a folder: tif, or with GDAL asc, bil, img, jp2, nc, png.")
    void format(String value) {
        options.put("out_format", value);
    }

    /** Checks the flags, starts Spark, checks the output, and only then asks for the tiles. */
    void write(SparkFlags sparkFlags, Function<SparkSession, Dataset<Row>> tiles) {
        RasterOutput output =
                new RasterOutput(path, overwrite ? RasterOutput.Mode.REPLACE : RasterOutput.Mode.ADD, options);
        SparkSession spark = sparkFlags.session();
        output.write(spark, () -> LayerSet.of(tiles.apply(spark)));
    }
}
