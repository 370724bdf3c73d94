"""A worker whose results cannot be sent until it has read more."""

import threading

import pyarrow as pa
import pytest

from spark_raster import _read_ahead


def test_a_stalled_worker_reads_on_and_loses_neither_a_batch_nor_an_error():
    all_read = threading.Event()

    def batches():
        yield from (pa.record_batch({"n": [n]}) for n in range(4))
        all_read.set()
        raise OSError("cut off")

    results = _read_ahead.never_stalling(batches(), lambda given: given)
    first = next(results)
    assert all_read.wait(30)
    assert [batch["n"][0].as_py() for batch in (first, next(results), next(results), next(results))] == [0, 1, 2, 3]
    with pytest.raises(OSError, match="cut off"):
        next(results)
