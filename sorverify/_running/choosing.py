"""From the ways to name a solver, on a command line, in a campaign or in Python, to the solver."""

from collections.abc import Mapping, Sequence

from ..model import InputError
from .clusterer import Clusterer, is_estimator
from .command import command_solver
from .registry import Adapter, Solver, WithKeywords


def choose_solver(
    solver: str | None = None,
    *,
    command: str | Sequence[str] | None = None,
    input: str | None = None,
    clusterer: str | None = None,
    parameters: Mapping[str, object] | None = None,
) -> str | Solver:
    """`fpt`, unless one is named. `parameters` are a function's keywords or a clusterer's."""
    if sum(each is not None for each in (solver, command, clusterer)) > 1:
        raise InputError("give only one of solver, command and clusterer")
    if command is not None:
        for key in parameters or ():
            raise InputError(f"{key}: a program takes no parameters; write them in its command")
        return command_solver(command, input="json" if input is None else input)
    if input is not None:
        raise InputError("--input goes only with --command")
    if clusterer is not None:
        return Clusterer(clusterer, parameters or {})
    name = "fpt" if solver is None else solver
    return WithKeywords(name, parameters) if parameters else name


def as_solver(solver: str | Solver) -> str | Solver:
    """An estimator, or its class, may stand where a solver is expected."""
    is_function = callable(solver) and not isinstance(solver, type)
    return Clusterer(solver, {}) if is_estimator(solver) and not is_function else solver


def space_of(solver: str | Solver) -> str:
    """The instances that it is known to be made for, as a value of `space`."""
    solver = as_solver(solver)
    return solver.space if isinstance(solver, Adapter) else "any"
