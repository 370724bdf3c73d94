package io.sparkraster.gdal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparkraster.RasterException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP server through which GDAL reads our files, since its Java bindings cannot add a file system. It listens on
 * the loopback address only, and a folder's name is a random secret that lasts while its reader is open. The JDK's own
 * server would delay each small reply by 40 ms, unless a property of the whole JVM were changed.
 */
final class Loopback {
    private static final Pattern REQUEST = Pattern.compile("(GET|HEAD) /([\\w-]+)/([\\w.-]*) HTTP/1\\.[01]\r\n");
    private static final Pattern RANGE = Pattern.compile("(?i)\r\nrange: *bytes=(\\d{1,18})-(\\d{1,18})?\r\n");
    private static final int END_OF_HEADERS = 0x0D0A0D0A;
    private static final int LONGEST_REQUEST = 16 << 10;
    private static final int CHUNK_BYTES = 4 << 20;

    /** GDAL keeps a connection for each thread, and opens another when it finds it closed. */
    private static final int IDLE_MILLIS = 30_000;

    private static @Nullable Loopback instance;

    private final Map<String, Folder> folders = new ConcurrentHashMap<>();
    private final ServerSocket server;

    /** Some files. Its methods are called from the server's threads, and report their own failures before they throw. */
    interface Folder {
        /** Empty where there is no such file. */
        OptionalLong length(String name);

        byte[] read(String name, long position, int count);
    }

    private Loopback() throws IOException {
        server = new ServerSocket(0, 256, InetAddress.getLoopbackAddress());
    }

    static synchronized Loopback instance() {
        if (instance == null || instance.server.isClosed()) {
            try {
                instance = new Loopback();
            } catch (IOException e) {
                throw new RasterException(
                        "GDAL reads remote files through a loopback port, and none can be opened: " + e.getMessage(),
                        e);
            }
            start(instance::accept);
        }
        return instance;
    }

    private static void start(Runnable work) {
        Thread thread = new Thread(null, work, "spark-raster-gdal", 0, false);
        thread.setDaemon(true);
        thread.start();
    }

    void publish(String id, Folder folder) {
        folders.put(id, folder);
    }

    void withdraw(String id) {
        folders.remove(id);
    }

    String url(String id, String name) {
        String host = server.getInetAddress().getHostAddress();
        return "http://%s:%s/%s/%s"
                .formatted(host.contains(":") ? "[" + host + "]" : host, server.getLocalPort(), id, name);
    }

    private void accept() {
        try (server) {
            while (true) {
                Socket socket = server.accept();
                start(() -> converse(socket));
            }
        } catch (IOException e) {
            System.getLogger("io.sparkraster").log(System.Logger.Level.WARNING, "GDAL's loopback port closed", e);
        }
    }

    private void converse(Socket socket) {
        try (socket) {
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(IDLE_MILLIS);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            while (true) {
                answer(request(in), socket.getOutputStream());
            }
        } catch (IOException | RuntimeException ended) {
            // A broken connection fails GDAL's read, and the folder has kept the cause.
        }
    }

    private static String request(InputStream in) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int lastFour = 0; lastFour != END_OF_HEADERS; ) {
            int next = in.read();
            if (next < 0 || text.length() == LONGEST_REQUEST) {
                throw new EOFException();
            }
            text.append((char) next);
            lastFour = lastFour << 8 | next;
        }
        return text.toString();
    }

    private void answer(String request, OutputStream out) throws IOException {
        Matcher line = REQUEST.matcher(request);
        Folder folder = line.lookingAt() ? folders.get(line.group(2)) : null;
        long length = folder == null ? -1 : folder.length(line.group(3)).orElse(-1);
        if (folder == null || length < 0) {
            reply(out, "404 Not Found", 0, "");
            return;
        }
        Matcher range = RANGE.matcher(request);
        boolean partial = range.find();
        long start = partial ? Long.parseLong(range.group(1)) : 0;
        long end = partial && range.group(2) != null ? Math.min(length, Long.parseLong(range.group(2)) + 1) : length;
        if (!partial) {
            reply(out, "200 OK", length, "");
        } else if (start < end) {
            reply(
                    out,
                    "206 Partial Content",
                    end - start,
                    "Content-Range: bytes %s-%s/%s\r\n".formatted(start, end - 1, length));
        } else {
            reply(out, "416 Range Not Satisfiable", 0, "");
        }
        for (long at = start; at < end && line.group(1).equals("GET"); at += CHUNK_BYTES) {
            out.write(folder.read(line.group(3), at, (int) Math.min(CHUNK_BYTES, end - at)));
        }
    }

    private static void reply(OutputStream out, String status, long length, String headers) throws IOException {
        out.write("HTTP/1.1 %s\r\nAccept-Ranges: bytes\r\nContent-Length: %s\r\n%s\r\n"
                .formatted(status, length, headers)
                .getBytes(UTF_8));
    }
}
