"""Euclidean geometry in which the float64 coordinates are read as rationals.

Floats only say which points are worth an exact look.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ._arrays import Floats, Mask
from ._numbers import round_up
from ._roots import root

Vector = Sequence[Fraction]


class SmallestBall(NamedTuple):
    center: Vector
    squared_radius: Fraction


def within(points: Floats, center: Sequence[float], radius: Fraction) -> Mask:
    """Whether each point is at most `radius` from the center."""
    least, most = _distance_bounds(points, center)
    exact, reach = _exact(center), round_up(radius)
    inside: Mask = most < reach
    for point in np.flatnonzero(~inside & (least <= reach)):
        inside[point] = _squared(_exact(points[point]), exact) <= radius**2
    return inside


def covering_radius(points: Floats, center: Sequence[float]) -> float:
    """The least float that is a radius within which all the points lie."""
    return round_up(root(_farthest(points, _exact(center))[1], 2).upper)


def smallest_ball(points: Floats) -> SmallestBall:
    """Weights on a few points move until their mean is a center that leaves no point outside.

    For any weights, the weighted mean squared distance to their mean is at most the squared radius
    of any enclosing ball. So a ball that has that radius and holds every point is the smallest.
    """
    weights = {_exact(points[0]): Fraction(1)}
    while True:
        center = [
            sum((w * x for w, x in zip(weights.values(), axis, strict=True)), Fraction(0))
            for axis in zip(*weights, strict=True)
        ]
        point, squared = _farthest(points, center)
        if squared <= sum(w * _squared(p, center) for p, w in weights.items()):
            return SmallestBall(center, squared)
        weights = _rebalanced({**weights, point: Fraction(0)})


def _rebalanced(
    weights: dict[tuple[Fraction, ...], Fraction],
) -> dict[tuple[Fraction, ...], Fraction]:
    """Move toward the weights of the circumcenter, and drop each point whose weight runs out."""
    while True:
        values = list(weights.values())
        target, is_dependency = _circumcenter(list(weights))
        if is_dependency:
            moves = target
        else:
            moves = [new - old for new, old in zip(target, values, strict=True)]
        rooms = [w / -move for w, move in zip(values, moves, strict=True) if move < 0]
        share = min(rooms if is_dependency else [*rooms, Fraction(1)])
        moved = (w + share * move for w, move in zip(values, moves, strict=True))
        weights = {p: w for p, w in zip(weights, moved, strict=True) if w}
        if share == 1 and not is_dependency:
            return weights


def _circumcenter(support: Sequence[Vector]) -> tuple[list[Fraction], bool]:
    """Its affine weights; or, if the last point lies in the others' flat, their dependency."""
    arms = [[x - o for x, o in zip(point, support[0], strict=True)] for point in support[1:]]
    rows = [[_dot(a, b) for b in arms] + [_dot(a, a) / 2] for a in arms]
    for index, row in enumerate(rows):
        if not (pivot := row[index]):
            others = [-earlier[index] for earlier in rows[:index]] + [Fraction(1)]
            return [-sum(others, Fraction(0)), *others], True
        row[:] = [x / pivot for x in row]
        for other in rows:
            if other is not row and (factor := other[index]):
                other[:] = [x - factor * y for x, y in zip(other, row, strict=True)]
    others = [row[-1] for row in rows]
    return [1 - sum(others, Fraction(0)), *others], False


def _farthest(points: Floats, center: Vector) -> tuple[tuple[Fraction, ...], Fraction]:
    """The farthest point, and its squared distance."""
    rough = [float(x) for x in center]
    least, most = _distance_bounds(points, rough)
    moved = 2 * math.hypot(
        *(round_up(abs(x - Fraction(r))) for x, r in zip(center, rough, strict=True))
    )
    candidates = map(_exact, np.unique(points[most + 2 * moved >= least.max()], axis=0))
    return max(((point, _squared(point, center)) for point in candidates), key=lambda p: p[1])


def _distance_bounds(points: Floats, center: Sequence[float]) -> tuple[Floats, Floats]:
    """The margins are many times what subtracting, squaring, adding and a root can lose."""
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        offsets = points - np.asarray(center)
        exponents = np.frexp(np.abs(offsets).max(axis=1))[1]
        scaled = np.ldexp(offsets, -exponents[:, None])
        distances = np.ldexp(np.sqrt(np.einsum("ij,ij->i", scaled, scaled)), exponents)
        share = (points.shape[1] + 8) * 2.0**-50
        least = np.minimum(distances, 1e308) * (1 - share) - 2.0**-1070
        return least, distances * (1 + share) + 2.0**-1070


def _exact(point: Sequence[float] | Floats) -> tuple[Fraction, ...]:
    return tuple(Fraction(float(x)) for x in point)


def _dot(a: Vector, b: Vector) -> Fraction:
    return sum((x * y for x, y in zip(a, b, strict=True)), Fraction(0))


def _squared(a: Vector, b: Vector) -> Fraction:
    return sum(((x - y) ** 2 for x, y in zip(a, b, strict=True)), Fraction(0))
