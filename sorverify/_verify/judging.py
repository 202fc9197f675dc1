"""From one attempt to its checks."""

from dataclasses import replace
from fractions import Fraction

from .._running.attempt import Attempt, priced
from ..check import Check, Verdict, check_bound, check_coverage, check_feasibility
from ..check._bound import compare_to_bound
from ..model import Instance, OracleError
from ..model._numbers import round_down
from ..model._triangle import triangle_violation
from .claim import Claim
from .optima import stop_after
from .repetition import UNSEEDED
from .result import Result
from .sources import OptimumSource, require_not_below
from .summary import MATROID_ASSUMED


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
        warnings=(UNSEEDED,) if attempt.unseeded and claim.probability is not None else (),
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
            require_not_below(best, cost, "the solver")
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
    warnings = result.warnings + (MATROID_ASSUMED,) * instance.assumes_matroid
    return replace(result, checks=(*checks, outcome), optimum=best, warnings=warnings)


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
