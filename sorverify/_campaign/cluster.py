"""Workers on a Dask cluster. Everything that they need travels with the jobs."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any

from .._running.pool import Job, Lost, Pool
from ..model import InputError
from .case_runner import CaseRunner
from .definition import Setup
from .user_code import installed

_SECONDS_TO_CONNECT = 15
_GONE = "the connection to the scheduler is lost; repeat the command to resume"


class ClusterPool:
    """Dask itself runs a job again when its worker dies."""

    def __init__(self, dask: Any, client: Any, setup: Setup) -> None:
        self._client = client
        # As a task's result, the runner is dropped, with its processes, when this client goes.
        self._runner = client.submit(partial(CaseRunner, setup, installed("sorverify")), pure=False)
        self._done = dask.as_completed(loop=client.loop)
        self._jobs: dict[Any, Job] = {}

    @property
    def workers(self) -> int:
        with _connected():
            threads = int(sum(self._client.nthreads().values()))
        if not threads:
            logging.getLogger("sorverify.progress").info("waiting for a worker to join the cluster")
        return max(1, threads)

    def submit(self, job: Job) -> None:
        with _connected():
            future = self._client.submit(job.work, self._runner, pure=False)
        self._jobs[future] = job
        self._done.add(future)

    def complete_one(self) -> None:
        future = next(self._done)
        try:
            result = future.result()
        except InputError:
            raise
        except CancelledError:
            raise InputError(_GONE) from None
        except Exception as error:
            result = Lost(f"the cluster could not run it: {type(error).__name__}: {error}")
        self._jobs.pop(future).then(result)


@contextmanager
def _connected() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Dask reports a lost connection by many unrelated types.
        raise InputError(f"{_GONE} ({type(error).__name__})") from error


@contextmanager
def cluster_pool(setup: Setup, address: str) -> Iterator[Pool]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[cluster]"') from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
    with client:
        yield ClusterPool(dask, client, setup)
