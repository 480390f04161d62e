"""
Running chunks on Dask's distributed scheduler.

Dask runs tasks in threads, where Sage and PARI are not safe. So its workers run the sieve alone, on
plain integers, and this process confirms the few candidates that come back.
"""

from __future__ import annotations

import asyncio
import concurrent.futures
import contextlib
import functools
import time
from collections.abc import Iterator
from typing import Any

import sage_cf
from sage_cf.kernel.sieve import timed_survivors
from sage_cf.search.jobs import Job
from sage_cf.search.store import Finished
from sage_cf.search.workers import Workers

_CHUNKS_PER_THREAD = 2
_RECOUNT_SECONDS = 2
_POLL_SECONDS = 0.01


class Cluster(Workers):
    """The workers of a scheduler, given by its address or as a ``distributed.Client``."""

    chunk_seconds = 1.0

    def __init__(self, job: Job, scheduler: Any) -> None:
        super().__init__(job)
        try:
            import distributed
        except ImportError as error:
            raise ImportError(
                'a scheduler needs Dask: in the sage_cf source folder, run `pip install ".[dask]"`'
            ) from error
        self._distributed = distributed
        self._owns_client = not isinstance(scheduler, distributed.Client)
        if self._owns_client and not (isinstance(scheduler, str) and scheduler.strip()):
            raise TypeError(f"scheduler must be an address or a Dask client, not {scheduler!r}")
        self._client = (
            distributed.Client(scheduler, set_as_default=False) if self._owns_client else scheduler
        )
        self._threads, self._next_count = 1, 0.0

    def capacity(self) -> int:
        if time.monotonic() >= self._next_count:  # Workers come and go.
            with self._connected():
                self._threads = max(1, sum(self._client.nthreads().values()))
            self._next_count = time.monotonic() + _RECOUNT_SECONDS
        return _CHUNKS_PER_THREAD * self._threads

    def submit(self, chunk: range) -> None:
        task = sage_cf.__version__, self._job.plan, self._job.members.boxes, chunk.start, chunk.stop
        with self._connected():
            # A partial function keeps Dask from searching the plan's tuples for tasks and keys.
            future = self._client.submit(functools.partial(timed_survivors, *task), pure=False)
        self._running[future] = chunk

    def collect(self) -> list[Finished]:
        # Dask's own wait needs a default client, and the user may have another one.
        done = [future for future in self._running if future.done()]
        if not done:
            time.sleep(_POLL_SECONDS)
            return []
        with self._connected():
            answers = self._client.gather(done)
        finished = []
        for future, (candidates, seconds) in zip(done, answers):
            chunk, hits = self._running.pop(future), self._job.confirmed(candidates)
            finished.append(Finished(chunk.start, chunk.stop, hits, seconds))
        return finished

    def close(self) -> None:
        self._running.clear()  # Dask forgets a task when its future goes.
        if self._owns_client:
            self._client.close()

    @contextlib.contextmanager
    def _connected(self) -> Iterator[None]:
        """Turn the many ways in which a cluster fails into two errors."""
        if self._client.status != "running":
            raise ConnectionError("the scheduler was lost")
        try:
            yield
        except self._distributed.KilledWorker as error:
            raise ChildProcessError(f"several workers died on one chunk: {error}") from error
        except (OSError, concurrent.futures.CancelledError, asyncio.CancelledError) as error:
            raise ConnectionError(f"the scheduler was lost, or dropped a chunk: {error}") from error
