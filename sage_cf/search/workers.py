"""Where chunks run on this machine: in this process, or in one forked process for each core."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
from collections import Counter
from multiprocessing.connection import wait
from typing import Any

from sage_cf.search.jobs import Job
from sage_cf.search.store import Finished

_WAIT_SECONDS = 0.5
_TRIES = 3


class Workers:
    """Runs chunks one at a time, in this process. Subclasses run several elsewhere."""

    chunk_seconds = 0.25  # Long enough to hide the cost of handing a chunk over.

    def __init__(self, job: Job) -> None:
        self._job = job
        self._running: dict[Any, range] = {}

    def capacity(self) -> int:
        """Return how many chunks may be in flight."""
        return 1

    def in_flight(self) -> int:
        """Return how many chunks were submitted and not yet collected."""
        return len(self._running)

    def submit(self, chunk: range) -> None:
        """Start a chunk."""
        self._running[None] = chunk

    def collect(self) -> list[Finished]:
        """Wait a moment, and return the chunks that have finished."""
        return [self._job.examine(self._running.pop(None))]

    def close(self) -> None:
        """Abandon what still runs."""


def local_workers(job: Job, count: int | None) -> Workers:
    """Return ``count`` workers, by default one for each core that this process may use."""
    if count is None:
        has_affinity = hasattr(os, "sched_getaffinity")
        count = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    if count == 1 or multiprocessing.current_process().daemon:  # A daemon may have no children.
        return Workers(job)
    return _Processes(job, count)


class _Processes(Workers):
    """Forked processes, which have Sage and the job already. Each is known by its pipe."""

    def __init__(self, job: Job, count: int) -> None:
        super().__init__(job)
        self._count = count
        self._processes: dict[Any, Any] = {}
        self._losses: Counter[range] = Counter()

    def capacity(self) -> int:
        return self._count

    def submit(self, chunk: range) -> None:
        pipe = next((pipe for pipe in self._processes if pipe not in self._running), None)
        pipe = pipe or self._start()
        self._running[pipe] = chunk
        with contextlib.suppress(OSError):  # Collecting notices a lost worker.
            pipe.send(chunk)

    def collect(self) -> list[Finished]:
        finished = []
        ready: list[Any] = wait(list(self._running), _WAIT_SECONDS)
        for pipe in ready:
            chunk = self._running.pop(pipe)
            try:
                answer = pipe.recv()
            except (EOFError, OSError):
                self._replace(pipe, chunk)
                continue
            if isinstance(answer, Exception):
                raise answer
            finished.append(answer)
        return finished

    def close(self) -> None:
        for pipe in list(self._processes):
            self._end(pipe)

    def _start(self) -> Any:
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        process = context.Process(target=self._serve, args=(theirs, ours), daemon=True)
        process.start()
        theirs.close()
        self._processes[ours] = process
        return ours

    def _end(self, pipe: Any) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()

    def _replace(self, pipe: Any, chunk: range) -> None:
        self._end(pipe)
        self._losses[chunk] += 1
        if self._losses[chunk] == _TRIES:
            raise ChildProcessError(
                f"{_TRIES} workers died on the candidates {chunk.start} to {chunk.stop - 1}"
            )
        self.submit(chunk)

    def _serve(self, pipe: Any, other_end: Any) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer.
        # With the parent's ends closed here, its death ends the pipe, and so this process.
        for inherited in (other_end, *self._processes):
            inherited.close()
        with contextlib.suppress(EOFError, OSError):
            while True:
                chunk = pipe.recv()
                try:
                    answer: Finished | Exception = self._job.examine(chunk)
                except Exception as error:
                    answer = error
                pipe.send(answer)
