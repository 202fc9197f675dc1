"""The main job: solve, check, bound, judge."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._running.answers import as_solution
from .._running.attempt import Attempt, SolverError, priced
from .._running.choosing import as_solver
from .._running.registry import Adapter, Oracle, Solver, find_oracle, name_of
from .._running.runner import Runner, open_runner
from .._running.spaces import presented
from .._text.progress import status_line
from ..check import Check, Verdict, check_bound, check_coverage, check_feasibility
from ..check._bound import compare_to_bound
from ..model import EffortLimitError, Instance, Optimum, OracleError, Solution, Stop
from ..model._numbers import positive_number, round_down, show, whole_number
from ..model._triangle import triangle_violation
from .claim import Claim, Ratio
from .optima import Decides, consult, require_instance, stop_after
from .repetition import repeat
from .result import Result
from .summary import MATROID_ASSUMED

#: Gives an audited optimum, and may stop as soon as the interval satisfies its argument.
OptimumSource = Callable[[Decides], Optimum]
_SECONDS_TO_TIGHTEN = 10.0
_UNSEEDED = (
    "the command has no {seed}, so this run cannot be replayed, and its risk holds only if the "
    "calls are independent, which they are not if the program is seeded by the clock"
)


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
    if probability is not None and isinstance(solver, Adapter) and not solver.hears_seed:
        result = replace(result, warnings=(*result.warnings, _UNSEEDED))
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
) -> Result:
    """Call the solver as often as the claim needs, and judge it."""
    claim.bound(instance)  # A ratio with no value here is refused before any work.
    given, source, seed = presented(instance, space), remembered(source), _checked_seed(seed)

    def call(call_seed: int | None) -> Result:
        attempt = run(given, claim.epsilon, call_seed)
        return judge(instance, attempt, claim, source, solver, time_limit)

    return call(seed) if claim.probability is None else repeat(call, claim.probability, seed or 0)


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


def oracle_source(
    instance: Instance,
    oracle: str | Oracle,
    time_limit: float | None = None,
    *,
    exact: bool = False,
) -> OptimumSource:
    """Consults the oracle when called. Bad arguments are refused now, before any solver runs."""
    find_oracle(oracle)
    stop_after(time_limit)

    def source(decides: Decides) -> Optimum:
        stop = stop_after(time_limit, decides)
        answer = consult(instance, oracle, replace(stop, not_before=math.inf) if exact else stop)
        if answer.finished and not decides(answer.exact_lower, answer.exact_upper):
            return _tightened(instance, answer, stop)
        return answer

    return source


def remembered(source: OptimumSource) -> OptimumSource:
    """For many answers on one instance: asks again only if no interval so far decides."""
    known: list[Optimum] = []

    def recalled(decides: Decides) -> Optimum:
        for answer in known:
            if decides(answer.exact_lower, answer.exact_upper):
                return answer
        known.append(source(decides))
        return known[-1]

    return recalled


def _tightened(instance: Instance, answer: Optimum, stop: Stop) -> Optimum:
    """Ask the exact oracles, where the verdict lies inside the first oracle's own precision."""
    for oracle in ("brute",) if answer.certified else ("certified", "brute"):
        deadline = min(stop.deadline, stop_after(_SECONDS_TO_TIGHTEN).deadline)
        try:
            exact = consult(instance, oracle, replace(stop, deadline=deadline))
        except EffortLimitError:
            continue
        _require_not_below(answer, exact.exact_upper, oracle)
        if stop.decides and stop.decides(exact.exact_lower, exact.exact_upper):
            return replace(exact, oracle=f"{answer.oracle} and {oracle}")
    return answer


def judge(
    instance: Instance,
    attempt: Attempt,
    claim: Claim,
    source: OptimumSource,
    solver: str,
    time_limit: float | None = None,
) -> Result:
    """Check one attempt. Only a feasible solution with a ratio to meet needs the oracle."""
    bound, tolerance = claim.bound(instance), claim.exact_tolerance
    result = Result(
        instance=instance,
        checks=(),
        solver=solver,
        epsilon=claim.epsilon,
        claim=claim,
        bound=None if bound is None else float(bound) if bound < 2**1000 else round_down(bound),
        seconds=attempt.seconds,
    )
    if isinstance(solution := priced(attempt, instance, tolerance).outcome, Check):
        return replace(result, checks=(solution,))
    checks = check_coverage(instance, solution, tolerance), check_feasibility(instance, solution)
    result = replace(result, solution=solution, checks=checks)
    if bound is None or not result:
        return result
    cost, least = solution.exact_cost, solution.least_cost

    def decides(lower: Fraction, upper: Fraction) -> bool:
        verdict = compare_to_bound(cost, bound * (1 + tolerance), lower, upper, least)
        return verdict is not Verdict.INCONCLUSIVE

    try:
        best = source(decides)
        if cost < best.exact_upper and check_coverage(instance, solution):
            _require_not_below(best, cost, "the solver")
            best = replace(best, solution=solution)
    except OracleError as error:
        return replace(result, checks=(*checks, Check("bound", Verdict.INCONCLUSIVE, str(error))))
    outcome = check_bound(
        instance,
        cost,
        bound,
        best.exact_lower,
        best.exact_upper,
        tolerance,
        deadline=stop_after(time_limit).deadline,
        least_cost=least,
        optimal_centers=[center for center in best.solution.centers if isinstance(center, int)],
    )
    warnings = (MATROID_ASSUMED,) if instance.assumes_matroid else ()
    return replace(result, checks=(*checks, outcome), optimum=best, warnings=warnings)


def _require_not_below(answer: Optimum, cost: Fraction, finder: str) -> None:
    if cost < answer.exact_lower:
        raise OracleError(
            f"the oracle {answer.oracle} is wrong: it says that the optimum is at least "
            f"{show(answer.lower)}, but {finder} has a feasible solution of cost {show(cost)}"
        )


def with_metric_warning(result: Result) -> Result:
    """Add a warning if a quick search finds that the distances break the triangle inequality."""
    metric = result.instance.metric
    if metric.known_metric:
        return result
    if triple := triangle_violation(metric, sample=True):
        warning = (
            f"the distances break the triangle inequality, which the ratio claim needs: {triple}; "
            "--closure replaces them by shortest paths"
        )
    elif triple := triangle_violation(metric, sample=True, count_rounding=True):
        warning = f"the distances break the triangle inequality, but only by rounding: {triple}"
    else:
        return result
    return replace(result, warnings=(*result.warnings, warning))
