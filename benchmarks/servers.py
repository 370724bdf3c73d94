"""An HTTP server and an S3 server on loopback, which can delay each request and count the bytes that they send."""

import contextlib
import re
import socket
import socketserver
import subprocess
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

LOOPBACK = "127.0.0.1"


@dataclass
class Link:
    url: str = ""
    delay: float = 0
    bytes_sent: int = 0
    lock: threading.Lock = field(default_factory=threading.Lock)

    def count(self, sent: int) -> None:
        with self.lock:
            self.bytes_sent += sent


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256


@contextlib.contextmanager
def serving(handler: type[socketserver.BaseRequestHandler], link: Link) -> Iterator[Link]:
    with Server((LOOPBACK, 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        link.url = f"http://{LOOPBACK}:{server.server_address[1]}"
        try:
            yield link
        finally:
            server.shutdown()


def http_server(folder: Path) -> contextlib.AbstractContextManager[Link]:
    """Answers range requests only."""
    link = Link()

    class Files(socketserver.StreamRequestHandler):
        disable_nagle_algorithm = True

        def handle(self) -> None:
            with contextlib.suppress(ConnectionError):
                while request := b"".join(iter(lambda: self.rfile.readline().strip(), b"")).decode():
                    time.sleep(link.delay)
                    self.answer(folder / request.split()[1][1:], re.findall(r"bytes=(\d+)-(\d+)", request)[0])

        def answer(self, path: Path, asked: tuple[str, str]) -> None:
            if not path.is_file():
                self.wfile.write(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")
                return
            size = path.stat().st_size
            first, end = int(asked[0]), min(size, int(asked[1]) + 1)
            headers = f"Content-Length: {end - first}\r\nContent-Range: bytes {first}-{end - 1}/{size}"
            self.wfile.write(f"HTTP/1.1 206 Partial Content\r\n{headers}\r\n\r\n".encode())
            with path.open("rb") as file:
                link.count(self.connection.sendfile(file, first, end - first))

    return serving(Files, link)


def relay(port: int) -> contextlib.AbstractContextManager[Link]:
    """Passes bytes on to a port. A request without a body comes in one piece, and so is delayed once."""
    link = Link()

    class Relay(socketserver.StreamRequestHandler):
        disable_nagle_algorithm = True

        def handle(self) -> None:
            with socket.create_connection((LOOPBACK, port)) as server, contextlib.suppress(OSError):
                threading.Thread(target=self.send_replies, args=[server], daemon=True).start()
                while request := self.connection.recv(1 << 16):
                    time.sleep(link.delay)
                    server.sendall(request)

        def send_replies(self, server: socket.socket) -> None:
            buffer = memoryview(bytearray(1 << 20))
            with contextlib.suppress(OSError):
                while received := server.recv_into(buffer):
                    self.connection.sendall(buffer[:received])
                    link.count(received)
                self.connection.shutdown(socket.SHUT_RDWR)

    return serving(Relay, link)


@contextlib.contextmanager
def s3_server(buckets: Path, jar: Path, scratch: Path) -> Iterator[tuple[Link, dict[str, str]]]:
    """S3Proxy over the folders in `buckets`, and the settings by which S3A asks it and no other server."""
    with socket.create_server((LOOPBACK, 0)) as free:
        port = free.getsockname()[1]
    properties = scratch / "s3proxy.conf"
    properties.write_text(
        f"s3proxy.endpoint=http://{LOOPBACK}:{port}\ns3proxy.authorization=aws-v2-or-v4\n"
        "s3proxy.identity=bench\ns3proxy.credential=bench\ns3proxy.ignore-unknown-headers=true\n"
        f"jclouds.provider=filesystem-nio2\njclouds.filesystem.basedir={buckets}\n"
    )
    command = ["java", "-Xmx512m", "-jar", str(jar), "--properties", str(properties)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process, relay(port) as link:
        try:
            wait_for(port, process)
            settings = {
                "endpoint": link.url,
                "endpoint.region": "us-east-1",
                "path.style.access": "true",
                "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "access.key": "bench",
                "secret.key": "bench",
            }
            yield link, {f"fs.s3a.{name}": value for name, value in settings.items()}
        finally:
            process.kill()


def wait_for(port: int, process: "subprocess.Popen[bytes]") -> None:
    for _ in range(600):
        with contextlib.suppress(ConnectionError), socket.create_connection((LOOPBACK, port)):
            return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise SystemExit("S3Proxy did not start")
