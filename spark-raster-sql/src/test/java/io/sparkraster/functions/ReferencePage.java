package io.sparkraster.functions;

import io.sparkraster.functions.catalog.Catalog;
import io.sparkraster.functions.framework.Declaration;
import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.SqlFunction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes docs/sql-reference.md from the declarations. */
final class ReferencePage {
    static final List<String> SAMPLE_VIEWS = List.of(
            "CREATE TEMP VIEW tiles AS SELECT * FROM raster_read('docs/sample/elevation.tif')",
            "CREATE TEMP VIEW fields AS SELECT * FROM raster_read_zones('docs/sample/fields.geojson')",
            "CREATE TEMP VIEW wells AS SELECT * FROM raster_read_zones('docs/sample/wells.geojson')");

    private static final String INTRODUCTION =
            """
            # SQL reference

            <!-- Made from the declarations in functions/catalog. To renew it, run ReferenceTest with -Dreference.renew=true. -->

            [SQL](sql.md) says how to get the functions, and what holds for all of them. Arguments in brackets are optional,
            and are shown with their defaults. `DESCRIBE FUNCTION EXTENDED name` prints the same text as this page.

            The examples run from the project's folder, after these statements:

            ```sql
            %s;
            ```

            `elevation.tif` has 4 by 4 pixels of 10 m in EPSG:32631, from x 500000 and y 4000040, numbered 1 to 16 row by row.
            The last is nodata. The fields `west` and `east` are its two halves. The wells `a` and `b` stand at the centres of
            pixels 1 and 7. Results are shown to nine digits, a row a line, with `|` between columns.
            """;

    private ReferencePage() {}

    static Path path() {
        return Sql.ROOT.resolve("docs/sql-reference.md");
    }

    /** Renews the page and the Python functions without starting Spark. */
    public static void main(String[] args) throws IOException {
        Path page = args.length > 0 ? Path.of(args[0]) : path();
        Files.writeString(page, text());
        PythonModules.renew(page.toAbsolutePath().resolve("../..").normalize());
    }

    static String text() {
        StringBuilder page = new StringBuilder(INTRODUCTION.formatted(String.join(";\n", SAMPLE_VIEWS)));
        for (Catalog.Section section : Catalog.SECTIONS) {
            page.append("\n**").append(section.title()).append(":**\n");
            section.functions()
                    .forEach(function -> page.append(
                            "[%1$s](#%1$s)\n".formatted(function.declaration().name())));
        }
        for (Catalog.Section section : Catalog.SECTIONS) {
            page.append("\n## ").append(section.title()).append('\n');
            section.functions().forEach(function -> describe(function, page));
        }
        return page.toString();
    }

    private static void describe(SqlFunction function, StringBuilder page) {
        Declaration declared = function.declaration();
        page.append("\n### %s\n\n`%s` → %s\n\n%s\n"
                .formatted(declared.name(), declared.signature(), function.returns(), declared.summary()));
        Map<String, String> namesByDescription = new LinkedHashMap<>();
        for (Parameter parameter : declared.parameters()) {
            namesByDescription.merge(
                    parameter.description(), "`" + parameter.name() + "`", (some, more) -> some + ", " + more);
        }
        page.append(namesByDescription.isEmpty() ? "" : "\n");
        namesByDescription.forEach((description, names) -> page.append("- %s: %s\n".formatted(names, description)));
        page.append("\n```sql\n");
        for (Declaration.Example example : declared.examples()) {
            page.append(example.query().strip()).append(";\n");
            example.rows().forEach(row -> page.append("-- ").append(row).append('\n'));
        }
        page.append("```\n");
    }
}
