"""The smallest ball round points whose float64 coordinates are read as rationals.

For any weights on some of the points, the weighted mean squared distance to their mean, the
*variance*, is at most the squared radius of any enclosing ball. So every ball here comes with its
own two bounds, `_ball_of` computes both exactly, and the rest only looks for good weights.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ._arrays import Floats
from ._euclid import Integers, Rationals, farthest, squared_distances
from ._roots import Interval, root
from ._rough_ball import equalizer, rough_ball

_TIGHT, _LOOSE = Fraction(1, 2**130), Fraction(1, 2**36)
_WEIGHT_BITS = 200
_REFINEMENTS = 12
_FEW = 20
# The support's size squared, times the bits of a coordinate. Past it elimination takes seconds.
_MAX_ELIMINATION = 1 << 15


class SmallestBall(NamedTuple):
    """The least squared radius is from `variance` to `squared_radius`."""

    #: Rows of the points, and a positive whole weight for each.
    support: Sequence[int]
    weights: Sequence[int]
    variance: Fraction
    #: The mean under those weights, the point farthest from it, and its squared distance.
    center: Rationals
    squared_radius: Fraction
    outermost: int

    @property
    def radius(self) -> Interval:
        # Plain rationals: only the root of a norm may be compared by its power.
        lower, upper = root(self.variance, 2).lower, root(self.squared_radius, 2).upper
        return Interval(Fraction(lower), Fraction(upper))


def smallest_ball(points: Floats) -> SmallestBall:
    """Its two bounds are equal, unless more than 20 points support it.

    They then agree to 130 bits, or to 36 if still more points are within rounding of its rim.
    """
    if len(points) <= 2:
        return _ball_of(points, range(len(points)), [1] * len(points))
    support, rough, squares = rough_ball(points)
    rim = Rationals.of(points[support])
    bits = int(np.abs(rim.numerators - rim.numerators[0]).max()).bit_length()
    weights = _whole(rough, _WEIGHT_BITS) + 1
    if len(support) > _FEW and len(support) ** 2 * (bits + 8) > _MAX_ELIMINATION:
        refined = _refined(rim, weights, squares)
        ball = _ball_of(points, support, (refined if min(refined) > 0 else weights).tolist())
        if ball.squared_radius <= ball.variance * (1 + _LOOSE):
            return ball
    start = dict(zip(support, weights.tolist(), strict=True))
    while True:
        start = _rebalanced(points, start)
        ball = _ball_of(points, list(start), list(start.values()))
        if ball.squared_radius == ball.variance:
            return ball
        start[ball.outermost] = 0


def _ball_of(points: Floats, support: Sequence[int], weights: Sequence[int]) -> SmallestBall:
    assert min(weights) > 0
    rim, whole = Rationals.of(points[support]), np.array(weights, dtype=object)
    center = _mean(rim, whole)
    tops, bottom = squared_distances(rim, center)
    variance = Fraction(whole @ tops, bottom * sum(weights))
    return SmallestBall(support, weights, variance, center, *farthest(points, center))


def _mean(rim: Rationals, weights: Integers) -> Rationals:
    return Rationals(weights @ rim.numerators, rim.denominator * weights.sum())


def _whole(values: Floats, bits: int) -> Integers:
    return np.array([int(math.ldexp(value, bits)) for value in values], dtype=object)


def _refined(rim: Rationals, weights: Integers, squares: Floats) -> Integers:
    """Floats correct the weights by what the support's exact distances still differ."""
    rough = weights.astype(float) / 2.0**_WEIGHT_BITS
    variance = rough @ squares @ rough / 2
    for _ in range(_REFINEMENTS):
        tops = squared_distances(rim, _mean(rim, weights)).numerators
        excess = ((tops - tops[0]) / tops.max()).astype(float)
        if np.abs(excess).max() < _TIGHT / 4:
            break
        weights = weights + _whole(equalizer(squares, excess * variance, 0.0), _WEIGHT_BITS)
        if min(weights) <= 0:
            break
    return weights


def _rebalanced(points: Floats, weights: dict[int, int]) -> dict[int, int]:
    """Move toward the weights of the circumcenter, and drop each point whose weight runs out."""
    while True:
        target = _circumcenter(Rationals.of(points[list(weights)]).numerators)
        if min(target) >= 0:
            return _reduced(weights, target)
        # The largest multiple of the target that can be added to the weights.
        pairs = list(zip(weights.values(), target, strict=True))
        top, bottom = min(Fraction(w, -t) for w, t in pairs if t < 0).as_integer_ratio()
        weights = _reduced(weights, [w * bottom + t * top for w, t in pairs])


def _reduced(support: dict[int, int], weights: Sequence[int]) -> dict[int, int]:
    common = math.gcd(*weights)
    return {p: weight // common for p, weight in zip(support, weights, strict=True) if weight}


def _circumcenter(rim: Integers) -> list[int]:
    """A multiple of its affine weights; or of a dependency that does not lower the variance."""
    arms = rim[1:] - rim[0]
    gram = arms @ arms.T
    rows, pivot = np.column_stack([2 * gram, gram.diagonal()]), 1
    # Bareiss's elimination: every division is exact. Finished columns are left as they were.
    for index in range(len(rows)):
        row = rows[index, index:].copy()
        if not row[0]:
            others = [*-rows[:index, index], pivot] + [0] * (len(rows) - index - 1)
            sign = 1 if gram.diagonal() @ np.array(others, dtype=object) >= 0 else -1
            return [sign * weight for weight in (-sum(others), *others)]
        rows[:, index:] = (rows[:, index:] * row[0] - np.outer(rows[:, index], row)) // pivot
        rows[index, index:], pivot = row, row[0]
    return [pivot - sum(rows[:, -1]), *rows[:, -1]]
