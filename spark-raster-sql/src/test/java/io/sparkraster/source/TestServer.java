package io.sparkraster.source;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves a folder on loopback, with range requests and ETags. Paths can be given handlers of their own. */
public final class TestServer implements AutoCloseable {
    private static final Pattern RANGE = Pattern.compile("bytes=(\\d+)-(\\d+)");

    private final Path folder;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile Handler handler = this::sendFile;

    public interface Handler {
        void handle(HttpExchange exchange) throws Exception;
    }

    public TestServer(Path folder) throws IOException {
        this.folder = folder;
        // Otherwise each reply on a kept connection waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI().toString());
            try (exchange) {
                handler.handle(exchange);
            } catch (Exception e) {
                throw new IOException(e);
            }
        });
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url(String path) {
        return "http://127.0.0.1:" + port() + "/" + path;
    }

    /** Their paths and queries. */
    public List<String> requests() {
        return requests;
    }

    /** For paths that start so. Later handlers go first. */
    public void on(String start, Handler special) {
        Handler others = handler;
        handler = exchange ->
                (exchange.getRequestURI().getPath().startsWith("/" + start) ? special : others).handle(exchange);
    }

    public void sendFile(HttpExchange exchange) throws IOException {
        sendFile(exchange, String.valueOf(exchange.getRequestHeaders().getFirst("Range")));
    }

    /** Whole, unless {@code asked} is a range. */
    public void sendFile(HttpExchange exchange, String asked) throws IOException {
        Path file = folder.resolve(exchange.getRequestURI().getPath().substring(1));
        if (!Files.isRegularFile(file)) {
            exchange.sendResponseHeaders(404, -1);
            return;
        }
        byte[] bytes = Files.readAllBytes(file);
        exchange.getResponseHeaders().set("ETag", "\"" + Arrays.hashCode(bytes) + "\"");
        Matcher range = RANGE.matcher(asked);
        int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
        int end = range.matches() ? Math.min(bytes.length, Integer.parseInt(range.group(2)) + 1) : bytes.length;
        if (first >= end) {
            exchange.sendResponseHeaders(416, -1);
            return;
        }
        if (range.matches()) {
            exchange.getResponseHeaders()
                    .set("Content-Range", "bytes %d-%d/%d".formatted(first, end - 1, bytes.length));
        }
        exchange.sendResponseHeaders(range.matches() ? 206 : 200, end - first);
        exchange.getResponseBody().write(bytes, first, end - first);
    }

    /** Without a length, as servers send what they compute. */
    public static void send(HttpExchange exchange, byte[] body) throws IOException {
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().write(body);
    }

    public static void redirect(HttpExchange exchange, String target) throws IOException {
        exchange.getResponseHeaders().set("Location", target);
        exchange.sendResponseHeaders(302, -1);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
