"""A solver in a worker process, where nothing that it does can reach the checker."""

import math
import os
import sys
import time
from dataclasses import dataclass
from functools import partial

import cloudpickle

from ..check import Check, Verdict
from ..model import InputError, Instance
from .attempt import Attempt, attempt, timed_out
from .registry import Solver, find_solver, name_of
from .workers import Parcel, Worker, WorkerEndedError

_SECONDS_TO_START = 60.0
_ADVICE = "a Python callable with time_limit=None runs in this process"


class IsolatedSolver:
    """One worker serves every call. After a crash or a hang, the next call starts another."""

    def __init__(self, solver: str | Solver, time_limit: float | None, quiet: bool) -> None:
        self._solver, self._quiet = solver, quiet
        self._time_limit = time_limit or math.inf
        # Starting, importing and unpacking are not the solver's time.
        self._patience = max(self._time_limit, _SECONDS_TO_START)
        self._folder = os.getcwd()
        self._worker: Worker | None = None

    def __call__(self, instance: Instance, epsilon: float, seed: int | None = None) -> Attempt:
        task = Parcel.of(partial(_Host.take, task=(instance, epsilon, seed)), "instance", _ADVICE)
        worker = self._worker or self.start()
        start = time.perf_counter()
        try:
            worker.send(task)
            worker.receive(self._patience)
            worker.send(_SOLVE)
            made: Attempt = worker.receive(self._time_limit)
        except TimeoutError:
            outcome = timed_out(self._time_limit)
        except WorkerEndedError as ended:
            detail = f"the solver crashed: its process {ended}"
            outcome = Check("solver", Verdict.FAIL, detail, {"status": worker.process.returncode})
        else:
            late = made.seconds > self._time_limit
            return Attempt(timed_out(self._time_limit), made.seconds) if late else made
        self.stop()
        return Attempt(outcome, time.perf_counter() - start)

    def start(self) -> Worker:
        """Start a worker and load the solver in it. Raises InputError if it cannot be loaded."""
        try:
            return self._load(_packed(self._solver))
        except InputError:
            if (by_value := _packed_with_its_module(self._solver)) is None:
                raise
            return self._load(by_value)

    def stop(self) -> None:
        if self._worker is not None:
            self._worker.close()
            self._worker = None

    def _load(self, host: Parcel) -> Worker:
        self._worker = worker = Worker(host, quiet=self._quiet, folder=self._folder)
        try:
            worker.send(_LOAD)
            worker.receive(self._patience)
        except (InputError, TimeoutError, WorkerEndedError) as error:
            self.stop()
            if isinstance(error, InputError):
                raise
            name = name_of(self._solver)
            raise InputError(
                f"solver {name!r} could not be imported: its process {error}"
            ) from None
        return worker


@dataclass
class _Host:
    """The worker's state."""

    solver: str | Solver

    def load(self) -> None:
        self._function = find_solver(self.solver)

    def take(self, task: tuple[Instance, float, int | None]) -> None:
        self._task = task

    def solve(self) -> Attempt:
        return attempt(self._function, *self._task)


_LOAD, _SOLVE = Parcel.of(_Host.load, "request"), Parcel.of(_Host.solve, "request")


def _packed(solver: str | Solver) -> Parcel:
    return Parcel.of(_Host(solver), "solver", _ADVICE)


def _packed_with_its_module(solver: str | Solver) -> Parcel | None:
    """For a function whose module the worker cannot import, as under pytest's importlib mode."""
    module = sys.modules.get(getattr(getattr(solver, "func", solver), "__module__", ""))
    if module is None or module.__name__.startswith("sorverify"):
        return None
    cloudpickle.register_pickle_by_value(module)
    try:
        return _packed(solver)
    finally:
        cloudpickle.unregister_pickle_by_value(module)
