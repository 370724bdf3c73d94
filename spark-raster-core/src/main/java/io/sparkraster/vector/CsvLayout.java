package io.sparkraster.vector;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a CSV file has its header and its geometries, found from its first rows under each usual delimiter.
 *
 * @param body where the rows below the header start
 * @param x the column of geometries, or of the first coordinate
 * @param y the column of the second coordinate, or {@link #NONE}
 */
record CsvLayout(int delimiter, List<String> names, FeatureReader.Bookmark body, int x, int y) implements Serializable {
    static final int NONE = -1;

    private static final int SAMPLE_ROWS = 200;
    private static final int SAMPLE_BYTES = 4 << 20;
    /** Of a cell, enough to tell a name or the start of a geometry. */
    private static final int SAMPLE_CHARS = 1024;

    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final Axes DEGREES = new Axes(
            "(decimal|gps)?(lon|lng|long|longitude?)(dd|deg|wgs)?", "(decimal|gps)?(lat|latitude?)(dd|deg|wgs)?");
    private static final Axes PLANE =
            new Axes("(point|coord|utm)?x(coord(inate)?)?|easting", "(point|coord|utm)?y(coord(inate)?)?|northing");

    private record Axes(String x, String y) {}

    private record Line(List<String> cells, FeatureReader.Bookmark end) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        int width() {
            return IntStream.range(0, cells.size())
                            .filter(i -> !cell(i).isEmpty())
                            .max()
                            .orElse(-1)
                    + 1;
        }
    }

    private record Sample(int delimiter, List<Line> lines) {
        CsvLayout layout(Line header, int x, int y) {
            // With one column, a comma is part of the geometry.
            return new CsvLayout(
                    header.cells().size() == 1 ? CsvRows.NO_DELIMITER : delimiter, header.cells(), header.end(), x, y);
        }

        boolean hasGeometries(int column) {
            return lines.stream().anyMatch(line -> Geometries.looksLikeOne(line.cell(column)));
        }
    }

    static CsvLayout find(TextFile text, @Nullable Crs crs) throws IOException {
        List<Sample> samples = new ArrayList<>();
        RasterException unreadable = null;
        for (char delimiter : DELIMITERS) {
            List<Line> lines = new ArrayList<>();
            try {
                sample(text, delimiter, lines);
            } catch (RasterException e) {
                // Perhaps the wrong delimiter. If not, reading the rows fails in the same way.
                unreadable = e;
            }
            samples.add(new Sample(delimiter, lines));
        }
        List<Axes> axes = crs == null || crs.isGeographic() ? List.of(DEGREES, PLANE) : List.of(PLANE, DEGREES);
        List<Function<Sample, Optional<CsvLayout>>> ways = List.of(
                sample -> byName(sample, sample::hasGeometries),
                CsvLayout::byContent,
                sample -> byAxes(sample, axes.get(0)),
                sample -> byAxes(sample, axes.get(1)),
                sample -> byName(sample, column -> true));
        for (Function<Sample, Optional<CsvLayout>> way : ways) {
            Optional<CsvLayout> found = samples.stream()
                    .flatMap(sample -> way.apply(sample).stream())
                    .max(Comparator.comparingInt(layout -> layout.names().size()));
            if (found.isPresent()) {
                return found.get();
            }
        }
        List<Line> lines = samples.get(0).lines();
        if (lines.isEmpty()) {
            throw unreadable != null ? unreadable : new RasterException("is empty");
        }
        throw new RasterException(
                "has no header that names a column of WKT, or columns such as lon and lat, or x and y."
                        + " It starts with "
                        + Geometries.quote(String.join(",", lines.get(0).cells())));
    }

    private static void sample(TextFile text, int delimiter, List<Line> lines) throws IOException {
        try (CsvRows rows = new CsvRows(text.open(0), delimiter, FeatureReader.Bookmark.START)) {
            for (List<String> cells = rows.next(); cells != null; cells = rows.next()) {
                cells.replaceAll(cell ->
                        cell.substring(0, Math.min(cell.length(), SAMPLE_CHARS)).strip());
                lines.add(new Line(cells, rows.bookmark()));
                if (lines.size() == SAMPLE_ROWS || rows.bookmark().offset() > SAMPLE_BYTES) {
                    return;
                }
            }
        }
    }

    private static Optional<CsvLayout> byName(Sample sample, IntPredicate isLikely) {
        for (Line line : sample.lines()) {
            for (String name : Geometries.COLUMN_NAMES) {
                int column = only(line, i -> line.cell(i).equalsIgnoreCase(name) && isLikely.test(i), "geometries");
                if (column != NONE) {
                    return Optional.of(sample.layout(line, column, NONE));
                }
            }
        }
        return Optional.empty();
    }

    /** Titles are narrower than the table, so the header is the first row as wide as the first geometry's. */
    private static Optional<CsvLayout> byContent(Sample sample) {
        for (Line line : sample.lines()) {
            int column =
                    only(line, i -> Geometries.looksLikeOne(line.cell(i)), "geometries; name one of them geometry");
            if (column != NONE) {
                // Unquoted commas in the geometry widen its row.
                int width = line.cell(column).matches("(?s).*[^)}0-9A-Fa-fYy]|.*\\([^)]*") ? column + 1 : line.width();
                return sample.lines().stream()
                        .takeWhile(above -> above.end().offset() < line.end().offset())
                        .filter(above ->
                                above.width() >= width && !above.cell(column).isEmpty())
                        .findFirst()
                        .map(header -> sample.layout(header, column, NONE));
            }
        }
        return Optional.empty();
    }

    private static Optional<CsvLayout> byAxes(Sample sample, Axes axes) {
        for (Line line : sample.lines()) {
            List<String> words = line.cells().stream()
                    .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[(\\[].*|[^\\p{L}]", ""))
                    .toList();
            if (words.stream().anyMatch(word -> word.matches(axes.x()))
                    && words.stream().anyMatch(word -> word.matches(axes.y()))) {
                String what = "the same coordinate; rename all but one";
                return Optional.of(sample.layout(
                        line,
                        only(line, i -> words.get(i).matches(axes.x()), what),
                        only(line, i -> words.get(i).matches(axes.y()), what)));
            }
        }
        return Optional.empty();
    }

    private static int only(Line line, IntPredicate fits, String what) {
        int[] columns = IntStream.range(0, line.cells().size()).filter(fits).toArray();
        if (columns.length > 1) {
            throw new RasterException(
                    "columns " + (columns[0] + 1) + " and " + (columns[1] + 1) + " both seem to hold " + what);
        }
        return columns.length == 0 ? NONE : columns[0];
    }
}
