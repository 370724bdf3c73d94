package io.sparkraster.sink.table;

import static io.sparkraster.TestSpark.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.catalyst.Frames;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemotePartsTest {
    @Test
    void partsComeFromTheExecutorsWhole(@TempDir Path folder) throws IOException {
        Dataset<Row> table =
                session().range(0, 600_000, 1, 3).where("id >= 200000").toDF();
        Csv csv = new Csv(table.schema());
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        try (RemoteParts<Long> parts = new RemoteParts<>(Frames.rows(table), csv, folder)) {
            csv.join(parts.compute(), parts, out);
        }

        String expected =
                IntStream.range(200_000, 600_000).mapToObj(id -> id + "\n").collect(Collectors.joining("", "id\n", ""));
        assertThat(out.toByteArray()).isEqualTo(expected.getBytes(UTF_8));
    }
}
