"""The linear relaxation on some of the points and some of the balls."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sorverify.model._arrays import Floats, Indices

from .highs import LinearProgram
from .scale import Integers, Scale
from .sites import Sites
from .tree import Limit

# The upper bound becomes about 2**16, which puts the LP's tolerance of 1e-7 near 1e-12 of it.
_COST_BITS = 16
_TRUSTED_BITS = 36
_BITS_PER_REFINEMENT = 20
_IN_USE = 1e-7
_SCRAMBLE = 2_654_435_761
_NEGLIGIBLE_WEIGHT = 0.01
#: A share this near to a whole number counts as one.
WHOLE = 1e-6
#: As a weight: a reduced cost above minus this may be the LP's own error.
PRICE_TOLERANCE = 64


def off_whole(values: Floats) -> Floats:
    distance: Floats = np.abs(values - np.rint(values))
    return distance


@dataclass(frozen=True)
class Balls:
    centers: Indices
    lengths: Integers

    def __len__(self) -> int:
        return len(self.centers)

    def __getitem__(self, which: NDArray[Any]) -> "Balls":
        return Balls(self.centers[which], self.lengths[which])

    def __add__(self, more: "Balls") -> "Balls":
        return Balls(np.append(self.centers, more.centers), np.append(self.lengths, more.lengths))


@dataclass(frozen=True)
class Duals:
    """A weight for some points, and a multiplier for each limit. None is negative."""

    points: Indices
    weights: Integers
    multipliers: list[int]

    def toward(self, other: "Duals", share: float) -> "Duals":
        """This share of the way to the other duals, less the points that hardly count."""
        mixed = dict(zip(other.points.tolist(), (other.weights * share).tolist(), strict=True))
        for point, weight in zip(self.points.tolist(), self.weights.tolist(), strict=True):
            mixed[point] = mixed.get(point, 0) + weight * (1 - share)
        least = max(mixed.values(), default=0) * _NEGLIGIBLE_WEIGHT
        kept = sorted(point for point, weight in mixed.items() if weight > least)
        weights = np.array([mixed[point] for point in kept], dtype=np.int64)
        pairs = zip_longest(self.multipliers, other.multipliers, fillvalue=0)
        multipliers = [round(mine * (1 - share) + theirs * share) for mine, theirs in pairs]
        return Duals(np.array(kept, dtype=np.intp), weights, multipliers)

    def nudged(self, points: Indices, size: int) -> "Duals":
        """With up to this much more on each of these points, which include its own."""
        points = np.sort(points)
        weights = points * _SCRAMBLE % size + 1
        weights[np.searchsorted(points, self.points)] += self.weights
        return Duals(points, weights, self.multipliers)


@dataclass(frozen=True)
class Fractional:
    """An optimum of the relaxation: the balls in use, the share of each, and the duals."""

    balls: Balls
    shares: Floats
    duals: Duals
    #: In units, as nearly as the duals tell it.
    value: int

    @property
    def is_whole(self) -> bool:
        return bool((off_whole(self.shares) <= WHOLE).all())


class Relaxation:
    """A row for each color's budget, each limit and each point; a column for each ball and outlier.

    The first column meets every row on its own, at a cost above the upper bound. It keeps the
    program feasible, and an optimum uses it wholly or not at all.
    """

    def __init__(
        self, sites: Sites, scale: Scale, limits: Sequence[Limit], points: Indices, balls: Balls
    ) -> None:
        self._sites, self._clients, self._scale = sites, sites.clients, scale
        self.limits: list[Limit] = []
        self.points, self.balls = points[:0], balls[points[:0]]
        self._known: set[tuple[int, int]] = set()
        self._point_rows = self._limit_rows = self._ball_columns = np.arange(0)
        self._matrix, self._costs = np.zeros((0, 0)), np.zeros(0, dtype=scale.kind)
        self._shares = self._prices = np.zeros(0)
        self._program = LinearProgram()
        self._add_columns(np.zeros((0, 1)), np.array([2 << scale.bits], dtype=scale.kind))
        if budgets := self._clients.budgets:
            self._add_rows(np.zeros((len(budgets), 0)), -np.array(budgets))
        self.add_limits(limits)
        self.add_points(points)
        self.add_balls(balls)

    def add_limits(self, limits: Sequence[Limit]) -> None:
        self.limits += limits
        demands = np.array([limit.sign * limit.count for limit in limits])
        rows = self._add_rows(_counted(limits, self.balls), demands)
        self._limit_rows = np.append(self._limit_rows, rows)

    def add_points(self, points: Indices) -> None:
        self.points = np.append(self.points, points)
        rows = self._add_rows(self._covered(points, self.balls), np.ones(len(points)))
        self._point_rows = np.append(self._point_rows, rows)
        colors = self._clients.color[points]
        if len(lenient := np.flatnonzero(colors >= 0)):
            outliers, each = np.zeros((len(self._matrix), len(lenient))), np.arange(len(lenient))
            outliers[rows[lenient], each], outliers[colors[lenient], each] = 1, -1
            self._add_columns(outliers, np.zeros(len(lenient), dtype=self._scale.kind))

    def add_balls(self, balls: Balls) -> bool:
        """Whether any was new, and would have lowered the last optimum."""
        keys = zip(balls.centers.tolist(), balls.lengths.tolist(), strict=True)
        fresh = {key: index for index, key in enumerate(keys) if key not in self._known}
        if not fresh:
            return False
        self._known.update(fresh)
        balls = balls[np.array(list(fresh.values()))]
        entries = np.zeros((len(self._matrix), len(balls)))
        entries[self._point_rows] = self._covered(self.points, balls)
        entries[self._limit_rows] = _counted(self.limits, balls)
        columns = self._add_columns(entries, self._scale.costs(balls.lengths))
        self._ball_columns = np.append(self._ball_columns, columns)
        self.balls += balls
        # On a wide scale the prices are too coarse to tell.
        slack = PRICE_TOLERANCE / 2 if self._scale.kind is not object else -np.inf
        return bool((self._reduced_costs(columns) < -slack).any())

    def solve(self, seconds: float) -> Fractional:
        shares, prices = self._program.solve(seconds)
        prices = np.maximum(prices, 0) * 2.0 ** (self._scale.bits - _COST_BITS)
        # Any duals give a sound bound, so absurd ones are scaled down before they overflow.
        prices /= max(1.0, prices.sum() / 2.0 ** (self._scale.bits + 17))
        duals = self._scale.whole(prices + 0.5)
        if self._scale.kind is object:
            shares, duals = self._refined(duals, seconds)
        self._shares, self._prices = shares, prices
        shares, weights = shares[self._ball_columns], duals[self._point_rows]
        used, weighted = np.flatnonzero(shares > _IN_USE), np.flatnonzero(weights)
        value = int(duals @ self._matrix[:, 0].astype(np.int64)) >> self._scale.shift
        return Fractional(
            self.balls[used],
            shares[used],
            Duals(self.points[weighted], weights[weighted], duals[self._limit_rows].tolist()),
            value,
        )

    def essentials(self, spare_points: int, spare_balls: int) -> tuple[Indices, Balls]:
        """The points and balls that the last optimum rests on, and some that nearly count."""
        rows = self._point_rows[self._point_rows < len(self._prices)]
        cover = self._matrix[rows, : len(self._shares)] @ self._shares
        slack = np.where(self._prices[rows] > 0, -1, cover.round(6) - 1)
        # Among equals, the newest.
        order = len(slack) - 1 - np.argsort(slack[::-1], kind="stable")
        points = self.points[np.sort(order[: (slack < 0).sum() + spare_points])]
        columns = self._ball_columns[self._ball_columns < len(self._shares)]
        used, reduced = self._shares[columns] > _IN_USE, self._reduced_costs(columns)
        reduced[used] = -np.inf
        return points, self.balls[np.argsort(reduced)[: used.sum() + spare_balls]]

    def _reduced_costs(self, columns: Indices) -> Floats:
        earned = self._prices @ self._matrix[: len(self._prices), columns]
        reduced: Floats = self._costs[columns].astype(float) - earned
        return reduced

    def _refined(self, duals: Integers, seconds: float) -> tuple[Floats, Integers]:
        """Iterative refinement: magnify what the duals get wrong, and solve for a correction."""
        matrix = self._matrix.astype(np.int64).astype(object)
        error_bits, reach = self._scale.bits - _TRUSTED_BITS, 2.0**_BITS_PER_REFINEMENT
        for bits in range(error_bits, 0, -_BITS_PER_REFINEMENT):
            reduced = (self._costs - duals @ matrix).astype(float) / 2.0**bits
            dual = LinearProgram()
            dual.add_rows(np.zeros((len(reduced), 0)), -np.minimum(reduced, reach))
            floors = -np.minimum(duals.astype(float) / 2.0**bits, reach)
            dual.add_columns(-self._matrix.T, -self._matrix[:, 0], floors)
            correction, shares = dual.solve(seconds)
            duals = np.maximum(duals + self._scale.whole(np.rint(correction * 2.0**bits)), 0)
        return shares, duals

    def _covered(self, points: Indices, balls: Balls) -> NDArray[np.bool_]:
        if not len(balls):
            return np.zeros((len(points), 0), dtype=bool)
        return self._scale.lengths(self._sites.block(points, balls.centers)) <= balls.lengths

    def _add_rows(self, entries: NDArray[Any], demands: NDArray[Any]) -> Indices:
        """Given the entries for the balls. Returns the numbers of the rows."""
        rows = np.zeros((len(demands), len(self._costs)))
        rows[:, 0], rows[:, self._ball_columns] = demands, entries
        self._program.add_rows(rows, rows[:, 0])
        self._matrix = np.vstack([self._matrix, rows])
        return np.arange(len(self._matrix) - len(rows), len(self._matrix))

    def _add_columns(self, entries: Floats, costs: Integers) -> Indices:
        self._program.add_columns(
            entries, costs.astype(float) * 2.0 ** (_COST_BITS - self._scale.bits)
        )
        self._matrix, self._costs = (
            np.hstack([self._matrix, entries]),
            np.append(self._costs, costs),
        )
        return np.arange(len(self._costs) - len(costs), len(self._costs))


def _counted(limits: Sequence[Limit], balls: Balls) -> Floats:
    rows = np.empty((len(limits), len(balls)))
    for row, limit in zip(rows, limits, strict=True):
        row[:] = limit.sign * (limit.centers[balls.centers] & (balls.lengths >= limit.min_length))
    return rows
