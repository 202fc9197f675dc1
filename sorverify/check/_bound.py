"""Is a feasible solution within the claimed ratio of the optimum? In rationals throughout."""

import math
from collections.abc import Sequence
from fractions import Fraction

from ..model import Instance
from ..model._numbers import scientific, show
from ..model._roots import powers_of
from ..model._triangle import TriangleViolation, triangle_violation
from ._certificate import bound_text
from ._verdict import FEW_ULPS, ULP_HINT, Check, Verdict

# Distances that break the triangle inequality only by rounding excuse a miss of up to this share.
_ROUNDING_EXCUSES = Fraction(1, 2**30)
_MAX_POINTS_TO_EXPLAIN = 60


def compare_to_bound(
    cost: Fraction, limit: Fraction, lower: Fraction, upper: Fraction, least: Fraction | None = None
) -> Verdict:
    """What lower <= OPT <= upper says about cost <= limit * OPT.

    An irrational cost is at least `least`. Norms are compared by their powers, which are exact.
    """
    degree, (cost, lower, upper, least) = powers_of(
        cost, lower, upper, cost if least is None else least
    )
    if cost <= limit**degree * lower:
        return Verdict.PASS
    return Verdict.FAIL if least > limit**degree * upper else Verdict.INCONCLUSIVE


def check_bound(
    instance: Instance,
    cost: Fraction,
    bound: Fraction,
    lower: Fraction,
    upper: Fraction,
    tolerance: Fraction = Fraction(0),
    *,
    deadline: float = math.inf,
    least_cost: Fraction | None = None,
    optimal_centers: Sequence[int] = (),
) -> Check:
    """cost <= bound * OPT. A miss is not blamed on the solver where the distances are no metric.

    The search for a broken triangle takes cubic time, and ends at `deadline` (`time.monotonic`).
    One that only rounding broke is no excuse for a wide miss, but is named, and is sought first
    through the `optimal_centers`. An irrational cost lies between `least_cost` and `cost`.
    """
    limit = bound * (1 + tolerance)
    verdict = compare_to_bound(cost, limit, lower, upper, least_cost)
    if verdict is Verdict.PASS:
        within = f", within the tolerance {show(tolerance)}" if cost > bound * lower else ""
        detail = f"{_rough(cost)} <= {_rough(bound)} * {_rough(lower)}{within}"
        return Check("bound", verdict, detail)
    witness = {
        "cost": bound_text(cost, up=False),
        "bound": bound_text(bound, up=True),
        "lower": bound_text(lower, up=False),
        "upper": bound_text(upper, up=True),
    }
    if verdict is Verdict.INCONCLUSIVE:
        detail = f"the optimum is in [{show(lower)}, {show(upper)}], too wide to decide"
        if cost <= limit * lower * (1 + Fraction(1, 10**8)):
            detail += "; --tolerance 1e-8 would allow it"
        return Check("bound", verdict, detail, witness)
    detail = f"the cost {show(cost)} is above {_rough(bound)} * {show(upper)}"
    if cost <= limit * upper * (1 + FEW_ULPS):
        detail += ULP_HINT
    if instance.measure == "free":
        # Its distances are exact, so no triangle is broken.
        return Check("bound", Verdict.FAIL, detail, witness)
    narrow = cost <= limit * upper * (1 + _ROUNDING_EXCUSES)
    try:
        triple = triangle_violation(instance.metric, count_rounding=narrow, deadline=deadline)
    except TimeoutError:
        detail += ", but time ran out in checking the triangle inequality, which the claim needs"
        unchecked = {**witness, "unchecked_triangles": True}
        return Check("bound", Verdict.INCONCLUSIVE, detail, unchecked)
    if triple:
        detail += f", but the claim needs the triangle inequality, and {triple}"
        points = [triple.a, triple.via, triple.b]
        return Check("bound", Verdict.INCONCLUSIVE, detail, {**witness, "triple": points})
    if triple := _broken_by_rounding(instance, optimal_centers):
        detail += f"; rounding broke the triangle inequality, which a solver may rely on: {triple}"
        points = [triple.a, triple.via, triple.b]
        return Check("bound", Verdict.FAIL, detail, {**witness, "triple": points})
    return Check("bound", Verdict.FAIL, detail, witness)


def _broken_by_rounding(instance: Instance, centers: Sequence[int]) -> TriangleViolation | None:
    found = triangle_violation(instance.metric, count_rounding=True, sample=True, through=centers)
    if found or instance.n > _MAX_POINTS_TO_EXPLAIN:
        return found
    return triangle_violation(instance.metric, count_rounding=True)


def _rough(number: Fraction) -> str:
    return (
        f"{float(number):.10g}" if 1e-300 < number < 1e300 or not number else scientific(number, 10)
    )
