package io.sparkraster.source;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;

/** S3Proxy in a JVM of its own, on loopback, serving the folders within a folder as buckets. */
public final class TestS3 implements AutoCloseable {
    static final String KEY = "test-identity";
    static final String SECRET = "test-s3cr3t";

    private final Process process;
    public final int port;

    public TestS3(Path buckets, Path scratch) throws IOException, InterruptedException {
        String jar = System.getProperty("s3proxy.jar", "");
        assumeTrue(
                Files.isRegularFile(Path.of(jar)), "skipped: the S3 tests need the server that Maven fetches for them");
        System.setProperty("aws.disableEc2Metadata", "true");
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path settings = Files.writeString(
                scratch.resolve("s3proxy.conf"),
                """
                s3proxy.endpoint=http://127.0.0.1:%d
                s3proxy.authorization=aws-v2-or-v4
                s3proxy.identity=%s
                s3proxy.credential=%s
                s3proxy.ignore-unknown-headers=true
                jclouds.provider=filesystem-nio2
                jclouds.filesystem.basedir=%s
                """
                        .formatted(port, KEY, SECRET, buckets));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Path log = scratch.resolve("s3proxy.log");
        process = new ProcessBuilder(
                        java, "-Xmx256m", "-XX:TieredStopAtLevel=1", "-jar", jar, "--properties", settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        for (int tries = 0; !listens(); tries++) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || tries == 1200) {
                close();
                throw new IOException("S3Proxy did not start: " + Files.readString(log));
            }
        }
    }

    private boolean listens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Static keys and an explicit endpoint, so that S3A asks no other server. */
    public static Map<String, String> settings(String endpoint) {
        return Map.of(
                "fs.s3a.endpoint",
                endpoint,
                "fs.s3a.endpoint.region",
                "us-east-1",
                "fs.s3a.path.style.access",
                "true",
                "fs.s3a.aws.credentials.provider",
                "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "fs.s3a.access.key",
                KEY,
                "fs.s3a.secret.key",
                SECRET);
    }

    void upload(String url, byte[] bytes) throws IOException {
        Configuration configuration = new Configuration();
        settings("http://127.0.0.1:" + port).forEach(configuration::set);
        org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(url);
        try (org.apache.hadoop.fs.FileSystem bucket =
                        org.apache.hadoop.fs.FileSystem.newInstance(path.toUri(), configuration);
                OutputStream out = bucket.create(path)) {
            out.write(bytes);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
