"""Several workers on this machine, each with a copy of one state."""

import math
import os
import tempfile
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import wait
from typing import Any, Protocol, TypeVar

from .workers import Parcel, Worker, WorkerEndedError

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")
# Parallelism comes from the workers. Threads within each would only compete with them.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Lost:
    """Takes the place of a job's result when its worker is gone."""

    cause: str


@dataclass(frozen=True)
class Job:
    #: Called in a worker, with the state.
    work: Callable[[Any], Any]
    #: Called in this process with the result, or with Lost.
    then: Callable[[Any], None]
    #: After this many seconds a local worker is given up.
    patience: float = math.inf


class Pool(Protocol):
    @property
    def workers(self) -> int: ...

    def submit(self, job: Job) -> None: ...

    def complete_one(self) -> None:
        """Wait for a job to end, and call its `then`. An InputError in the job is raised here."""


class LocalPool:
    """Unlike concurrent.futures, it outlives a worker's crash and no worker outlives it."""

    def __init__(self, state: Parcel, workers: int, scratch: str) -> None:
        self.workers = workers
        variables = {**_ONE_THREAD, **os.environ, "TMPDIR": scratch}
        self._new_worker = partial(Worker, state, variables=variables)
        self._queue: deque[Job] = deque()
        self._idle: list[Worker] = []
        self._busy: dict[Worker, tuple[Job, float]] = {}

    def submit(self, job: Job) -> None:
        self._queue.append(job)
        self._dispatch()

    def complete_one(self) -> None:
        worker = self._next_ready()
        job, _ = self._busy[worker]
        result = None
        try:
            result = worker.receive(0)
        except TimeoutError:
            result = Lost("its worker process gave no answer long after the time limit")
        except WorkerEndedError as ended:
            result = Lost(f"its worker process {ended}")
        finally:
            del self._busy[worker]
            if isinstance(result, Lost):
                worker.close()
            else:
                self._idle.append(worker)
        self._dispatch()
        job.then(result)

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.close()

    def _next_ready(self) -> Worker:
        while True:
            answered = wait([worker.connection for worker in self._busy], timeout=1)
            for worker, (_, due) in self._busy.items():
                if worker.connection in answered or time.monotonic() > due:
                    return worker

    def _dispatch(self) -> None:
        while self._queue and len(self._busy) < self.workers:
            worker = self._idle.pop() if self._idle else self._new_worker()
            job = self._queue.popleft()
            self._busy[worker] = job, time.monotonic() + job.patience
            worker.send(Parcel.of(job.work, "job"))


@contextmanager
def local_pool(state: object, workers: int) -> Iterator[Pool]:
    parcel = Parcel.of(state, "solver", "with jobs=1 it stays in this process")
    with tempfile.TemporaryDirectory(prefix="sorverify-", ignore_cleanup_errors=True) as scratch:
        pool = LocalPool(parcel, workers, scratch)
        try:
            yield pool
        finally:
            pool.close()


def map_in_order(
    function: Callable[[_Item], _Answer], items: Iterable[_Item], jobs: int
) -> Generator[_Answer | Lost]:
    """`map` over `jobs` processes. Closing the generator ends the work at once."""
    if jobs == 1:
        yield from map(function, items)
        return
    listed = list(items)
    answers: dict[int, _Answer | Lost] = {}
    with local_pool(function, jobs) as pool:
        for index, item in enumerate(listed):
            pool.submit(Job(partial(_apply, item), partial(answers.__setitem__, index)))
        for index in range(len(listed)):
            while index not in answers:
                pool.complete_one()
            yield answers.pop(index)


def _apply(item: _Item, function: Callable[[_Item], _Answer]) -> _Answer:
    return function(item)
