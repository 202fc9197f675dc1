"""The one way to run code in another process: a worker that holds some state and does work on it.

A worker is a fresh interpreter, not a fork: a fork can deadlock once OpenMP or HiGHS has threads.
"""

import faulthandler
import math
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from functools import cache
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

import cloudpickle

from ..model import EffortLimitError, InputError, OracleError
from .process_group import ending, guarded_process

_BOOTSTRAP = (
    f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"
)
_SECONDS_BETWEEN_LOOKS = 0.1
_STANDARD_ERROR = 2
#: Raised again in the parent, each as the first of these types that it has.
_PASSED_ON = (EffortLimitError, InputError, OracleError)


class WorkerEndedError(Exception):
    """The worker is gone. The message says how it ended."""


class Parcel(NamedTuple):
    """A value on its way to a worker, and what an error should call it."""

    what: str
    content: bytes

    @classmethod
    def of(cls, value: object, what: str, advice: str = "") -> "Parcel":
        try:
            return cls(what, cloudpickle.dumps(value))
        except Exception as error:
            raise InputError(
                f"the {what} cannot be sent to a worker process: {error}{advice and '; '}{advice}"
            ) from None

    def opened(self) -> Any:
        try:
            return pickle.loads(self.content)
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise InputError(
                f"the {self.what} could not be loaded in a worker process: {cause}"
            ) from None


class Worker:
    """Answers each function that it is sent with `function(state)`. It dies with its parent."""

    def __init__(
        self,
        state: Parcel,
        *,
        quiet: bool = False,
        folder: str | None = None,
        variables: Mapping[str, str] = os.environ,
    ) -> None:
        output = subprocess.DEVNULL if quiet else _STANDARD_ERROR
        self._resources = ExitStack()
        self.connection, far_end = Pipe()
        self._resources.enter_context(self.connection)
        with far_end:
            arguments = [str(far_end.fileno()), *map(str, sys.path)]
            process = guarded_process(
                [sys.executable, "-u", "-c", _BOOTSTRAP, *arguments],
                pass_fds=[far_end.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=folder,
                # A solver that walks a set of labels then gives the same answer in every run.
                env={"PYTHONHASHSEED": "0", **variables},
            )
            self.process = self._resources.enter_context(process)
        self.send(state)

    def send(self, parcel: Parcel) -> None:
        with suppress(ConnectionError):  # `receive` reports it.
            self.connection.send(parcel)

    def receive(self, seconds: float = math.inf) -> Any:
        """The next answer. Raises TimeoutError, WorkerEndedError, or the work's own InputError."""
        deadline = time.monotonic() + seconds
        try:
            # A child of the worker can hold the connection open after the worker has died.
            while not self.connection.poll(_SECONDS_BETWEEN_LOOKS):
                if self.process.poll() is not None and not self.connection.poll():
                    raise EOFError
                if time.monotonic() > deadline:
                    raise TimeoutError(f"gave no answer within {seconds:g} s")
            reply = self.connection.recv()
        except TimeoutError:
            raise
        except (EOFError, OSError):
            raise WorkerEndedError(self._ending()) from None
        if isinstance(reply, _PASSED_ON):
            raise reply
        return reply

    def close(self) -> None:
        self._resources.close()

    def _ending(self) -> str:
        try:
            return ending(self.process.wait(timeout=5))
        except subprocess.TimeoutExpired:
            return "closed its connection"


def serve(descriptor: int) -> None:
    os.set_inheritable(descriptor, False)
    faulthandler.enable()
    del sys.argv[1:]
    parent = Connection(descriptor)
    with suppress(EOFError, ConnectionError):
        state: Callable[[], Any] = cache(parent.recv().opened)
        while True:
            work = parent.recv()
            try:
                reply = work.opened()(state())
            except _PASSED_ON as error:
                # Rebuilt, because the parent may be unable to import a solver's own subclass.
                reply = next(kind for kind in _PASSED_ON if isinstance(error, kind))(str(error))
            parent.send(reply)
