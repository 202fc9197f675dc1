"""The optimum from a PuLP integer program, with covering rows and rank rows added as needed."""

import logging
import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from sorverify.model import (
    Ball,
    EffortLimitError,
    Instance,
    Optimum,
    OracleError,
    Solution,
    Stop,
    handles,
)
from sorverify.model._arrays import Floats
from sorverify.model._numbers import round_down, round_up
from sorverify.model._roots import Root, root

from .ball_program import (
    BallProgram,
    center_classes,
    first_rank_rows,
    grown_balls,
    violated_rank_row,
)
from .clique_program import CliqueProgram, grown_cliques
from .program import Program, require_time

if TYPE_CHECKING:
    from .pulp_versions import Backend

# Costs are scaled to put the upper bound just below 2**20. The MILP solver's tolerance of 1e-6 is
# then far above an ulp of a cost, without which it prunes optima, and far below the slack of
# 2**-13 by which its optimum is distrusted.
_COST_BITS = 20
_SLACK_BITS = 33
_PRECISION = Fraction(1, 2**30)
_ALL_ROWS_UP_TO = 12
_NOT_OPTIMAL = "the MILP solver called a solution optimal that is not"
_FEATURES = "max", "power", "norm", "outliers", "colors", "facilities", "diameter"
_progress = logging.getLogger("sorverify.progress")


@handles(*_FEATURES)
def ilp(instance: Instance, stop: Stop | None = None) -> Optimum:
    """PuLP with HiGHS, in process. The lower bound rests on the MILP solver's word.

    The interval is a single value for `max`, and if the radii are small multiples of one unit,
    such as integers. Otherwise it has a relative width below 1e-9.
    """
    return _solve(instance, stop or Stop(), "highs", "ilp")


@handles(*_FEATURES)
def ilp_cbc(instance: Instance, stop: Stop | None = None) -> Optimum:
    """As `ilp`, with CBC."""
    return _solve(instance, stop or Stop(), "cbc", "ilp-cbc")


def _solve(instance: Instance, stop: Stop, backend: "Backend", name: str) -> Optimum:
    if instance.measure == "free":
        raise EffortLimitError(
            f"the oracle {name} does not handle free: its centers are at points; use `auto`"
        )
    bounds, finished = _Bounds(instance, stop, backend, name), True
    try:
        bounds.close()
    except TimeoutError:
        finished = False
    lower = instance.objective.cost(bounds.lower).lower
    return Optimum(lower, bounds.best, oracle=name, finished=finished)


class _Bounds:
    """The optimum for some of the clients, the targets, is a lower bound. Bounds are totals."""

    def __init__(self, instance: Instance, stop: Stop, backend: "Backend", name: str) -> None:
        self._instance, self._stop, self._backend, self._name = instance, stop, backend, name
        self._classes = center_classes(instance)
        self._rank_rows = first_rank_rows(instance, self._classes)
        self._targets = _spread_points(instance)
        self._grown = grown_balls if instance.measure == "radius" else grown_cliques
        self.best = self._grown(instance, [])[0]
        self.lower = Fraction(0)

    @property
    def _upper(self) -> Fraction:
        return _total(self.best)

    def close(self) -> None:
        is_max = self._instance.objective == "max"
        while self.lower < self._upper * (1 if is_max else 1 - _PRECISION):
            shown = round_down(self._instance.objective.cost(self.lower).lower), self.best.cost
            rows = len(self._targets)
            _progress.info("%s: optimum in [%g, %g], %d rows", self._name, *shown, rows)
            if (balls := self._bisect() if is_max else self._cheapest()) is not None:
                self._learn_from(balls)
        if self.lower > self._upper:
            raise self._fault(_NOT_OPTIMAL)

    def _cheapest(self) -> list[Ball]:
        """The best balls for the targets."""
        objective, upper = self._instance.objective, self._upper
        exponent = math.floor(math.log2(upper.numerator) - math.log2(upper.denominator)) + 1
        program = self._program(round_up(root(upper, objective.power).upper))
        radii = {ball.radius for ball in program.balls}
        prices = {radius: objective.total([radius]) for radius in radii}
        scale = Fraction(2) ** (_COST_BITS - exponent)
        costs = [float(prices[ball.radius] * scale) for ball in program.balls]
        chosen = self._minimize(program, costs + [0.0] * (program.variables - len(costs)))
        balls = [program.balls[j] for j in chosen if j < len(costs)]
        if (total := objective.total(radius for _, radius in balls)) > upper * (1 + _PRECISION):
            raise self._fault(_NOT_OPTIMAL)
        self.lower = max(self.lower, _distrusted(total, prices.values(), exponent))
        return balls

    def _bisect(self) -> list[Ball] | None:
        """Balls for the targets, no larger than the median open radius; or else a better bound."""
        instance, targets = self._instance, self._targets
        centers = instance.non_loops if instance.measure == "radius" else targets
        radii = np.union1d(instance.metric.block(centers, targets), [0.0, self.best.cost])
        radii = radii[(float(self.lower) <= radii) & (radii <= self.best.cost)]
        if len(radii) == 1:
            self.lower = self._upper
            return None
        median = len(radii) // 2 - 1
        program = self._program(radii[median])
        # One more variable covers every target, and it alone has a cost.
        for row in program.covering_rows:
            row.append(program.variables)
        chosen = self._minimize(program, [0.0] * program.variables + [1.0])
        if program.variables in chosen:
            self.lower = Fraction(radii[median + 1])
            return None
        return [program.balls[j] for j in chosen if j < len(program.balls)]

    def _program(self, largest: float) -> Program:
        if self._instance.measure == "diameter":
            return CliqueProgram(self._instance, self._targets, largest, self._stop)
        return BallProgram(self._instance, self._targets, self._classes, largest, self._stop)

    def _minimize(self, program: Program, costs: Sequence[float]) -> list[int]:
        from .pulp_versions import minimize

        rows = program.covering_rows, program.packing_rows(self._rank_rows) + program.budget_rows
        require_time(self._stop)
        if (chosen := minimize(costs, *rows, self._backend, self._stop.seconds_left)) is None:
            if self._stop.deadline == math.inf:
                raise self._fault("the MILP solver found no optimum of a feasible model")
            raise TimeoutError
        if not all(map(set(chosen).intersection, program.covering_rows)):
            raise self._fault("the MILP solver's answer breaks a covering row")
        if any(len(set(chosen) & set(row)) > budget for row, budget in program.budget_rows):
            raise self._fault("the MILP solver's answer breaks a budget of outliers")
        return chosen

    def _learn_from(self, balls: Sequence[Ball]) -> None:
        """Add the rows that these balls break, and see whether they grow into a better solution."""
        instance = self._instance
        solution, gap = self._grown(instance, balls)
        self._targets += _worst_uncovered(instance, gap, self._targets)
        centers = [center for center, _ in balls]
        if instance.measure == "diameter":
            if len(balls) > instance.k:
                raise self._fault("the MILP solver's answer breaks a rank row")
        elif not instance.is_independent(centers):
            if (row := violated_rank_row(instance, sorted(set(centers)))) in self._rank_rows:
                raise self._fault("the MILP solver's answer breaks a rank row")
            self._rank_rows.append(row)
            return
        self.best = min(self.best, solution, key=_total)

    def _fault(self, what: str) -> OracleError:
        return OracleError(f"{self._name}: {what}")


def _total(solution: Solution) -> Fraction:
    cost = solution.exact_cost
    return cost.radicand if isinstance(cost, Root) else cost


def _distrusted(value: Fraction, prices: Collection[Fraction], exponent: int) -> Fraction:
    """The least that the program's optimum can be, if the MILP solver's `value` is nearly right."""
    at_least = max(Fraction(0), value - Fraction(2) ** (exponent - _SLACK_BITS))
    unit = Fraction(
        math.gcd(*(price.numerator for price in prices)) or 1,
        max((price.denominator for price in prices), default=1),
    )
    # Every total is a multiple of the prices' common unit.
    return math.ceil(at_least / unit) * unit


def _spread_points(instance: Instance) -> list[int]:
    if len(instance.clients) <= _ALL_ROWS_UP_TO:
        return list(instance.clients)
    gap = np.where(instance.clients.mask, np.inf, 0.0)
    return _far_apart(instance, gap, 3 * (instance.k + instance.z) + 3)


def _worst_uncovered(instance: Instance, gap: Floats, targets: Sequence[int]) -> list[int]:
    """A few new targets, of the colors that are over their budget."""
    wanted = np.zeros(instance.n)
    for _, clients, budget in instance.demands:
        if np.count_nonzero(gap[clients] > 0) > budget:
            wanted[clients] = gap[clients]
    wanted[list(targets)] = 0
    return _far_apart(instance, wanted, instance.k + instance.z + 2)


def _far_apart(instance: Instance, gap: Floats, most: int) -> list[int]:
    """Points that have a large gap, and are far from each other."""
    points: list[int] = []
    while len(points) < most and gap.max() > 0:
        points.append(int(gap.argmax()))
        gap = np.minimum(gap, instance.row(points[-1]))
    return points
