package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlCommandTest {
    @Test
    void semicolonsInQuotesAndCommentsEndNoStatement() {
        String first = "SELECT 'a;\\';', \"b;\", `c;\\`, r'\\' -- d;\n/* e; /* f; */ ; */ + 1";

        assertThat(SqlScript.split("-- it's first\n" + first + " ;; SET x = 1; /* end */"))
                .extracting(SqlScript.Statement::text, SqlScript.Statement::isQuery)
                .containsExactly(tuple(first, true), tuple("SET x = 1", false));
    }

    @Test
    void aScriptPrintsOnlyItsQueries(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(
                folder.resolve("job.sql"),
                """
                SET script.factor = 3;
                CREATE OR REPLACE TEMP VIEW script_grid AS SELECT affine_scale(${script.factor}) t;
                SELECT t.a, 'é' AS name FROM script_grid;
                DROP VIEW script_grid;
                """,
                StandardCharsets.UTF_16);

        CommandRun run = CommandRun.of("sql", "--format", "json", "-f", script);

        assertThat(run.out()).matches("\\{\"a\":3(\\.0)?,\"name\":\"é\"}\n");
        assertThat(run.exit()).isZero();
    }

    @Test
    void mistakesGetAShortMessageAndNoOutput(@TempDir Path folder) {
        Path out = folder.resolve("out.csv");
        Map<String, CommandRun> runs = Map.of(
                "either a query", CommandRun.of("sql"),
                "no statement", CommandRun.of("sql", " ; "),
                "none.sql: no such file", CommandRun.of("sql", "-f", folder.resolve("none.sql")),
                "one query, but there are 2", CommandRun.of("sql", "SELECT 1; SELECT 2", "--out", out),
                "Syntax error", CommandRun.of("sql", "SELEKT 1"),
                "argument 'x' must be a number", CommandRun.of("sql", "SELECT affine_scale('a')"),
                "affine_invert: Cannot invert",
                        CommandRun.of("sql", "SELECT affine_invert(affine_scale(id)).a FROM range(3)", "--out", out));

        runs.forEach((message, run) -> {
            assertThat(run.exit()).isEqualTo(1);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).contains(message);
            assertThat(run.err().lines()).hasSizeLessThan(3);
        });
        assertThat(out).doesNotExist();
    }
}
