"""Keeps a worker's socket moving. This module travels to the workers by value.

Spark sends tiles for as long as the socket takes them. Once its receive buffer overflows, Linux may drop the
acknowledgements of what the worker sends back too, and then both sides wait for ever. Reading a little ends that.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator

import pyarrow as pa

Batches = Iterator[pa.RecordBatch]

_PATIENCE_SECONDS = 0.5
_MOST_HELD_BYTES = 128 << 20


class _Input:
    """Batches in order, of which another thread may read some early."""

    def __init__(self, batches: Iterable[pa.RecordBatch]) -> None:
        self._source = iter(batches)
        self._held: deque[pa.RecordBatch] = deque()
        self._end: Exception | None = None
        self._reading = threading.Lock()

    def __iter__(self) -> "_Input":
        return self

    def __next__(self) -> pa.RecordBatch:
        if not self._held:
            self.read_up_to(1)
        if not self._held and self._end:
            raise self._end
        return self._held.popleft()

    def read_up_to(self, size: int) -> None:
        """Reads one more batch, unless this many bytes are held."""
        with self._reading:
            if self._end is None and sum(batch.nbytes for batch in self._held.copy()) < size:
                try:
                    self._held.append(next(self._source))
                except Exception as end:  # noqa: BLE001 - It is raised in its turn.
                    self._end = end


def never_stalling(batches: Iterable[pa.RecordBatch], work: Callable[[Batches], Batches]) -> Batches:
    """`work(batches)`. While one of its results takes long to send, more batches are read."""
    given, finished = _Input(batches), threading.Event()
    sending: int | None = None

    def watch() -> None:
        before = None
        while not finished.wait(_PATIENCE_SECONDS):
            while sending is not None and sending == before and not finished.wait(_PATIENCE_SECONDS / 10):
                given.read_up_to(_MOST_HELD_BYTES)
            before = sending

    threading.Thread(target=watch, daemon=True).start()
    try:
        for number, result in enumerate(work(given)):
            sending = number
            yield result
            sending = None
    finally:
        finished.set()
