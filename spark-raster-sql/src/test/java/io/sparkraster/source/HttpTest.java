package io.sparkraster.source;

import static io.sparkraster.source.Scans.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sparkraster.TestTiff;
import io.sparkraster.TestWarnings;
import io.sparkraster.ops.ZonalStats;
import io.sparkraster.scene.ReadCounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTest {
    private static final String SECRET = "s3cr3t";
    private static final double[] COUNTING = TestTiff.band(512, 512, (col, row) -> (row * 512 + col) % 60_000);

    @TempDir
    Path folder;

    private TestServer server;

    @BeforeEach
    void serve() throws IOException {
        counting(512, 64).write(folder.resolve("a.tif"));
        server = new TestServer(folder);
    }

    @AfterEach
    void stop() {
        server.close();
        System.clearProperty("sparkraster.http.tries");
        System.clearProperty("sparkraster.http.timeoutMillis");
    }

    @ParameterizedTest
    @EnumSource(FaultyProxy.Fault.class)
    void resultsEqualThoseFromDiskWhenEveryThirdReplyIsBad(FaultyProxy.Fault fault) throws IOException {
        try (FaultyProxy proxy = new FaultyProxy(server.port())) {
            proxy.fault = fault;
            Dataset<Row> tiles = read(proxy.url() + "/a.tif", "tile_size", "64");
            assertThat(values(tiles, "band_1")).isEqualTo(COUNTING);
            // Column 300 of rows 0 to 99: 100 x 300 + 512 x 4950.
            assertThat(column(
                            ZonalStats.of(tiles, zone(300, 0, 301, 100))
                                    .stats("sum")
                                    .compute(),
                            "sum"))
                    .containsExactly("2564400.0");
            assertThat(column(
                            ZonalStats.of(tiles, zone(100, 0, 101, 512))
                                    .stats("count")
                                    .compute(),
                            "count"))
                    .containsExactly("512.0");
            assertThat(proxy.spoilt.get() > 0).isEqualTo(fault != FaultyProxy.Fault.NONE);
        }
    }

    @Test
    void aSmallZoneFetchesOnlyItsBlockAndTheMetricsAgreeWithTheServer() throws IOException {
        try (FaultyProxy proxy = new FaultyProxy(server.port())) {
            Dataset<Row> tiles = read(proxy.url() + "/a.tif", "tile_size", "64");
            proxy.bytesSent.set(0);
            proxy.requests.clear();
            Map<ReadCounts.Kind, Long> counts = countsOf(() ->
                    ZonalStats.of(tiles, zone(400, 400, 410, 410)).compute().collectAsList());
            assertThat(proxy.bytesSent.get()).isEqualTo(64 * 64 * 2).isEqualTo(counts.get(ReadCounts.Kind.BYTES));
            assertThat(proxy.requests).hasSize(1);
            assertThat(counts)
                    .containsEntry(ReadCounts.Kind.REQUESTS, 1L)
                    .containsEntry(ReadCounts.Kind.BLOCKS_SKIPPED, 63L);
        }
    }

    @Test
    void aSignedUrlIsFollowedThroughARedirectAndShownWithoutItsSignature() {
        String signature = "?sig=a%2Fb%3D" + SECRET + "&se=2030-01-01T00%3A00Z";
        server.on("a.tif", exchange -> {
            if (signature.equals("?" + exchange.getRequestURI().getRawQuery())) {
                server.sendFile(exchange);
            } else {
                exchange.sendResponseHeaders(403, -1);
            }
        });
        server.on("download", exchange -> {
            if (exchange.getRequestURI().getPath().equals("/download")) {
                TestServer.redirect(exchange, "a.tif" + signature);
            } else {
                exchange.sendResponseHeaders(404, -1);
            }
        });
        for (String path : List.of("a.tif" + signature, "download?token=" + SECRET)) {
            Dataset<Row> tiles = read(server.url(path).replace("//", "//me:" + SECRET + "@"));
            assertThat(values(tiles, "band_1")).isEqualTo(COUNTING);
            assertThat(column(tiles, "scene")).containsOnly(server.url(path.replaceFirst("\\?.*", "")));
            assertThat(tiles.queryExecution().toString()
                            + tiles.queryExecution()
                                    .explainString(org.apache.spark.sql.execution.ExplainMode.fromString("formatted")))
                    .contains("127.0.0.1")
                    .doesNotContain(SECRET);
        }
        Throwable refused = catchThrowable(() -> read(server.url("a.tif?sig=old" + SECRET)));
        assertThat(org.assertj.core.util.Throwables.getStackTrace(refused))
                .contains("403", "expired")
                .doesNotContain(SECRET);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aServerThatIgnoresRangeIsAskedForTheFileOnlyAFewTimes(boolean givesLength) {
        server.on("a.tif", exchange -> {
            if (givesLength || !exchange.getRequestURI().getPath().endsWith(".tif")) {
                server.sendFile(exchange, "");
            } else {
                TestServer.send(exchange, Files.readAllBytes(folder.resolve("a.tif")));
            }
        });
        TestWarnings.during(
                () -> assertThat(values(read(server.url("a.tif")), "band_1")).isEqualTo(COUNTING));
        assertThat(server.requests()).filteredOn("/a.tif"::equals).hasSizeLessThanOrEqualTo(4);
    }

    @Test
    void throttlingAndTimeOutsAreRetried() {
        System.setProperty("sparkraster.http.timeoutMillis", "1000");
        AtomicInteger asked = new AtomicInteger();
        server.on("a.tif", exchange -> {
            switch (asked.incrementAndGet()) {
                case 1 -> exchange.sendResponseHeaders(429, -1);
                case 2 -> new CountDownLatch(1).await();
                default -> server.sendFile(exchange);
            }
        });
        assertThat(values(read(server.url("a.tif")), "band_1")).isEqualTo(COUNTING);
    }

    @Test
    void retriesAreBoundedAndABadNetworkIsNeverSkipped() {
        System.setProperty("sparkraster.http.tries", "3");
        Dataset<Row> tiles = read(server.url("a.tif"), "skip_corrupt", "true");
        server.on("a.tif", exchange -> exchange.sendResponseHeaders(502, -1));
        assertThat(refusal(() -> ZonalStats.of(tiles).compute().collectAsList()))
                .startsWith(server.url("a.tif"))
                .contains("502", "tried 3 times");
    }

    @Test
    void aFileThatChangesOrGoesIsNamed() throws IOException {
        Dataset<Row> tiles = read(server.url("a.tif"));
        spoil(folder.resolve("a.tif"));
        assertThat(refusal(() -> values(tiles, "band_1"))).contains("a.tif: changed while the job was running");
        Files.delete(folder.resolve("a.tif"));
        assertThat(refusal(() -> values(tiles, "band_1"))).contains("a.tif: no such file");
    }

    @Test
    void sidecarsAreFound() throws IOException {
        flat(1).notGeoreferenced().write(folder.resolve("w é.tif"));
        Files.writeString(folder.resolve("w é.tfw"), "2\n0\n0\n-2\n101\n199\n");
        assertThat(column(read(server.url("w é.tif")), "bounds")).containsExactly("{100.0, 196.0, 104.0, 200.0}");
    }

    @Test
    void aRedirectCannotLeaveTheWebOrLoop() {
        server.on(
                "local",
                exchange -> TestServer.redirect(
                        exchange, folder.resolve("a.tif").toUri().toString()));
        server.on("loop", exchange -> TestServer.redirect(exchange, "loop.tif"));
        assertThat(refusal(() -> read(server.url("local.tif")))).contains("not http or https");
        assertThat(refusal(() -> read(server.url("loop.tif")))).contains("redirects in a loop");
    }
}
