"""The main job: solve, check, bound, judge."""

from collections.abc import Iterable, Mapping
from typing import Any

from .._running.answers import as_solution
from .._running.attempt import Attempt, SolverError, priced
from .._running.choosing import as_solver
from .._running.registry import Oracle, Solver, name_of
from .._running.runner import Runner, open_runner
from .._running.spaces import presented
from .._text.progress import status_line
from ..check import Check
from ..model import Instance, Solution
from ..model._numbers import positive_number, whole_number
from .claim import Claim, Ratio
from .judging import judge, with_metric_warning
from .optima import require_instance
from .repetition import RISK, repeat
from .result import Result
from .sources import OptimumSource, oracle_source, remembered

# The gate and the proofs take the steps of this path from here.
__all__ = [
    "OptimumSource",
    "check_solution",
    "examine",
    "judge",
    "oracle_source",
    "remembered",
    "solve",
    "verify",
]


@status_line()
def solve(
    instance: Instance,
    solver: str | Solver = "fpt",
    epsilon: float = 0.5,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
    space: str = "any",
) -> Solution:
    """Run a solver. Its solution is not checked. Raises SolverError if it gives none."""
    require_instance(instance)
    positive_number(epsilon, "epsilon")
    given, seed = presented(instance, space), _checked_seed(seed)
    with open_runner(solver, time_limit=time_limit) as run:
        outcome = priced(run(given, epsilon, seed), instance).outcome
    if isinstance(outcome, Check):
        raise SolverError(outcome)
    return outcome


@status_line()
def verify(
    instance: Instance,
    solver: str | Solver = "fpt",
    epsilon: float = 0.5,
    *,
    oracle: str | Oracle = "auto",
    ratio: Ratio | None = None,
    tolerance: float = 0.0,
    time_limit: float | None = None,
    exact: bool = False,
    probability: float | None = None,
    seed: int | None = None,
    space: str = "any",
) -> Result:
    """Run a solver, and check its coverage, feasibility and ratio against an oracle.

    `ratio`, a number or an expression such as "1 + eps", replaces the claim of 2 + epsilon or
    3 + epsilon, and infinity claims feasibility only.

    The solver, the oracle and the triangle check before a fail get `time_limit` seconds each. With
    `exact`, the oracle goes on to the optimum even when an interval has decided the verdict.

    The solver gets `seed`. With `probability`, it is called with seeds drawn from that one, until
    a sequential test bears out or refutes that each call meets the claim so often. `space` is
    what the solver can read: with "distances" it gets a matrix in place of coordinates.
    """
    require_instance(instance)
    claim, solver = Claim(epsilon, ratio, tolerance, probability), as_solver(solver)
    source = oracle_source(instance, oracle, time_limit, exact=exact)
    with open_runner(solver, time_limit=time_limit) as run:
        result = examine(run, instance, claim, source, name_of(solver), time_limit, seed, space)
    return with_metric_warning(result)


def examine(
    run: Runner,
    instance: Instance,
    claim: Claim,
    source: OptimumSource,
    solver: str,
    time_limit: float | None = None,
    seed: int | None = None,
    space: str = "any",
    risk: float = RISK,
) -> Result:
    """Call the solver as often as the claim needs, and judge it."""
    claim.bound(instance)  # A ratio with no value here is refused before any work.
    given, source, seed = presented(instance, space), remembered(source), _checked_seed(seed)

    def call(call_seed: int | None) -> Result:
        attempt = run(given, claim.epsilon, call_seed)
        return judge(instance, attempt, claim, source, solver, time_limit)

    if claim.probability is None:
        return call(seed)
    return repeat(call, claim.probability, seed or 0, risk=risk)


def _checked_seed(seed: int | None) -> int | None:
    return None if seed is None else whole_number(seed, "seed")


@status_line()
def check_solution(
    instance: Instance,
    solution: Solution | Iterable[Any] | Mapping[str, Any],
    epsilon: float = 0.5,
    *,
    oracle: str | Oracle = "auto",
    ratio: Ratio | None = None,
    tolerance: float = 0.0,
    time_limit: float | None = None,
    exact: bool = False,
) -> Result:
    """As `verify`, for a solution that is already there. Raises InputError if it is malformed."""
    require_instance(instance)
    claim = Claim(epsilon, ratio, tolerance)
    source = oracle_source(instance, oracle, time_limit, exact=exact)
    attempt = Attempt(as_solution(solution, instance.n).on(instance, claim.exact_tolerance))
    return with_metric_warning(judge(instance, attempt, claim, source, "", time_limit))
