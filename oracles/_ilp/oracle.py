"""The optimum from a PuLP integer program, with covering rows and rank rows added as needed."""

import logging
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from sorverify.model import Ball, Instance, Optimum, OracleError, Solution, Stop
from sorverify.model._arrays import Floats
from sorverify.model._numbers import round_up

from .ball_program import BallProgram, center_classes, first_rank_rows, violated_rank_row

if TYPE_CHECKING:
    from .pulp_versions import Backend

# Costs are scaled to put the upper bound just below 2**20. The MILP solver's tolerance of 1e-6 is
# then far above an ulp of a cost, without which it prunes optima, and far below the slack of
# 2**-13 by which its optimum is distrusted.
_COST_BITS = 20
_SLACK_BITS = 33
_PRECISION = Fraction(1, 2**30)
_ALL_ROWS_UP_TO = 12
_progress = logging.getLogger("sorverify.progress")


def ilp(instance: Instance, stop: Stop | None = None) -> Optimum:
    """PuLP with HiGHS, in process. The lower bound rests on the MILP solver's word.

    The interval is a single value if the radii are small multiples of one unit, such as integers,
    and otherwise has a relative width below 1e-9.
    """
    return _solve(instance, stop or Stop(), "highs", "ilp")


def ilp_cbc(instance: Instance, stop: Stop | None = None) -> Optimum:
    """As `ilp`, with CBC."""
    return _solve(instance, stop or Stop(), "cbc", "ilp-cbc")


def _solve(instance: Instance, stop: Stop, backend: "Backend", name: str) -> Optimum:
    from .pulp_versions import minimize

    classes = center_classes(instance)
    rank_rows = first_rank_rows(instance, classes)
    targets = _spread_points(instance)
    best = _repaired(instance, [Ball(instance.non_loops[0], 0.0)])
    lower = Fraction(0)
    while lower < best.exact_cost * (1 - _PRECISION):
        _progress.info("%s: optimum in [%g, %g], %d rows", name, lower, best.cost, len(targets))
        upper = round_up(best.exact_cost)
        exponent = math.frexp(upper)[1]
        try:
            program = BallProgram(instance, targets, classes, upper, stop)
        except TimeoutError:
            return Optimum(lower, best, oracle=name, finished=False)
        costs = [math.ldexp(ball.radius, _COST_BITS - exponent) for ball in program.balls]
        rows = program.covering_rows, program.packing_rows(rank_rows)
        chosen = minimize(costs, *rows, backend, stop.seconds_left) if stop.seconds_left else None
        if chosen is None:
            if stop.deadline == math.inf:
                raise OracleError(f"{name}: the MILP solver found no optimum of a feasible model")
            return Optimum(lower, best, oracle=name, finished=False)
        relaxed = Solution(program.balls[j] for j in chosen)
        if relaxed.exact_cost > best.exact_cost * (1 + _PRECISION):
            raise OracleError(f"{name}: the MILP solver called a solution optimal that is not")
        lower = max(lower, _distrusted(relaxed.exact_cost, program.balls, exponent))
        missing = _worst_uncovered(instance, relaxed.balls)
        if set(missing) & set(targets):
            raise OracleError(f"{name}: the MILP solver's answer breaks a covering row")
        targets += missing
        if not instance.is_independent(relaxed.centers):
            if (row := violated_rank_row(instance, sorted(set(relaxed.centers)))) in rank_rows:
                raise OracleError(f"{name}: the MILP solver's answer breaks a rank row")
            rank_rows.append(row)
        else:
            best = min(best, _repaired(instance, relaxed.balls), key=lambda each: each.exact_cost)
    if lower > best.exact_cost:
        raise OracleError(f"{name}: the MILP solver called a solution optimal that is not")
    return Optimum(lower, best, oracle=name)


def _distrusted(value: Fraction, balls: Sequence[Ball], exponent: int) -> Fraction:
    """The least that the program's optimum can be, if the MILP solver's `value` is nearly right."""
    at_least = max(Fraction(0), value - Fraction(2) ** (exponent - _SLACK_BITS))
    radii = [Fraction(radius) for radius in {ball.radius for ball in balls}]
    unit = Fraction(
        math.gcd(*(radius.numerator for radius in radii)) or 1,
        max(radius.denominator for radius in radii),
    )
    # Every cost is a multiple of the radii's common unit.
    return math.ceil(at_least / unit) * unit


def _spread_points(instance: Instance) -> list[int]:
    if instance.n <= _ALL_ROWS_UP_TO:
        return list(range(instance.n))
    points, gap = [0], instance.row(0)
    while len(points) < 3 * instance.k + 3 and gap.any():
        points.append(int(gap.argmax()))
        gap = np.minimum(gap, instance.row(points[-1]))
    return points


def _excess(instance: Instance, balls: Sequence[Ball]) -> Floats:
    """How far each point (column) lies outside each ball (row)."""
    centers, radii = zip(*balls, strict=True)
    excess: Floats = instance.metric.block(centers) - np.array(radii)[:, None]
    return excess


def _worst_uncovered(instance: Instance, balls: Sequence[Ball]) -> list[int]:
    """A few uncovered points, far from the balls and from each other."""
    gap = _excess(instance, balls).min(axis=0)
    points: list[int] = []
    while len(points) < instance.k + 2 and gap.max() > 0:
        points.append(int(gap.argmax()))
        gap = np.minimum(gap, instance.row(points[-1]))
    return points


def _repaired(instance: Instance, balls: Sequence[Ball]) -> Solution:
    """A feasible solution: each point joins the ball it is least outside of; quotas are filled."""
    owner = _excess(instance, balls).argmin(axis=0)
    radii = {
        center: float(instance.row(center)[owner == index].max())
        for index, (center, _) in enumerate(balls)
        if index in owner
    }
    centers = list(radii)
    if instance.problem == "fair":
        centers = instance.constraint.greedy(instance.non_loops, instance.k, start=centers)
    return Solution((center, radii.get(center, 0.0)) for center in centers)
