"""One call of a solver, and what came of it."""

import os
import time
import traceback
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from ..check import Check, Verdict
from ..model import EffortLimitError, InputError, Instance, NotApplicable, Solution
from ..model._independence import own_failure
from .answers import as_solution
from .registry import Adapter, Solver
from .seeding import global_generators_seeded, with_seed
from .tampering import watch


class SolverError(RuntimeError):
    """A solver gave no solution. `check` says why."""

    def __init__(self, check: Check) -> None:
        super().__init__(check)
        self.check = check

    def __str__(self) -> str:
        return self.check.detail


class NoSolutionError(RuntimeError):
    """From an adapter: the program or the clusterer behind it failed, as the message says."""


@dataclass(frozen=True)
class Attempt:
    """A solution that is still to be checked, or the check `solver` that says why there is none."""

    outcome: Solution | Check
    seconds: float = 0.0
    #: The part of `seconds` spent computing, which a busy machine does not inflate.
    processor_seconds: float = 0.0
    #: No seed reaches this solver, so nothing makes its calls independent.
    unseeded: bool = False


def attempt(solver: Solver, instance: Instance, epsilon: float, seed: int | None = None) -> Attempt:
    """Call the solver in this process. The instance is the solver's to spoil.

    Only Ctrl-C, EffortLimitError and the failure of the instance's own code get through.
    """
    input_changed, constraint, n = watch(instance.metric), instance.constraint, instance.n
    own_failure(constraint, n)  # One from before this call is not this call's.
    unseeded = isinstance(solver, Adapter) and not solver.hears_seed
    solver = with_seed(solver, seed)
    start, processor_start = time.perf_counter(), _processor_time()
    outcome: Solution | Check
    try:
        with global_generators_seeded(seed):
            outcome = _understood(solver(instance, epsilon), n)
    except (KeyboardInterrupt, EffortLimitError):
        raise
    except NotApplicable as error:
        reason = str(error) or "it gave no reason"
        detail = f"the solver does not apply to this instance: {reason}"
        outcome = Check("solver", Verdict.INCONCLUSIVE, detail, {"not_applicable": reason})
    except NoSolutionError as error:
        outcome = Check("solver", Verdict.FAIL, str(error))
    except BaseException as error:
        outcome = _crashed(error)
    if failure := own_failure(constraint, n):
        raise InputError(failure)
    seconds = time.perf_counter() - start
    processor_seconds = min(seconds, _processor_time() - processor_start)
    if input_changed():
        outcome = Check("solver", Verdict.FAIL, "the solver wrote to its read-only input")
    return Attempt(outcome, seconds, processor_seconds, unseeded)


def priced(made: Attempt, instance: Instance, tolerance: Fraction = Fraction(0)) -> Attempt:
    """With its answer priced on the caller's instance, which the solver never held."""
    if isinstance(made.outcome, Check):
        return made
    try:
        return replace(made, outcome=made.outcome.on(instance, tolerance))
    except EffortLimitError:
        raise
    except InputError as error:
        return replace(made, outcome=_malformed(str(error)))


def timed_out(seconds: float) -> Check:
    """A slow solver is not shown to be wrong, and is not shown to be right."""
    detail = f"the solver gave no answer within the time limit of {seconds:g} s"
    return Check("solver", Verdict.INCONCLUSIVE, detail, {"time_limit": seconds})


def _processor_time() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _understood(returned: object, n: int) -> Solution | Check:
    if isinstance(returned, Iterator):
        # A generator's own errors are crashes, and are raised here.
        returned = list(islice(returned, n + 1))
    try:
        return as_solution(returned, n)
    except InputError as error:
        return _malformed(str(error))


def _malformed(cause: str) -> Check:
    return Check("solver", Verdict.FAIL, f"the solver's return value is malformed: {cause}")


def _crashed(error: BaseException) -> Check:
    frames = traceback.extract_tb(error.__traceback__)[1:]
    summary = traceback.format_exception_only(error)[-1].strip()
    place = f" (at {frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    witness = {"error": type(error).__name__, "stack": [f"{f.filename}:{f.lineno}" for f in frames]}
    return Check("solver", Verdict.FAIL, f"the solver crashed: {summary}{place}", witness)
