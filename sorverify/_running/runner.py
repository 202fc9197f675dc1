"""The one way in which commands run a solver."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from ..model import Instance
from ..model._numbers import positive_number
from .attempt import Attempt, attempt
from .choosing import as_solver
from .registry import Solver, find_solver, is_foreign
from .tampering import spare_copy


class Runner(Protocol):
    def __call__(self, instance: Instance, epsilon: float, seed: int | None = None) -> Attempt:
        """A function gets `seed` if it has that keyword, and an adapter passes it on."""


@contextmanager
def open_runner(
    solver: str | Solver, *, time_limit: float | None = None, quiet: bool = False
) -> Iterator[Runner]:
    """A function that attempts one instance after another. A bad name raises InputError.

    Built-in solvers and Python callables run in this process, unless there is a time limit. All
    others run in one worker process, whose output goes to standard error, or with `quiet` nowhere.
    A solver's EffortLimitError is raised again here, and the runner stays usable.
    Wherever it runs, the solver gets a copy of the instance.
    """
    solver = as_solver(solver)
    if time_limit is None and not is_foreign(solver):
        function = find_solver(solver)

        def run(instance: Instance, epsilon: float, seed: int | None = None) -> Attempt:
            return attempt(function, spare_copy(instance), epsilon, seed)

        yield run
        return
    if time_limit is not None:
        positive_number(time_limit, "time limit")
    from .isolation import IsolatedSolver

    isolated = IsolatedSolver(solver, time_limit, quiet)
    try:
        isolated.start()
        yield isolated
    finally:
        isolated.stop()
