package io.sparkraster.ops;

import static io.sparkraster.TestSpark.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.ops.zones.ZoneFrame;
import io.sparkraster.ops.zones.ZoneRow;
import io.sparkraster.sink.TableOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZonesTest {
    @TempDir
    Path folder;

    @Test
    void geoJsonComesOutAsCsvJsonAndTable() throws IOException {
        Path file = Files.writeString(
                folder.resolve("z.geojson"),
                """
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"name":"=a","ha":1.5},"geometry":{"type":"Point","coordinates":[5,52.5]}},
                {"type":"Feature","properties":{"name":"b,c","ha":20},"geometry":null}]}""");
        Dataset<Row> zones = Zones.read(session(), file.toString());

        assertThat(text(zones, "csv"))
                .isEqualTo("name,ha,zone,geometry\n'=a,1.5,0,POINT (5.0 52.5)\n\"b,c\",20.0,1,\n");
        assertThat(text(zones.drop("geometry"), "json"))
                .isEqualTo("{\"name\":\"=a\",\"ha\":1.5,\"zone\":0}\n{\"name\":\"b,c\",\"ha\":20.0,\"zone\":1}\n");
        assertThat(text(zones.drop("geometry"), "table"))
                .isEqualTo("name   ha  zone\n----  ---  ----\n=a    1.5     0\nb,c    20     1\n");
        assertThat(ZoneFrame.of(zones).collectIfSmall(1000).orElseThrow())
                .extracting(ZoneRow::zone)
                .containsExactly(0L, 1L);
        assertThat(ZoneFrame.of(zones.drop("zone")).rows().map(ZoneRow::zone).collect())
                .containsExactly(0L, 1L);
    }

    private static String text(Dataset<Row> table, String format) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TableOutput.to(out).format(format).write(table);
        return out.toString(UTF_8);
    }
}
